//! The directives of a scanner that is spelled out rule by rule.

use super::spelling;
use crate::engine::grammar::{
    Cut, DEFAULT_MODE, Lexeme, Lexicon, Matched, Matcher, Move, ScanRule,
};
use crate::engine::notation::{pattern, quoted};

pub fn directives(lexicon: &Lexicon) -> String {
    let scanning = &lexicon.scanning;
    let mut lines = Vec::new();
    lines.extend(scanning.ignores_case.then(|| "%ignorecase".to_owned()));
    lines.extend(scanning.skips_nothing.then(|| "%skip none".to_owned()));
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

fn words(lexicon: &Lexicon, rule: &ScanRule) -> Vec<String> {
    let terminal = rule.terminal().map(|&id| match &lexicon[id].matcher {
        Matcher::Literal(text) => quoted::enquote(text),
        _ => spelling::name(&lexicon[id].name),
    });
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
        Move::Push(mode) => format!("push {}", spelling::name(mode)),
        Move::Switch(mode) => format!("switch {}", spelling::name(mode)),
        Move::Pop => "pop".into(),
        Move::Leave => "leave".into(),
    });
    let words = [terminal, text, lexeme, cut].into_iter().flatten();
    words.chain(moves).collect()
}
