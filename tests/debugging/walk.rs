//! The walk, against a parser that keeps its whole stack in a vector.

use std::collections::BTreeSet;

use fastrand::Rng;
use foresee::engine::analysis::sets::Sets;
use foresee::engine::budget::Monitor;
use foresee::engine::grammar::{Grammar, Rules, Symbol, TermId};
use foresee::engine::parse::walk::{Action, Dot, Walk};
use foresee::workbench::Document;
use foresee::workbench::parsing::{ParseOptions, Recovery, Steps};
use itertools::Itertools;

use crate::support::language::{derivable, sentences};
use crate::support::random::{grammar_text, read, seeds};

/// A random grammar in which some symbols are optional, repeated or in a group.
pub fn ebnf_text(seed: u64) -> String {
    let mut rng = Rng::with_seed(seed);
    let mut decorate = |word: &str| match rng.u8(..if ["|", "ε"].contains(&word) { 1 } else { 14 })
    {
        1 => format!("{word}?"),
        2 => format!("{word}*"),
        3 => format!("( {word} a )+"),
        4 => format!("( {word} | b )"),
        _ => word.to_owned(),
    };
    let text = grammar_text(seed);
    let rules = text.lines().filter_map(|line| line.split_once(" -> "));
    let mut rules = rules.map(|(head, body)| {
        format!(
            "{head} -> {}\n",
            body.split(' ').map(&mut decorate).join(" ")
        )
    });
    format!("%notation ebnf\n{}", rules.join(""))
}

fn options() -> ParseOptions<'static> {
    ParseOptions {
        steps_in_own_rules: true,
        recovery: Recovery::None,
        ..ParseOptions::default()
    }
}

/// A symbol that is still to come, with the step that entered its rule.
#[derive(Clone, Copy)]
struct Pending {
    symbol: Symbol,
    dot: Option<Dot>,
    entry: Option<usize>,
}

/// Checks that each step does what the top of the stack allows. Gives each step's open rules.
fn replay(grammar: &Grammar, walk: &Walk, input: &[TermId]) -> Vec<Vec<usize>> {
    let mut stack = vec![Pending {
        symbol: grammar.start().into(),
        dot: None,
        entry: None,
    }];
    let expand = |stack: &mut Vec<Pending>, id, entry| {
        let production: &foresee::engine::grammar::Production = &grammar[id];
        let body = production.body.iter().enumerate().rev();
        stack.extend(body.map(|(at, &symbol)| Pending {
            symbol,
            dot: Some((id, at)),
            entry,
        }));
    };
    let (mut read, mut open_rules) = (0, Vec::<Vec<usize>>::new());

    for (index, step) in walk.steps.iter().enumerate() {
        // A group with one way through it is no step.
        while let Some(top) = stack.last().copied()
            && let Some(group) = top.symbol.nonterminal().filter(|&it| grammar.is_inline(it))
            && let &[only] = grammar.alternatives(group)
            && step.action != Action::Fail
        {
            stack.pop();
            expand(&mut stack, only, top.entry);
        }
        assert_eq!(step.token as usize, read);
        if step.action == Action::Fail {
            break;
        }
        let Some(top) = stack.pop() else {
            assert_eq!((step.action, read), (Action::Accept, input.len()));
            open_rules.push(Vec::new());
            break;
        };
        assert_eq!(step.dot, top.dot);
        let below = walk
            .returns(index)
            .flat_map(|(id, at)| &grammar[id].body[at..]);
        assert!(below.copied().eq(stack.iter().rev().map(|it| it.symbol)));
        open_rules.push(
            top.entry
                .map_or(Vec::new(), |it| [&[it], &open_rules[it][..]].concat()),
        );

        match step.action {
            Action::Match(terminal) => {
                assert_eq!((top.symbol, terminal), (terminal.into(), input[read]));
                read += 1;
            }
            Action::Enter(id) | Action::Choose(id) => {
                let is_call = !grammar.is_inline(top.symbol);
                assert_eq!(top.symbol, grammar[id].head.into());
                assert_eq!(step.action == Action::Enter(id), is_call);
                expand(
                    &mut stack,
                    id,
                    if is_call { Some(index) } else { top.entry },
                );
            }
            Action::Accept | Action::Fail => panic!("the stack is not empty"),
        }
    }
    open_rules
}

fn check_sentence(document: &Document, sentence: &[TermId]) {
    let (text, monitor) = (document.spell(sentence), Monitor::default());
    let parse = document.parse(&text, options(), &monitor).unwrap();
    let Steps::Written(steps) = parse.steps().unwrap() else {
        panic!("the steps are not in the rules as written");
    };
    let walk = &steps.walk;
    let open_rules = replay(&document.original.grammar, walk, sentence);
    assert_eq!(open_rules.len(), walk.steps.len());

    let first_outside = |index: usize, entry: Option<&usize>| {
        (index + 1..walk.last())
            .find(|&it| entry.is_some_and(|entry| !open_rules[it].contains(entry)))
            .unwrap_or(walk.last())
    };
    for (index, open) in open_rules.iter().enumerate() {
        assert!(walk.entries(index).eq(open.iter().copied()));
        assert_eq!(walk.over(index), first_outside(index, Some(&index)));
        assert_eq!(walk.out(index), first_outside(index, open.first()));
    }
}

#[test]
fn a_walk_is_a_leftmost_derivation_and_steps_over_and_out_of_calls() {
    let mut walks = 0;
    for text in seeds(200).map(ebnf_text) {
        let document = read(&text);
        for sentence in sentences(&document.original.grammar, 4)
            .iter()
            .step_by(3)
            .take(6)
        {
            println!("{text}{}", document.spell(sentence));
            check_sentence(&document, sentence);
            walks += 1;
        }
    }
    assert!(walks > 300, "{walks}");
}

#[test]
fn a_walk_stops_at_the_first_error_where_just_the_expected_tokens_are_waited_for() {
    let mut errors = 0;
    for seed in seeds(200) {
        let (text, mut rng) = (ebnf_text(seed), Rng::with_seed(seed));
        let (document, monitor) = (read(&text), Monitor::default());
        let grammar = &document.original.grammar;
        let (terminals, sets) = (grammar.used_terminals(), &Sets::new(grammar));
        if derivable(grammar, 4).iter().any(BTreeSet::is_empty) {
            continue;
        }
        for length in 0..5 {
            let input = Vec::from_iter((0..length).filter_map(|_| rng.choice(&terminals).copied()));
            let spelled = document.spell(&input);
            let parse = document.parse(&spelled, options(), &monitor).unwrap();
            let (Some(error), Steps::Written(steps)) = (
                parse.errors().unwrap().errors.first(),
                parse.steps().unwrap(),
            ) else {
                continue;
            };
            println!("{text}{spelled}");
            replay(grammar, &steps.walk, &input);
            let last = steps.step(usize::MAX);
            let before = spelled[..error.span.range().start]
                .split_whitespace()
                .count();
            assert_eq!((last.action, last.token as usize), (Action::Fail, before));

            let wanted = steps.waiting.iter().flat_map(|&(id, at)| {
                let symbol = grammar[id].body[at];
                terminals
                    .iter()
                    .filter(move |&&it| sets.symbol_begins_with(symbol, it))
            });
            let expected = error.expected.iter().filter(|&&it| it != TermId::END);
            assert!(wanted.sorted().dedup().eq(expected.sorted()));
            errors += 1;
        }
    }
    assert!(errors > 200, "{errors}");
}
