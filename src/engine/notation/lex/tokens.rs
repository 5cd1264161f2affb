//! Where a Lex file meets its grammar: the tokens that it returns, and those that it never does.

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::engine::grammar::{Lexeme, Matched, ScanRule, Spelling};
use crate::engine::notation::Notation;
use crate::engine::notation::draft::{Declared, Draft};
use crate::engine::notation::report::{Report, shown};
use crate::engine::notation::token::Token;
use crate::engine::notation::tree::lowering::Symbol;
use crate::engine::notation::tree::patterns::NOTHING;
use crate::engine::words::listed;

pub struct Tokens {
    named: FxHashMap<String, Symbol>,
    /// Those that are returned as a character.
    pub characters: Vec<(char, Symbol)>,
    /// From Bison's `api.token.prefix`.
    prefix: String,
}

fn terminals<'d, 't>(draft: &'d Draft<'t>) -> impl Iterator<Item = &'d Token<'t>> {
    let heads = draft.productions.iter().filter_map(|it| it.head.token());
    let heads: FxHashSet<_> = heads.map(|it| &it.text).collect();
    draft
        .symbols()
        .filter(move |it| !it.is_name() || !heads.contains(&it.text))
}

impl Tokens {
    pub fn new(grammar: &str, notation: Notation, draft: &Draft) -> Self {
        let owned = |it: &Token| Token::new(it.kind, it.text.to_string(), it.span);
        let declared = draft.tokens.iter().map(|it| &it.name);
        let ranked = draft.levels.iter().flat_map(|it| &it.1);
        let all = || {
            terminals(draft)
                .chain(declared.clone())
                .chain(ranked.clone())
        };
        let names = all().filter(|it| it.is_name()).map(|it| (&it.text, it));
        let named = names
            .chain(&draft.spellings)
            .map(|(name, it)| (name.to_string(), owned(it)));

        // To Bison, `'+'` is another token than one whose alias is `"+"`.
        let characters = if notation == Notation::Yacc {
            draft
                .characters
                .iter()
                .map(|(c, it)| (*c, owned(it)))
                .collect()
        } else {
            let single = |it: &Token| Some((it.text.chars().exactly_one().ok()?, owned(it)));
            all().filter_map(single).unique_by(|it| it.0).collect()
        };
        let value = grammar.lines().find_map(|it| {
            it.trim_start()
                .strip_prefix("%define")?
                .trim_start()
                .strip_prefix("api.token.prefix")
        });
        let value = value
            .unwrap_or_default()
            .trim_start_matches([' ', '\t', '{', '"']);
        Self {
            named: named.collect(),
            characters,
            prefix: value
                .chars()
                .take_while(|&c| c.is_alphanumeric() || c == '_')
                .collect(),
        }
    }

    pub fn named(&self, name: &str) -> Option<&Symbol> {
        self.named
            .get(self.without_prefix(name))
            .or(self.named.get(name))
    }

    /// The token that is called `id`, `ident` or `identifier`.
    pub fn identifier(&self) -> Option<&String> {
        self.named
            .keys()
            .filter(|it| Spelling::for_name(it) == Some(Spelling::Identifier))
            .min()
    }

    pub fn without_prefix<'n>(&self, name: &'n str) -> &'n str {
        name.strip_prefix(&self.prefix).unwrap_or(name)
    }
}

/// The rules take the place of the grammar's own scanner. What the user adds to mend an action stays:
/// a Yacc file's `%scan` rules come first, and the pattern of a token that no action returns comes
/// before the rule at `first_guess`, whose action may well have returned it.
pub fn install(
    mut rules: Vec<ScanRule<Symbol>>,
    first_guess: usize,
    notation: Notation,
    draft: &mut Draft,
    report: &mut Report,
) {
    let identity = |it: &Token| (it.is_name(), it.text.to_string());
    let returned: FxHashSet<_> = rules
        .iter()
        .filter_map(|it| it.terminal())
        .map(identity)
        .collect();
    if notation != Notation::Yacc {
        draft.scanning.rules.clear();
    }
    draft.scanning.rules.extend(rules.drain(..first_guess));
    for Declared { name, pattern } in &mut draft.tokens {
        if let Some(source) = pattern
            .take()
            .filter(|_| !returned.contains(&identity(name)))
        {
            let rule = ScanRule::new(
                Matched::Pattern(source),
                Lexeme::Token(name.clone()),
                Some(name.span),
            );
            draft.scanning.rules.push(rule);
        }
    }
    draft.skips.clear();
    draft.scanning.rules.extend(rules);

    let made: FxHashSet<_> = draft.scanning.yielded().map(identity).collect();
    let is_special = |it: &Token| {
        it.is("$") || it.text == "error" || draft.end_token.as_deref() == Some(&it.text)
    };
    let missing = terminals(draft)
        .filter(|it| it.is_operand() && !is_special(it) && !made.contains(&identity(it)));
    let missing = missing.unique_by(|it| identity(it)).cloned().collect_vec();
    if let Some(first) = missing.first() {
        let names = listed(missing.iter().map(|it| shown(&it.text)), 8, "or");
        let message = format!("no rule of the scanner returns {names}");
        let hint = "input that needs one is rejected; a Yacc file can add a rule in a remark: // foresee: %token NAME /pattern/";
        report.warn("missing-rule", first.span, message, hint);
    }
    // Where the end of input stands inside a rule, a dollar sign must not pass for it.
    let end = draft.symbols().find(|it| it.is("$")).cloned();
    for token in missing
        .into_iter()
        .chain(end.filter(|it| !made.contains(&identity(it))))
    {
        let text = if token.is_name() {
            Matched::Nothing
        } else {
            Matched::Pattern(NOTHING.into())
        };
        let span = Some(token.span);
        draft
            .scanning
            .rules
            .push(ScanRule::new(text, Lexeme::Token(token), span));
    }
    let names = draft.scanning.yielded().filter(|it| it.is_name());
    draft.tokens.extend(names.cloned().map(Declared::plain));
}
