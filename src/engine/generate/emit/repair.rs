//! The tables and the constants of phrase recovery. The constants are the workbench's own.

use itertools::Itertools;

use super::emitter::Emitter;
use super::syntax::Enumeration;
use super::tables::{Parts, packed, rows};
use crate::engine::analysis::{phrases, shortest};
use crate::engine::generate::code::Code;
use crate::engine::generate::model::Repair;
use crate::engine::limits;
use crate::engine::parse::recover::{NESTED_MARKERS, likelihood, phrase};

#[rustfmt::skip]
const CONSTANTS: [(&str, usize, &str); 15] = [
    ("BACKUP", phrase::BACKUP, "how many tokens before the error an edit may lie"),
    ("FAR_BACKUP", phrase::FAR_BACKUP, "or an insertion or deletion, if no nearer edit goes all the way"),
    ("FIRST_HEAT", phrase::FIRST_HEAT, "all edits are tried this far"),
    ("FINALISTS", phrase::FINALISTS, "and so many of them run on"),
    ("HORIZON", phrase::HORIZON, "up to this far"),
    ("CONVINCING", phrase::CONVINCING, "the tokens that a repair must let through"),
    ("LONGEST_REPAIR", phrase::LONGEST, "the most edits in a repair of several"),
    ("LONGEST_ENDING", limits::SENTENCE_TOKENS, "the most tokens supplied at the end of input"),
    ("SAMPLE", likelihood::SAMPLE, "the tokens on each side that tell what is likely"),
    ("SMOOTHING", likelihood::SMOOTHING, "how many sightings a shorter context is worth"),
    ("SLIP_ODDS", likelihood::SLIP_ODDS, "a token left out, against any other slip"),
    ("MARKER_LENGTH", shortest::MISTAKE as usize, "so that an ending avoids error productions"),
    ("NESTED_MARKERS", NESTED_MARKERS, "how many of those may end at one token"),
    ("LISTED", phrases::LISTED, "the tokens that a message lists"),
    ("FEWEST_NAMED", phrases::FEWEST_TOKENS, "the tokens that a rule's name must stand for"),
];

impl Emitter<'_> {
    pub fn repair_tables(&self, repair: &Repair) -> Parts {
        let (model, syntax) = (self.model, self.syntax);
        let phrases = repair.phrases.iter().map(|(words, first)| {
            syntax.record(
                "Phrase",
                &[("words", syntax.string(words)), ("first", self.set(first))],
            )
        });
        let whole_input = [
            Some((Enumeration::Rule, &model.rules[0].name)),
            Some((Enumeration::Token, &model.tokens[0].name)),
            None,
        ];
        let header_ends = self.set(repair.header_ends.as_deref().unwrap_or_default());
        vec![
            ("header_ends", Code::block(0, |code| code.line(header_ends))),
            ("repair_tables", self.search_tables(repair)),
            ("phrases", rows(phrases)),
            (
                "whole_input",
                whole_input
                    .map(|it| syntax.body_symbol(it))
                    .iter()
                    .join(", "),
            ),
        ]
    }

    fn search_tables(&self, repair: &Repair) -> String {
        let (model, syntax) = (self.model, self.syntax);
        let prior_counts = Vec::from_iter(repair.prior_counts.iter().map(|&it| u64::from(it)));
        let prior_total = (
            "PRIOR_TOTAL",
            prior_counts.iter().sum::<u64>() as usize,
            "the sum of PRIOR_COUNTS",
        );
        let markers = Vec::from_iter(model.error_productions.iter().map(|it| it.marker));
        let lists = [
            (
                "PRIOR_COUNTS",
                prior_counts,
                "By token: how often the grammar mentions it, plus one.",
            ),
            (
                "REMAINDERS",
                model.remainders(),
                "By place: the length of the shortest string from there to the end of the alternative.",
            ),
        ];

        Code::block(0, |code| {
            for (name, value, remark) in CONSTANTS.into_iter().chain([prior_total]) {
                code.line(format!(
                    "{}  {}",
                    syntax.number(name, value),
                    syntax.comment(remark)
                ));
            }
            code.line("");
            code.line(
                syntax.comment("The markers of error productions, whose names are their messages."),
            );
            code.line(syntax.constant("Set", "MARKERS", &self.set(&markers)));
            for (name, items, remark) in lists {
                let (open, close) = syntax.numbers(name);
                code.lines([&syntax.comment(remark), &open, &packed(items.iter()), close]);
            }
        })
    }
}
