//! The CYK triangle and its steps in words. Tokens are numbered from 1.

use itertools::Itertools;
use serde_json::{Value, json};

use super::grid::Grid;
use super::input::SHOWN;
use super::json::{self, names};
use super::prose::{Prose, Tone};
use crate::engine::grammar::{Rules, printable};
use crate::engine::parse::cyk::{Split, Substring};
use crate::engine::words::{clipped, count};
use crate::workbench::parsing::{CykSteps, Stepping};

/// A cell with nothing in it.
pub const NOTHING: &str = "-";
const LONGEST_WORD: usize = 20;
/// How many splits a step names, and how many an explanation does.
const FEW_SPLITS: usize = 2;
const MOST_SPLITS: usize = 200;

#[derive(Clone, Copy)]
pub struct CykNarrator<'a> {
    pub parse: &'a CykSteps,
    pub text: &'a str,
}

/// `[2..4]`
pub fn cell_name(substring: Substring) -> String {
    match substring.length {
        1 => format!("[{}]", substring.end()),
        _ => format!("[{}..{}]", substring.start + 1, substring.end()),
    }
}

impl CykNarrator<'_> {
    pub fn word(&self, token: usize) -> String {
        let span = self.parse.triangle.tokens[token].span;
        printable(&clipped(&self.text[span.range()], LONGEST_WORD)).into_owned()
    }

    fn words(&self, substring: Substring) -> String {
        let more = if substring.length > SHOWN { " …" } else { "" };
        (substring.start..substring.end())
            .take(SHOWN)
            .map(|it| self.word(it))
            .join(" ")
            + more
    }

    pub fn members(&self, substring: Substring) -> String {
        let members = self
            .parse
            .triangle
            .cell(substring)
            .iter()
            .map(|id| self.parse.grammar().label(id))
            .join(" ");
        if members.is_empty() {
            NOTHING.into()
        } else {
            members
        }
    }

    pub fn splits(&self, substring: Substring) -> Vec<Split> {
        self.parse.triangle.splits(self.parse.grammar(), substring)
    }

    fn split(&self, Split { production, halves }: Split) -> String {
        let production = self.parse.grammar().show_production(production);
        match halves {
            Some([left, right]) => format!(
                "{production} from {} and {}",
                cell_name(left),
                cell_name(right)
            ),
            None => production,
        }
    }

    /// What step `index` finds, and why.
    pub fn describe(&self, index: usize) -> (String, String) {
        let Some(substring) = self.parse.triangle.substring(index) else {
            return self.verdict();
        };
        let splits = self.splits(substring);
        let named = splits
            .iter()
            .take(FEW_SPLITS)
            .map(|&it| self.split(it))
            .join("; ");
        let reason = match splits.len() {
            0 if substring.length == 1 => "no rule derives this token".into(),
            0 => "no split fits a rule".into(),
            1..=FEW_SPLITS => named,
            total => format!("{named}; and {} more", total - FEW_SPLITS),
        };
        (self.members(substring), reason)
    }

    fn verdict(&self) -> (String, String) {
        let (parse, grammar) = (self.parse, self.parse.grammar());
        let start = grammar.label(grammar.start());
        let (action, has, is) = if parse.reaches_end() {
            ("accept", "has", "is")
        } else {
            ("reject", "lacks", "is not")
        };
        let reason = match parse.triangle.cell_count() {
            _ if parse.has_strays => "the input has characters that are no token".into(),
            0 => format!("the input is empty, and the grammar {has} {start} → ε"),
            _ => format!("{start} {is} in the cell of the whole input"),
        };
        (action.into(), reason)
    }

    /// Which splits made the cell.
    pub fn why(&self, substring: Substring) -> Prose {
        let mut prose = Prose::line(
            Tone::Heading,
            format!(
                "Cell {} = {}",
                cell_name(substring),
                self.members(substring)
            ),
        );
        prose.plain(format!(
            "It holds the rules that derive \"{}\".",
            self.words(substring)
        ));
        let splits = self.splits(substring);
        if splits.is_empty() {
            prose.plain(match substring.length - 1 {
                0 => "No rule has this token as its body.".into(),
                cuts => format!(
                    "Of its {}, none gives a left and a right part \
                     that some rule has side by side.",
                    count(cuts, "split")
                ),
            });
        }

        for same in splits[..splits.len().min(MOST_SPLITS)].chunk_by(|a, b| a.halves == b.halves) {
            if let Some(halves) = same[0].halves {
                let [left, right] = halves.map(|it| {
                    format!(
                        "{} \"{}\" with {}",
                        cell_name(it),
                        self.words(it),
                        self.members(it)
                    )
                });
                prose.gap();
                prose.plain(format!("{left}, then {right}:"));
            }
            for split in same {
                prose.plain(format!(
                    "  {}",
                    self.parse.grammar().show_production(split.production)
                ));
            }
        }
        if splits.len() > MOST_SPLITS {
            prose.push(
                Tone::Dim,
                format!("… and {} more", splits.len() - MOST_SPLITS),
            );
        }
        prose
    }

    /// A row for each length, the longest first, and a column for each token that a cell starts at.
    pub fn triangle(&self) -> Grid {
        let tokens = self.parse.triangle.tokens.len();
        let row = |length: usize| {
            let cell = |start| {
                if start + length <= tokens {
                    self.members(Substring { start, length })
                } else {
                    String::new()
                }
            };
            [length.to_string()]
                .into_iter()
                .chain((0..tokens).map(cell))
                .collect()
        };
        Grid {
            header: ["Length".to_owned()]
                .into_iter()
                .chain((0..tokens).map(|it| self.word(it)))
                .collect(),
            rows: (1..=tokens).rev().map(row).collect(),
        }
    }

    pub fn steps(&self) -> Grid {
        let row = |index: usize| {
            let (substring, (found, reason)) =
                (self.parse.triangle.substring(index), self.describe(index));
            let [cell, words] = substring
                .map(|it| [cell_name(it), self.words(it)])
                .unwrap_or_default();
            vec![(index + 1).to_string(), cell, words, found, reason]
        };
        Grid::new(
            &["Step", "Cell", "Tokens", "Rules", "Reason"],
            (0..self.parse.count()).map(row),
        )
    }

    pub fn json_step(&self, index: usize) -> Value {
        let (grammar, (action, reason)) = (self.parse.grammar(), self.describe(index));
        let Some(substring) = self.parse.triangle.substring(index) else {
            return json!({ "action": action, "reason": reason });
        };
        // One for each rule: all of them would be cubic in the length of the input.
        let splits = self
            .splits(substring)
            .into_iter()
            .unique_by(|it| grammar[it.production].head);
        let split = |it: Split| {
            json!({
                "production": json::production(grammar, it.production),
                "left": it.halves.map(|halves| halves[0].length),
            })
        };
        json!({
            "action": "fill",
            "start": substring.start,
            "length": substring.length,
            "nonterminals": names(grammar, self.parse.triangle.cell(substring).iter()),
            "splits": Value::from_iter(splits.map(split)),
            "reason": reason,
        })
    }
}
