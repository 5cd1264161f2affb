//! Text for one tab that is too costly to make while drawing.

use std::sync::Arc;

use crate::engine::analysis::example::Examples;
use crate::engine::analysis::rounds::{self, Round};
use crate::engine::budget::Monitor;
use crate::engine::grammar::{Rules, TermSet};
use crate::report::explain;
use crate::report::prose::{Prose, Tone};
use crate::tui::App;
use crate::tui::jobs::Slot;
use crate::tui::panes::analysis::Tab;
use crate::workbench::{Analysis, effort};

#[derive(Clone)]
pub struct Wanted {
    pub analysis: Arc<Analysis>,
    pub tab: Tab,
    /// Of the conflict or the round.
    pub index: usize,
}

impl PartialEq for Wanted {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.analysis, &other.analysis)
            && (self.tab, self.index) == (other.tab, other.index)
    }
}

impl App {
    pub(super) fn start_detail(&mut self) {
        let wanted = self
            .live
            .analysis(self.side)
            .and_then(|analysis| self.analysis.wanted(analysis));
        let Some(wanted) = wanted.filter(|wanted| self.live.wanted.as_ref() != Some(wanted)) else {
            return;
        };
        self.live.wanted = Some(wanted.clone());
        let work = move |monitor: &Monitor| {
            (
                if wanted.tab == Tab::Rounds {
                    round(&wanted, monitor)
                } else {
                    (conflict(&wanted), 0)
                },
                wanted,
            )
        };
        self.jobs
            .start(Slot::Detail, work, |app, ((prose, rounds), wanted)| {
                if wanted.tab == Tab::Rounds {
                    app.analysis.round_count = rounds;
                }
                app.live.detail = Some((wanted, prose));
            });
    }
}

fn conflict(
    Wanted {
        analysis, index, ..
    }: &Wanted,
) -> Prose {
    let Some(conflict) = analysis
        .conflicts
        .iter_from(*index)
        .next()
        .map(|cell| analysis.conflict(cell))
    else {
        return Prose::default();
    };
    explain::conflict(
        analysis,
        &conflict,
        Some(Examples::new(&analysis.grammar).of(&conflict).as_ref()),
    )
}

/// Also gives the number of rounds.
fn round(
    Wanted {
        analysis, index, ..
    }: &Wanted,
    monitor: &Monitor,
) -> (Prose, usize) {
    let grammar = &analysis.grammar;
    let Ok(rounds) = rounds::rounds(grammar, &mut monitor.budget(effort::ROUNDS)) else {
        return (Prose::line(Tone::Dim, explain::TOO_MANY_ROUNDS), 1);
    };
    let done = &rounds[..=(*index).min(rounds.len() - 1)];
    let current = &done[done.len() - 1];
    let mut sets =
        vec![(TermSet::new(grammar.terminal_count()), false); grammar.nonterminal_count()];
    for addition in done
        .iter()
        .filter(|round| round.kind == current.kind)
        .flat_map(|round: &Round| &round.additions)
    {
        sets[addition.to.index()]
            .0
            .extend(addition.terminals.iter().copied());
        sets[addition.to.index()].1 |= addition.epsilon;
    }
    let mut prose = explain::round(grammar, current);
    prose.heading("The sets after this round");
    let rows = grammar.nonterminal_ids().zip(&sets).map(|(id, set)| {
        vec![
            format!("  {}", grammar.label(id)),
            grammar.lexicon().show_set(set.0.iter(), set.1),
        ]
    });
    prose.columns(rows);
    (prose, rounds.len())
}
