//! The rewrites that need something typed: a new name, or an order of rules.

use std::sync::Arc;

use crate::engine::grammar::NontermId;
use crate::engine::transform::{Kind, Rewrite, is_automatic};
use crate::tui::component::Request;
use crate::tui::dialogs::Prompt;
use crate::tui::live::Rewriting;
use crate::tui::message::Message;
use crate::workbench::{Analysis, offers};

pub fn rename(rewriting: Arc<Rewriting>, rule: NontermId) -> Request {
    let name = rewriting.transformed.analysis.grammar[rule].name.clone();

    Prompt::new(
        format!("Rename {name}"),
        "",
        &name.clone(),
        move |text, _| {
            let rewrite = Rewrite {
                kind: Kind::Rename,
                rule: Some(name.clone()),
                arguments: vec![text.to_owned()],
            };
            // Tried first, so that a slip of the hand leaves no broken plan.
            offers::check(&rewriting.transformed.analysis, &rewrite)
                .map_err(|error| error.to_string())?;
            Ok(Message::AddRewrite(rewrite).into())
        },
    )
    .into()
}

/// An order of the user's own replaces the solver's work, and follows their own.
pub fn to_reorder(rewriting: &Rewriting) -> &Arc<Analysis> {
    if is_automatic(&rewriting.plan) {
        &rewriting.document.original
    } else {
        &rewriting.transformed.analysis
    }
}

pub fn recursion_order(rewriting: &Rewriting) -> Request {
    let (analysis, is_fresh) = (to_reorder(rewriting).clone(), is_automatic(&rewriting.plan));
    let names: Vec<_> = analysis
        .left_recursive
        .iter()
        .map(|&id| analysis.grammar.name(id))
        .collect();

    Prompt::new(
        "Order of the nonterminals",
        "Earlier ones are substituted into later ones.",
        &names.join(" "),
        move |text, _| {
            let arguments: Vec<_> = text
                .split([' ', ','])
                .filter(|it| !it.is_empty())
                .map(str::to_owned)
                .collect();
            if let Some(unknown) = arguments
                .iter()
                .find(|name| analysis.grammar.find_nonterminal(name).is_none())
            {
                return Err(format!("There is no rule named {unknown}."));
            }

            let rewrite = Rewrite {
                kind: Kind::LeftRecursion,
                rule: None,
                arguments,
            };
            Ok(if is_fresh {
                Message::UsePlan(vec![rewrite])
            } else {
                Message::AddRewrite(rewrite)
            }
            .into())
        },
    )
    .into()
}
