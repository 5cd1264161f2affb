//! The causes of conflicts in words, and what mends each.

use crate::engine::analysis::causes::{Cause, CauseKind};
use crate::engine::words::listed;
use crate::workbench::Analysis;

/// The rules that it lies in, and what is the matter with them.
pub fn cause(analysis: &Analysis, cause: &Cause) -> (String, String) {
    let (grammar, (row, _)) = (&analysis.grammar, cause.cells[0]);
    let alternatives = cause.productions.len();
    let terminals = || {
        listed(
            cause
                .cells
                .iter()
                .map(|it| grammar.mention(it.1).into_owned()),
            3,
            "or",
        )
    };

    let matter = match &cause.kind {
        CauseKind::LeftRecursion(rules) if rules.len() == 1 => "left recursion".into(),
        CauseKind::LeftRecursion(rules) => {
            let others = rules
                .iter()
                .filter(|&&id| id != row)
                .map(|&id| grammar.label(id).into_owned());
            format!(
                "left recursion through {}",
                listed(Vec::from_iter(others).into_iter(), 3, "and")
            )
        }
        CauseKind::Dangling => format!("a dangling {}", terminals()),
        CauseKind::CommonPrefix(prefix) => format!(
            "{alternatives} alternatives begin with {}",
            grammar.show_body(prefix)
        ),
        CauseKind::SameFirst => format!("{alternatives} alternatives overlap on {}", terminals()),
        CauseKind::EmptyOrNot => {
            format!("can be empty, yet {} can begin and follow it", terminals())
        }
        CauseKind::SeveralEmpty => "more than one alternative can be empty".into(),
    };
    (grammar.label(row).into_owned(), matter)
}

pub fn remedy(cause: &Cause) -> &'static str {
    match cause.kind {
        CauseKind::LeftRecursion(_) => "To mend it, remove the left recursion.",
        CauseKind::Dangling => "It needs no mending: the parser takes the token.",
        CauseKind::CommonPrefix(_) => "To mend it, factor the common prefix out.",
        CauseKind::SameFirst => "To mend it, substitute the leading rules, and then factor.",
        CauseKind::EmptyOrNot => "To mend it, pull what follows the rule into it, and then factor.",
        CauseKind::SeveralEmpty => "To mend it, let only one alternative be empty.",
    }
}
