//! Random grammars, each written with several random habits at once, are read as they were meant.

use fastrand::Rng;
use foresee::engine::grammar::Severity;
use itertools::Itertools;

use crate::notation::dialects::rules;
use crate::notation::reading;

const NAMES: [&str; 7] = ["program", "stmt", "decl", "expr", "term", "args", "atom"];
const WORDS: [&str; 6] = ["while", "let", "then", "return", "true", "new"];
const MARKS: [&str; 6] = [",", ";", "+", "*", "=", "<="];

enum Part {
    Name(&'static str),
    Terminal(&'static str),
    Optional(Vec<Part>),
    Repeated(Vec<Part>),
}

type Alternative = Vec<Part>;

/// Each rule uses the next and has an alternative that leads no further up, so none is useless.
fn random_rules(random: &mut Rng, habits: &Habits) -> Vec<Vec<Alternative>> {
    let count = random.usize(4..=NAMES.len());
    let is_ebnf = random.bool();
    // Where nothing is quoted, nobody can tell `let [ x ]` from an array's index.
    let has_options = is_ebnf && (habits.has_postfix || !habits.quote.is_empty());
    let rule = |number: usize| {
        let mut word = || Part::Terminal(random.choice(WORDS).unwrap());
        let next = NAMES[..count].get(number + 1).map(|it| Part::Name(it));
        let mut all = vec![Vec::from_iter([word()].into_iter().chain(next))];
        for kind in 0..5 {
            let (own, other) = (NAMES[number], NAMES[random.usize(1..count)]);
            let [own, other, again] = [own, other, other].map(Part::Name);
            let word = Part::Terminal(random.choice(WORDS).unwrap());
            let mark = Part::Terminal(random.choice(MARKS).unwrap());
            let alternative = match kind {
                0 => vec![word, other, mark, own],
                1 => vec![Part::Terminal("("), other, Part::Terminal(")")],
                2 if is_ebnf => vec![other, Part::Repeated(vec![mark, again])],
                3 if has_options => vec![word, Part::Optional(vec![other]), mark, own],
                4 if all.len() > 1 => Vec::new(),
                _ => continue,
            };
            all.extend((random.u8(0..5) < 2).then_some(alternative));
        }
        all
    };
    (0..count).map(rule).collect()
}

struct Habits {
    arrow: &'static str,
    bar: &'static str,
    empty: &'static str,
    end: &'static str,
    join: &'static str,
    quote: &'static str,
    has_angles: bool,
    has_postfix: bool,
}

const EXACT: Habits = Habits {
    arrow: "->",
    bar: " | ",
    empty: "ε",
    end: "",
    join: " ",
    quote: "'",
    has_angles: false,
    has_postfix: false,
};

impl Habits {
    fn random(random: &mut Rng) -> Self {
        let mut pick = |all: &[&'static str]| all[random.usize(..all.len())];
        let quote = pick(&["", "'", "\""]);
        let mut if_quoted = |all: &[_]| pick(&all[..if quote.is_empty() { 1 } else { all.len() }]);
        let (end, join) = (if_quoted(&["", " ;", " ."]), if_quoted(&[" ", " ", " , "]));
        Self {
            arrow: pick(&["->", "::=", "=", ":", "→", ":=", ">"]),
            bar: pick(&[" | ", "\n    | ", " |\n    ", " / "]),
            empty: pick(&["ε", "epsilon", "λ", "#", "e", "empty", "&"]),
            end,
            join,
            quote,
            has_angles: random.bool(),
            has_postfix: random.bool(),
        }
    }

    fn row(&self, parts: &[Part]) -> String {
        let part = |part: &Part| match part {
            Part::Name(it) if self.has_angles => format!("<{it}>"),
            Part::Name(it) => it.to_string(),
            Part::Terminal(it) => format!("{0}{it}{0}", self.quote),
            Part::Optional(it) if self.has_postfix => format!("{}?", self.row(it)),
            Part::Repeated(it) if self.has_postfix => format!("({})*", self.row(it)),
            Part::Optional(it) => format!("[ {} ]", self.row(it)),
            Part::Repeated(it) => format!("{{ {} }}", self.row(it)),
        };
        match parts {
            [] => self.empty.into(),
            _ => parts.iter().map(part).join(self.join),
        }
    }

    fn write(&self, rules: &[Vec<Alternative>]) -> String {
        let rule = |(name, alternatives): (_, &Vec<Alternative>)| {
            let head = self.row(&[Part::Name(name)]);
            let body = alternatives.iter().map(|it| self.row(it)).join(self.bar);
            format!("{head} {} {body}{}\n", self.arrow, self.end)
        };
        NAMES.into_iter().zip(rules).map(rule).collect()
    }
}

#[test]
fn habits_in_any_mixture_are_read_as_meant_or_else_not_silently() {
    const CASES: usize = 300;
    let (mut random, mut right) = (Rng::with_seed(25), 0);
    for _ in 0..CASES {
        let habits = Habits::random(&mut random);
        let grammar = random_rules(&mut random, &habits);
        let meant = rules(&format!("%notation ebnf\n{}", EXACT.write(&grammar)));
        let text = habits.write(&grammar);
        let reading = reading(&text);
        let is_said = (reading.diagnostics.iter()).any(|it| it.severity != Severity::Note);
        let is_right = reading.grammar.is_some() && rules(&text) == meant;
        assert!(is_right || is_said, "{text}");
        right += usize::from(is_right);
    }
    assert!(20 * right >= 19 * CASES, "{right} of {CASES}");
}
