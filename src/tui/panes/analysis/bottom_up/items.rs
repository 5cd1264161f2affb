//! Draws a state's heading, and its items with what each leads to and its lookaheads.

use ratatui::layout::Rect;

use crate::engine::grammar::Symbol;
use crate::engine::lr::{Item, StateId, Table};
use crate::engine::words::listed;
use crate::report::lr::states;
use crate::tui::canvas::{Canvas, Spans, split_left, width_of};
use crate::tui::theme::Role;

/// For the selection's sign, and the plus of a closure item.
const MARGIN: usize = 3;
const GAP: usize = 2;

pub fn heading(canvas: &Canvas, table: &Table, state: StateId, is_lit: bool) -> Spans {
    let mut spans = vec![canvas.span(
        if is_lit { Role::Lit } else { Role::Heading },
        states::title(table, state),
    )];
    spans.extend(is_lit.then(|| canvas.span(Role::Mark, " ◀")));

    let conflicts = table.conflicts_in(state);
    if !conflicts.is_empty() {
        let terminals = conflicts
            .iter()
            .map(|it| table.rules().grammar.mention(it.1).into_owned());
        spans.push(canvas.span(
            Role::Error,
            format!("  ! conflict on {}", listed(terminals, 4, "and")),
        ));
    }
    spans
}

/// The columns of some items that are drawn together.
#[derive(Clone, Copy)]
pub struct Columns {
    item: usize,
    outcome: usize,
}

impl Columns {
    pub fn new(
        canvas: &Canvas,
        table: &Table,
        items: impl Iterator<Item = (StateId, Item)>,
        width: u16,
    ) -> Self {
        let mut columns = Self {
            item: 0,
            outcome: 0,
        };
        for (state, item) in items {
            columns.item = columns
                .item
                .max(width_of(&spans(canvas, table, item, usize::MAX)));
            columns.outcome = columns
                .outcome
                .max(states::outcome(table, state, item).len());
        }

        let room = usize::from(width).saturating_sub(MARGIN + GAP + columns.outcome);
        let for_lookaheads = if table.method.has_item_lookaheads() {
            room / 4
        } else {
            0
        };
        Self {
            item: columns.item.min(room - for_lookaheads),
            ..columns
        }
    }

    /// The margin, the item, its outcome and its lookaheads.
    pub fn cut(self, mut place: Rect) -> [Rect; 4] {
        [
            (MARGIN, 0),
            (self.item, GAP),
            (self.outcome, GAP),
            (usize::MAX, 0),
        ]
        .map(|(width, gap)| {
            let (part, rest) = split_left(place, width);
            place = split_left(rest, gap).1;
            part
        })
    }
}

/// If it is wider than `room`, what was read longest ago goes, so that the dot stays in view.
fn spans(canvas: &Canvas, table: &Table, item: Item, room: usize) -> Spans {
    const MOST_SYMBOLS: usize = 40;
    let (rules, grammar) = (table.rules(), &table.rules().grammar);
    let (read, rest) = grammar[rules.production(item)]
        .body
        .split_at(rules.dot(item));
    let symbol = |&it: &Symbol| canvas.span(Role::of(it), format!(" {}", grammar.label(it)));

    let name = canvas
        .theme
        .shortened(&grammar.label(rules.head(item)), (room / 3).max(8))
        .to_string();
    let head = vec![
        canvas.span(Role::Nonterminal, name),
        canvas.span(Role::Text, " →"),
    ];
    let mut before: Spans = read[read.len().saturating_sub(MOST_SYMBOLS)..]
        .iter()
        .map(symbol)
        .collect();
    let mut after = vec![canvas.span(Role::Mark, format!(" {}", canvas.theme.glyphs().item_dot()))];
    after.extend(rest.iter().take(MOST_SYMBOLS).map(symbol));

    let needed =
        width_of(&head) + width_of(&after[..after.len().min(2)]) + usize::from(after.len() > 2);
    if before.len() < read.len() || needed + width_of(&before) > room {
        while !before.is_empty() && needed + width_of(&before) + 2 > room {
            before.remove(0);
        }
        before.insert(
            0,
            canvas.span(Role::Dim, format!(" {}", canvas.theme.glyphs().ellipsis())),
        );
    }
    [head, before, after].concat()
}

pub struct ItemRow<'a> {
    pub table: &'a Table,
    pub state: StateId,
    pub item: Item,
    pub is_lit: bool,
    /// The lookahead to keep in view, by its index.
    pub lookahead: usize,
}

impl ItemRow<'_> {
    /// Gives the index and place of each lookahead that is in view.
    pub fn draw(&self, canvas: &mut Canvas, place: Rect, columns: Columns) -> Vec<(usize, Rect)> {
        let Self {
            table,
            state,
            item,
            is_lit,
            ..
        } = *self;
        let [margin, text, outcome, lookaheads] = columns.cut(place);
        let is_closure = item != Item::START && table.rules().dot(item) == 0;

        canvas.text(
            split_left(margin, 1).1,
            Role::Dim,
            if is_closure { "+" } else { "" },
        );
        canvas.put(text, spans(canvas, table, item, columns.item));
        canvas.text(outcome, Role::Key, states::outcome(table, state, item));
        if is_lit {
            canvas.text(split_left(margin, 2).1, Role::Mark, "▶");
            canvas.highlight(text, Role::Lit);
        }
        self.draw_lookaheads(canvas, lookaheads)
    }

    fn draw_lookaheads(&self, canvas: &mut Canvas, area: Rect) -> Vec<(usize, Rect)> {
        let Some(set) = self.table.lookaheads(self.state, self.item) else {
            return Vec::new();
        };
        let (grammar, room) = (&self.table.rules().grammar, usize::from(area.width));
        let labels = set
            .iter()
            .take(self.lookahead + room)
            .map(|id| canvas.span(Role::Terminal, grammar.label(id)));
        let labels: Spans = labels.collect();

        let mut used = 3;
        let fits = |&index: &usize| {
            used += labels[index].width() + 1;
            used <= room
        };
        let selected = self.lookahead.min(labels.len().saturating_sub(1));
        let first = (0..labels.len().min(selected + 1))
            .rev()
            .take_while(fits)
            .last()
            .unwrap_or(selected);

        let opening = if first > 0 {
            canvas.theme.glyphs().ellipsis()
        } else {
            "["
        };
        let (mut spans, mut places) = (vec![canvas.span(Role::Dim, opening)], Vec::new());
        for (index, label) in labels.into_iter().enumerate().skip(first) {
            spans.extend((index > first).then(|| canvas.span(Role::Text, " ")));
            places.push((
                index,
                split_left(split_left(area, width_of(&spans)).1, label.width()).0,
            ));
            spans.push(label);
        }
        spans.push(canvas.span(Role::Dim, "]"));
        canvas.put(area, spans);
        places
    }
}
