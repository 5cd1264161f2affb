//! A token that stands for the end of the text, as ANTLR's `EOF` does, and may stand in any rule.
//!
//! Where only the end can follow it anyway, it is dropped. If it is left somewhere, as in
//! `line : words (NEWLINE | EOF)`, the scanner supplies it once, and the start rule takes it if no
//! other has.

use rustc_hash::{FxHashMap, FxHashSet};

use super::draft::{Declared, Draft, Helper, Item, Production, Shape};
use super::report::Report;
use super::token::{Kind, Token};
use crate::engine::grammar::{Lexeme, Matched, ScanRule, Span};

#[derive(Clone, PartialEq, Eq, Hash)]
enum Head {
    Named(String),
    Helper(usize),
}

/// The productions, with numbers for their heads.
struct Numbered {
    start: usize,
    heads: Vec<usize>,
    bodies: Vec<Vec<Piece>>,
    by_head: Vec<Vec<usize>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Piece {
    End,
    Token,
    Rule(usize),
}

type IsEnd<'a> = &'a dyn Fn(&Token) -> bool;

/// Drops the token where only the end can follow. Gives, by production, whether the start symbol
/// leads to it.
pub fn drop_where_last(is_end: IsEnd, draft: &mut Draft) -> Option<Vec<bool>> {
    draft.symbols().find(|it| is_end(it))?;
    let rules = Numbered::new(is_end, draft)?;
    let reached = rules.reached_from(vec![rules.start], |body| body);
    let followed = rules.followed(&reached);
    for (production, head) in draft.productions.iter_mut().zip(&rules.heads) {
        let is_last = |it: &mut Item| !followed.contains(head) && it.token().is_some_and(is_end);
        while production.body.pop_if(is_last).is_some() {}
    }
    Some(rules.heads.iter().map(|it| reached.contains(it)).collect())
}

/// For [`Draft::end_token`], once the start symbol is chosen.
pub fn settle(draft: &mut Draft, report: &mut Report) {
    let Some(name) = draft.end_token.clone() else {
        return;
    };
    let is_end = |it: &Token| it.is_name() && it.text == name;
    let reached = drop_where_last(&is_end, draft).unwrap_or_default();
    for (production, is_reached) in draft.productions.iter_mut().zip(reached) {
        let is_kept = |it: &Item| is_reached || !it.token().is_some_and(is_end);
        production.body.retain(is_kept);
    }

    let Some(end) = draft.symbols().find(|it| is_end(it)).cloned() else {
        return;
    };
    let Some(rules) = Numbered::new(&is_end, draft) else {
        return;
    };
    if let Some(index) = rules.needing_it_twice() {
        let message =
            format!("this can need {name} twice at the end of the input, and gets it once");
        let hint = "an input that ends here with no other ending, such as a line end, is rejected";
        report.warn("end-marker", draft.productions[index].span, message, hint);
    }
    let is_start_used = rules
        .bodies
        .iter()
        .flatten()
        .any(|it| *it == Piece::Rule(rules.start));
    take_at_the_end(end, is_start_used, draft);
}

fn start_of<'d, 't>(draft: &'d Draft<'t>) -> Option<&'d Token<'t>> {
    let first_head = || draft.productions.first()?.head.token();
    draft.start.as_ref().or_else(first_head)
}

fn take_at_the_end<'t>(end: Token<'t>, is_start_used: bool, draft: &mut Draft<'t>) {
    let Some(mut start) = start_of(draft).cloned() else {
        return;
    };
    let span: Span = start.span;
    if is_start_used {
        let whole = Token::new(Kind::Exact, format!("{}'", start.text), span);
        let body = vec![Item::Symbol(std::mem::replace(&mut start, whole))];
        draft.productions.insert(
            0,
            Production::new(Item::Symbol(start.clone()), body, span, None),
        );
    }

    let (option, owner) = (Item::Helper(draft.helpers.len()), start.text.to_string());
    let shape = Shape::Option;
    draft.helpers.push(Helper { owner, shape, span });
    for production in &mut draft.productions {
        if production
            .head
            .token()
            .is_some_and(|it| it.text == start.text)
        {
            production.body.push(option.clone());
        }
    }
    for body in [vec![Item::Symbol(end.clone())], Vec::new()] {
        draft
            .productions
            .push(Production::new(option.clone(), body, span, None));
    }

    // The first rule of a scanner would turn the default off.
    if !draft.scanning.is_exact() && draft.skips.is_empty() {
        draft.skips.push(r"\s+".into());
    }
    let lexeme = Lexeme::Token(end.clone());
    draft
        .scanning
        .rules
        .push(ScanRule::new(Matched::End, lexeme, Some(end.span)));
    draft.tokens.push(Declared::plain(end));
    draft.start = Some(start);
}

impl Numbered {
    fn new(is_end: IsEnd, draft: &Draft) -> Option<Self> {
        let key = |item: &Item| match item {
            Item::Symbol(it) => it.is_name().then(|| Head::Named(it.text.to_string())),
            Item::Helper(index) => Some(Head::Helper(*index)),
        };
        let (mut numbers, mut heads) = (FxHashMap::default(), Vec::new());
        for production in &draft.productions {
            let fresh = numbers.len();
            heads.push(*numbers.entry(key(&production.head)?).or_insert(fresh));
        }
        let mut by_head = vec![Vec::new(); numbers.len()];
        for (index, &head) in heads.iter().enumerate() {
            by_head[head].push(index);
        }

        let piece = |item: &Item| match key(item) {
            _ if item.token().is_some_and(is_end) => Piece::End,
            key => key
                .and_then(|it| numbers.get(&it))
                .map_or(Piece::Token, |&it| Piece::Rule(it)),
        };
        let bodies = draft
            .productions
            .iter()
            .map(|it| it.body.iter().map(piece).collect());
        Some(Self {
            start: *numbers.get(&Head::Named(start_of(draft)?.text.to_string()))?,
            bodies: bodies.collect(),
            heads,
            by_head,
        })
    }

    /// `part` picks the pieces of a body to go on with.
    fn reached_from(
        &self,
        mut pending: Vec<usize>,
        part: fn(&[Piece]) -> &[Piece],
    ) -> FxHashSet<usize> {
        let mut reached = FxHashSet::default();
        while let Some(head) = pending.pop() {
            if reached.insert(head) {
                let bodies = self.by_head[head].iter().map(|&it| part(&self.bodies[it]));
                pending.extend(bodies.flat_map(rules_in));
            }
        }
        reached
    }

    /// The rules after which more than the end can come.
    fn followed(&self, reached: &FxHashSet<usize>) -> FxHashSet<usize> {
        let bodies = self
            .bodies
            .iter()
            .zip(&self.heads)
            .filter(|it| reached.contains(it.1));
        let inner = bodies.flat_map(|(body, _)| {
            let last = body.iter().rposition(|it| *it != Piece::End);
            rules_in(&body[..last.unwrap_or(0)])
        });
        self.reached_from(inner.collect(), |body| body)
    }

    /// The rules with a body for which `holds`, given those found so far.
    fn least_set(&self, holds: impl Fn(&[Piece], &[bool]) -> bool) -> Vec<bool> {
        // Rules mostly use later ones, so a few rounds from the back find them all.
        const MOST_ROUNDS: usize = 50;
        let mut found = vec![false; self.by_head.len()];
        for _ in 0..MOST_ROUNDS {
            let before = found.clone();
            for (body, &head) in self.bodies.iter().zip(&self.heads).rev() {
                found[head] = found[head] || holds(body, &found);
            }
            if found == before {
                break;
            }
        }
        found
    }

    /// A production in which one piece can end with the token, and the next cannot do without it.
    fn needing_it_twice(&self) -> Option<usize> {
        let is_in = |piece: &Piece, set: &[bool]| matches!(piece, Piece::Rule(it) if set[*it]);
        let ends = |piece: &Piece, set: &[bool]| *piece == Piece::End || is_in(piece, set);
        let nullable = self.least_set(|body, found| body.iter().all(|it| is_in(it, found)));
        let textless = self.least_set(|body, found| body.iter().all(|it| ends(it, found)));
        let ends_with_it = |body: &[Piece], found: &[bool]| {
            let solid = body.iter().rposition(|it| !is_in(it, &nullable));
            body[solid.unwrap_or(0)..].iter().any(|it| ends(it, found))
        };
        let ending = self.least_set(ends_with_it);

        self.bodies.iter().position(|body| {
            let needs_it = |piece: &Piece| ends(piece, &textless) && !is_in(piece, &nullable);
            (1..body.len()).any(|at| needs_it(&body[at]) && ends_with_it(&body[..at], &ending))
        })
    }
}

fn rules_in(body: &[Piece]) -> impl Iterator<Item = usize> {
    body.iter().filter_map(|piece| match piece {
        Piece::Rule(head) => Some(*head),
        Piece::End | Piece::Token => None,
    })
}
