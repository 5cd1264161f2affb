//! The scanner's tables as rows of literals, which differ little between the languages.

use itertools::Itertools;

use super::states::Edge;
use super::tables::{Match, Tables};
use crate::engine::generate::Language;
use crate::engine::generate::code::{Code, in_c_comment};
use crate::engine::grammar::{Cut, Lexeme, Move, TermId, printable};
use crate::engine::parse::scanner::look::Side;

pub struct Spelling<'a> {
    pub tables: &'a Tables<'a>,
    pub language: Language,
    pub token: &'a dyn Fn(TermId) -> String,
}

impl Spelling<'_> {
    pub fn parts(&self) -> Vec<(&'static str, String)> {
        let end_token = self.tables.automaton.rules.contexts.all[0].end_token;
        let block = |write: fn(&Self, &mut Code)| Code::block(1, |code| write(self, code));
        vec![
            ("states", block(Self::states)),
            ("wide", block(Self::wide)),
            ("sides", block(Self::sides)),
            ("starts", block(Self::starts)),
            ("cases", block(Self::cases)),
            ("actions", block(Self::actions)),
            ("nesting_rules", block(Self::nesting_rules)),
            ("steps", block(Self::steps)),
            (
                "looks_back",
                self.boolean(self.tables.automaton.nfa.minds_character_before()),
            ),
            ("end_token", end_token.map(self.token).unwrap_or_default()),
        ]
    }

    pub(super) fn pick<T>(&self, [rust, c, python]: [T; 3]) -> T {
        match self.language {
            Language::Rust => rust,
            Language::C => c,
            Language::Python => python,
        }
    }

    pub(super) fn tuple(&self, fields: &[String]) -> String {
        let [open, close] = self.pick([["(", ")"], ["{", "}"], ["(", ")"]]);
        format!("{open}{}{close}", fields.join(", "))
    }

    fn array(&self, items: impl IntoIterator<Item = String>) -> String {
        let [open, close] = self.pick([["[", "]"], ["{", "}"], ["[", "]"]]);
        format!("{open}{}{close}", Vec::from_iter(items).join(", "))
    }

    pub(super) fn boolean(&self, value: bool) -> String {
        let python = if value { "True" } else { "False" };
        self.pick([value.to_string(), value.to_string(), python.into()])
    }

    /// A variant of one of the template's enums.
    fn variant(&self, owner: &str, name: &str) -> String {
        let constant = format!("{owner}_{name}").to_uppercase();
        self.pick([format!("{owner}::{name}"), constant.clone(), constant])
    }

    fn comment(&self, code: &mut Code, text: &str) {
        code.line(match self.language {
            Language::Rust => format!("// {text}"),
            Language::C => format!("/* {} */", in_c_comment(text)),
            Language::Python => format!("# {text}"),
        });
    }

    /// A record whose last field is a list of `item_type`.
    fn record(&self, code: &mut Code, fields: &[String], item_type: &str, items: &[String]) {
        let fields = fields.join(", ");
        let (open, close) = match self.language {
            Language::Rust => (format!("({fields}, &["), "]),"),
            Language::Python => (format!("({fields}, ["), "]),"),
            Language::C if items.is_empty() => (format!("{{{fields}, 0, NULL"), "},"),
            Language::C => {
                let count = items.len();
                (
                    format!("{{{fields}, {count}, (const {item_type}[]){{"),
                    "}},",
                )
            }
        };
        code.list(&open, items, ", ", close);
    }

    /// C has no empty arrays, so every table has a row.
    fn or_spare<T>(rows: Vec<T>, spare: T) -> Vec<T> {
        if rows.is_empty() { vec![spare] } else { rows }
    }

    /// A column is written as a character wherever that is easy to read.
    fn column(&self, column: usize) -> String {
        match u8::try_from(column) {
            Ok(b'"') => "'\"'".into(),
            Ok(byte @ (b' '..=b'~' | b'\t' | b'\n' | b'\r')) => {
                format!("'{}'", byte.escape_ascii())
            }
            _ if self.language == Language::Rust => format!("'\\u{{{column:x}}}'"),
            _ => format!("0x{column:02X}"),
        }
    }

    fn edges(&self, edges: &[Edge]) -> Vec<String> {
        let fields = |it: &Edge| [self.column(it.low), self.column(it.high), it.to.to_string()];
        edges.iter().map(|it| self.tuple(&fields(it))).collect()
    }

    fn lexeme(&self, lexeme: Lexeme) -> String {
        match lexeme {
            Lexeme::Token(id) if self.language == Language::Rust => {
                format!("Match::Emit({})", (self.token)(id))
            }
            Lexeme::Token(id) => (self.token)(id),
            Lexeme::Skip => self.variant("Match", "Skip"),
            Lexeme::More => self.variant("Match", "More"),
        }
    }

    fn states(&self, code: &mut Code) {
        for state in &self.tables.listing.states {
            let found = match self.tables.matches[state.member] {
                Match::Nothing => self.variant("Match", "Nothing"),
                Match::Skip => self.lexeme(Lexeme::Skip),
                Match::Emit(id) => self.lexeme(Lexeme::Token(id)),
                Match::Case(number) if self.language == Language::Rust => {
                    format!("Match::Case({number})")
                }
                Match::Case(number) => format!("MATCH_CASE - {number}"),
            };
            self.comment(code, &state.comment);
            let fields = [found, state.like.to_string()];
            self.record(code, &fields, "Edge", &self.edges(&state.edges));
        }
    }

    fn wide(&self, code: &mut Code) {
        let runs = self.tables.columns.wide_runs.iter();
        let run = |&(start, column): &(char, usize)| {
            self.tuple(&[format!("0x{:X}", u32::from(start)), format!("0x{column:X}")])
        };
        code.fill(&Vec::from_iter(runs.map(run)), ", ", ",");
    }

    fn sides(&self, code: &mut Code) {
        let side = |c: Option<char>| c.map_or(Side::Other, |c| Side::of(Some(c))) as usize;
        let sides = self.tables.columns.characters().map(side);
        code.fill(&Vec::from_iter(sides.map(|it| it.to_string())), ", ", ",");
    }

    fn starts(&self, code: &mut Code) {
        let rules = &self.tables.automaton.rules;
        for (number, starts) in self.tables.listing.starts.iter().enumerate() {
            let about = match rules.modes.get(rules.contexts.all[number].mode) {
                Some(name) => format!("\"{}\"", printable(name)),
                None => "a look at the text after a match".into(),
            };
            self.comment(code, &format!("{number}: {about}"));
            code.line(self.array(starts.map(|it| it.to_string())) + ",");
        }
    }

    fn cases(&self, code: &mut Code) {
        for case in Self::or_spare(self.tables.cases.clone(), Default::default()) {
            let numbers = case.winners.map(|rule| match rule {
                Some(rule) => self.tables.action_number(rule).to_string(),
                None => "NO_ACTION".into(),
            });
            let mut fields = vec![self.boolean(case.is_nested), self.array(numbers)];
            if self.tables.automaton.candidates.len() > 1 {
                fields.push(self.array(case.candidates.map(|it| it.to_string())));
            }
            code.line(self.tuple(&fields) + ",");
        }
    }

    fn actions(&self, code: &mut Code) {
        let rules = &self.tables.automaton.rules;
        let actions = self.tables.actions.iter().map(|&rule| rules.action(rule));
        let actions = actions.map(|it| (it.lexeme, it.moves.as_slice())).collect();
        for (lexeme, moves) in Self::or_spare(actions, (Lexeme::Skip, &[])) {
            let moves = moves.iter().map(|change| {
                let (name, mode) = match *change {
                    Move::Push(mode) => ("Push", mode),
                    Move::Switch(mode) => ("Switch", mode),
                    Move::Pop => ("Pop", 0),
                    Move::Leave => ("Leave", 0),
                };
                self.tuple(&[self.variant("Move", name), mode.to_string()])
            });
            self.record(code, &[self.lexeme(lexeme)], "Move", &Vec::from_iter(moves));
        }
    }

    fn nesting_rules(&self, code: &mut Code) {
        let rules = &self.tables.automaton.rules;
        for entry in &self.tables.nesting.entries {
            let Some(rule) = rules.pattern_rule(entry.rule) else {
                continue;
            };
            for context in rules
                .contexts
                .all
                .iter()
                .positions(|it| it.admits(entry.rule, rule.mode))
            {
                let fields = [
                    context.to_string(),
                    entry.node.to_string(),
                    self.tables.action_number(entry.rule).to_string(),
                    self.boolean(rule.cut == Cut::Eager),
                ];
                code.line(self.tuple(&fields) + ",");
            }
        }
    }

    fn steps(&self, code: &mut Code) {
        for step in &self.tables.nesting.steps {
            let [first, second] = step.targets.map(|it| it.to_string());
            let fields = [self.variant("Step", step.operation), first, second];
            self.record(code, &fields, "Edge", &self.edges(&step.ranges));
        }
    }
}
