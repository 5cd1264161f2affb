//! `%lexical`: rules that spell a token letter by letter become its pattern.

use rustc_hash::{FxHashMap, FxHashSet};

use super::draft::{Declared, Draft, Item, Production};
use super::report::{Report, shown};
use super::token::Kind;
use super::tree::{Expr, Form, Rule, reached, token_rules};
use crate::engine::grammar::pattern::is_part_name;

pub fn apply(draft: &mut Draft, report: &mut Report) {
    if !draft.lexical.is_empty() {
        make_tokens(draft, report);
    }
    // A pattern in a rule that stays a rule is a token of its own, named by its text.
    let mut seen = FxHashSet::default();
    for item in draft.productions.iter_mut().flat_map(|it| &mut it.body) {
        if let Item::Symbol(token) = item
            && token.kind == Kind::Pattern
        {
            let pattern = Some(token.text.to_string());
            (token.kind, token.text) = (Kind::Exact, format!("/{}/", token.text).into());
            let name = token.clone();
            draft.tokens.extend(
                seen.insert(name.text.clone())
                    .then_some(Declared { name, pattern }),
            );
        }
    }
}

fn make_tokens(draft: &mut Draft, report: &mut Report) {
    let names = Names::new(draft);
    let rules = rules(draft, &names);
    let tokens = std::mem::take(&mut draft.lexical);
    let roots: Vec<_> = tokens
        .iter()
        .filter_map(|it| names.of(&Item::Symbol(it.clone())))
        .collect();
    let start = draft.start.clone().map(Item::Symbol);
    let start = start
        .as_ref()
        .or(draft.productions.first().map(|it| &it.head));
    let start = start.and_then(|it| names.of(it));
    for token in &tokens {
        let fault = match names.of(&Item::Symbol(token.clone())) {
            None => "has no rule to make a token of",
            name if name == start => "is the start symbol, and so cannot be a token",
            _ => continue,
        };
        let message = format!("{} {fault}", shown(&token.text));
        return report.error(
            "bad-directive",
            token.span,
            message,
            "name the rules that spell one word each",
        );
    }

    let lexical = reached(&rules, roots.iter().copied());
    let inner: FxHashSet<_> = lexical.iter().map(|it| &*it.name).collect();
    question(draft, &names, &inner, report);
    draft
        .scanning
        .parts
        .extend(token_rules::parts(&lexical, report));
    for (name, root) in tokens.iter().cloned().zip(&roots) {
        let pattern = Some(format!("(?&{root})"));
        draft.tokens.push(Declared { name, pattern });
    }

    // A rule that a token is spelled with stays only if the parser has its own use for it.
    let syntax: Vec<_> = rules
        .iter()
        .filter(|it| !roots.contains(&&*it.name))
        .cloned()
        .collect();
    let outer = syntax
        .iter()
        .map(|it| &*it.name)
        .filter(|it| !inner.contains(it))
        .chain(start);
    let kept: FxHashSet<_> = reached(&syntax, outer).iter().map(|it| &*it.name).collect();
    draft
        .productions
        .retain(|it| names.of(&it.head).is_some_and(|it| kept.contains(it)));
}

/// A name for each rule and helper by which a pattern can call it.
struct Names {
    rules: FxHashMap<String, String>,
    helpers: Vec<String>,
}

impl Names {
    fn new(draft: &Draft) -> Self {
        let mut taken: FxHashSet<_> = draft
            .scanning
            .parts
            .iter()
            .map(|it| it.name.clone())
            .collect();
        let mut fresh = |wanted: &str| {
            let stem = if is_part_name(wanted) { wanted } else { "part" };
            let is_free = stem == wanted && !taken.contains(stem);
            let mut name = if is_free {
                stem.to_owned()
            } else {
                format!("{stem}_{}", taken.len())
            };
            while !taken.insert(name.clone()) {
                name.push('_');
            }
            name
        };
        let mut rules = FxHashMap::default();
        for head in draft.productions.iter().filter_map(|it| it.head.token()) {
            rules
                .entry(head.text.to_string())
                .or_insert_with(|| fresh(&head.text));
        }
        let helpers = draft.helpers.iter().map(|it| fresh(&it.owner)).collect();
        Self { rules, helpers }
    }

    fn of(&self, item: &Item) -> Option<&str> {
        match item {
            Item::Symbol(token) if token.is_name() => {
                self.rules.get(&*token.text).map(String::as_str)
            }
            Item::Symbol(_) => None,
            Item::Helper(index) => Some(&self.helpers[*index]),
        }
    }
}

fn rules(draft: &Draft, names: &Names) -> Vec<Rule> {
    let patterns = draft
        .tokens
        .iter()
        .filter_map(|it| Some((&*it.name.text, it.pattern.as_ref()?)));
    let patterns: FxHashMap<_, _> = patterns.collect();
    let form = |item: &Item| match (names.of(item), item.token()) {
        (None, Some(token)) if token.is_name() => match patterns.get(&*token.text) {
            Some(source) => Form::Pattern(format!("(?:{source})")),
            None => Form::Literal(
                draft
                    .aliases
                    .get(&token.text)
                    .unwrap_or(&token.text)
                    .to_string(),
            ),
        },
        (None, Some(token)) if token.kind == Kind::Pattern => {
            Form::Pattern(format!("(?:{})", token.text))
        }
        (None, Some(token)) => Form::Literal(token.text.to_string()),
        (name, _) => Form::Name(name.unwrap_or_default().into()),
    };
    let body = |it: &Production| {
        let pieces = it.body.iter().map(|item| Expr::new(form(item), it.span));
        Expr::sequence(pieces.collect(), it.span)
    };

    let (mut rules, mut numbers): (Vec<Rule>, _) = (Vec::new(), FxHashMap::default());
    for production in &draft.productions {
        let name = names.of(&production.head).unwrap_or_default();
        let number = *numbers.entry(name).or_insert_with(|| {
            let choice = Expr::new(Form::Choice(Vec::new()), production.span);
            rules.push(Rule::new(name, production.span, choice));
            rules.len() - 1
        });
        if let Form::Choice(choices) = &mut rules[number].body.form {
            choices.push(body(production));
        }
    }
    rules
}

/// `letter` with no rule would be matched as those six letters.
fn question(draft: &Draft, names: &Names, inner: &FxHashSet<&str>, report: &mut Report) {
    let declared: FxHashSet<_> = draft.tokens.iter().map(|it| &*it.name.text).collect();
    let is_inner = |it: &&Production| names.of(&it.head).is_some_and(|it| inner.contains(it));
    let items = draft
        .productions
        .iter()
        .filter(is_inner)
        .flat_map(|it| &it.body);
    for token in items
        .filter(|it| names.of(it).is_none())
        .filter_map(Item::token)
    {
        let is_word =
            token.kind == Kind::Angled || (token.is_name() && token.text.chars().count() > 2);
        if is_word && !declared.contains(&*token.text) {
            let message = format!(
                "{} has no rule, so in a token it is that very text",
                shown(&token.text)
            );
            report.warn(
                "missing-rule",
                token.span,
                message,
                "give it a rule, or put it in quotes",
            );
        }
    }
}
