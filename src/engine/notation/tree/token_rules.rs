//! Rules as the parts of patterns. A pattern cannot begin with itself, so left recursion is solved
//! by Arden's lemma: `A → A α | β` is `β α*`.

use rustc_hash::FxHashMap;

use super::patterns::pattern;
use super::{Count, Expr, Form, Rule};
use crate::engine::analysis::graph::Graph;
use crate::engine::grammar::{NontermId, Part};
use crate::engine::notation::report::{Report, shown};

/// Solving can double the rules' size with each member of a cycle.
const LARGEST_CYCLE: usize = 8;
const LARGEST_SOLUTION: usize = 20_000;

/// The alternatives of a rule, each with the member of its cycle that it begins with taken off.
type Split = Vec<(Option<usize>, Expr)>;

pub fn parts(rules: &[&Rule], report: &mut Report) -> Vec<Part> {
    let mut bodies: Vec<_> = rules.iter().map(|it| it.body.clone()).collect();
    let graph = left_corners(rules);
    for cycle in graph.cyclic(&graph.components()) {
        let members: Vec<_> = cycle.iter().map(|it| rules[it.index()]).collect();
        let Some(solved) = solve(&members) else {
            let name = shown(&members[0].name);
            let message = format!("{name} is too deeply left-recursive to be made a pattern");
            report.error(
                "too-large",
                members[0].span,
                message,
                "write it with a repeat",
            );
            continue;
        };
        for (member, body) in cycle.iter().zip(solved) {
            bodies[member.index()] = body;
        }
    }

    let part = |(rule, body): (&&Rule, &Expr)| Part {
        name: rule.name.clone(),
        pattern: pattern(body),
        span: Some(rule.span),
    };
    rules.iter().zip(&bodies).map(part).collect()
}

fn left_corners(rules: &[&Rule]) -> Graph {
    let ids = rules.iter().enumerate();
    let ids: FxHashMap<_, _> = ids
        .map(|(at, it)| (&*it.name, NontermId::new(at)))
        .collect();
    let mut edges = Vec::new();
    for rule in rules {
        let mut pending = vec![&rule.body];
        while let Some(expr) = pending.pop() {
            let callee = expr.name().and_then(|it| ids.get(it));
            edges.extend(callee.map(|&it| (ids[&*rule.name], it)));
            pending.extend(leading(expr));
        }
    }
    Graph::new(rules.len(), edges)
}

/// The children that can stand first. One after a name that matches nothing is not seen.
fn leading(expr: &Expr) -> &[Expr] {
    let Form::Sequence(pieces) = &expr.form else {
        return expr.children();
    };
    let is_optional = |it: &&Expr| matches!(it.form, Form::Repeat(_, Count { min: 0, .. }));
    let optional = pieces.iter().take_while(is_optional).count();
    &pieces[..pieces.len().min(optional + 1)]
}

/// Gaussian elimination: afterwards a member begins only with later ones.
fn solve(members: &[&Rule]) -> Option<Vec<Expr>> {
    if members.len() > LARGEST_CYCLE {
        return None;
    }
    let mut solved: Vec<Split> = Vec::new();
    for (index, rule) in members.iter().enumerate() {
        let mut alternatives = split(&rule.body, members)?;
        for (earlier, beginnings) in solved.iter().enumerate() {
            let rest = take(&mut alternatives, earlier, rule);
            alternatives.extend(rest.iter().flat_map(|rest| followed(beginnings, rest)));
        }

        let is_itself = |it: &(Option<usize>, Expr)| {
            let pieces =
                it.1.walk()
                    .filter(|it| !matches!(it.form, Form::Sequence(_)));
            it.0 == Some(index) && pieces.map(Expr::name).eq([Some(&*rule.name)])
        };
        let doubles = alternatives.extract_if(.., |it| is_itself(it)).count() > 0;
        if let Some(turn) = take(&mut alternatives, index, rule) {
            alternatives = followed(&alternatives, &turn.repeated(Count::STAR, rule.span));
        }
        if doubles {
            let again = joined(&alternatives, members, rule).repeated(Count::STAR, rule.span);
            alternatives = followed(&alternatives, &again);
        }
        solved.push(bounded(alternatives)?);
    }
    let bodies = solved.iter().zip(members);
    Some(bodies.map(|(it, rule)| joined(it, members, rule)).collect())
}

fn bounded(alternatives: Split) -> Option<Split> {
    let size: usize = alternatives.iter().map(|it| it.1.walk().count()).sum();
    (size <= LARGEST_SOLUTION).then_some(alternatives)
}

/// Removes the alternatives that begin with a member, and gives what follows it.
fn take(alternatives: &mut Split, member: usize, rule: &Rule) -> Option<Expr> {
    let rests = alternatives.extract_if(.., |it| it.0 == Some(member));
    let rests: Vec<_> = rests.map(|it| it.1).collect();
    (!rests.is_empty()).then(|| Expr::choice(rests, rule.span))
}

fn followed(alternatives: &Split, tail: &Expr) -> Split {
    let longer = |rest: &Expr| Expr::sequence([rest.pieces(), tail.pieces()].concat(), rest.span);
    alternatives
        .iter()
        .map(|(first, rest)| (*first, longer(rest)))
        .collect()
}

fn joined(alternatives: &Split, members: &[&Rule], rule: &Rule) -> Expr {
    let whole = |(first, rest): &(Option<usize>, Expr)| {
        let first = first.map(|it| Expr::new(Form::Name(members[it].name.clone()), rule.span));
        Expr::sequence([first.as_slice(), rest.pieces()].concat(), rule.span)
    };
    Expr::choice(alternatives.iter().map(whole).collect(), rule.span)
}

fn split(expr: &Expr, members: &[&Rule]) -> Option<Split> {
    let member = |it: &Expr| {
        members
            .iter()
            .position(|rule| Some(&*rule.name) == it.name())
    };
    let (mut done, mut pending) = (Split::new(), vec![expr.pieces().to_vec()]);
    let mut work = 0;
    while let Some(pieces) = pending.pop() {
        work += pieces.iter().map(|it| it.walk().count()).sum::<usize>() + 1;
        if work > 10 * LARGEST_SOLUTION {
            return None;
        }
        let has_member = |first: &&Expr| first.walk().any(|it| member(it).is_some());
        let may_lead = |first: &&Expr| has_member(first) || leading_is_longer(&pieces);
        let Some(first) = pieces.first().filter(may_lead) else {
            done.push((None, Expr::sequence(pieces, expr.span)));
            continue;
        };

        let rest = &pieces[1..];
        let before_rest = |start: &[Expr]| [start, rest].concat();
        match &first.form {
            Form::Choice(choices) => {
                pending.extend(choices.iter().rev().map(|it| before_rest(it.pieces())));
            }
            Form::Sequence(inner) => pending.push(before_rest(inner)),
            Form::Repeat(body, count) if count.max != Some(0) => {
                pending.extend((count.min == 0).then(|| rest.to_vec()));
                let fewer = Count::between(count.min.saturating_sub(1), count.max.map(|it| it - 1));
                let others = (**body).clone().repeated(fewer, first.span);
                pending.push(before_rest(&[(**body).clone(), others]));
            }
            Form::Repeat(..) => pending.push(rest.to_vec()),
            _ => done.push((member(first), Expr::sequence(rest.to_vec(), expr.span))),
        }
    }
    bounded(done)
}

fn leading_is_longer(pieces: &[Expr]) -> bool {
    matches!(pieces, [first, _, ..] if matches!(first.form, Form::Repeat(_, Count { min: 0, .. })))
}
