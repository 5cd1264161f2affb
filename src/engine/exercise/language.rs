//! Puts a little language together: a list of commands, whose values have operators and atoms.
//! The kind of exercise only decides how its lists and options are written.

use std::collections::VecDeque;

use super::contexts;
use super::kind::Kind;
use super::rng::SeededRng;
use super::themes::{THEMES, Theme};
use crate::engine::grammar::EPSILON;

/// A head and its alternatives.
pub type Rule = (String, Vec<String>);

/// In the order of [`Theme::names`].
#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Whole,
    List,
    Command,
    Value,
    Term,
    Atom,
    Row,
}

/// How a repetition is written.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Style {
    /// `L → X M`, `M → , X M | ε`
    Tail,
    /// `L → L , X | X`
    Left,
    /// `L → F X`, `F → L , | ε`
    Indirect,
    /// `L → X , L | X`
    Right,
    /// `L → L , L | X`
    Ambiguous,
}

struct Builder<'d> {
    kind: Kind,
    theme: &'static Theme,
    rng: &'d mut SeededRng,
    /// Of operators: 0, 1 or 2.
    levels: usize,
    rules: Vec<Rule>,
    mentioned: Vec<Role>,
    /// Mentioned, and still without a rule.
    pending: VecDeque<Role>,
}

/// Only what is mentioned gets a rule, so none is unreachable.
pub fn draw(kind: Kind, rng: &mut SeededRng) -> Vec<Rule> {
    let mut builder = Builder {
        kind,
        theme: &THEMES[rng.below(THEMES.len())],
        levels: rng.pick(&[0, 1, 1, 2]),
        rng,
        rules: Vec::new(),
        mentioned: Vec::new(),
        pending: VecDeque::new(),
    };
    let starts = [Role::Whole, Role::List, Role::List, Role::Command];
    let start = builder.rng.pick(&starts);
    builder.mention(start);
    while let Some(role) = builder.pending.pop_front() {
        builder.define(role);
    }
    builder.rules
}

impl Builder<'_> {
    fn name(&self, role: Role) -> &'static str {
        self.theme.names[role as usize]
    }

    fn mention(&mut self, role: Role) -> &'static str {
        let role = match (role, self.levels) {
            (Role::Term | Role::Atom, 0) => Role::Value,
            (Role::Atom, 1) => Role::Term,
            _ => role,
        };
        if !self.mentioned.contains(&role) {
            self.mentioned.push(role);
            self.pending.push_back(role);
        }
        self.name(role)
    }

    fn define(&mut self, role: Role) {
        let (theme, head) = (self.theme, self.name(role));
        match (role, self.levels) {
            (Role::Whole, _) => {
                let frame = self.rng.pick(theme.frames);
                self.choice(head, &[frame]);
            }
            (Role::Command, _) => {
                let (own, rules) = contexts::commands(self.kind, &theme.twins, self.rng);
                let (least, most) = if own.is_empty() { (2, 3) } else { (0, 1) };
                let mut commands: Vec<_> = own.iter().map(String::as_str).collect();
                commands.extend(self.rng.some(theme.commands, least, most));
                self.choice(head, &commands);
                for (head, phrases) in rules {
                    self.choice(head, &Vec::from_iter(phrases.iter().map(String::as_str)));
                }
            }
            (Role::List, _) => self.list(head),
            (Role::Row, _) => self.chain(head, Role::Value, &[","]),
            (Role::Value, 1 | 2) => {
                let operators = self.rng.some(theme.operators[0], 1, 2);
                self.chain(head, Role::Term, &operators);
            }
            (Role::Term, 2) => {
                let operators = self.rng.some(theme.operators[1], 1, 2);
                self.chain(head, Role::Atom, &operators);
            }
            (Role::Value | Role::Term | Role::Atom, _) => {
                let mut atoms = self.rng.some(theme.atoms, 0, 2);
                let least = 2_usize.saturating_sub(atoms.len()).max(1);
                atoms.extend(self.rng.some(theme.leaves, least, 2));
                self.choice(head, &atoms);
            }
        }
    }

    fn style(&mut self) -> Style {
        use Style::*;
        self.rng.pick(match self.kind {
            Kind::Sets | Kind::Table => &[Tail],
            Kind::LeftRecursion => &[Left],
            Kind::IndirectLeftRecursion => &[Indirect, Left],
            Kind::Factoring => &[Right, Right, Right, Tail],
            Kind::Ambiguity => &[Ambiguous, Ambiguous, Left],
            Kind::Lr(_) => &[Left, Left, Right, Tail],
        })
    }

    fn add(&mut self, head: &str, alternatives: impl IntoIterator<Item = String>) {
        let tidy = |text: String| match text.split_whitespace().collect::<Vec<_>>().join(" ") {
            nothing if nothing.is_empty() => EPSILON.to_owned(),
            symbols => symbols,
        };
        let alternatives = alternatives.into_iter().map(tidy).collect();
        self.rules.push((head.to_owned(), alternatives));
    }

    /// Commands with a mark between them, after each, or nowhere.
    fn list(&mut self, head: &str) {
        let separator = self.rng.pick(self.theme.separators);
        let end = self.rng.pick(&["", separator]);
        let (style, item) = (self.style(), self.name(Role::Command));
        let alternatives = match style {
            _ if self.rng.one_in(2) => None,
            Style::Tail => Some([format!("{item} {end} {head}"), String::new()]),
            Style::Left => Some([format!("{head} {item} {end}"), String::new()]),
            Style::Right => Some([format!("{item} {end} {head}"), format!("{item} {end}")]),
            Style::Indirect | Style::Ambiguous => None,
        };
        match alternatives {
            Some(alternatives) => {
                self.mention(Role::Command);
                self.add(head, alternatives);
            }
            None => {
                let separator = self.rng.pick(&[separator, separator, ""]);
                self.chain(head, Role::Command, &[separator]);
            }
        }
    }

    /// Items with one of the operators between each two.
    fn chain(&mut self, head: &str, item: Role, operators: &[&str]) {
        let item = self.mention(item);
        let each = |before: &str, after: &str, last: Option<&str>| {
            let joined = operators.iter().map(|it| format!("{before} {it} {after}"));
            joined.chain(last.map(str::to_owned)).collect::<Vec<_>>()
        };
        match self.style() {
            Style::Left => self.add(head, each(head, item, Some(item))),
            Style::Right => self.add(head, each(item, head, Some(item))),
            Style::Ambiguous => self.add(head, each(head, head, Some(item))),
            Style::Tail => {
                let tail = format!("{head}'");
                self.add(head, [format!("{item} {tail}")]);
                self.add(&tail, each("", &format!("{item} {tail}"), Some("")));
            }
            Style::Indirect => {
                let (front, long) = (format!("{head}Front"), format!("Long{head}"));
                let (own, helper, its) = match self.rng.below(3) {
                    0 => (
                        vec![format!("{front} {item}")],
                        front,
                        each(head, "", Some("")),
                    ),
                    1 => (
                        vec![format!("{front} {item}"), item.into()],
                        front,
                        each(head, "", None),
                    ),
                    _ => (
                        vec![long.clone(), item.into()],
                        long,
                        each(head, item, None),
                    ),
                };
                self.add(head, own);
                self.add(&helper, its);
            }
        }
    }

    fn choice(&mut self, head: &str, phrases: &[&str]) {
        let at = self.rules.len();
        let mut alternatives = Vec::new();
        for phrase in phrases {
            for alternative in self.spell(phrase) {
                if !alternatives.contains(&alternative) {
                    alternatives.push(alternative);
                }
            }
        }
        // The rules of its optional parts are there already, and belong after it.
        self.add(head, alternatives);
        self.rules[at..].rotate_right(1);
    }

    /// The alternatives that a phrase comes to.
    fn spell(&mut self, phrase: &str) -> Vec<String> {
        let mut alternatives = vec![Vec::new()];
        for word in phrase.split_whitespace() {
            let optional = word.strip_prefix('<').and_then(|it| it.strip_suffix('>'));
            let ways = match optional.and_then(|it| it.split_once(':')) {
                Some((name, part)) => self.option(name, part),
                None => vec![self.symbol(word).to_owned()],
            };
            let longer = |start: &Vec<String>| {
                let ways = ways
                    .iter()
                    .map(|way| [start, std::slice::from_ref(way)].concat());
                ways.collect::<Vec<_>>()
            };
            alternatives = alternatives.iter().flat_map(longer).collect();
        }
        let spelled = alternatives.iter().map(|it| it.join(" ").trim().to_owned());
        spelled.collect()
    }

    /// The ways in which an optional part stands in its alternative.
    fn option(&mut self, name: &str, part: &str) -> Vec<String> {
        let is_about_sets = matches!(self.kind, Kind::Sets | Kind::Table);
        let is_factored = self.kind == Kind::Factoring;
        if !is_about_sets && !is_factored && self.rng.one_in(2) {
            return vec![String::new()];
        }

        let symbols: Vec<_> = part.split('_').map(|it| self.symbol(it)).collect();
        let part = symbols.join(" ");
        if is_factored {
            vec![part, String::new()]
        } else if is_about_sets {
            self.add(name, [part, String::new()]);
            vec![name.to_owned()]
        } else {
            vec![part]
        }
    }

    fn symbol<'w>(&mut self, word: &'w str) -> &'w str {
        self.mention(match word {
            "L" => Role::List,
            "C" => Role::Command,
            "V" => Role::Value,

            "A" => Role::Atom,
            "R" => Role::Row,
            terminal => return terminal,
        })
    }
}
