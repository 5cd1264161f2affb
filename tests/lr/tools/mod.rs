//! Each reader against its own tool, on seeded random grammars and inputs: the LALR(1) parser must
//! give the tool's trees.

mod antlr;
mod jison;
mod menhir;

use std::collections::BTreeMap;

use fastrand::Rng;
use foresee::engine::grammar::{Grammar, Rules, Symbol, TermId};
use foresee::engine::lr::LrMethod;
use foresee::engine::notation::{Context, Notation, ReadOptions};
use foresee::workbench::Document;
use foresee::workbench::parsing::Recovery;

use crate::lr::with_parser;
use crate::support::oracles::{Case, bracketed};

fn read(notation: Notation, case: &Case) -> Document {
    let options = ReadOptions {
        notation: Some(notation),
        extension: None,
    };
    let lexer = case.lexer.clone().map(|it| ("GLexer.g4".to_owned(), it));
    let context = Context {
        files: BTreeMap::from_iter(lexer),
        ..Context::default()
    };
    Document::read_with(&case.grammar, &options, &context)
        .unwrap_or_else(|error| panic!("{}\n{error:?}", shown(case)))
}

fn shown(case: &Case) -> String {
    format!("{}\n{}", case.grammar, case.lexer.as_deref().unwrap_or(""))
}

fn tree(document: &Document, input: &str) -> Option<String> {
    let tree = with_parser(document, LrMethod::Lalr, Recovery::None, |it| {
        it.tree_quickly(input)
    });
    Some(bracketed(
        &tree.unwrap()?,
        &document.original.grammar,
        input,
    ))
}

/// Holds the comparisons of one test, so that a failure says how many differ.
#[derive(Default)]
struct Tally {
    accepted: usize,
    rejected: usize,
    differences: Vec<String>,
}

impl Tally {
    fn compare(&mut self, case: &Case, document: &Document, trees: &[Option<String>]) {
        self.compare_by(case, trees, |input| tree(document, input));
    }

    fn compare_by(
        &mut self,
        case: &Case,
        trees: &[Option<String>],
        parse: impl Fn(&str) -> Option<String>,
    ) {
        assert_eq!(case.inputs.len(), trees.len());
        for (input, theirs) in case.inputs.iter().zip(trees) {
            self.accepted += usize::from(theirs.is_some());
            self.rejected += usize::from(theirs.is_none());
            let ours = parse(input);
            if ours != *theirs {
                let grammar = shown(case);
                let difference = format!("{grammar}{input:?}\nours   {ours:?}\ntheirs {theirs:?}");
                self.differences.push(difference);
            }
        }
    }

    #[track_caller]
    fn conclude(self) {
        let (accepted, rejected, wrong) = (self.accepted, self.rejected, self.differences.len());
        eprintln!("{accepted} accepted, {rejected} rejected, {wrong} differ");
        let shortest = self.differences.iter().min_by_key(|it| it.len());
        assert!(shortest.is_none(), "{}", shortest.unwrap());
        assert!(accepted > 100 && rejected > 20, "too few inputs to tell");
    }
}

pub fn pick<'a>(rng: &mut Rng, choices: &[&'a str]) -> &'a str {
    choices[rng.usize(..choices.len())]
}

/// Random derivations with spaces between their tokens. Some then lose, repeat or swap a token.
pub fn inputs(rng: &mut Rng, grammar: &Grammar, count: usize) -> Vec<String> {
    let input = |_| {
        let mut tokens = (0..20)
            .find_map(|_| derived(rng, grammar))
            .unwrap_or_default();
        let [one, other] = [0; 2].map(|_| rng.usize(..tokens.len().max(1)));
        match rng.u8(..12) {
            _ if tokens.is_empty() => {}
            0 => _ = tokens.remove(one),
            1 => tokens.insert(one, tokens[other]),
            2 => tokens.swap(one, other),
            _ => {}
        }
        let words = tokens.iter().map(|&it| grammar[it].text());
        Vec::from_iter(words.filter(|it| *it != "EOF")).join(" ")
    };
    (0..count).map(input).collect()
}

/// `None` if it grows too long. Late choices lean to short bodies.
fn derived(rng: &mut Rng, grammar: &Grammar) -> Option<Vec<TermId>> {
    let (mut tokens, mut pending) = (Vec::new(), vec![Symbol::from(grammar.start())]);
    for step in 0..100 {
        match pending.pop() {
            None => return Some(tokens),
            Some(Symbol::Term(id)) => tokens.push(id),
            Some(Symbol::Nonterm(id)) => {
                let bodies: Vec<_> = grammar.bodies(id).collect();
                let drawn = (0..=step / 2).map(|_| bodies[rng.usize(..bodies.len())]);
                pending.extend(drawn.min_by_key(|it| it.len())?.iter().rev());
            }
        }
    }
    None
}

/// Texts of a few of these pieces.
fn texts(rng: &mut Rng, pieces: &[&str], count: usize) -> Vec<String> {
    let text = |_| (0..rng.usize(1..7)).map(|_| pick(rng, pieces)).collect();
    (0..count).map(text).collect()
}

/// Precedence lines, and the bodies of `s`, `t` and `u` over the tokens `A` to `D`. Each rule has a
/// sentence, and none derives itself or nothing at its own start, on which a parser could go round.
fn any_rules(rng: &mut Rng) -> (String, Vec<(&'static str, Vec<String>)>) {
    let (mut tokens, mut levels) = (["A", "B", "C", "D"], String::new());
    rng.shuffle(&mut tokens);
    let ranked = &tokens[..rng.usize(1..=4)];
    for level in ranked.chunks(rng.usize(1..=2)) {
        let directive = pick(rng, &["left", "right", "nonassoc"]);
        levels += &format!("%{directive} {}\n", level.join(" "));
    }

    let rule = |(head, lower): (_, &[&str])| {
        let mut bodies = vec![pick(rng, lower).to_owned()];
        for _ in 0..rng.usize(1..=3) {
            let symbols = ["s", "t", "u", head, "A", "B", "C", "D"];
            let mut body = Vec::from_iter((0..rng.usize(1..3)).map(|_| pick(rng, &symbols)));
            body.insert(rng.usize(..=body.len()), pick(rng, &tokens));
            body.extend(
                (rng.u8(..6) == 0)
                    .then(|| ["%prec", pick(rng, ranked)])
                    .into_iter()
                    .flatten(),
            );
            bodies.push(body.join(" "));
        }
        (head, bodies)
    };
    let heads: [(_, &[&str]); 3] = [
        ("s", &["t", "A t"]),
        ("t", &["B", "u D", "C u"]),
        ("u", &["A", "C", "D"]),
    ];
    (levels, heads.map(rule).to_vec())
}
