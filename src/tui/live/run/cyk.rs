//! A run of CYK.

use super::{Machine, Run, Sources, with_places};
use crate::report::cyk::CykNarrator;
use crate::workbench::Transformed;
use crate::workbench::parsing::{ParseFailure, Parser};

impl Run {
    /// `form` is the Chomsky form. The errors and the tree in the user's rules are `parser`'s.
    pub fn fill_triangle(
        parser: Parser,
        sources: Sources,
        form: &Transformed,
    ) -> Result<Self, ParseFailure> {
        let parse = parser.document.cyk(form, &sources.text, parser.monitor)?;
        let parsed = parser.parse(&sources.text)?;
        let trees = parser.trees(&parsed, parser.analysis, 1)?;

        let tree = parse
            .triangle
            .tree(parse.grammar())
            .filter(|_| parse.is_accepted());
        Ok(Self::new(
            sources,
            parsed,
            trees,
            Machine::Cyk(parse, tree.map(with_places)),
        ))
    }

    pub fn cyk(&self) -> Option<CykNarrator<'_>> {
        match &self.machine {
            Machine::Cyk(parse, _) => Some(CykNarrator {
                parse,
                text: &self.text,
            }),
            _ => None,
        }
    }
}
