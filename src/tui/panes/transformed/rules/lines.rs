//! The rewritten rules, broken into lines that fit.

use std::ops::Range;

use unicode_width::UnicodeWidthStr;

use crate::tui::glyphs::Glyphs;
use crate::tui::live::Rewriting;
use crate::tui::theme::Theme;

/// The heads are padded to the longest, up to this or a quarter of the pane.
const HEAD_WIDTH: usize = 20;
/// The selection's sign, and those of a change and a conflict.
const SIGNS: usize = 3;
/// An arrow or a bar, with its spaces.
const SEPARATOR: usize = 3;

pub struct Line {
    /// An index into the rewriting's rules.
    pub rule: usize,
    pub alternatives: Range<usize>,
}

#[derive(Default)]
pub struct Lines {
    made_for: Option<(u16, Glyphs)>,
    pub head_width: usize,
    pub widest: usize,
    pub all: Vec<Line>,
}

impl Lines {
    pub fn forget(&mut self) {
        self.made_for = None;
    }

    pub fn fit(&mut self, width: u16, rewriting: &Rewriting, theme: &Theme) {
        let made_for = Some((width, theme.glyphs()));
        if self.made_for == made_for {
            return;
        }

        let grammar = &rewriting.transformed.analysis.grammar;
        let lead = SIGNS + 1 + theme.width("→");
        let heads = rewriting
            .rules
            .iter()
            .map(|rule| grammar[rule.id].name.width());
        let head_width = heads
            .filter(|&it| it <= HEAD_WIDTH.min(usize::from(width) / 4))
            .max()
            .unwrap_or(0);
        *self = Self {
            made_for,
            head_width,
            widest: 0,
            all: Vec::new(),
        };

        for (rule, row) in rewriting.rules.iter().enumerate() {
            let (mut from, mut used) = (0, lead + head_width.max(grammar[row.id].name.width()));
            for (at, text) in row.alternatives.iter().enumerate() {
                let needed = SEPARATOR + theme.text(text).width();
                if at > from && used + needed > width.into() {
                    self.all.push(Line {
                        rule,
                        alternatives: from..at,
                    });
                    (from, used) = (at, lead + head_width);
                }
                used += needed;
                self.widest = self.widest.max(used);
            }
            self.all.push(Line {
                rule,
                alternatives: from..row.alternatives.len(),
            });
        }
    }
}
