//! The lines that belong to no rule: titles and passages are set aside, and slips are errors.

use super::captions::Names;
use super::lines::{CAPTIONS, Line, is_strong_arrow};
use super::{Kind, Reader, Row, Setting, Token, Value};
use crate::engine::grammar::Span;
use crate::engine::notation::draft::Draft;
use crate::engine::notation::text::rule::is_among;

/// Among fewer, a line with no arrow is more likely a slip than other text.
pub const LEAST_RULES: usize = 5;
/// Fewer in a row may all be slips.
const LINES_IN_A_PASSAGE: usize = 3;
const WORDS_IN_PROSE: usize = 3;
const WORDS_IN_A_SENTENCE: usize = 6;

/// Where a row of such lines stands.
#[derive(Clone, Copy)]
pub struct Surroundings {
    /// How many rules the text has.
    pub rules: usize,
    pub is_top: bool,
    pub is_last: bool,
    /// Each rule has a terminator.
    pub are_terminated: bool,
}

#[derive(PartialEq)]
enum Stray {
    Title,
    /// An example, a legend or some code.
    Passage,
    Slip,
}

pub fn is_prose(line: &Line, names: &Names) -> bool {
    line.indent == 0 && !line.has_bar() && names.fresh_words(line.whole) >= WORDS_IN_PROSE
}

/// Gives whether the lines end in a passage.
pub fn judge(
    lines: &[Line],
    around: Surroundings,
    mut is_in_passage: bool,
    names: &Names,
    reader: &mut Reader,
) -> bool {
    let is_long = around.is_last && lines.len() >= LINES_IN_A_PASSAGE;
    let is_appendix = is_long && lines[0].follows_blank && names.is_symbol(&lines[0].whole[0]);
    // A passage lasts until the next rule.
    let (mut caption, mut ends_in_passage) = (None, is_in_passage);
    for line in lines {
        let is_apart = line.follows_blank || around.is_top || caption.is_some();
        let is_apart = is_apart || around.are_terminated && !line.is_terminated();
        let may_open = is_apart && (around.rules >= LEAST_RULES || is_long);
        is_in_passage |= may_open && is_foreign(line, around, names);
        let is_under = caption.is_some_and(|it| line.indent > it) && !line.has_bar();
        if line.is_aside {
            caption = Some(line.indent);
        } else if is_under || (around.is_top || is_appendix) && lists_symbols(line, names) {
            report(line, Stray::Title, around.is_top, reader);
        } else {
            let stray = kind_of_stray(line, around.is_top, is_in_passage, names, reader);
            ends_in_passage |= stray == Stray::Passage;
            report(line, stray, around.is_top, reader);
        }
    }
    ends_in_passage
}

/// It opens with a word that no rule has, or has several such words.
fn is_foreign(line @ Line { whole, .. }: &Line, around: Surroundings, names: &Names) -> bool {
    let strangers = whole.count(|it| it.is_word() && it.text.len() > 1 && !names.is_symbol(it));
    if line.starts_alternative() {
        return around.is_top && !whole.has(|it| names.is_head(it));
    }
    !names.is_symbol(&whole[0])
        || names.fresh_words(whole) > 1
        || strangers > if around.is_top { 0 } else { 2 }
}

/// `S A B` or `a b c`; but `S a b` has rather lost its arrow.
fn lists_symbols(Line { whole, .. }: &Line, names: &Names) -> bool {
    let has_terminal = whole.has(|it| it.is_operand() && !it.is_capital() && !names.is_head(it));
    let is_like_rule = has_terminal && whole[0].is_capital() && names.is_symbol(&whole[0]);
    let has_choice = whole.windows(2).any(|it| it[0].is_bar() && it[1].is_name());
    names.is_uniform(whole) && !is_like_rule && !has_choice && !whole.has(is_strong_arrow)
}

fn arrow_place(line: &Line, reader: &Reader) -> Option<usize> {
    // A colon is as usual in a title as in a rule.
    let is_own = |it: &Token| !it.is(":") && reader.has_mark(Setting::Arrow, it);
    (line.whole.iter()).position(|it| is_strong_arrow(it) || is_own(it))
}

fn kind_of_stray(
    line: &Line,
    is_top: bool,
    is_in_passage: bool,
    names: &Names,
    reader: &Reader,
) -> Stray {
    let (whole, first, arrow) = (line.whole, &line.whole[0], arrow_place(line, reader));
    let is_symbol = names.is_symbol(first) || first.kind == Kind::Angled;
    let is_prose = is_prose(line, names) && (is_top || !is_symbol && !whole.has(|it| it.is(";")));
    let is_title = is_among(&first.text, CAPTIONS) || is_top && !is_symbol;
    let has_notation = arrow.is_some() || line.has_bar() || line.starts_alternative();
    // The arrow of a broken rule follows a few words, of which the rules use one.
    let head = &whole[..arrow.unwrap_or(0)];
    let is_usual = arrow.is_some_and(|at| reader.has_mark(Setting::Arrow, &whole[at]));
    let has_heads =
        is_usual && is_strong_arrow(&whole[head.len()]) && line.whole.has(|it| names.is_head(it));
    let is_known = is_usual && head.has(|it| names.is_symbol(it)) || has_heads;
    let is_broken_rule = is_known && names.fresh_words(head) < WORDS_IN_PROSE;
    let is_sentence =
        names.fresh_words(whole) >= WORDS_IN_A_SENTENCE && (is_top || line.follows_blank);
    if !has_notation && (is_title || is_prose) {
        Stray::Title
    } else if (is_in_passage || is_sentence) && !is_broken_rule {
        Stray::Passage
    } else {
        Stray::Slip
    }
}

fn report(line: &Line, stray: Stray, is_top: bool, reader: &mut Reader) {
    let (first, span) = (line.whole[0].span, line.span());
    let may_skip = reader.is(Setting::Skip, Value::Prose) && (!reader.is_exact || is_top);
    let (code, span, message, advice) = if may_skip && stray == Stray::Title {
        reader.weigh(1.0);
        return reader.pass_over(span);
    } else if reader.skips_all() {
        return reader.set_aside.push(span);
    } else if may_skip && stray == Stray::Passage {
        let message = "this line and any like it are no rules, so they are passed over";
        let hint = "put -> after a head; if they are no rules, add the line %dialect skip=all";
        reader.doubt("ignored-text", span, message, hint);
        reader.weigh(2.0);
        return reader.set_aside.push(span);
    } else if line.starts_alternative() {
        let message = "there is no rule for this line to continue".into();
        ("missing-head", first, message, "write its head")
    } else if let Some(end) = arrow_place(line, reader).map(|at| line.whole[at].span.start) {
        let head = Span { end, ..span };
        let (words, advice) = (reader.shown(head), "a name with spaces is <like this>");
        let message = format!("the head of a rule must be one name, not {words}");
        ("bad-head", head, message, advice)
    } else {
        let message = format!("expected an arrow after {}", reader.shown(first));
        let advice = "write a rule as S -> a b, and start a further alternative with |";
        ("missing-arrow", first, message, advice)
    };
    let hint = format!("{advice}; if this is no rule, add the line %dialect skip=all");
    reader.report.error(code, span, message, &hint);
}

/// A course program reads a sentence to parse after the rules. `A b c` has rather lost its arrow.
pub fn take_input(rest: &[Line], names: &Names, draft: &mut Draft, reader: &mut Reader) -> bool {
    let [line @ Line { whole, .. }] = rest else {
        return false;
    };
    let is_terminal = |it: &Token| names.is_used(it) && !names.is_head(it) && !it.is_bar();
    let is_apart = line.follows_blank && !line.is_aside && !reader.is_exact;
    let is_input =
        is_apart && whole.len() > 2 && whole.has_only(is_terminal) && !whole[0].is_capital();
    if is_input {
        let (span, hint) = (line.span(), "a rule needs an arrow");
        let words = reader.shown(span);
        let message = format!("{words} has only terminals, so it is read as the input");
        reader.state(true, "ignored-text", span, &message, hint);
        reader.set_aside.push(span);
        draft.input.get_or_insert(reader.text[span.range()].into());
    }
    is_input
}
