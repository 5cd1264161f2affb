//! Which tree is shown, and how much of it there is at this step.

use std::sync::Arc;

use crate::engine::grammar::Grammar;
use crate::engine::parse::tree::{NodeKind, Tree};
use crate::report::tree::Labels;
use crate::report::tree::outline::{Outline, TreeIndex};
use crate::tui::live::Run;
use crate::tui::scene::Scene;
use crate::tui::theme::Role;
use crate::workbench::Side;

pub struct Shown<'a> {
    pub tree: &'a Tree,
    pub grammar: &'a Grammar,
    pub links: &'a TreeIndex,
    /// It is the parser's own, and has only what the steps so far have made.
    pub is_growing: bool,
    pub caption: String,
    run: &'a Run,
    step: usize,
}

impl<'a> Shown<'a> {
    /// In the user's rules, unless they asked for the others or there is none. `None` if that
    /// leaves only a parser's own, and it has no single tree.
    pub fn chosen(run: &'a Run, scene: &Scene) -> Option<Self> {
        let controls = &scene.live.controls;
        let index = controls.tree_index % run.trees.len().max(1);
        let Some((tree, links)) = run
            .trees
            .get(index)
            .filter(|_| controls.tree_rules == Side::Original)
        else {
            return Self::own(run, scene);
        };

        let caption = match run.trees.len() {
            1 => "in your rules".into(),
            count if run.has_more_trees() => {
                format!("in your rules: {} of {count} or more", index + 1)
            }
            count => format!("in your rules: {} of {count}", index + 1),
        };
        Some(Self {
            tree,
            grammar: &run.document.original.grammar,
            links,
            is_growing: false,
            caption,
            run,
            step: scene.step(),
        })
    }

    /// The parser's own tree, until the last step.
    pub fn beside_steps(run: &'a Run, scene: &Scene) -> Option<Self> {
        let is_done =
            scene.step() == run.last() && run.steps.reaches_end() && !run.has_picks_by_hand();
        if is_done {
            Self::chosen(run, scene)
        } else {
            Self::own(run, scene).filter(|it| it.is_growing)
        }
    }

    fn own(run: &'a Run, scene: &Scene) -> Option<Self> {
        let ((tree, links), is_growing) = (run.own_tree.as_ref()?, run.predictive().is_some());
        let caption = match (
            is_growing,
            Arc::ptr_eq(&run.analysis, &run.document.original),
        ) {
            (true, true) => "so far",
            (true, false) => "in the new rules",
            (false, _) => "in the Chomsky form",
        };
        Some(Self {
            tree,
            grammar: run.steps.grammar(),
            links,
            is_growing,
            caption: caption.into(),
            run,
            step: scene.step(),
        })
    }

    pub fn is_made(&self, node: usize) -> bool {
        let machine = self.run.predictive().filter(|_| self.is_growing);
        machine.is_none_or(|it| it.trace.step_of(node).is_some_and(|step| step <= self.step))
    }

    pub fn outline<'b>(&'b self, is_folded: impl Fn(usize) -> bool + 'b) -> Outline<'b> {
        Outline {
            tree: self.tree,
            links: self.links,
            is_open: Box::new(move |node| self.is_made(node) && !is_folded(node)),
        }
    }

    /// The node on top of the parser's stack.
    pub fn lit(&self) -> Option<usize> {
        self.run
            .predictive()?
            .step(self.step)
            .node()
            .filter(|_| self.is_growing)
    }

    pub fn label(&self, node: usize, outline: &Outline) -> (String, Role) {
        let it = self.tree.nodes[node];
        if !self.is_made(node) {
            return (self.grammar.label(it.symbol()).into_owned(), Role::Dim);
        }

        let label = Labels {
            grammar: self.grammar,
            text: Some(&self.run.text),
        }
        .of(it);
        match it.kind {
            NodeKind::Rule(_) if !(outline.is_open)(node) => (label + " …", Role::Nonterminal),
            NodeKind::Rule(_) | NodeKind::Token(_) => (label, Role::of(it.symbol())),
            _ => (label, Role::Error),
        }
    }
}
