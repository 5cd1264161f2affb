//! Counts what a parser generator's file has and a grammar lacks, so that it is said once.

use super::report::Report;
use crate::engine::grammar::Span;
use crate::engine::words::grouped;

#[derive(Default)]
pub struct Tally {
    count: usize,
    first: Option<Span>,
}

impl Tally {
    /// `span` starts with an ASCII character, or is the default for what has no place.
    pub fn add(&mut self, span: Span) {
        // Only the opening character: a block of code may fill the screen.
        let opener = Span {
            end: span.start + 1,
            ..span
        };
        self.count += 1;
        self.first = self.first.or((span != Span::default()).then_some(opener));
    }
}

#[derive(Default)]
pub struct Dropped {
    pub actions: Tally,
    pub predicates: Tally,
    pub annotations: Tally,
    pub code: Tally,
}

impl Dropped {
    fn tallies(&mut self) -> [&mut Tally; 4] {
        [
            &mut self.actions,
            &mut self.predicates,
            &mut self.annotations,
            &mut self.code,
        ]
    }

    /// For what another file has: it is shown where that file is named.
    pub fn move_to(&mut self, span: Span) {
        for tally in self.tallies() {
            tally.first = tally.first.and(Some(span));
        }
    }

    pub fn absorb(&mut self, mut other: Dropped) {
        for (own, more) in self.tallies().into_iter().zip(other.tallies()) {
            own.count += more.count;
            own.first = own.first.or(more.first);
        }
    }

    pub fn tell(&self, report: &mut Report) {
        self.tell_counts(report);
        if let Some(span) = self.predicates.first {
            let message = "without its predicates the grammar may accept more than the parser does, or give a wrong tree";
            let hint = "a context-free grammar cannot express them";
            report.warn("dropped", span, message, hint);
        }
    }

    pub fn tell_counts(&self, report: &mut Report) {
        let kinds = [
            (&self.actions, "action", "actions"),
            (&self.predicates, "predicate", "predicates"),
            (&self.annotations, "GLR annotation", "GLR annotations"),
            (&self.code, "block of code", "blocks of code"),
        ];
        let found = || kinds.iter().filter(|(tally, ..)| tally.count > 0);
        let parts: Vec<_> = found()
            .map(|(tally, one, many)| {
                let noun = if tally.count == 1 { one } else { many };
                format!("{} {noun}", grouped(tally.count))
            })
            .collect();

        if !parts.is_empty() {
            let span = found().find_map(|(tally, ..)| tally.first);
            let message = format!("passed over, and kept in your file: {}", parts.join(", "));
            let hint = "only a grammar that is printed or exported leaves them out";
            report.note("dropped", span.unwrap_or_default(), message, hint);
        }
    }
}
