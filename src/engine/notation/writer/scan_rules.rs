//! The directives of a scanner that is spelled out rule by rule.

use itertools::Itertools;

use super::spelling;
use crate::engine::grammar::{
    Condition, Cut, DEFAULT_MODE, Lexeme, Lexicon, Matched, Matcher, Move, ScanRule, TermId, Test,
};
use crate::engine::notation::{conditions, pattern, quoted};

pub fn directives(lexicon: &Lexicon) -> String {
    let scanning = &lexicon.scanning;
    let mut lines = Vec::new();
    lines.extend(scanning.ignores_case.then(|| "%ignorecase".to_owned()));
    lines.extend(scanning.skips_nothing.then(|| "%skip none".to_owned()));
    if let Some(it) = &scanning.indentation {
        let tokens = it.tokens.iter().chain(it.brackets.as_flattened());
        lines.push(format!(
            "%indent {}",
            tokens.map(|&id| terminal(lexicon, id)).join(" ")
        ));
    }
    for part in &scanning.parts {
        let (name, source) = (spelling::name(&part.name), pattern::write(&part.pattern));
        lines.push(format!("%pattern {name} {source}"));
    }

    let mut mode = DEFAULT_MODE;
    for rule in &scanning.rules {
        if std::mem::replace(&mut mode, &rule.mode) != rule.mode {
            lines.push(format!("%mode {}", spelling::name(mode)));
        }
        lines.push(format!("%scan {}", words(lexicon, rule).join(" ")));
    }
    lines.into_iter().map(|line| line + "\n").collect()
}

fn terminal(lexicon: &Lexicon, id: TermId) -> String {
    match &lexicon[id].matcher {
        Matcher::Literal(text) => quoted::enquote(text),
        _ => name(&lexicon[id].name),
    }
}

fn name(text: &str) -> String {
    if conditions::is_reserved(text) {
        format!("<\"{text}\">")
    } else {
        spelling::name(text)
    }
}

fn condition(lexicon: &Lexicon, condition: &Condition) -> String {
    let token =
        |it: &Option<TermId>| it.map_or(conditions::START.into(), |id| terminal(lexicon, id));
    let names = |modes: &[String]| modes.iter().map(|it| name(it)).join(" ");
    let test = match &condition.test {
        Test::After(tokens) => format!("after {}", tokens.iter().map(token).join(" ")),
        Test::Before(source) => format!("before {}", pattern::write(source)),
        Test::In(modes) => format!("in {}", names(modes)),
        Test::From(modes) => format!("from {}", names(modes)),
        Test::Nested => "nested".into(),
    };
    let opener = if condition.is_negated { "unless" } else { "if" };
    format!("{opener} {test}")
}

fn words(lexicon: &Lexicon, rule: &ScanRule) -> Vec<String> {
    let terminal = rule.terminal().map(|&id| terminal(lexicon, id));
    let text = match &rule.text {
        Matched::Pattern(source) => Some(pattern::write(source)),
        Matched::End => Some("end".into()),
        Matched::OwnText | Matched::Nothing => None,
    };
    let lexeme = match rule.lexeme {
        Lexeme::Token(_) => None,
        Lexeme::Skip => Some("skip".into()),
        Lexeme::More => Some("more".into()),
    };
    let cut = match rule.cut {
        Cut::Lazy => None,
        Cut::Eager => Some("eager".into()),
        Cut::Ordered => Some("ordered".into()),
        Cut::First => Some("first".into()),
    };
    let moves = rule.moves.iter().map(|change| match change {
        Move::Push(mode) => format!("push {}", name(mode)),
        Move::Switch(mode) => format!("switch {}", name(mode)),
        Move::Pop => "pop".into(),
        Move::Leave => "leave".into(),
    });
    let trailing = rule
        .trailing
        .as_ref()
        .map(|it| format!("trailing {}", pattern::write(it)));
    let words = [terminal, text, lexeme, trailing, cut]
        .into_iter()
        .flatten();
    let conditions = rule.conditions.iter().map(|it| condition(lexicon, it));
    words.chain(moves).chain(conditions).collect()
}
