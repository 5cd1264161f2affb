//! Makes a rule without parameters for each list of arguments that a rule is used with.

use std::borrow::Cow;

use rustc_hash::{FxHashMap, FxHashSet};

use super::declarations::{self, Aliases};
use super::syntax::{Actual, Branch, Rule};
use crate::engine::grammar::Span;
use crate::engine::limits;
use crate::engine::notation::draft::Draft;
use crate::engine::notation::report::{Report, shown};
use crate::engine::notation::token::{Kind, Token};
use crate::engine::words::{count, grouped};

/// How much of its rule's and its arguments' names an instance takes.
const LONGEST_STEM: usize = 60;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct InstanceId(pub usize);

pub struct Instance<'t> {
    pub name: Token<'t>,
    pub is_inline: bool,
    pub bodies: Vec<Body<'t>>,
}

#[derive(Clone)]
pub struct Body<'t> {
    pub symbols: Vec<(Value<'t>, Span)>,
    pub precedence: Option<Token<'t>>,
    pub span: Span,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Value<'t> {
    /// A token, or as an argument also a rule that still awaits its own arguments.
    Name(Kind, Cow<'t, str>),
    Instance(InstanceId),
}

/// What the parameters stand for within one instance.
#[derive(Clone)]
struct Scope<'r, 't> {
    parameters: &'r [&'t str],
    arguments: Vec<Value<'t>>,
    /// Where the user's text uses a rule of the library, which has no place in that text.
    used_at: Option<Span>,
}

struct Expander<'r, 't> {
    /// The definitions of each name, and whether they are the library's.
    rules: FxHashMap<&'r str, (Vec<&'r Rule<'t>>, bool)>,
    aliases: &'r Aliases<'t>,
    tokens: FxHashSet<&'r str>,
    known: FxHashMap<(&'r str, Vec<Value<'t>>), InstanceId>,
    /// How many instances have each stem for their name.
    stems: FxHashMap<String, usize>,
    instances: Vec<Instance<'t>>,
    pending: Vec<(InstanceId, &'r [Branch<'t>], Scope<'r, 't>)>,
    /// How many more symbols may be made.
    room: usize,
    report: &'r mut Report,
}

/// The user's own rules come first, in their order.
pub fn expand<'t>(
    written: &[Rule<'t>],
    library: &[Rule<'t>],
    aliases: &Aliases<'t>,
    draft: &Draft<'t>,
    report: &mut Report,
) -> Vec<Instance<'t>> {
    let mut rules: FxHashMap<&str, (Vec<_>, bool)> = FxHashMap::default();
    for rule in written {
        rules.entry(&rule.name.text).or_default().0.push(rule);
    }
    for rule in library {
        rules.entry(&rule.name.text).or_insert((vec![rule], true));
    }
    let mut expander = Expander {
        rules,
        aliases,
        tokens: draft.tokens.iter().map(|it| &*it.name.text).collect(),
        known: FxHashMap::default(),
        stems: FxHashMap::default(),
        instances: Vec::new(),
        pending: Vec::new(),
        room: 10 * limits::PRODUCTIONS,
        report,
    };

    for rule in written.iter().filter(|it| it.parameters.is_empty()) {
        expander.apply(&rule.name, Vec::new());
    }
    expander.fill();
    expander.instances
}

impl<'r, 't> Expander<'r, 't> {
    fn fill(&mut self) {
        let mut next = 0;
        while let Some((id, branches, scope)) = self.pending.get(next).cloned() {
            if self.instances.len() > limits::PRODUCTIONS || self.room == 0 {
                let limit = grouped(limits::PRODUCTIONS);
                let message =
                    format!("with its arguments this passes the limit of {limit} productions");
                let hint = "look for a rule that uses itself with ever larger arguments";
                let span = self.instances[id.0].name.span;
                self.instances.clear();
                return self.report.error("too-large", span, message, hint);
            }
            for branch in branches {
                let body = self.body(branch, &scope);
                self.instances[id.0].bodies.push(body);
            }
            next += 1;
        }
    }

    fn body(&mut self, branch: &'r Branch<'t>, scope: &Scope<'r, 't>) -> Body<'t> {
        self.room = self.room.saturating_sub(1);
        let span = scope.used_at.unwrap_or(branch.span);
        let mut symbols = Vec::new();
        for actual in &branch.symbols {
            let place = match actual {
                Actual::Named(name, _) => scope.used_at.unwrap_or(name.span),
                Actual::Anonymous(_) => span,
            };
            let value = match self.value(actual, scope) {
                Value::Name(kind, name) => self.apply(&Token::new(kind, name, place), Vec::new()),
                instance => instance,
            };
            symbols.push((value, place));
        }

        let precedence = branch.precedence.as_ref().map(|token| {
            let mut token = declarations::resolve(token, self.aliases, self.report);
            if let Some(Value::Name(_, name)) = scope.argument(&token.text) {
                token.text = name.clone();
            }
            token
        });
        Body {
            symbols,
            precedence,
            span,
        }
    }

    /// Recurses only as deep as the parser let the text nest.
    fn value(&mut self, actual: &'r Actual<'t>, scope: &Scope<'r, 't>) -> Value<'t> {
        self.room = self.room.saturating_sub(1 + scope.arguments.len());
        let (name, arguments) = match actual {
            Actual::Named(name, arguments) => (name, arguments),
            Actual::Anonymous(branches) => {
                let id = self.add("group", true, branches[0].span);
                self.pending.push((id, branches, scope.clone()));
                return Value::Instance(id);
            }
        };

        let mut name = declarations::resolve(name, self.aliases, self.report);
        name.span = scope.used_at.unwrap_or(name.span);
        match scope.argument(&name.text) {
            Some(Value::Name(_, meant)) => name.text = meant.clone(),
            Some(instance) if arguments.is_empty() => return instance.clone(),
            _ => {}
        }
        if arguments.is_empty() {
            return Value::Name(Kind::Word, name.text);
        }
        let arguments = arguments.iter().map(|it| self.value(it, scope)).collect();
        self.apply(&name, arguments)
    }

    fn apply(&mut self, name: &Token<'t>, arguments: Vec<Value<'t>>) -> Value<'t> {
        let is_token = self.tokens.contains(&*name.text);
        let found = self.rules.get_key_value(&*name.text);
        let found = found.filter(|(_, (_, is_library))| !(is_token && *is_library));
        let Some((&key, (rules, is_library))) = found.map(|(key, it)| (key, it.clone())) else {
            return self.undefined(name, &arguments);
        };
        if let Some(&id) = self.known.get(&(key, arguments.clone())) {
            return Value::Instance(id);
        }

        if let Some(rule) = rules
            .iter()
            .find(|it| it.parameters.len() != arguments.len())
        {
            let wanted = count(rule.parameters.len(), "argument");
            let message = format!("{} takes {wanted}, not {}", shown(key), arguments.len());
            let hint = "give them in brackets: separated_list(COMMA, expr)";
            self.report.error("syntax", name.span, message, hint);
            return Value::Name(Kind::Word, name.text.clone());
        }

        let id = if arguments.is_empty() && !is_library {
            self.push(name.clone(), rules[0].is_inline)
        } else {
            let parts = arguments.iter().map(|it| self.name_of(it));
            let stem = std::iter::once(key).chain(parts).collect::<Vec<_>>();
            self.add(&stem.join("_"), rules[0].is_inline, name.span)
        };
        for rule in rules {
            let scope = Scope {
                parameters: &rule.parameters,
                arguments: arguments.clone(),
                used_at: is_library.then_some(name.span),
            };
            self.pending.push((id, &rule.branches, scope));
        }
        self.known.insert((key, arguments), id);
        Value::Instance(id)
    }

    fn undefined(&mut self, name: &Token<'t>, arguments: &[Value]) -> Value<'t> {
        if !arguments.is_empty() {
            let message = format!("{} has arguments, but no rule", shown(&name.text));
            let hint = "if its rule is in another file, copy it here";
            self.report.error("missing-rule", name.span, message, hint);
        }
        // Only a token starts with a capital, so any other name has lost its rule.
        let is_token = name.text.starts_with(char::is_uppercase)
            || name.text == "error"
            || self.tokens.contains(&*name.text);
        let kind = if is_token { Kind::Word } else { Kind::Angled };
        Value::Name(kind, name.text.clone())
    }

    fn name_of<'v>(&'v self, value: &'v Value) -> &'v str {
        match value {
            Value::Name(_, name) => name,
            Value::Instance(id) => &self.instances[id.0].name.text,
        }
    }

    /// An instance whose name is made up, and is no other's.
    fn add(&mut self, stem: &str, is_inline: bool, span: Span) -> InstanceId {
        let stem: String = stem.chars().take(LONGEST_STEM).collect();
        let mut name = stem.clone();
        while self.rules.contains_key(&*name)
            || self.tokens.contains(&*name)
            || self.stems.contains_key(&name)
        {
            let uses = self.stems.entry(stem.clone()).or_insert(1);
            *uses += 1;
            name = format!("{stem}{uses}");
        }
        self.stems.insert(name.clone(), 1);
        self.push(Token::new(Kind::Word, name, span), is_inline)
    }

    fn push(&mut self, name: Token<'t>, is_inline: bool) -> InstanceId {
        self.instances.push(Instance {
            name,
            is_inline,
            bodies: Vec::new(),
        });
        InstanceId(self.instances.len() - 1)
    }
}

impl<'t> Scope<'_, 't> {
    fn argument(&self, name: &str) -> Option<&Value<'t>> {
        let position = self.parameters.iter().position(|it| *it == name)?;
        self.arguments.get(position)
    }
}
