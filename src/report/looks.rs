//! Why the parser took a production after looking further, in words.

use itertools::Itertools;

use crate::engine::parse::machine::{Look, RivalOutcome};
use crate::engine::parse::recover::Script;
use crate::engine::sort::StableSort;
use crate::engine::words::{count, listed};
use crate::workbench::syntax_error::Wording;

/// How many tokens are named, and how many productions for each.
const NAMED: usize = 3;

/// `from` is the piece of the script at which the step stands.
pub fn reason(wording: &Wording, script: &Script, from: usize, look: &Look) -> String {
    let distance = |piece: usize| {
        let pieces = script.pieces[from..=piece].iter();
        pieces.filter(|it| it.read().is_some()).count()
    };
    let token = |index: usize| {
        let piece = script.pieces[index];
        let name = if piece.has_text() {
            wording.token(piece.token as usize)
        } else {
            wording.terminal(piece.symbol)
        };
        format!("{name} (token {})", distance(index))
    };

    let mut rivals = look.rivals.clone();
    rivals.stable_sort_by_key(|&(_, outcome)| std::cmp::Reverse(outcome.piece()));
    let groups = rivals.chunk_by(|a, b| a.1 == b.1).collect_vec();
    let mut clauses = Vec::new();
    for group in groups.iter().take(NAMED).rev() {
        let productions = group.iter().map(|it| wording.grammar.show_production(it.0));
        let productions = listed(productions, NAMED, "and");
        clauses.push(match group[0].1 {
            RivalOutcome::RuledOut(at) => format!("{} rules out {productions}", token(at)),
            RivalOutcome::BothFail(at) => {
                format!("{} fits neither this nor {productions}", token(at))
            }
            RivalOutcome::Tied(at) => format!(
                "after {} nothing tells it from {productions}, so the conventional one is taken",
                token(at)
            ),
            RivalOutcome::Open(at) => format!(
                "{productions} would still fit at {}, and was settled later",
                token(at)
            ),
        });
    }

    let others: usize = groups.iter().skip(NAMED).map(|group| group.len()).sum();
    clauses.extend(
        (others > 0).then(|| format!("{} dropped out sooner", count(others, "more production"))),
    );
    let looked_at = distance(look.last_piece().max(from));
    format!(
        "looked at {}: {}",
        count(looked_at, "token"),
        clauses.join("; ")
    )
}
