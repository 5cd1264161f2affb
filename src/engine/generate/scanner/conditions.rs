//! The tables for conditions and for indentation. A scanner without them carries none of these.

use itertools::Itertools;

use super::spelling::Spelling;
use crate::engine::generate::Language;
use crate::engine::generate::code::Code;
use crate::engine::grammar::{Lexeme, TermId};
use crate::engine::parse::scanner::rules::LookaheadKind;

impl Spelling<'_> {
    pub fn parts_for_conditions(&self) -> Vec<(&'static str, String)> {
        let rules = &self.tables.automaton.rules;
        let (contexts, layout) = (&rules.contexts, rules.layout.as_ref());
        let classes = contexts.last_tokens.of.iter().map(|&it| it as isize);
        let nesting = layout
            .iter()
            .flat_map(|it| &it.nesting)
            .map(|&it| it.into());
        let token = |id: Option<TermId>| id.map(self.token).unwrap_or_default();
        let end_tokens = contexts
            .all
            .iter()
            .map(|it| it.end_token.unwrap_or(TermId::END));
        let context = if contexts.vary() {
            ["self.context()", "context(s)", "self.context()"]
        } else {
            ["self.mode", "s->mode", "self.modes[-1]"]
        };
        vec![
            ("context", self.pick(context).into()),
            ("contexts", row(contexts.table.iter())),
            ("outer_classes", row(contexts.outer_modes.of.iter())),
            ("outer_class_count", contexts.outer_modes.count.to_string()),
            ("token_classes", self.by_token(classes)),
            ("token_class_count", contexts.last_tokens.count.to_string()),
            (
                "first_class",
                contexts.last_tokens.of[TermId::END.index()].to_string(),
            ),
            ("end_tokens", row(end_tokens.map(self.token))),
            ("candidates", Code::block(1, |code| self.candidates(code))),
            ("lookaheads", Code::block(1, |code| self.lookaheads(code))),
            ("brackets", self.by_token(nesting)),
            ("newline", token(layout.and_then(|it| it.newline))),
            ("indent", token(layout.map(|it| it.indent))),
            ("dedent", token(layout.map(|it| it.dedent))),
        ]
    }

    /// The arms of a `match` or a `switch`, or the entries of a dictionary, for the values but 0.
    fn by_token(&self, values: impl Iterator<Item = isize>) -> String {
        let valued = values
            .enumerate()
            .filter(|&(id, value)| id > 0 && value != 0);
        let depth = self.pick([2, 1, 1]);
        Code::block(depth, |code| {
            for (id, value) in valued.filter(|it| self.is_scanned(TermId::new(it.0))) {
                let token = (self.token)(TermId::new(id));
                code.line(match self.language {
                    Language::Rust => format!("{token} => {value},"),
                    Language::C => format!("case {token}: return {value};"),
                    Language::Python => format!("{token}: {value},"),
                });
            }
        })
    }

    /// A condition may name a token that nothing makes, and the parser has no name for that.
    fn is_scanned(&self, id: TermId) -> bool {
        let rules = &self.tables.automaton.rules;
        let is_newline = rules
            .layout
            .as_ref()
            .is_some_and(|it| it.newline == Some(id));
        is_newline
            || rules
                .actions
                .iter()
                .any(|it| it.lexeme == Lexeme::Token(id))
    }

    fn candidates(&self, code: &mut Code) {
        for rules in &self.tables.automaton.candidates {
            let actions = rules
                .iter()
                .map(|&it| self.tables.action_number(it).to_string());
            self.list(code, "int", &actions.collect_vec());
        }
    }

    fn list(&self, code: &mut Code, item_type: &str, items: &[String]) {
        let count = items.len();
        let (open, close) = match self.language {
            Language::Rust => ("&[".into(), "],"),
            Language::Python => ("[".into(), "],"),
            Language::C if items.is_empty() => ("{0, NULL".into(), "},"),
            Language::C => (format!("{{{count}, (const {item_type}[]){{"), "}},"),
        };
        code.list(&open, items, ", ", close);
    }

    fn lookaheads(&self, code: &mut Code) {
        let rules = &self.tables.automaton.rules;
        for &rule in &self.tables.actions {
            let lookaheads = rules.lookaheads(rule).iter().map(|it| {
                let is_wanted = self.boolean(it.kind != LookaheadKind::Forbidden);
                let is_trailing = self.boolean(it.kind == LookaheadKind::Trailing);
                self.tuple(&[it.context.to_string(), is_wanted, is_trailing])
            });
            self.list(code, "Lookahead", &lookaheads.collect_vec());
        }
    }
}

fn row(items: impl Iterator<Item = impl ToString>) -> String {
    let items = items.map(|it| it.to_string()).collect_vec();
    Code::block(1, |code| code.fill(&items, ", ", ","))
}
