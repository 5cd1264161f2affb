//! Railroad diagrams as text, as one SVG picture, and as a page whose names are links.

use itertools::Itertools;

use super::svg::{self, CHAR_WIDTH, FONT_SIZE, INK, TERMINAL_INK, escape, text_width};
use super::{ExportError, check_size, html};
use crate::engine::analysis::railroad::{Diagram, Label};
use crate::engine::grammar::{Grammar, Matcher, NontermId, Symbol, printable};
use crate::engine::sort::StableSort;
use crate::report::railroad::layout::{Layout, Metrics, PlacedStation, Point};
use crate::report::railroad::{caption, text};
use crate::workbench::Analysis;

const COLUMNS: usize = 100;
const MOST_CELLS: usize = 50_000_000;

const PIXELS: Metrics = Metrics {
    character: CHAR_WIDTH,
    padding: 20,
    half_height: 13,
    gap: 18,
    leading: 10,
    radius: 9,
};
const WIDTH: usize = 900;
const MARGIN: usize = 12;
const HEADING_HEIGHT: usize = 34;
const RAIL_INK: &str = "#444";

pub(super) fn lines(analysis: &Analysis) -> Result<Vec<String>, ExportError> {
    let (grammar, mut lines, mut cells) = (&analysis.grammar, Vec::new(), 0);
    for diagram in &analysis.railroad().diagrams {
        let layout = text::layout(grammar, diagram, COLUMNS, |caption| caption);
        cells += layout.extent.0 * text::height(&layout);
        check_size(cells, "characters", MOST_CELLS)?;
        lines.extend((!lines.is_empty()).then(String::new));
        lines.push(grammar.label(diagram.head).into_owned());
        lines.extend(text::lines(&layout));
    }
    Ok(lines)
}

/// One diagram under another.
pub(super) fn svg(analysis: &Analysis) -> Result<String, ExportError> {
    let (grammar, mut body, mut size) = (&analysis.grammar, String::new(), (0, 0));
    for (head, layout) in layouts(analysis)? {
        let (name, top) = (grammar.label(head), size.1 + HEADING_HEIGHT);
        body += &format!(
            "<text x=\"{MARGIN}\" y=\"{top}\" font-weight=\"bold\" fill=\"{INK}\">{}</text>\n\
             <g transform=\"translate(0 {top})\">\n{}</g>\n",
            escape(&name),
            drawing(grammar, &layout, false)
        );
        let (width, height) = size_of(&layout);
        size = (
            size.0.max(width).max(text_width(&name) + 2 * MARGIN),
            top + height,
        );
    }
    Ok(picture(size, &body))
}

pub(super) fn html(analysis: &Analysis, title: &str) -> Result<String, ExportError> {
    let (grammar, railroad) = (&analysis.grammar, analysis.railroad());
    let layouts = layouts(analysis)?;
    let mut users = vec![Vec::new(); layouts.len()];
    for (head, layout) in &layouts {
        for used in layout.stations.iter().filter_map(rule_of).unique() {
            users[railroad.home(used)].push(*head);
        }
    }
    let link = |&id: &NontermId| {
        let name = escape(&grammar.label(id));
        format!("<a href=\"#{}\">{name}</a>", anchor(grammar, id))
    };

    let heads = layouts.iter().map(|it| it.0);
    let mut index = Vec::from_iter(heads);
    index.stable_sort_by_cached_key(|&it| grammar.name(it).to_lowercase());
    let mut body = format!(
        "<details>\n<summary>All rules, from A to Z</summary>\n<p>{}</p>\n</details>\n",
        index.into_iter().map(|it| link(&it)).join(", ")
    );
    for ((head, layout), users) in layouts.iter().zip(users) {
        body += &format!(
            "<h2 id=\"{}\">{}</h2>\n<figure>\n{}</figure>\n",
            anchor(grammar, *head),
            escape(&grammar.label(*head)),
            picture(size_of(layout), &drawing(grammar, layout, true))
        );
        if !users.is_empty() {
            body += &format!("<p>Used by {}</p>\n", users.iter().map(link).join(", "));
        }
    }
    Ok(html::around(title, &body))
}

/// Readable in an address, and different for different names.
fn anchor(grammar: &Grammar, id: NontermId) -> String {
    let spell = |c: char| match c {
        'a'..='z' | 'A'..='Z' | '0'..='9' | '_' | '-' => c.to_string(),
        _ => format!(".{:x}.", u32::from(c)),
    };
    grammar.name(id).chars().map(spell).collect()
}

fn layouts(analysis: &Analysis) -> Result<Vec<(NontermId, Layout)>, ExportError> {
    let (grammar, mut parts) = (&analysis.grammar, 0);
    let spell = |symbol: Symbol| match symbol.terminal().map(|id| &grammar[id].matcher) {
        // A box of white space would look empty.
        Some(Matcher::Literal(text)) if !text.contains(' ') => printable(text).into_owned(),
        _ => grammar.label(symbol).into_owned(),
    };
    let caption = |label: &Label| caption(grammar, label, spell);
    let lay_out = |diagram: &Diagram| {
        let layout = Layout::new(&diagram.track, WIDTH, &PIXELS, &caption);
        parts += layout.stations.len() + 1;
        check_size(parts, "boxes", svg::MOST_PARTS).map(|()| (diagram.head, layout))
    };
    analysis.railroad().diagrams.iter().map(lay_out).collect()
}

fn rule_of(placed: &PlacedStation) -> Option<NontermId> {
    match placed.station.label {
        Label::Symbol(symbol) => symbol.nonterminal(),
        Label::AnyBut(_) => None,
    }
}

fn size_of(layout: &Layout) -> Point {
    (layout.extent.0 + 2 * MARGIN, layout.extent.1 + 2 * MARGIN)
}

fn picture((width, height): Point, body: &str) -> String {
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
         viewBox=\"0 0 {width} {height}\" font-family=\"monospace\" font-size=\"{FONT_SIZE}\">\n\
         <rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n{body}</svg>\n"
    )
}

fn drawing(grammar: &Grammar, layout: &Layout, has_links: bool) -> String {
    let rails: String = layout.rails.iter().map(|it| rounded(it)).collect();
    let entries = layout.stations.iter().map(|it| match it.at {
        (x, y) if it.is_reversed => arrowhead((x + it.width, y), true),
        at => arrowhead(at, false),
    });
    let returns = layout.arrows.iter().map(|&it| arrowhead(it, true));
    let arrowheads: String = entries.chain(returns).collect();
    let ends = [layout.start, layout.end]
        .map(|(x, y)| format!("<circle cx=\"{x}\" cy=\"{y}\" r=\"4\" fill=\"#fff\"/>\n"));
    let linked = |placed: &PlacedStation| match rule_of(placed).filter(|_| has_links) {
        Some(id) => {
            let target = anchor(grammar, id);
            format!("<a href=\"#{target}\">{}</a>\n", station(grammar, placed))
        }
        None => station(grammar, placed) + "\n",
    };
    format!(
        "<g transform=\"translate({MARGIN} {MARGIN})\" stroke=\"{RAIL_INK}\" stroke-width=\"1.5\" text-anchor=\"middle\">\n\
         <path fill=\"none\" d=\"{rails}\"/>\n\
         <path fill=\"{RAIL_INK}\" stroke=\"none\" d=\"{arrowheads}\"/>\n{}{}</g>\n",
        ends.concat(),
        layout.stations.iter().map(linked).join("")
    )
}

/// A rule has a square box and a token a round one; text that stands for itself is bold.
fn station(grammar: &Grammar, placed: &PlacedStation) -> String {
    let (PlacedStation { at, width, .. }, half) = (placed, PIXELS.half_height);
    let (corner, fill, ink, weight) = match placed.station.label {
        Label::Symbol(Symbol::Nonterm(_)) => (0, "#f7f5ec", INK, "normal"),
        Label::Symbol(Symbol::Term(id)) if matches!(grammar[id].matcher, Matcher::Literal(_)) => {
            (half, "#e6f0fa", TERMINAL_INK, "bold")
        }
        _ => (half, "#fff", TERMINAL_INK, "normal"),
    };
    format!(
        "<rect x=\"{}\" y=\"{}\" width=\"{width}\" height=\"{}\" rx=\"{corner}\" fill=\"{fill}\"/>\
         <text x=\"{}\" y=\"{}\" fill=\"{ink}\" stroke=\"none\" font-weight=\"{weight}\">{}</text>",
        at.0,
        at.1 - half,
        2 * half,
        at.0 + width / 2,
        at.1 + FONT_SIZE / 3,
        escape(&placed.caption)
    )
}

fn arrowhead((x, y): Point, points_left: bool) -> String {
    format!("M{x} {y}l{}8 -4v8z", if points_left { "" } else { "-" })
}

/// In SVG's path notation, with a bend at each corner.
fn rounded(corners: &[Point]) -> String {
    let near = |corner: Point, other: Point| {
        let towards = |from: usize, to: usize| {
            to.clamp(from.saturating_sub(PIXELS.radius), from + PIXELS.radius)
        };
        format!(
            "{} {}",
            towards(corner.0, other.0),
            towards(corner.1, other.1)
        )
    };
    let bends = corners
        .iter()
        .tuple_windows()
        .map(|(&from, &at, &to)| format!("L{}Q{} {} {}", near(at, from), at.0, at.1, near(at, to)));
    let (first, last) = (corners[0], corners[corners.len() - 1]);
    let bends = String::from_iter(bends);
    format!("M{} {}{bends}L{} {}", first.0, first.1, last.0, last.1)
}
