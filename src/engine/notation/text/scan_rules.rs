//! The directives that spell out a scanner rule by rule: `%scan`, `%mode` and `%pattern`.
//!
//! Each gives false if its arguments do not fit.

use crate::engine::grammar::pattern::is_part_name;
use crate::engine::grammar::{Cut, Lexeme, Matched, Move, Part, ScanRule};
use crate::engine::notation::draft::{Declared, Draft};
use crate::engine::notation::pattern;
use crate::engine::notation::report::Report;
use crate::engine::notation::token::{Kind, Token, span_of};

pub fn scan<'t>(arguments: &[Token<'t>], draft: &mut Draft<'t>, report: &mut Report) -> bool {
    let mut rest = arguments.iter().peekable();
    let terminal = rest.next_if(|it| it.is_name() || it.kind == Kind::Quoted);
    let text = match (rest.next_if(|it| it.kind == Kind::Pattern), terminal) {
        (Some(it), _) => Matched::Pattern(pattern::read_piece(it, report).unwrap_or_default()),
        (None, Some(literal)) if literal.kind == Kind::Quoted => Matched::OwnText,
        (None, Some(_)) if rest.next_if(|it| it.text == "end").is_some() => Matched::End,
        (None, Some(_)) => Matched::Nothing,
        (None, None) => return false,
    };
    let lexeme = match terminal {
        Some(terminal) => Lexeme::Token(terminal.clone()),
        None => match rest.next().map(|it| &*it.text) {
            Some("skip") => Lexeme::Skip,
            Some("more") => Lexeme::More,
            _ => return false,
        },
    };

    let mut rule = ScanRule::new(text, lexeme, span_of(arguments));
    rule.mode = draft.mode.clone().unwrap_or(rule.mode);
    while let Some(word) = rest.next() {
        let takes_mode = matches!(&*word.text, "push" | "switch");
        let mode = rest.next_if(|it| takes_mode && it.is_name());
        match (&*word.text, mode.map(|it| it.text.to_string())) {
            ("push", Some(mode)) => rule.moves.push(Move::Push(mode)),
            ("switch", Some(mode)) => rule.moves.push(Move::Switch(mode)),
            ("pop", _) => rule.moves.push(Move::Pop),
            ("leave", _) => rule.moves.push(Move::Leave),
            ("ordered", _) => rule.cut = Cut::Ordered,
            ("eager", _) => rule.cut = Cut::Eager,
            ("first", _) => rule.cut = Cut::First,
            _ => return false,
        }
    }

    let name = terminal.filter(|it| it.is_name()).cloned();
    draft.tokens.extend(name.map(|name| Declared {
        name,
        pattern: None,
    }));
    draft.scanning.rules.push(rule);
    true
}

pub fn mode(arguments: &[Token], draft: &mut Draft) -> bool {
    let [name] = arguments else { return false };
    draft.mode = Some(name.text.to_string());
    name.is_name()
}

pub fn part(arguments: &[Token], draft: &mut Draft, report: &mut Report) -> bool {
    let [name, source] = arguments else {
        return false;
    };
    let is_sound = name.is_name() && is_part_name(&name.text) && source.kind == Kind::Pattern;
    if is_sound {
        draft.scanning.parts.push(Part {
            name: name.text.to_string(),
            pattern: pattern::read_piece(source, report).unwrap_or_default(),
            span: Some(name.span),
        });
    }
    is_sound
}
