//! A normal form of the grammar as written, to read. The user's own rewrites stay as they are.

use std::sync::Arc;

use itertools::Itertools;

use crate::engine::grammar::Rules;
use crate::engine::transform::Kind;
use crate::engine::words::count;
use crate::report::explain;
use crate::report::prose::{Prose, Tone};
use crate::tui::component::Request;
use crate::tui::dialogs::Reader;
use crate::workbench::Document;

const MOST_STEPS: usize = 500;

pub fn show(document: Arc<Document>, kind: Kind) -> Request {
    Request::work("Rewriting", move |monitor| {
        let form = document.transform(&[kind.into()], monitor);
        if let Some((_, error)) = &form.failure {
            return Request::complain(format!("There is no such form: {error}."));
        }

        let (grammar, mut prose) = (&form.analysis.grammar, Prose::default());
        for head in grammar.nonterminal_ids() {
            let bodies = grammar
                .bodies(head)
                .map(|it| grammar.show_body(it))
                .join(" | ");
            prose.plain(format!("{} → {bodies}", grammar.label(head)));
        }

        let (shown, rest) = form.steps.split_at(form.steps.len().min(MOST_STEPS));
        if shown.is_empty() {
            prose.heading("The grammar has that form already");
        } else {
            prose.heading(format!("In {}", count(form.steps.len(), "step")));
            prose.append(explain::steps(shown));
        }
        if !rest.is_empty() {
            prose.push(
                Tone::Dim,
                format!("… and {}", count(rest.len(), "more step")),
            );
        }
        Reader::new(kind.title(), prose).into()
    })
}
