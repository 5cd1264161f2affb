//! The off-side rule: NEWLINE, INDENT and DEDENT, from the text that is skipped between tokens.
//!
//! The open blocks are a stack of indentations, as in Python's tokenizer. So is the rule for tabs:
//! two indentations must compare alike whether a tab reaches the next multiple of 8 or is 1 wide.

use std::cmp::Ordering;
use std::collections::VecDeque;

use super::{Stray, StrayCause, Token};
use crate::engine::grammar::{Indentation, Span, TermId};

pub const TAB_WIDTH: usize = 8;

pub struct LayoutRules {
    /// `None` if the grammar has no use for it.
    pub newline: Option<TermId>,
    pub indent: TermId,
    pub dedent: TermId,
    /// By terminal: 1 for an opening bracket, and -1 for a closing one.
    pub nesting: Vec<i8>,
}

impl LayoutRules {
    pub fn new(indentation: &Indentation, terminal_count: usize, used: &[TermId]) -> Self {
        let [newline, indent, dedent] = indentation.tokens;
        let mut nesting = vec![0; terminal_count];
        for [opener, closer] in &indentation.brackets {
            (nesting[opener.index()], nesting[closer.index()]) = (1, -1);
        }
        Self {
            newline: used.contains(&newline).then_some(newline),
            indent,
            dedent,
            nesting,
        }
    }
}

/// With wide tabs, and with narrow ones.
type Width = (usize, usize);

pub struct Layout<'s> {
    pub rules: &'s LayoutRules,
    /// Where the line of the next token starts, if that token is the first on it.
    pub line_start: Option<usize>,
    /// The tokens that are due before any more text is read.
    pub due: VecDeque<Result<Token, Stray>>,
    is_in_line: bool,
    open_brackets: usize,
    open_blocks: Vec<Width>,
}

impl<'s> Layout<'s> {
    pub fn new(rules: &'s LayoutRules, start: usize) -> Self {
        Self {
            rules,
            line_start: Some(start),
            due: VecDeque::new(),
            is_in_line: false,
            open_brackets: 0,
            open_blocks: Vec::new(),
        }
    }

    /// Notes a match that is skipped. True if a NEWLINE is now due.
    ///
    /// Only a line end with nothing but blanks after it counts, so one inside a comment does not.
    /// A backslash before it joins the lines.
    #[inline(always)]
    pub fn skip(&mut self, text: &[u8], start: usize, end: usize) -> bool {
        let skipped = &text[start..end];
        let Some(last) = skipped.iter().rposition(|it| !is_blank(it)) else {
            return false;
        };
        let ends_line = matches!(skipped[last], b'\n' | b'\r')
            && self.open_brackets == 0
            && skipped.iter().find(|it| !is_blank(it)) != Some(&b'\\');
        if ends_line {
            self.line_start = Some(start + last + 1);
        }
        ends_line && self.is_in_line
    }

    #[inline(always)]
    pub fn count_bracket(&mut self, terminal: TermId) {
        let change = self.rules.nesting[terminal.index()];
        self.open_brackets = self.open_brackets.saturating_add_signed(change.into());
    }

    pub fn close_brackets(&mut self) {
        self.open_brackets = 0;
    }

    /// Makes due what stands between the token that ends at `last_end` and the one at `next_start`.
    /// The end of the text is a line with no indentation.
    pub fn begin_line(&mut self, text: &[u8], line: usize, last_end: usize, next_start: usize) {
        let token = |terminal, at| {
            let span = Span::new(at, at);
            Ok(Token { terminal, span })
        };
        if std::mem::replace(&mut self.is_in_line, line < text.len()) {
            self.due
                .extend(self.rules.newline.map(|it| token(it, last_end)));
        }

        let blanks = text[line..next_start.max(line)]
            .iter()
            .take_while(|it| is_blank(it));
        let width = blanks.clone().fold((0, 0), widened);
        let before = self.open_blocks.len();
        if let Err(cause) = self.move_to(width) {
            let span = Span::new(line, line + blanks.count());
            self.due.push_back(Err(Stray { span, cause }));
        }
        let after = self.open_blocks.len();
        let terminal = if after > before {
            self.rules.indent
        } else {
            self.rules.dedent
        };
        let changes = std::iter::repeat_n(token(terminal, next_start), after.abs_diff(before));
        self.due.extend(changes);
    }

    fn move_to(&mut self, width: Width) -> Result<(), StrayCause> {
        let mut has_closed = false;
        while self.open_blocks.pop_if(|it| it.0 > width.0).is_some() {
            has_closed = true;
        }
        let innermost = self.open_blocks.last().copied().unwrap_or_default();
        let order = width.0.cmp(&innermost.0);
        // After a wrong dedent the block goes on at the new width, so that there is one error.
        if order == Ordering::Greater {
            self.open_blocks.push(width);
        }
        if order == Ordering::Greater && has_closed {
            Err(StrayCause::NoOpenBlock)
        } else if order != width.1.cmp(&innermost.1) {
            Err(StrayCause::MixedTabs)
        } else {
            Ok(())
        }
    }
}

fn is_blank(byte: &u8) -> bool {
    matches!(byte, b' ' | b'\t' | b'\x0c')
}

fn widened((wide, narrow): Width, blank: &u8) -> Width {
    match blank {
        b' ' => (wide + 1, narrow + 1),
        b'\t' => (wide + TAB_WIDTH - wide % TAB_WIDTH, narrow + 1),
        // A form feed begins a new page.
        _ => (0, 0),
    }
}
