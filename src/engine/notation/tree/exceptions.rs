//! `A - B` between regular parts. A scanner in which `B` comes first matches `A` only where `B` does
//! not, so its automaton is the difference, and each of its states becomes a rule.

use rustc_hash::FxHashMap;

use super::patterns::{pattern, single_characters};
use super::{Expr, Form, Rule, reached, token_rules};
use crate::engine::grammar::alphabet::CharSet;
use crate::engine::grammar::{Lexeme, Lexicon, Matched, Part, ScanRule, Scanning, Span, Terminal};
use crate::engine::notation::report::Report;
use crate::engine::parse::scanner::Scanner;
use crate::engine::parse::scanner::automaton::Automaton;

const MOST_EXCEPTIONS: usize = 300;
const MOST_STATES: usize = 2000;

/// Replaces each exception by a class, or by the first of some new inline rules.
pub fn resolve(rules: &mut Vec<Rule>, report: &mut Report) {
    // Each gets a rule of its own first, so that one can wait for another.
    let mut waiting = Vec::new();
    for rule in rules.iter_mut() {
        let owner = rule.name.clone();
        rule.body.rewrite(&mut |expr| {
            if matches!(expr.form, Form::Except(_)) {
                let name = format!("{owner}'{}", waiting.len() + 1);
                let call = Expr::new(Form::Name(name.clone()), expr.span);
                waiting.push(inline(name, std::mem::replace(expr, call)));
            }
        });
    }
    if let Some(rule) = waiting.get(MOST_EXCEPTIONS) {
        let message = format!("the grammar passes the limit of {MOST_EXCEPTIONS} exceptions");
        report.error("too-large", rule.span, message, "write some as classes");
        return rules.clear();
    }

    let first = rules.len();
    rules.append(&mut waiting);
    let is_waiting = |rule: &Rule| matches!(rule.body.form, Form::Except(_));
    while let Some(stuck) = rules[first..].iter().find(|it| is_waiting(it)) {
        let is_ready = |rule: &Rule| {
            !reached(rules, rule.body.names())
                .into_iter()
                .any(is_waiting)
        };
        let ready = (first..rules.len()).find(|&it| is_waiting(&rules[it]) && is_ready(&rules[it]));
        let span = ready.map_or(stuck.span, |it| rules[it].span);
        let states = ready.and_then(|it| difference(&rules[it], rules, report));
        let (Some(index), Some(mut states)) = (ready, states) else {
            let message = "an exception needs regular parts of a modest size on both sides";
            let hint =
                "a part is not regular if it leads back to itself with something still to match";
            report.error("unsupported", span, message, hint);
            return rules.clear();
        };
        rules[index] = states.remove(0);
        rules.append(&mut states);
    }
    put_classes_back(rules, first);
}

fn inline(name: String, body: Expr) -> Rule {
    Rule {
        is_inline: true,
        ..Rule::new(name, body.span, body)
    }
}

fn put_classes_back(rules: &mut Vec<Rule>, first: usize) {
    let is_class = |rule: &mut Rule| single_characters(&rule.body).is_some();
    let classes = rules.extract_if(first.., is_class);
    let classes: FxHashMap<_, _> = classes.map(|it| (it.name, it.body)).collect();
    for rule in rules {
        rule.body.rewrite(&mut |expr| {
            if let Some(class) = expr.name().and_then(|it| classes.get(it)) {
                let set = single_characters(class).unwrap_or_default();
                expr.form = Form::Class(set);
            }
        });
    }
}

fn difference(exception: &Rule, rules: &[Rule], report: &mut Report) -> Option<Vec<Rule>> {
    let [kept, removed] = exception.body.children() else {
        return None;
    };
    let parts = token_rules::parts(&reached(rules, exception.body.names()), report);
    let scanner = scanner_for([removed, kept], parts)?;
    let automaton = scanner.automaton()?;
    let is_regular = !automaton.nfa.entries.iter().any(|it| it.nests);
    let is_small = automaton.state_count() <= MOST_STATES;
    (is_regular && is_small).then(|| state_rules(automaton, &exception.name, exception.span))
}

/// An empty match is no token, so each pattern has this in front.
const LEAD: char = 'x';

fn scanner_for(sides: [&Expr; 2], parts: Vec<Part>) -> Option<Scanner> {
    let rule = |side: &Expr| {
        let source = format!("{LEAD}(?:{})", pattern(side));
        ScanRule::new(Matched::Pattern(source), Lexeme::Skip, None)
    };
    let lexicon = Lexicon {
        terminals: vec![Terminal::end()],
        skips: Vec::new(),
        scanning: Scanning {
            rules: sides.map(rule).into(),
            parts,
            ..Scanning::default()
        },
    };
    Scanner::new(&lexicon, &[]).ok()
}

fn state_rules(automaton: &Automaton, name: &str, span: Span) -> Vec<Rule> {
    const KEPT: u32 = 1;
    let accepts = |state: usize| automaton.outcomes[state].winners[0] == Some(KEPT);
    let outcomes = (0..automaton.state_count()).map(|it| usize::from(accepts(it)));
    let groups = automaton.equivalent_states(outcomes.collect());
    let members = automaton.alphabet.members();
    let exits = |state: usize| {
        let targets = (0..members.len()).map(move |atom| (atom, automaton.after_atom(state, atom)));
        targets.filter(|&(_, next)| groups[next] != groups[0])
    };

    let mut found = vec![automaton.after_char(automaton.starts[0][0], LEAD)];
    let name_of = |index: usize| match index {
        0 => name.to_owned(),
        _ => format!("{name}_{index}"),
    };
    let mut rules = Vec::new();
    while let Some(&state) = found.get(rules.len()) {
        let mut edges: Vec<(usize, CharSet)> = Vec::new();
        for (atom, next) in exits(state) {
            match edges.iter_mut().find(|it| groups[it.0] == groups[next]) {
                Some(edge) => edge.1.extend(&members[atom]),
                None => edges.push((next, members[atom].clone())),
            }
        }

        let mut choices = Vec::new();
        for (next, mut set) in edges {
            set.sort_unstable();
            let mut pieces = vec![Expr::new(Form::Class(set), span)];
            if exits(next).next().is_some() {
                let known = found.iter().position(|&it| groups[it] == groups[next]);
                found.extend(known.is_none().then_some(next));
                let callee = name_of(known.unwrap_or(found.len() - 1));
                pieces.push(Expr::new(Form::Name(callee), span));
            }
            choices.push(Expr::sequence(pieces, span));
        }
        choices.extend(accepts(state).then(|| Expr::empty(span)));
        rules.push(inline(name_of(rules.len()), Expr::choice(choices, span)));
    }
    rules
}
