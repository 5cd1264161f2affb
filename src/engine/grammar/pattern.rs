//! The syntax of a pattern: the `regex` crate's, with `(?&NAME)` to call a named part.

use std::convert::Infallible;
use std::ops::Range;

use regex_syntax::ast::{self, Ast};
use regex_syntax::hir::translate::TranslatorBuilder;
use regex_syntax::hir::{Hir, HirKind};

pub struct Pattern {
    pub hir: Hir,
    /// Each call is a capture group in `hir`: its index, and the name called.
    calls: Vec<(u32, String)>,
}

#[derive(Debug)]
pub struct Malformed {
    pub cause: String,
    /// Bytes of the source.
    pub place: Range<usize>,
}

impl Pattern {
    pub fn parse(source: &str) -> Result<Self, Malformed> {
        let mut candidates = candidate_calls(source);
        loop {
            let masked = masked(source, &candidates);
            let ast = ast::parse::Parser::new()
                .parse(&masked)
                .map_err(|error| malformed(error.kind(), error.span()))?;
            let Ok(groups) = ast::visit(&ast, Groups(Vec::new()));
            let group_of =
                |call: &Range<usize>| groups.binary_search_by_key(&call.start, |it| it.0);

            // Inside a class or after a backslash, the same characters call nothing.
            let count = candidates.len();
            candidates.retain(|call| group_of(call).is_ok());
            if candidates.len() < count {
                continue;
            }

            // In a scanner, `^` and `$` can only usefully mean the ends of a line.
            let mut translator = TranslatorBuilder::new().multi_line(true).build();
            let hir = translator
                .translate(&masked, &ast)
                .map_err(|error| malformed(error.kind(), error.span()))?;
            let calls = candidates.iter().filter_map(|call| {
                let name = &source[call.start + "(?&".len()..call.end - 1];
                Some((groups[group_of(call).ok()?].1, name.to_owned()))
            });
            let calls = calls.collect();
            return Ok(Self { hir, calls });
        }
    }

    /// The name of the part that this piece of the pattern calls.
    pub fn called_by(&self, piece: &Hir) -> Option<&str> {
        let HirKind::Capture(capture) = piece.kind() else {
            return None;
        };
        let found = self.calls.binary_search_by_key(&capture.index, |it| it.0);
        Some(&self.calls[found.ok()?].1)
    }

    pub fn called_names(&self) -> impl Iterator<Item = &str> {
        self.calls.iter().map(|it| it.1.as_str())
    }
}

/// Whether a part of this name can be called.
pub fn is_part_name(name: &str) -> bool {
    !name.is_empty() && name.chars().all(is_in_part_name)
}

fn is_in_part_name(c: char) -> bool {
    c.is_alphanumeric() || matches!(c, '_' | '-' | '\'')
}

fn candidate_calls(source: &str) -> Vec<Range<usize>> {
    let call = |(start, opener): (usize, &str)| {
        let rest = &source[start + opener.len()..];
        let length = rest.find(|c| !is_in_part_name(c))?;
        let is_closed = length > 0 && rest[length..].starts_with(')');
        is_closed.then(|| start..start + opener.len() + length + 1)
    };
    source.match_indices("(?&").filter_map(call).collect()
}

/// Each call becomes a plain group of the same length, so that places stay true.
fn masked(source: &str, calls: &[Range<usize>]) -> String {
    let mut masked = source.to_owned();
    for call in calls {
        let inside = call.start + 1..call.end - 1;
        masked.replace_range(inside.clone(), &"x".repeat(inside.len()));
    }
    masked
}

fn malformed(cause: &impl ToString, span: &ast::Span) -> Malformed {
    Malformed {
        cause: cause.to_string(),
        place: span.start.offset..span.end.offset,
    }
}

/// The offset and the index of each capture group, in text order.
struct Groups(Vec<(usize, u32)>);

impl ast::Visitor for Groups {
    type Output = Vec<(usize, u32)>;
    type Err = Infallible;

    fn finish(self) -> Result<Self::Output, Infallible> {
        Ok(self.0)
    }

    fn visit_pre(&mut self, ast: &Ast) -> Result<(), Infallible> {
        if let Ast::Group(group) = ast {
            let offset = group.span.start.offset;
            self.0.extend(group.capture_index().map(|it| (offset, it)));
        }
        Ok(())
    }
}
