//! Layers an ambiguous operator rule: one nonterminal for each level of precedence.
//!
//! The textbook's layers lose sentences when a prefix operator binds loosely, as in `a + not b`.
//! So a layer also knows how many of the looser prefix levels may open it, where they bind tightly.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::draft::Body;
use super::{Done, Draft, Kind, Scope, substitute, useless};
use crate::engine::analysis::operators::{
    self, Fixity, Operator, Source, is_ambiguous_operator_rule,
};
use crate::engine::grammar::{Associativity, NontermId, Rules, Symbol};
use crate::engine::sort::StableSort;

pub fn layer(draft: &mut Draft, scope: Scope) -> Done {
    useless::remove_unproductive(draft)?;
    let candidates = operators::candidates(draft);
    for head in draft.in_scope(scope) {
        if candidates.contains(head) && is_ambiguous_operator_rule(draft, head) {
            let operators = ranked(draft, head);
            gather(draft, head)?;
            layer_rule(draft, head, &operators)?;
        }
    }
    Ok(())
}

/// The operators of `head`, loosest first.
fn ranked(draft: &Draft, head: NontermId) -> Vec<Operator> {
    let gathered = operators::gathered(draft, head);
    let precs: FxHashMap<_, _> = gathered
        .iter()
        .filter_map(|it| {
            let &(holder, _) = it.path.last()?;
            Some((&it.body[..], draft.declared_precedence(holder, &it.body)?))
        })
        .collect();
    let mut operators =
        operators::operators(draft, &draft.lexicon, head, |body| precs.get(body).copied());
    operators.stable_sort_by_key(|operator| operator.level);
    operators
}

/// Brings in operators that have a rule of their own, as in `E → Sum | id`, `Sum → E + E`.
fn gather(draft: &mut Draft, head: NontermId) -> Done {
    let gathered = operators::gathered(draft, head);
    let steps = gathered.iter().flat_map(|it| &it.path[1..]);
    let holders: Vec<_> = steps.map(|step| step.0).unique().collect();
    if holders.is_empty() {
        return Ok(());
    }

    draft.set(head, gathered.into_iter().map(|it| it.body).collect())?;
    drop_unused(draft, &holders)?;
    draft.commit(Kind::Substitute, Some(head), |draft| {
        format!(
            "The operators of {} must stand in the rule of {} itself to be layered.",
            draft.list(&holders),
            draft.list(&[head])
        )
    });
    Ok(())
}

fn drop_unused(draft: &mut Draft, ids: &[NontermId]) -> Done {
    for &id in ids {
        if id != draft.start
            && !draft
                .all_bodies()
                .any(|(_, body)| body.contains(&id.into()))
        {
            draft.set(id, Vec::new())?;
        }
    }
    Ok(())
}

/// A level, and how many of the prefix levels below it may open it.
type Layer = (usize, usize);

struct Layers<'a> {
    head: NontermId,
    /// Loosest first, without the postfix operators.
    levels: Vec<Vec<&'a Operator>>,
    ids: FxHashMap<Layer, NontermId>,
    unwritten: Vec<Layer>,
}

impl Layers<'_> {
    fn is_prefix(&self, level: usize) -> bool {
        self.levels[level][0].fixity == Fixity::Prefix
    }

    fn symbol(&mut self, draft: &mut Draft, layer: Layer) -> Symbol {
        let id = self.ids.entry(layer).or_insert_with(|| {
            self.unwritten.insert(0, layer);
            draft.add_numbered(self.head)
        });
        (*id).into()
    }

    /// The layer at `level` that any prefix operator may open.
    fn open(&self, level: usize) -> Layer {
        (level, (0..level).filter(|&it| self.is_prefix(it)).count())
    }

    /// The operand to the right of something that groups to the right. Prefix levels just below
    /// can keep their own precedence in it.
    fn right_operand(&self, level: usize) -> Layer {
        self.open(
            level
                - (0..level)
                    .rev()
                    .take_while(|&it| self.is_prefix(it))
                    .count(),
        )
    }

    fn bodies(&mut self, draft: &mut Draft, (level, openers): Layer) -> Vec<Body> {
        if level == self.levels.len() {
            let (plain, operand) = (
                self.symbol(draft, (level, 0)),
                self.symbol(draft, self.right_operand(level)),
            );
            let prefixes = (0..level)
                .filter(|&it| self.is_prefix(it))
                .take(openers)
                .flat_map(|it| &self.levels[it]);
            return prefixes
                .map(|it| [it.sign(), &[operand]].concat())
                .chain([vec![plain]])
                .collect();
        }
        let (this, next) = (
            self.symbol(draft, (level, openers)),
            self.symbol(draft, (level + 1, openers)),
        );
        let (left, right) = match self.levels[level][0] {
            Operator {
                fixity: Fixity::Prefix,
                ..
            } => (None, self.open(level)),
            Operator {
                associativity: Associativity::Right,
                ..
            } => (Some(next), self.right_operand(level)),
            _ => (Some(this), self.open(level + 1)),
        };
        let right = self.symbol(draft, right);
        self.levels[level]
            .iter()
            .map(|it| [left.as_slice(), it.sign(), &[right]].concat())
            .chain([vec![next]])
            .collect()
    }
}

fn layer_rule(draft: &mut Draft, head: NontermId, operators: &[Operator]) -> Done {
    let rule = draft.rule(head);
    let mut atoms: Vec<_> = rule
        .iter()
        .filter(|body| Fixity::of(head, body).is_none() && body[..] != [head.into()])
        .cloned()
        .collect();
    let (postfix, others): (Vec<_>, Vec<_>) = operators
        .iter()
        .partition(|it| it.fixity == Fixity::Postfix);
    if matches!(operators, [only] if only.sign().is_empty()) && atoms.contains(&Body::new()) {
        atoms.retain(|atom| !atom.is_empty());
        draft.set(
            head,
            atoms
                .iter()
                .map(|atom| [&atom[..], &[head.into()]].concat())
                .chain([Body::new()])
                .collect(),
        )?;
        draft.commit(Kind::Precedence, Some(head), |draft| {
            format!(
                "{0} → {0} {0} only makes a list, which can be read one item at a time.",
                draft.list(&[head])
            )
        });
        return Ok(());
    }
    let levels: Vec<_> = others
        .chunk_by(|a, b| a.level == b.level)
        .map(<[_]>::to_vec)
        .collect();
    let mut layers = Layers {
        head,
        levels,
        ids: FxHashMap::from_iter([((0, 0), head)]),
        unwritten: vec![(0, 0)],
    };
    let bottom = (layers.levels.len(), 0);
    while let Some(layer) = layers.unwritten.pop() {
        let id = layers.ids[&layer];
        let bodies = if layer == bottom {
            postfix
                .iter()
                .map(|it| [&[id.into()], it.sign()].concat())
                .chain(atoms.clone())
                .collect()
        } else {
            layers.bodies(draft, layer)
        };
        draft.set(id, bodies)?;
    }
    let is_lone_symbol = matches!(&atoms[..], [atom] if atom.len() == 1);
    let is_under_prefix = layers.ids.len() == bottom.0 + 1 && layers.is_prefix(bottom.0 - 1);
    if postfix.is_empty() && (is_lone_symbol || is_under_prefix) {
        let id = layers.ids[&bottom];
        layers
            .ids
            .values()
            .try_for_each(|&user| substitute::in_rule(draft, user, id))?;
        draft.set(id, Vec::new())?;
    }
    let sign_rules = operators.iter().flat_map(|it| &it.sign_path);
    drop_unused(draft, &sign_rules.map(|step| step.0).unique().collect_vec())?;
    draft.commit(Kind::Precedence, Some(head), |draft| {
        reason(draft, head, operators)
    });
    Ok(())
}

fn reason(draft: &Draft, head: NontermId, operators: &[Operator]) -> String {
    let others = operators.iter().filter(|it| it.fixity != Fixity::Postfix);
    let tightest = others.map(|it| it.level).max();
    let level = |operators: &[Operator]| {
        let sign = |it: &Operator| match *it.sign() {
            [] => "juxtaposition".into(),
            [Symbol::Nonterm(rule)] => match operators::signs(draft, rule) {
                Some(signs) => signs.iter().map(|sign| draft.show(&sign.body)).join(" "),
                None => draft.show(it.sign()),
            },
            _ => draft.show(it.sign()),
        };
        let manner = match (operators[0].fixity, operators[0].associativity) {
            (Fixity::Prefix, _) => "prefix",
            (Fixity::Postfix, _) if Some(operators[0].level) < tightest => {
                "postfix; tight in the layers, which would else lose sentences"
            }
            (Fixity::Postfix, _) => "postfix",
            (_, Associativity::Left) => "left",
            (_, Associativity::Right) => "right",
            (_, Associativity::None) => "left, since %nonassoc would lose sentences",
            (_, Associativity::Unstated) => "left, since %precedence does not say",
        };
        let separator = if operators.iter().any(|it| it.sign().len() > 1) {
            " | "
        } else {
            " "
        };
        format!(
            "{} ({manner})",
            operators
                .iter()
                .map(sign)
                .collect::<Vec<_>>()
                .join(separator)
        )
    };
    let levels: Vec<_> = operators
        .chunk_by(|a, b| a.level == b.level)
        .map(level)
        .collect();
    let ranked = operators
        .iter()
        .filter(|it| it.fixity != Fixity::Postfix || it.source == Source::Declared);
    let sources = [
        (Source::Declared, "the declared precedence"),
        (Source::Usual, "the usual arithmetic order"),
        (Source::Written, "the order written"),
    ];
    let sources: Vec<_> = sources
        .iter()
        .filter(|(source, _)| ranked.clone().any(|it| it.source == *source))
        .map(|it| it.1)
        .collect();
    format!(
        "{} is ambiguous, so it is layered assuming {}; loosest first: {}.",
        draft.list(&[head]),
        sources.join(" and "),
        levels.join(", then ")
    )
}
