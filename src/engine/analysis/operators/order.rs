//! Ranks the operators of a rule: as declared, else as is usual, else as written.

use rustc_hash::FxHashSet;

use super::{Fixity, Operator, Source};
use crate::engine::grammar::{Associativity, Lexicon, Precedence, Symbol, TermId};
use crate::engine::sort::StableSort;

#[derive(Clone, Copy)]
enum Usual {
    Infix(&'static str, Associativity),
    /// A long prefix such as `if e then` or `id :=`.
    Statement,
    Juxtaposition,
    Sign,
    Prefix,
}

/// Loosest first.
const USUAL: [Usual; 21] = {
    use Associativity::{Left, Right};
    [
        Usual::Infix(";", Left),
        Usual::Infix(",", Left),
        Usual::Statement,
        Usual::Infix(
            ":= <- += -= *= /= %= &= |= ^= <<= >>= **= //= assign",
            Right,
        ),
        Usual::Infix("?", Right),
        Usual::Infix("<-> <=> ↔ ⇔ iff", Left),
        Usual::Infix("-> => → ⇒ implies", Right),
        Usual::Infix("or || ∨ xor", Left),
        Usual::Infix("and && ∧", Left),
        Usual::Infix("| ∪", Left),
        Usual::Infix("& ∩", Left),
        Usual::Infix("= == != <> ~= === !== ≠ eq eqeq equal ne neq", Left),
        Usual::Infix("< > <= >= ≤ ≥ lt gt le ge in is like between", Left),
        Usual::Infix("<< >> >>>", Left),
        Usual::Infix("+ - − plus minus addop", Left),
        Usual::Infix("* / // % × ÷ · div mod times mul mult divide mulop", Left),
        Usual::Juxtaposition,
        Usual::Sign,
        Usual::Infix("^ ** ↑ pow", Right),
        Usual::Prefix,
        Usual::Infix(".", Left),
    ]
};

/// A prefix between one of these pairs is a cast.
const BRACKETS: [(&str, &str); 3] = [("(", ")"), ("[", "]"), ("<", ">")];

type UsualRank = (usize, Associativity);

/// Sorts as the operators bind, loosest first.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Key {
    declared: u32,
    usual: usize,
    written: usize,
    /// Tells the fixities of one level apart.
    tie: u8,
}

impl Key {
    /// On one level Yacc lets the earlier operator bind first under `%left`, and the later one
    /// under `%right`. A prefix operator is always the earlier of two, and a postfix one the later.
    fn of_declared(precedence: Precedence, fixity: Fixity) -> Self {
        let is_right = precedence.associativity == Associativity::Right;
        let tie = match (fixity, is_right) {
            (Fixity::Postfix, false) | (Fixity::Prefix, true) => 0,
            (Fixity::Infix, _) => 1,
            _ => 2,
        };
        Self {
            declared: precedence.level + 1,
            tie,
            ..Self::default()
        }
    }
}

fn text(lexicon: &Lexicon, symbol: Option<&Symbol>) -> Option<String> {
    Some(lexicon[symbol?.terminal()?].text().to_lowercase())
}

/// Where an infix sign usually stands among the others, higher being tighter.
pub fn usual_infix(sign: &str) -> Option<(usize, Associativity)> {
    let sign = sign.to_lowercase();
    USUAL
        .iter()
        .enumerate()
        .find_map(|(rank, usual)| match *usual {
            Usual::Infix(signs, associativity) if signs.split(' ').any(|it| it == sign) => {
                Some((rank, associativity))
            }
            _ => None,
        })
}

/// `has_equality` says that the rule has `==`, beside which `=` assigns.
fn usual_rank(lexicon: &Lexicon, operator: &Operator, has_equality: bool) -> Option<UsualRank> {
    let sign = operator.sign();
    let (first, last) = (text(lexicon, sign.first()), text(lexicon, sign.last()));
    let first = match first.as_deref() {
        Some("=") if has_equality => Some(":="),
        other => other,
    };
    let is_sign = matches!(first, Some("-" | "+" | "−" | "minus"));
    let is_cast = first
        .zip(last.as_deref())
        .is_some_and(|ends| BRACKETS.contains(&ends));

    USUAL.iter().enumerate().find_map(|(rank, usual)| {
        let (fits, associativity) = match (*usual, operator.fixity) {
            (Usual::Infix(signs, associativity), Fixity::Infix) => {
                (signs.split(' ').any(|it| Some(it) == first), associativity)
            }
            (Usual::Juxtaposition, Fixity::Infix) => (sign.is_empty(), Associativity::Left),
            (Usual::Statement, Fixity::Prefix) => {
                (sign.len() > 1 && !is_cast, Associativity::Right)
            }
            (Usual::Sign, Fixity::Prefix) => (is_sign, Associativity::Right),
            (Usual::Prefix, Fixity::Prefix) => (true, Associativity::Right),
            _ => return None,
        };
        fits.then_some((rank + 1, associativity))
    })
}

/// What is declared of an operator. As in Yacc, `%prec` or else its last terminal speaks for it once
/// it has been read, and its first terminal while it is still to come.
#[derive(Clone, Copy)]
struct Declared {
    read: Precedence,
    coming: Precedence,
}

fn declared(
    lexicon: &Lexicon,
    operator: &Operator,
    prec: Option<TermId>,
    infix_signs: &FxHashSet<&[Symbol]>,
) -> Option<Declared> {
    let sign = operator.sign();
    let of_symbol = |symbol: &Symbol| lexicon[symbol.terminal()?].precedence;
    let read = match prec {
        Some(terminal) => lexicon[terminal].precedence?,
        // `%left -` speaks of subtraction, not of negation.
        None if operator.fixity == Fixity::Prefix && infix_signs.contains(sign) => return None,
        None => sign.iter().rev().find_map(of_symbol)?,
    };
    let coming = sign.first().and_then(of_symbol).unwrap_or(read);

    Some(match operator.fixity {
        Fixity::Infix => Declared { read, coming },
        Fixity::Prefix => Declared { read, coming: read },
        Fixity::Postfix => Declared {
            read: coming,
            coming,
        },
    })
}

/// An undeclared operator goes just above the declared ones that it usually beats; an unknown one
/// just above the operator written before it. `precs` has each operator's `%prec`.
pub fn assign_levels(operators: &mut [Operator], precs: &[Option<TermId>], lexicon: &Lexicon) {
    let infixes = operators.iter().filter(|it| it.fixity == Fixity::Infix);
    let infix_signs: FxHashSet<_> = infixes.map(Operator::sign).collect();
    let has_equality = infix_signs.iter().any(|sign| {
        matches!(
            text(lexicon, sign.first()).as_deref(),
            Some("==" | "===" | "eq" | "eqeq" | "equal")
        )
    });
    let known: Vec<_> = std::iter::zip(&*operators, precs)
        .map(|(operator, &prec)| {
            (
                declared(lexicon, operator, prec, &infix_signs),
                usual_rank(lexicon, operator, has_equality),
            )
        })
        .collect();

    // For each usual rank, the tightest declared level that it beats.
    let mut anchors = [0; USUAL.len() + 1];
    for (declared, usual) in &known {
        let level = declared.map_or(0, |it| it.read.level + 1);
        for anchor in &mut anchors[usual.map_or(0, |it| it.0)..] {
            *anchor = level.max(*anchor);
        }
    }

    let (mut keys, mut previous) = (Vec::new(), Key::default());
    for (index, (operator, &(declared, usual))) in operators.iter_mut().zip(&known).enumerate() {
        let fixity = operator.fixity;
        let undeclared = |declared, usual, written| Key {
            declared,
            usual,
            written,
            tie: fixity as u8,
        };
        let key;
        (key, operator.associativity, operator.source) = match (declared, usual) {
            (Some(Declared { read, .. }), _) => (
                Key::of_declared(read, fixity),
                read.associativity,
                Source::Declared,
            ),
            _ if fixity == Fixity::Postfix => (
                undeclared(u32::MAX, 0, 0),
                Associativity::Left,
                Source::Usual,
            ),
            (None, Some((rank, associativity))) => (
                undeclared(anchors[rank], rank, 0),
                associativity,
                Source::Usual,
            ),
            (None, None) => (
                undeclared(previous.declared, previous.usual, index + 1),
                Associativity::Left,
                Source::Written,
            ),
        };
        if fixity == Fixity::Infix {
            previous = key;
        }
        let coming = declared.map_or(
            (key, operator.associativity),
            |Declared { coming, .. }| (Key::of_declared(coming, fixity), coming.associativity),
        );
        keys.push((key, coming));
    }

    let mut levels: Vec<_> = keys.iter().flat_map(|it| [it.0, it.1.0]).collect();
    levels.stable_sort();
    levels.dedup();
    let level_of = |key: Key| levels.partition_point(|&level| level < key);
    for (operator, (key, (coming, associativity))) in operators.iter_mut().zip(keys) {
        operator.level = level_of(key);
        operator.yields_to = level_of(coming) + usize::from(associativity == Associativity::Right);
    }
}
