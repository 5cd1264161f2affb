//! Railroad diagrams: the ways through them, how they lie, and the three formats.

use std::collections::BTreeSet;

use fastrand::Rng;
use foresee::engine::analysis::railroad::{Label, Track};
use foresee::engine::grammar::{Grammar, Rules, Symbol};
use foresee::engine::notation::{Notation, ReadOptions};
use foresee::report::export::{Format, What};
use foresee::report::railroad::text;
use foresee::workbench::Document;

use super::{ODD, exported};
use crate::support::language::{self, Strings};
use crate::support::random;

const LONGEST: usize = 5;

/// Full of the repetitions that are folded, and of near misses.
fn expression(rng: &mut Rng, depth: usize) -> String {
    if depth == 0 {
        return ["'a'", "'b'", "','"][rng.usize(..3)].into();
    }
    let form = rng.usize(..11);
    let mut part = || {
        let depth = rng.usize(..depth);
        expression(rng, depth)
    };
    let (x, y) = (part(), part());
    match form {
        0 | 1 => format!("{x} {y}"),
        2 => format!("({x} | {y})"),
        3 => format!("({x})?"),
        4 => format!("({x})*"),
        5 => format!("({x})+"),
        6 => format!("{x} (',' {x})*"),
        7 => format!("({x} ',')* {x}"),
        8 => format!("{x} ('a' {x} | 'b' {x})*"),
        9 => format!("{x} ({y} {x})*"),
        _ => format!("{x} (',' {x} | 'b' {y})*"),
    }
}

/// Each rule as both kinds of reader take it.
fn documents(count: u64) -> impl Iterator<Item = (String, Document)> {
    random::seeds(count).map(|seed| {
        let body = expression(&mut Rng::with_seed(seed), 3);
        let (text, notation) = match seed % 2 {
            0 => (format!("s -> {body}"), Notation::Ebnf),
            _ => (format!("grammar G; s : {body} ;"), Notation::Antlr),
        };
        let options = ReadOptions {
            notation: Some(notation),
            ..ReadOptions::default()
        };
        let document = Document::read(&text, &options).expect(&text);
        (text, document)
    })
}

fn joined(starts: &Strings, ends: &Strings) -> Strings {
    let pairs = starts.iter().flat_map(|a| ends.iter().map(move |b| (a, b)));
    let short = pairs.filter(|(a, b)| a.len() + b.len() <= LONGEST);
    short.map(|(a, b)| [&a[..], b].concat()).collect()
}

/// What a train reads on every short way along a track.
fn journeys(track: &Track) -> Strings {
    match track {
        Track::Station(station) => match station.label {
            Label::Symbol(Symbol::Term(id)) => Strings::from([vec![id]]),
            _ => panic!("a construct was not put in its place: {station:?}"),
        },
        Track::Sequence(parts) => {
            let start = Strings::from([Vec::new()]);
            parts
                .iter()
                .fold(start, |all, it| joined(&all, &journeys(it)))
        }
        Track::Choice(branches) => branches.iter().flat_map(journeys).collect(),
        Track::Loop { body, back } => {
            let mut all = journeys(body);
            let turn = joined(&journeys(back), &all);
            for _ in 0..LONGEST {
                all.extend(joined(&all, &turn));
            }
            all
        }
    }
}

#[test]
fn the_ways_through_a_diagram_are_the_sentences_of_its_rule() {
    for (text, document) in documents(120) {
        let (grammar, railroad) = (&document.original.grammar, document.original.railroad());
        assert_eq!(railroad.diagrams.len(), 1, "{text}");
        let sentences = language::sentences(grammar, LONGEST);
        assert_eq!(journeys(&railroad.diagrams[0].track), sentences, "{text}");
    }
}

fn terminal_places(grammar: &Grammar) -> BTreeSet<(usize, usize)> {
    let of = |(id, body): (usize, &Vec<Symbol>)| {
        Vec::from_iter(
            (0..body.len())
                .filter(|&at| body[at].terminal().is_some())
                .map(|at| (id, at)),
        )
    };
    let bodies = grammar.productions().iter().map(|it| &it.body);
    bodies.enumerate().flat_map(of).collect()
}

#[test]
fn every_terminal_has_a_box_and_no_rail_ends_in_the_air_at_any_width() {
    for ((text, document), columns) in documents(200).zip([20, 40, 60, 100, 7].into_iter().cycle())
    {
        let (grammar, railroad) = (&document.original.grammar, document.original.railroad());
        let layout = text::layout(grammar, &railroad.diagrams[0], columns, |it| it);
        let places = layout.stations.iter().flat_map(|it| &it.station.places);
        let places: BTreeSet<_> = places.map(|it| (it.0.index(), it.1)).collect();
        assert_eq!(places, terminal_places(grammar), "{text}");

        let lines = Vec::from_iter(text::lines(&layout));
        let picture = format!("{text}\n{}", lines.join("\n"));
        assert_eq!(
            lines.concat().matches('\'').count(),
            2 * layout.stations.len(),
            "{picture}"
        );
        // A box joins the rails on both its sides.
        let joined = |line: &String| {
            ["a", "b", ","].iter().fold(line.clone(), |line, it| {
                line.replace(&format!(" '{it}' "), "─────")
            })
        };
        let rows = Vec::from_iter(lines.iter().map(|it| Vec::from_iter(joined(it).chars())));
        let is = |x: usize, y: usize, signs: &str| {
            let sign = rows.get(y).and_then(|row| row.get(x));
            sign.is_some_and(|&it| signs.contains(it))
        };
        for (y, row) in rows.iter().enumerate() {
            assert!(columns < 60 || row.len() <= columns, "{picture}");
            for x in 0..row.len() {
                assert_eq!(
                    is(x, y, "─◂╭╰├┬┴┼"),
                    is(x + 1, y, "─◂╮╯┤┬┴┼"),
                    "{x} {y} {picture}"
                );
                let is_end = [(x, y), (x, y + 1)]
                    .iter()
                    .any(|it| [layout.start, layout.end].contains(it));
                let (down, up) = (is(x, y, "│╭╮├┤┬┼"), is(x, y + 1, "│╰╯├┤┴┼"));
                assert!(is_end || down == up, "{x} {y} {picture}");
            }
        }
    }
}

fn drawn(grammar: &str) -> String {
    exported(grammar, "", What::Railroad, Format::Text)
}

#[test]
fn a_list_is_one_loop_however_it_is_written() {
    for body in ["x (',' x)*", "(x ',')* x"] {
        let picture = drawn(&format!("grammar G; s : {body} ; x : 'x' ;"));
        assert!(
            picture.starts_with("s\n  ╭─ ',' ◂╮\n├─┴── x ──┴─┤\n"),
            "{picture}"
        );
    }
}

#[test]
fn a_negated_set_is_one_box() {
    let picture = drawn("grammar G; s : '(' ~')' ')' | 'a' . | 'b' ;");
    assert!(
        picture.contains("'(' ─ any token but ')' ─ ')'"),
        "{picture}"
    );
    assert!(picture.contains("'a' ─ any token ─"), "{picture}");
}

#[test]
fn constructs_that_nest_too_deep_get_diagrams_of_their_own() {
    let document =
        random::read("s = *3000(\"a\" / \"b\")\r\nt = 9(9(9(9(9(9(9(9(s / \"c\"))))))))\r\n");
    let (grammar, railroad) = (&document.original.grammar, document.original.railroad());
    assert!(
        (10..300).contains(&railroad.diagrams.len()),
        "{}",
        railroad.diagrams.len()
    );
    assert_eq!(
        railroad.diagrams[railroad.home(grammar.start())].head,
        grammar.start()
    );
}

#[test]
fn every_link_of_the_page_leads_to_a_rule_and_symbols_stay_text() {
    for grammar in [
        ODD,
        include_str!("../../grammars/pascal.ebnf"),
        "E -> T E'\nE' -> + E | ε\nT -> a",
    ] {
        let page = exported(grammar, "", What::Railroad, Format::Html);
        let values = |key: &'static str| {
            page.split(key)
                .skip(1)
                .map(|it| it.split('"').next().unwrap())
        };
        let rules = Vec::from_iter(values("<h2 id=\""));
        assert_eq!(
            BTreeSet::from_iter(values("href=\"#")),
            BTreeSet::from_iter(rules.clone())
        );
        assert_eq!(
            rules.len(),
            random::read(grammar).original.railroad().diagrams.len()
        );
        assert!(!page.contains("<script") && !page.contains("<b>"));
    }
    let page = exported("S -> a T\nT -> b", "", What::Railroad, Format::Html);
    assert!(page.contains("<a href=\"#T\"><rect") && page.contains("Used by <a href=\"#S\">S</a>"));
}
