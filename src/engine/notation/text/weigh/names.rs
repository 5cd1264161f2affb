//! How names are written: `<expr>` against `list<T>`, `[expr]`, `<(>` for a terminal, and `E'`.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::{Bits, Kind, Reader, Row, Rule, Setting, Survey, Token, Value, when};
use crate::engine::notation::lexer::Lexed;
use crate::engine::notation::text::find::lines;
use crate::engine::notation::text::read::names::{is_padded, mark_in_angles, touches_word};
use crate::engine::notation::text::rule::{places, tokens};

/// Heads have square brackets, or else are never used without them.
pub fn square(lexed: &Lexed, reader: &mut Reader) {
    let (all, rows) = (&lexed.tokens, lexed.rows());
    let Some(first) = all.iter().find(|it| it.is("[")) else {
        return;
    };
    if reader.is(Setting::Square, Value::Name) {
        return reader.weigh(5.0);
    }
    let bracketed = rows.clone().filter_map(lines::square_head).count();
    let heads = FxHashSet::from_iter(rows.filter_map(lines::head).map(|it| it.name.text));
    let is_use =
        |it: &&[Token]| it[0].is_name() && heads.contains(&it[0].text) && !it[1].is_arrow();
    let uses = Vec::from_iter(all.windows(2).filter(is_use));
    let is_always = uses.len() > 2 && heads.len() > 1 && uses.has_only(|it| it[1].is("]"));
    if is_always || bracketed > 0 {
        let bits = 6 * bracketed + 2 * uses.len() * usize::from(is_always);
        reader.offer(bits as Bits, Setting::Square, Value::Name, first.span);
    }
}

/// `expr'+'term`, in a grammar where no rule has a primed name.
pub fn apostrophe(rules: &[Rule], reader: &mut Reader) {
    const LONGEST_LITERAL: usize = 12;
    let is_primed = |it: &Token| it.is_word() && it.text.ends_with('\'');
    if rules.has(|it| is_primed(&it.head)) {
        return;
    }
    for Token { span, .. } in tokens(rules).filter(|it| is_primed(it)) {
        let after = reader.text[span.end as usize..].chars();
        let is_end = |&c: &char| c.is_whitespace() || c == '\'';
        if after.take(LONGEST_LITERAL).find(is_end) == Some('\'') {
            reader.offer(5.0, Setting::Apostrophe, Value::Quotes, *span);
        }
    }
}

/// Where no head has angle brackets, those in the bodies may be the language's own.
pub fn angle(rules: &[Rule], survey: &Survey, reader: &mut Reader) {
    if !survey.has_angles || rules.has(|it| it.head.kind == Kind::Angled) {
        return;
    }
    let places = || places(rules).map(|(it, at)| (&it.body, at));
    let mark = |rest: &[Token]| Some((mark_in_angles(rest)?.0, rest[0].span));
    let marks = Vec::from_iter(places().filter_map(|(row, at)| mark(&row[at..])));
    let (value, text) = (reader.dialect[Setting::Angle].clone(), reader.text);
    if let Some((_, span)) = marks.iter().unique_by(|it| &it.0).nth(2) {
        let bits = when(value != Value::Quotes, 4.0 * marks.len() as Bits);
        reader.offer(bits, Setting::Angle, Value::Quotes, *span);
    }
    let is_name = |it: &Token| it.kind == Kind::Angled && !is_padded(it, text);
    for (row, at) in places().filter(|&(row, at)| is_name(&row[at])) {
        let (bits, other) = match (touches_word(row, at), &value) {
            (true, Value::Name) => (2.0, Value::Mixed),
            (false, Value::Terminal) => (3.5, Value::Name),
            (false, Value::Name) => (0.0, Value::Terminal),
            _ => (0.0, Value::Name),
        };
        reader.offer(bits, Setting::Angle, other, row[at].span);
    }
}
