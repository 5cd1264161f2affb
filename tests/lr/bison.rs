//! States, lookaheads, settled cells and conflicts against `bison --xml`.
//!
//! `FORESEE_YACC` may name a folder with more Yacc files to compare.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;
use std::process::Command;

use foresee::engine::budget::Monitor;
use foresee::engine::grammar::{ProdId, Symbol, TermId};
use foresee::engine::lr::{Action, LrMethod, StateId, Table};
use foresee::workbench::parsing::Recovery;

use crate::lr::{table, yacc_text};
use crate::support::random::{read, seeds};
use crate::support::tools::{is_installed, skip_without};
use crate::support::yacc_files::{EXAMPLES, between, yacc_files};

fn attribute<'x>(element: &'x str, name: &str) -> &'x str {
    between(element, &format!("{name}=\""), "\"")[0]
}

/// With no default reduction to hide a lookahead, and no state dropped.
fn report(text: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("g.y"), text).unwrap();
    let run = |more: &[&str]| {
        let flags = [
            "--xml=g.xml",
            "-Wnone",
            "-Flr.default-reduction=accepting",
            "-Flr.keep-unreachable-state=true",
            "-Flr.type=lalr",
            "g.y",
        ];
        Command::new("bison")
            .current_dir(&folder)
            .args(flags)
            .args(more)
            .output()
            .unwrap();
        std::fs::read_to_string(folder.path().join("g.xml"))
    };
    // A file that names its header must be asked to write one.
    run(&[]).or_else(|_| run(&["-d"])).expect(text)
}

struct Names<'x> {
    symbols: BTreeMap<&'x str, Symbol>,
    productions: BTreeMap<&'x str, ProdId>,
}

/// Bison calls a token by its alias, so the symbols are matched by their places in the rules.
fn names<'x>(xml: &'x str, table: &Table) -> Names<'x> {
    let grammar = &table.rules().grammar;
    let mut rules = between(between(xml, "<rules>", "</rules>")[0], "<rule ", "</rule>");
    rules.retain(|it| attribute(it, "usefulness") != "useless-in-grammar");
    let useful: Vec<_> = grammar
        .production_ids()
        .filter(|&it| table.rules().is_useful(it))
        .collect();
    assert_eq!(rules.len(), useful.len());

    let mut names = Names {
        symbols: BTreeMap::new(),
        productions: BTreeMap::new(),
    };
    for (rule, id) in rules.into_iter().zip(useful) {
        let end = (id.index() == 0).then_some(TermId::END.into());
        let body = Vec::from_iter(grammar[id].body.iter().copied().chain(end));
        assert_eq!(between(rule, "<symbol>", "<").len(), body.len(), "{rule}");
        names
            .symbols
            .extend(between(rule, "<symbol>", "<").into_iter().zip(body));
        names.productions.insert(attribute(rule, "number"), id);
    }
    names
}

type Entry = (Symbol, Option<ProdId>);

/// The shifts and reductions that precedence leaves, and the cells that `%nonassoc` forbids.
fn our_row(table: &Table, state: StateId) -> (BTreeSet<Entry>, BTreeSet<Symbol>) {
    let (mut entries, mut errors) = (BTreeSet::new(), BTreeSet::new());
    for terminal in table.claimed_in(state).iter() {
        let cell = table.cell(state, terminal);
        entries.extend(
            cell.actions
                .iter()
                .map(|it| (terminal.into(), it.reduction())),
        );
        errors.extend(cell.is_forbidden().then_some(Symbol::from(terminal)));
        assert_eq!(
            cell.is_conflict(),
            table.conflicts.contains(&(state, terminal))
        );
    }
    (entries, errors)
}

fn their_row(state: &str, names: &Names) -> (BTreeSet<Entry>, BTreeSet<Symbol>) {
    let symbol = |element| names.symbols[attribute(element, "symbol")];
    let shifts = between(state, "<transition type=\"shift\"", "/>")
        .into_iter()
        .map(|it| (symbol(it), None));
    let reductions = between(state, "<reduction ", "/>").into_iter();
    let reductions =
        reductions.map(|it| (symbol(it), Some(names.productions[attribute(it, "rule")])));
    (
        shifts.chain(reductions).collect(),
        between(state, "<error ", "</")
            .into_iter()
            .map(symbol)
            .collect(),
    )
}

fn compare(name: &str, text: &str) {
    let (xml, lr) = (report(text), table(&read(text), LrMethod::Lalr));
    let (table, rules) = (&lr.table, lr.rules());
    let (names, states) = (
        names(&xml, table),
        between(&xml, "<state number=", "</state>"),
    );
    assert_eq!(states.len(), table.automaton.state_count() + 1, "{name}");

    let (mut pending, mut seen) = (vec![(0, StateId::START)], BTreeSet::from([0]));
    while let Some((number, state)) = pending.pop() {
        let theirs = states[number];
        let item = |it| {
            rules.item(
                names.productions[attribute(it, "rule-number")],
                attribute(it, "dot").parse().unwrap(),
            )
        };
        let items = BTreeSet::from_iter(between(theirs, "<item ", ">").into_iter().map(item));
        assert_eq!(
            items,
            table.automaton.items(state).collect(),
            "{name}: state {number}"
        );
        assert_eq!(
            their_row(theirs, &names),
            our_row(table, state),
            "{name}: state {number}"
        );

        for transition in between(theirs, "<transition ", "/>") {
            let (symbol, target) = (
                names.symbols[attribute(transition, "symbol")],
                attribute(transition, "state").parse().unwrap(),
            );
            match table.automaton.goto(state, symbol) {
                Some(own) => pending.extend(seen.insert(target).then_some((target, own))),
                None => assert_eq!(
                    table.cell(state, TermId::END).actions[0],
                    Action::Accept,
                    "{name}"
                ),
            }
        }
    }
}

#[test]
fn real_files_agree() {
    let more = std::env::var_os("FORESEE_YACC").map(PathBuf::from);
    let mut paths = Vec::new();
    for folder in [PathBuf::from(EXAMPLES)].into_iter().chain(more) {
        let files = yacc_files(&folder);
        if files.is_empty() {
            skip_without(&format!("a Yacc file in {}", folder.display()));
        }
        paths.extend(files);
    }
    if !is_installed("bison") {
        return;
    }
    for path in paths {
        eprintln!("{}", path.display());
        compare(
            &path.to_string_lossy(),
            &std::fs::read_to_string(&path).unwrap(),
        );
    }
}

#[test]
fn random_files_with_precedence_and_mid_rule_actions_agree() {
    for seed in seeds(if is_installed("bison") { 40 } else { 0 }) {
        let text = yacc_text(seed, seed.is_multiple_of(2));
        let text = if seed.is_multiple_of(7) {
            format!("%no-default-prec\n{text}")
        } else {
            text
        };
        compare(&text, &text);
    }
}

#[test]
fn the_end_of_input_may_stand_in_a_rule() {
    let rules = "%token END 0\n%%\ns : line | s line ;\nline : 'a' '\\n' | 'a' END ;";
    let document = read(rules);
    for (input, is_sentence) in [("a", true), ("a\na\n", true), ("a a", false)] {
        crate::lr::with_parser(&document, LrMethod::Lalr, Recovery::Phrase, |parser| {
            assert_eq!(parser.accepts(input).unwrap(), is_sentence);
            assert_eq!(
                parser.parse(input).unwrap().parsed.is_accepted(),
                is_sentence
            );
        });
    }
    assert!(
        !table(&read("%%\ns : t ;\nt : YYEOF t | 'a' ;"), LrMethod::Lalr)
            .accepts(&[], &Monitor::default())
    );

    for text in [rules, "%%\ns : t YYEOF | t 'a' ;\nt : 'b' ;"]
        .into_iter()
        .filter(|_| is_installed("bison"))
    {
        compare(text, text);
    }
}
