//! The directives that spell out a scanner rule by rule: `%scan`, `%mode` and `%pattern`; and
//! `%indent` and `%soft`.
//!
//! Each gives false if its arguments do not fit.

use crate::engine::grammar::pattern::is_part_name;
use crate::engine::grammar::{Cut, Indentation, Lexeme, Matched, Move, Part, ScanRule};
use crate::engine::notation::draft::{Declared, Draft, SoftKeywords};
use crate::engine::notation::report::Report;
use crate::engine::notation::token::{Kind, Token, span_of};
use crate::engine::notation::{conditions, pattern};

pub fn scan<'t>(arguments: &[Token<'t>], draft: &mut Draft<'t>, report: &mut Report) -> bool {
    // The token itself may be called `if`.
    let after_first = arguments.get(1..).unwrap_or_default();
    let Some((words, conditions)) = conditions::split(after_first, report) else {
        return false;
    };
    let mut rest = arguments.iter().take(1 + words.len()).peekable();
    let terminal = rest.next_if(|it| is_terminal(it));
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
    rule.conditions = conditions;
    while let Some(word) = rest.next() {
        if let Some(source) = rest.next_if(|it| word.text == "trailing" && it.kind == Kind::Pattern)
        {
            rule.trailing = pattern::read_piece(source, report);
            continue;
        }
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
    draft.tokens.extend(name.map(Declared::plain));
    draft.scanning.rules.push(rule);
    true
}

fn is_terminal(word: &Token) -> bool {
    word.is_name() || word.is_quoted()
}

pub fn indent<'t>(arguments: &[Token<'t>], draft: &mut Draft<'t>, report: &mut Report) -> bool {
    let Some((tokens, brackets)) = arguments.split_first_chunk::<3>() else {
        return false;
    };
    let bracket = |it: &Token<'t>| match it.kind {
        Kind::Punct => Token::new(Kind::Quoted, it.text.clone(), it.span),
        _ => it.clone(),
    };
    let brackets: Vec<_> = brackets.iter().map(bracket).collect();
    let (pairs, odd) = brackets.as_chunks::<2>();
    let texts = tokens.iter().chain(&brackets).map(|it| &it.text);
    let mut openers = tokens.iter().chain(pairs.iter().map(|it| &it[0]));
    let are_apart = openers.all(|it| texts.clone().filter(|text| **text == it.text).count() == 1);
    if !odd.is_empty() || !are_apart || !tokens.iter().chain(&brackets).all(is_terminal) {
        return false;
    }

    let names = tokens.iter().filter(|it| it.is_name()).cloned();
    draft.tokens.extend(names.map(Declared::plain));
    let indentation = Indentation {
        tokens: tokens.clone(),
        brackets: pairs.to_vec(),
    };
    if draft.scanning.indentation.replace(indentation).is_some() {
        let message = "there is an %indent already";
        let hint = "keep one, with all the brackets";
        report.error("duplicate-declaration", tokens[0].span, message, hint);
    }
    true
}

pub fn soft<'t>(arguments: &[Token<'t>], draft: &mut Draft<'t>) -> bool {
    let [name, words @ ..] = arguments else {
        return false;
    };
    let is_sound = name.is_name() && !words.is_empty() && words.iter().all(is_terminal);
    draft.soft_keywords.extend(is_sound.then(|| SoftKeywords {
        name: name.clone(),
        words: words.to_vec(),
    }));
    is_sound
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
