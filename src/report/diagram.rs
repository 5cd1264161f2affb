//! Transition diagrams as text.

use unicode_width::UnicodeWidthStr;

use super::prose::marked;
use crate::engine::analysis::diagram::Diagram;
use crate::engine::grammar::{EPSILON, Grammar, NontermId, ProdId};

/// Where the parser is: in which production, and before which of its symbols.
pub type DotPosition = (ProdId, usize);

/// A line for each alternative. The state of `current` is marked; with no production, the start is.
pub fn lines(
    grammar: &Grammar,
    head: NontermId,
    current: Option<Option<DotPosition>>,
) -> Vec<String> {
    let diagram = Diagram::new(grammar, head);
    let lit = current.map(|place| {
        let arrow =
            place.and_then(|(id, at)| diagram.paths.iter().find(|path| path.0 == id)?.1.get(at));
        arrow.map_or(0, |arrow| arrow.from)
    });
    let state = |number: usize| match number {
        _ if Some(number) == lit => marked(&number.to_string()),
        _ if number == diagram.final_state => format!("(({number}))"),
        _ => format!("({number})"),
    };
    let start = format!("{} {}", grammar.label(head), state(0));
    let mut lines = Vec::new();
    for (index, (_, arrows)) in diagram.paths.iter().enumerate() {
        let mut line = match (index, index + 1 == diagram.paths.len()) {
            (0, true) => format!("{start}─"),
            (0, false) => format!("{start}┬"),
            (_, is_last) => format!(
                "{}{}",
                " ".repeat(start.width()),
                if is_last { '└' } else { '├' }
            ),
        };
        for arrow in arrows {
            line += &format!(
                "─ {} ─▶{}",
                arrow
                    .label
                    .map_or(EPSILON.into(), |symbol| grammar.label(symbol)),
                state(arrow.to)
            );
        }
        lines.push(line);
    }
    lines
}
