//! The steps of any method, as a table, as text and as JSON.

use serde_json::Value;

use super::cyk::CykNarrator;
use super::grid::Grid;
use super::lr::trace::LrNarrator;
use super::trace::Narrator;
use super::walk::WalkNarrator;
use super::{json, lr};
use crate::workbench::parsing::{Parse, Parsed, Steps};

pub trait Narration {
    fn table(&self) -> Grid;
    /// Each line is made as it is needed.
    fn text(&self) -> Box<dyn Iterator<Item = String> + '_>;
    fn json(&self, index: usize) -> Value;
}

pub fn narration<'a>(
    parse: &'a Parse,
    steps: &'a Steps,
    parsed: &'a Parsed,
) -> Box<dyn Narration + 'a> {
    let (document, text) = (parse.document, parse.text);
    match steps {
        Steps::Written(steps) => Box::new(WalkNarrator {
            document,
            steps,
            text,
            parsed,
        }),
        Steps::Predictive(it) => Box::new(Narrator::new(it, text, parsed)),
        Steps::ShiftReduce(it) => Box::new(LrNarrator::new(it, text, parsed)),
        Steps::Cyk(parse) => Box::new(CykNarrator { parse, text }),
    }
}

impl Narration for Narrator<'_> {
    fn table(&self) -> Grid {
        self.grid()
    }

    fn text(&self) -> Box<dyn Iterator<Item = String> + '_> {
        Box::new(self.lines())
    }

    fn json(&self, index: usize) -> Value {
        json::parse_step(self, index)
    }
}

impl Narration for LrNarrator<'_> {
    fn table(&self) -> Grid {
        self.grid()
    }

    fn text(&self) -> Box<dyn Iterator<Item = String> + '_> {
        Box::new(self.lines())
    }

    fn json(&self, index: usize) -> Value {
        lr::json::step(self, index)
    }
}

impl Narration for CykNarrator<'_> {
    fn table(&self) -> Grid {
        self.steps()
    }

    fn text(&self) -> Box<dyn Iterator<Item = String> + '_> {
        let mut lines = self.steps().lines();
        lines.push(String::new());
        lines.extend(self.triangle().lines());
        Box::new(lines.into_iter())
    }

    fn json(&self, index: usize) -> Value {
        self.json_step(index)
    }
}

impl Narration for WalkNarrator<'_> {
    fn table(&self) -> Grid {
        self.grid()
    }

    fn text(&self) -> Box<dyn Iterator<Item = String> + '_> {
        let waiting = self.waiting_in_brief().lines.into_iter().map(|it| it.text);
        Box::new(self.grid().lines().into_iter().chain(waiting))
    }

    fn json(&self, index: usize) -> Value {
        WalkNarrator::json(self, index)
    }
}
