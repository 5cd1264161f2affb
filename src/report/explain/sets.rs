//! Why a terminal is in a set, or a production in a cell.

use crate::engine::analysis::rounds::{Round, SetKind};
use crate::engine::analysis::table;
use crate::engine::analysis::why::{self, Link};
use crate::engine::grammar::{Grammar, NontermId, ProdId, Rules, Symbol, TermId};
use crate::report::prose::{Prose, Tone, marked};
use crate::workbench::Analysis;

/// A chain longer than this is cut in the middle.
const LINKS: usize = 200;

pub fn first(analysis: &Analysis, id: NontermId, terminal: TermId) -> Prose {
    membership(
        analysis,
        "FIRST",
        id,
        terminal,
        &why::first(&analysis.grammar, &analysis.sets, id, terminal),
    )
}

pub fn follow(analysis: &Analysis, id: NontermId, terminal: TermId) -> Prose {
    membership(
        analysis,
        "FOLLOW",
        id,
        terminal,
        &why::follow(&analysis.grammar, &analysis.sets, id, terminal),
    )
}

fn membership(
    analysis: &Analysis,
    set: &str,
    id: NontermId,
    terminal: TermId,
    links: &[Link],
) -> Prose {
    let (name, terminal) = (
        analysis.grammar.label(id),
        analysis.grammar.mention(terminal),
    );
    if links.is_empty() {
        return Prose::line(
            Tone::Heading,
            format!("{terminal} is not in {set}({name}): no chain of rules puts it there."),
        );
    }
    let mut prose = Prose::line(
        Tone::Heading,
        format!("{terminal} is in {set}({name}) because"),
    );
    prose.append(chain(&analysis.grammar, links));
    prose
}

pub fn nullable(analysis: &Analysis, id: NontermId) -> Prose {
    let (name, links) = (
        analysis.grammar.label(id),
        why::nullable(&analysis.grammar, id),
    );
    if links.is_empty() {
        return Prose::line(
            Tone::Heading,
            format!("{name} is not nullable: no derivation from it ends in ε."),
        );
    }
    let mut prose = Prose::line(
        Tone::Heading,
        format!("{name} is nullable, so ε is in FIRST({name}), because"),
    );
    prose.append(chain(&analysis.grammar, &links));
    prose
}

pub fn cell(analysis: &Analysis, row: NontermId, column: TermId) -> Prose {
    let Analysis { grammar, sets, .. } = analysis;
    let (name, terminal) = (grammar.label(row), grammar.mention(column));
    let mut prose = Prose::default();
    for production in table::cell(grammar, sets, row, column) {
        prose.heading(format!(
            "[{name}, {terminal}] holds {} because",
            grammar.show_production(production)
        ));
        prose.append(chain(
            grammar,
            &why::cell(grammar, sets, production, column),
        ));
    }
    if prose.lines.is_empty() {
        let other = if sets.nullable.contains(row) {
            format!("nor in FOLLOW({name})")
        } else {
            format!("and {name} cannot be empty")
        };
        prose.heading(format!(
            "[{name}, {terminal}] is empty: {terminal} is not in FIRST({name}), {other}."
        ));
        if table::is_synch(sets, row, column) {
            prose.plain(format!("It is a synch cell: {terminal} is in FOLLOW({name}), so classic panic mode gives up on {name} here."));
        }
    }
    prose
}

pub fn chain(grammar: &Grammar, links: &[Link]) -> Prose {
    let with_marks = |id: ProdId, places: &[usize]| {
        let word = |(at, &symbol): (usize, &Symbol)| {
            if places.contains(&at) {
                marked(&grammar.label(symbol))
            } else {
                grammar.label(symbol).into_owned()
            }
        };
        format!(
            "{} → {}",
            grammar.label(grammar[id].head),
            grammar[id]
                .body
                .iter()
                .enumerate()
                .map(word)
                .collect::<Vec<_>>()
                .join(" ")
        )
    };
    let empty = |symbols: &[Symbol]| {
        if symbols.is_empty() {
            String::new()
        } else {
            format!(", as {} can be empty", grammar.show_body(symbols))
        }
    };
    let describe = |link: &Link| match *link {
        Link::Begins { production, at } => {
            let (head, body) = (
                grammar.label(grammar[production].head),
                &grammar[production].body,
            );
            (
                with_marks(production, &[at]),
                format!(
                    "{head} can begin with {}{}",
                    grammar.mention(body[at]),
                    empty(&body[..at])
                ),
            )
        }
        Link::Precedes {
            production,
            at,
            next,
        } => {
            let body = &grammar[production].body;
            (
                with_marks(production, &[at, next]),
                format!(
                    "{} can come right after {}{}",
                    grammar.mention(body[next]),
                    grammar.label(body[at]),
                    empty(&body[at + 1..next])
                ),
            )
        }
        Link::Ends { production, at } => {
            let (head, body) = (
                grammar.label(grammar[production].head),
                &grammar[production].body,
            );
            (
                with_marks(production, &[at]),
                format!(
                    "what follows {head} can follow {}{}",
                    grammar.label(body[at]),
                    empty(&body[at + 1..])
                ),
            )
        }
        Link::Vanishes { production } => (
            grammar.show_production(production),
            format!("{} can be empty", grammar.label(grammar[production].head)),
        ),
        Link::Start => (
            grammar.label(grammar.start()).into_owned(),
            "the start symbol is followed by the end of input".into(),
        ),
    };
    let row = |link| {
        let (rule, reason) = describe(link);
        vec![format!("  {rule}"), reason]
    };
    let mut rows: Vec<_> = links.iter().take(LINKS - 1).map(row).collect();
    rows.extend((links.len() > LINKS).then(|| {
        vec![
            "  …".into(),
            format!("{} more like these", links.len() - LINKS),
        ]
    }));
    rows.extend(links.last().filter(|_| links.len() >= LINKS).map(row));
    let mut prose = Prose::default();
    prose.columns(rows);
    prose
}

pub const TOO_MANY_ROUNDS: &str = "The rounds are too many to list: the work budget ran out.";

pub fn round(grammar: &Grammar, round: &Round) -> Prose {
    let set = if round.kind == SetKind::First {
        "FIRST"
    } else {
        "FOLLOW"
    };
    let mut prose = Prose::line(Tone::Heading, format!("{set}, round {}", round.number));
    let rows = round.additions.iter().map(|addition| {
        let gain = grammar
            .lexicon()
            .show_set(addition.terminals.iter().copied(), addition.epsilon);
        let source = addition.by.map_or("as the start symbol".into(), |id| {
            format!("from {}", grammar.show_production(id))
        });
        vec![
            format!("  {set}({})", grammar.label(addition.to)),
            format!("gains {gain}"),
            source,
        ]
    });
    prose.columns(rows);
    if round.additions.is_empty() {
        prose.push(
            Tone::Good,
            format!("  Nothing changes, so the {set} sets are complete."),
        );
    }
    prose
}
