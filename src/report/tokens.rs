//! The tokens of an input in words and as JSON, and why a rule won.

use serde_json::{Value, json};

use super::prose::{Prose, Tone};
use crate::engine::grammar::{Lexeme, LineIndex, Matcher, Position, Span, printable, quote};
use crate::engine::parse::scanner::StrayCause;
use crate::engine::parse::scanner::listing::Entry;
use crate::engine::parse::scanner::rivals::{Loss, Rival};
use crate::engine::parse::scanner::rules::RuleId;
use crate::engine::words::{clipped, count};
use crate::workbench::tokens::Scan;

pub const HEADER: [&str; 5] = ["Place", "Token", "Text", "Rule", "Mode"];
const LONGEST_TEXT: usize = 40;
const MOST_RIVALS: usize = 50;

/// Counts columns from the last place, for a whole input may be one line.
pub struct Places<'a> {
    text: &'a str,
    lines: &'a LineIndex,
    last: Option<(usize, Position)>,
}

impl<'a> Places<'a> {
    pub fn new(text: &'a str, lines: &'a LineIndex) -> Self {
        let last = None;
        Self { text, lines, last }
    }

    pub fn of(&mut self, offset: u32) -> Position {
        let (at, line) = (offset as usize, self.lines.line_of(offset));
        let position = match self.last.filter(|it| it.1.line == line) {
            Some((last, Position { column, .. })) => {
                let between = self.text[last.min(at)..last.max(at)].chars().count();
                let column = if at < last {
                    column - between
                } else {
                    column + between
                };
                Position { line, column }
            }
            None => self.lines.position(self.text, offset),
        };
        self.last = Some((at, position));
        position
    }
}

fn excerpt(scan: &Scan, span: Span) -> String {
    quote(&clipped(&scan.text[span.range()], LONGEST_TEXT))
}

fn mode<'a>(scan: &Scan<'a>, entry: &Entry) -> &'a str {
    let rules = scan.rules();
    &rules.modes[rules.contexts.all[entry.context].mode]
}

/// Its name; or else its text or its pattern.
fn rule_name(scan: &Scan, id: RuleId) -> String {
    let rules = scan.rules();
    let Some(rule) = rules.pattern_rule(id) else {
        return quote(&rules.literals[id as usize]);
    };
    match (&rule.name, rules.action(id).lexeme) {
        (Some(name), _) => printable(name).into_owned(),
        (_, Lexeme::Token(id))
            if matches!(scan.grammar[id].matcher, Matcher::Usual(_)) && rule.span.is_none() =>
        {
            format!("the usual {}", scan.grammar.label(id))
        }
        _ => format!("/{}/", printable(&clipped(&rule.source, LONGEST_TEXT))),
    }
}

/// With the token that it makes, where its name does not say that.
fn rule_title(scan: &Scan, id: RuleId) -> String {
    let (name, rules) = (rule_name(scan, id), scan.rules());
    let is_pattern = rules
        .pattern_rule(id)
        .is_some_and(|it| it.name.is_none() && it.span.is_some());
    match rules.action(id).lexeme {
        Lexeme::Token(terminal) if is_pattern => {
            format!("{} {name}", scan.grammar.mention(terminal))
        }
        _ => name,
    }
}

fn source(scan: &Scan, entry: &Entry) -> Option<String> {
    let by_layout = || entry.terminal().map(|_| "%indent".into());
    entry.rule.map(|it| rule_name(scan, it)).or_else(by_layout)
}

/// As [`HEADER`] names them.
pub fn row(scan: &Scan, entry: &Entry, places: &mut Places) -> [String; 5] {
    let token = match entry.lexeme {
        Ok(Lexeme::Token(id)) => scan.grammar.mention(id).into_owned(),
        Ok(Lexeme::Skip) => "(skipped)".into(),
        Ok(Lexeme::More) => "(more)".into(),
        Err(_) => "! error".into(),
    };
    [
        places.of(entry.span.start).to_string(),
        token,
        excerpt(scan, entry.span),
        source(scan, entry).unwrap_or_default(),
        printable(mode(scan, entry)).into_owned(),
    ]
}

pub fn json(scan: &Scan, entry: &Entry, places: &mut Places) -> Value {
    let Position { line, column } = places.of(entry.span.start);
    json!({
        "terminal": entry.terminal().map(|id| scan.grammar.name(id)),
        "text": &scan.text[entry.span.range()],
        "line": line,
        "column": column,
        "mode": mode(scan, entry),
        "rule": source(scan, entry),
    })
}

pub fn rival_json(scan: &Scan, entry: &Entry, rival: &Rival) -> Value {
    json!({
        "rule": rule_title(scan, rival.rule),
        "text": &scan.text[rival.span.range()],
        "reason": loss(scan, entry, rival),
    })
}

fn loss(scan: &Scan, entry: &Entry, rival: &Rival) -> String {
    let rules = scan.rules();
    let winner = entry
        .rule
        .map(|it| rule_title(scan, it))
        .unwrap_or_default();
    let is_literal = |id: RuleId| rules.pattern_rule(id).is_none();
    let is_written = |id: RuleId| rules.pattern_rule(id).is_some_and(|it| it.span.is_some());
    match rival.loss {
        Loss::Shorter => "it is shorter, and the longest match wins".into(),
        Loss::Later if entry.rule.is_some_and(is_literal) => {
            "it is as long, and a literal comes before a pattern".into()
        }
        Loss::Later if is_written(rival.rule) => {
            format!("it is as long, and {winner} is written first")
        }
        Loss::Later => format!("it is as long, and {winner} has priority"),
        Loss::Preempted => {
            "it is longer, but this scanner takes the first rule that matches".into()
        }
        Loss::EndOfText => format!("it is as long, but {winner} also matches the end of the input"),
        Loss::OtherMode(mode) => format!("it is a rule of mode {}", printable(&rules.modes[mode])),
        Loss::Barred => "its condition on what came before does not hold".into(),
        Loss::WrongSequel => "its condition on what follows does not hold".into(),
        Loss::Unfinished => match scan.text[rival.span.end as usize..].chars().next() {
            Some(next) => format!(
                "it got this far, but cannot go on with {}",
                quote(&next.to_string())
            ),
            None => "it got this far, but the input ends before it does".into(),
        },
    }
}

/// What became of an entry's text, and of the other rules there. `rivals` is `None` if the search
/// for them ran out.
pub fn why(scan: &Scan, entry: &Entry, rivals: Option<&[Rival]>) -> Prose {
    let matched = excerpt(
        scan,
        Span {
            start: entry.tried_at,
            ..entry.span
        },
    );
    let rule = entry.rule.map(|it| rule_title(scan, it));
    let has_modes = scan.rules().modes.len() > 1;
    let place = has_modes.then(|| format!(" in mode {}", printable(mode(scan, entry))));
    let place = place.unwrap_or_default();

    let mut prose = Prose::default();
    if let Some(error) = scan.error(entry) {
        prose.push(Tone::Bad, format!("Error{place}: {}.", error.message));
        if let Some(hint) = error.hint {
            prose.push(Tone::Dim, format!("Hint: {hint}."));
        }
        if entry.lexeme != Err(StrayCause::Unmatched) {
            return prose;
        }
    } else if let Some(rule) = rule {
        let outcome = match entry.lexeme {
            Ok(Lexeme::Token(id)) => format!("the parser gets {}", scan.grammar.mention(id)),
            Ok(Lexeme::More) => "that begins the next token".into(),
            _ => "that is skipped".into(),
        };
        prose.push(
            Tone::Good,
            format!("The rule {rule} matched {matched}{place}, and {outcome}."),
        );
    } else {
        prose.plain(
            "No rule matched this token: %indent makes it from the line ends and the indentation.",
        );
        return prose;
    }

    match rivals {
        None => prose.plain("It takes too long to try each of the other rules here."),
        Some([]) if entry.rule.is_some() => prose.plain("No other rule matches here."),
        Some([]) => prose.plain("No rule begins with this character."),
        Some(rivals) => {
            prose.heading(match entry.rule {
                Some(_) => "Other rules, and why they lost",
                None => "The rules that came nearest",
            });
            for rival in rivals.iter().take(MOST_RIVALS) {
                let (name, text) = (rule_title(scan, rival.rule), excerpt(scan, rival.span));
                prose.plain(format!("  {name} on {text}: {}.", loss(scan, entry, rival)));
            }
            if rivals.len() > MOST_RIVALS {
                let more = count(rivals.len() - MOST_RIVALS, "more rule");
                prose.push(Tone::Dim, format!("  … and {more}"));
            }
        }
    }
    prose
}
