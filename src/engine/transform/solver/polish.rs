//! Makes an answer smaller: the change that saves most and brings no conflict, again and again.

use itertools::Itertools;

use super::search::Position;
use crate::engine::budget::Budget;
use crate::engine::grammar::{NontermId, Origin, Rules, Symbol};
use crate::engine::sort::StableSorted;
use crate::engine::transform::share::{self, Shared};
use crate::engine::transform::{Draft, merge, substitute};

/// In the units of [`Draft::bulk`].
const TOUCH: usize = 12;
/// No body is made longer than this by writing a rule out.
const LONGEST_BODY: usize = 14;
/// Nor are more symbols than this repeated.
const MOST_REPEATED: usize = 2;
/// Of a rule with the user's name.
const MOST_COPIES: usize = 3;

const SEPARATORS: [&str; 5] = [",", ";", "comma", "semicolon", "semi"];

enum Change {
    Merge { gone: NontermId, keeper: NontermId },
    Share(Shared),
    Refold(NontermId),
    MoveEnding(NontermId),
    WriteOut(NontermId),
}

/// `written` is the grammar that the solver was given.
pub fn polish(mut best: Position, written: &Draft, budget: &mut Budget) -> Position {
    loop {
        let (steps, (blocking, all, _)) = (best.draft.step_count(), best.merit());
        let is_no_worse = |it: &Position| {
            !it.sets.is_left_recursive && it.conflicts.len() <= all && it.merit().0 <= blocking
        };
        let changes = changes(&best.draft, written, budget).into_iter();
        let gains =
            changes.filter_map(|it| Some((it.tried(&best.draft, written, budget)?.bulk(), it)));

        for (_, change) in gains.stable_sorted_by_key(|it| it.0) {
            let changed = change
                .tried(&best.draft, written, budget)
                .map(Position::new);
            if let Some(better) = changed.filter(is_no_worse) {
                best = better;
                // That changes what its rules derive, which the other changes count on.
                if matches!(change, Change::MoveEnding(_)) {
                    break;
                }
            }
        }
        if best.draft.step_count() == steps {
            return best;
        }
    }
}

fn changes(draft: &Draft, written: &Draft, budget: &mut Budget) -> Vec<Change> {
    let mut changes = Vec::new();
    if budget.spend(16 * draft.size()).is_err() {
        return changes;
    }
    let is_written = |id| draft.origin(id) == Origin::Written;
    for group in merge::equivalent(draft) {
        for (&keeper, &gone) in group.iter().cartesian_product(&group) {
            // `type → name` is there for its name alone.
            let is_alias = |id| is_untouched(draft, written, id) && draft.rule(id).len() == 1;
            let may_go = !is_written(gone)
                || is_written(keeper) && keeper < gone && !is_alias(gone) && !is_alias(keeper);
            changes.extend(
                (gone != keeper && gone != draft.start && may_go)
                    .then_some(Change::Merge { gone, keeper }),
            );
        }
    }
    changes.extend(
        share::candidates(draft, budget)
            .into_iter()
            .map(Change::Share),
    );
    for id in draft.live() {
        changes.extend((draft.rule(id).len() == 1).then_some(Change::Refold(id)));
        changes.extend((!is_written(id)).then_some(Change::MoveEnding(id)));
        changes.push(Change::WriteOut(id));
    }
    changes
}

impl Change {
    /// `None` unless it can still be made, and makes the grammar smaller.
    fn tried(&self, draft: &Draft, written: &Draft, budget: &mut Budget) -> Option<Draft> {
        budget.spend(2 * draft.size()).ok()?;
        let is_possible = match *self {
            Self::Merge { gone, keeper } => draft.is_live(gone) && draft.is_live(keeper),
            Self::Share(_) => true,
            Self::Refold(id) | Self::MoveEnding(id) => draft.is_live(id),
            Self::WriteOut(id) => draft.is_live(id) && may_write_out(draft, written, id),
        };
        let mut changed = is_possible.then(|| draft.clone())?;

        let is_own = |id| draft.origin(id) != Origin::Written;
        let done = match *self {
            Self::Merge { gone, keeper } => merge::replace(&mut changed, gone, keeper),
            Self::Share(ref shared) => share::stems(&mut changed, shared),
            Self::Refold(id) => share::refold(&mut changed, id),
            Self::MoveEnding(id) => share::ending(&mut changed, id, is_own),
            Self::WriteOut(id) => substitute::everywhere(&mut changed, id),
        };
        // What the user wrote, and the solver had no need to touch, changes only for a clear gain.
        let is_touched = |&id: &NontermId| {
            is_untouched(draft, written, id) && changed.rule(id) != draft.rule(id)
        };
        let is_sharing = matches!(self, Self::Share(_) | Self::Refold(_));
        let touched = written
            .nonterminal_ids()
            .filter(|it| is_sharing && is_touched(it))
            .count();
        (done.is_ok() && changed.bulk() + TOUCH * touched < draft.bulk()).then_some(changed)
    }
}

fn is_untouched(draft: &Draft, written: &Draft, id: NontermId) -> bool {
    id.index() < written.nonterminal_count() && draft.rule(id) == written.rule(id)
}

/// A rule that the solver had no need to touch always keeps its name.
fn may_write_out(draft: &Draft, written: &Draft, id: NontermId) -> bool {
    let (rule, symbol) = (draft.rule(id), Symbol::from(id));
    let uses = draft
        .all_bodies()
        .filter(|it| it.1.contains(&symbol))
        .collect_vec();
    let longest = rule.iter().map(Vec::len).max().unwrap_or(0);
    let fits = |&(head, body): &(NontermId, &[Symbol])| {
        let repeated = (rule.len() - 1) * (body.len() - 1);
        let brings_choice = rule.len() > 1 && body[1..].contains(&symbol);
        head != id
            && !brings_choice
            && repeated <= MOST_REPEATED
            && body.len() + longest <= LONGEST_BODY + 1
    };
    if id == draft.start || !uses.iter().all(fits) {
        return false;
    }

    // Its own tail comes back to it: `Args → Arg More`, `More → , Args | ε`.
    let is_own_tail = |head: NontermId| rule.iter().any(|it| it.last() == Some(&head.into()));
    let outside = uses.iter().filter(|it| !is_own_tail(it.0)).count();
    if is_untouched(draft, written, id) && draft.origin(id) == Origin::Written {
        false
    } else if is_level(draft, id) {
        outside <= 1 && draft.origin(id) != Origin::Written
    } else {
        outside <= MOST_COPIES || draft.origin(id) != Origin::Written
    }
}

/// `Sum → Term Sum'`, with `Sum' → + Term Sum' | ε`: it shows a level of precedence.
fn is_level(draft: &Draft, id: NontermId) -> bool {
    let rule = draft.rule(id);
    let [body] = &rule[..] else { return false };
    let [_, Symbol::Nonterm(tail)] = body[..] else {
        return false;
    };
    let is_separator = |it: Symbol| {
        it.terminal()
            .is_some_and(|id| SEPARATORS.contains(&&*draft.lexicon[id].text().to_lowercase()))
    };
    let operates = |it: &[Symbol]| {
        it.ends_with(body) && it.len() > 2 || it.ends_with(&[id.into()]) && it.len() > 1
    };
    draft
        .bodies(tail)
        .any(|it| operates(it) && !is_separator(it[0]))
}
