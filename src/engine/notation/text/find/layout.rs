//! Which lines belong to the rule above them, and whether the others are prose or slips.

use std::cell::LazyCell;

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::captions::pass_over;
use super::lines::{self, CAPTIONS, Line, is_strong_arrow};
use crate::engine::grammar::Span;
use crate::engine::notation::dialect::{Setting, Value};
use crate::engine::notation::draft::Draft;
use crate::engine::notation::report::shown;
use crate::engine::notation::text::reader::Reader;
use crate::engine::notation::text::rule::{Row, is_among};
use crate::engine::notation::token::{Kind, Token};

/// Among fewer, a line with no arrow is more likely a slip than other text.
const LEAST_RULES: usize = 5;
const WORDS_IN_PROSE: usize = 3;
const WORDS_IN_A_SENTENCE: usize = 6;

#[derive(Default)]
pub struct Blocks<'b, 'l, 't> {
    /// The lines of each rule.
    pub rules: Vec<&'b [Line<'l, 't>]>,
    pub are_terminated: bool,
    /// An author who starts alternatives with a bar would put one on any line that starts one.
    pub lead_with_bars: bool,
}

/// The words of the lines that start a rule or an alternative.
struct Mentions<'l>(FxHashSet<&'l str>);

impl Mentions<'_> {
    fn is_symbol(&self, token: &Token) -> bool {
        token.is_name() && self.0.contains(&*token.text)
    }

    fn fresh_words(&self, tokens: &[Token]) -> usize {
        let is_small = |c: char| c.is_alphabetic() && !c.is_uppercase();
        let is_word = |it: &Token| it.is_word() && it.text.len() > 1 && it.text.contains(is_small);
        tokens.count(|it| is_word(it) && !self.is_symbol(it))
    }

    fn is_prose(&self, line: &Line) -> bool {
        line.indent == 0 && !line.has_bar() && self.fresh_words(line.whole) >= WORDS_IN_PROSE
    }
}

pub fn blocks<'b, 'l, 't>(
    all: &'b [Line<'l, 't>],
    draft: &mut Draft,
    reader: &mut Reader,
) -> Blocks<'b, 'l, 't> {
    let ruled = (all.iter()).filter(|it| it.head.is_some() || it.starts_alternative());
    let words = ruled.flat_map(|it| it.whole).map(|it| &*it.text);
    let mentions = LazyCell::new(|| Mentions(words.collect()));
    let lines = &all[..appendix(all, draft, reader).unwrap_or(all.len())];
    let blocks: Vec<_> = lines.chunk_by(|_, next| next.head.is_none()).collect();
    let is_end = |it: &Line| it.is_terminated() && (it.head.is_some() || !mentions.is_prose(it));
    let mut found = Blocks::default();
    found.lead_with_bars |= lines.has(Line::starts_alternative);
    found.are_terminated |= blocks.has_only(|it| it[0].head.is_none() || it.has(is_end));
    let are_lists = !found.are_terminated
        && blocks.has_only(|it| it[0].head.is_none() || it[0].body.is_empty());
    // Where no name has a second rule, a line that starts with another rule's name is no new rule.
    let heads = lines.iter().flat_map(|it| &it.head).map(|it| &it.name.text);
    let heads = LazyCell::new(|| heads.counts());
    let has_one_rule = |name: &Token| {
        heads.len() > LEAST_RULES
            && heads.contains_key(&name.text)
            && heads.values().all(|&it| it == 1)
    };
    let is_page = !reader.is(Setting::Document, Value::Plain);

    for block in &blocks {
        let continues = |pair: &&[Line]| {
            let (above, line, first) = (&pair[0], &pair[1], &pair[1].whole[0]);
            let is_awaited = above.awaits_more() || above.ends_with(&["(", "[", "{", ","]);
            let (is_indented, is_open) = (line.indent > block[0].indent, !above.is_terminated());
            let is_like_arrow =
                |it: &Token| it.is_mark() && it.text.starts_with(['-', '=', ':', '>']);
            let has_bad_arrow = first.is_name() && line.whole.get(1).is_some_and(is_like_arrow);
            let is_other_head = || first.text != block[0].whole[0].text && has_one_rule(first);
            let may_wrap =
                is_open && (above.is_full() || is_page || !first.is_name() || is_other_head());
            let is_wrapped = may_wrap && !has_bad_arrow && !line.whole.has(is_strong_arrow);
            let is_rest = || (are_lists || is_wrapped) && !mentions.is_prose(line);
            line.starts_alternative()
                || is_open && (found.are_terminated || is_indented && first.kind == Kind::Angled)
                || is_awaited && is_indented
                || line.whole.len() == 1 && line.is_terminated()
                || !line.follows_blank && (is_awaited || is_indented || is_rest())
        };
        let length = |_| 1 + block.windows(2).take_while(continues).count();
        let own = block[0].head.as_ref().map_or(0, length);
        found.rules.extend((own > 0).then_some(&block[..own]));

        // A passage that opens with a word which no rule has is a heading, an example or some code.
        let (is_top, mut is_other) = (own == 0 && blocks.len() > 1, false);
        for line in &block[own..] {
            let is_foreign =
                !mentions.is_symbol(&line.whole[0]) || mentions.fresh_words(line.whole) > 1;
            let opens_passage = (line.follows_blank || is_top) && !line.starts_alternative();
            is_other |= opens_passage && is_foreign && blocks.len() >= LEAST_RULES;
            stray(line, is_top, is_other, &mentions, reader);
        }
    }
    found
}

/// Prose is passed over, and said to be. Anything that might be a broken rule is an error.
fn stray(line: &Line, is_top: bool, is_other: bool, mentions: &Mentions, reader: &mut Reader) {
    let (whole, first, span) = (line.whole, &line.whole[0], line.span());
    let (arrows, has_head) = (
        reader.dialect.marks(Setting::Arrow),
        lines::head(whole).is_some(),
    );
    // A colon is as usual in a title as in a rule.
    let is_own = |it: &Token| !it.is(":") && !has_head && arrows.has(|mark| it.is(mark));
    let arrow = whole
        .iter()
        .position(|it| is_strong_arrow(it) || is_own(it));
    let is_symbol = mentions.is_symbol(first) || first.kind == Kind::Angled;
    let is_prose = mentions.is_prose(line) && (is_top || !is_symbol && !whole.has(|it| it.is(";")));
    let is_title = is_among(&first.text, CAPTIONS) || has_head || is_top && !is_symbol;
    let has_notation = arrow.is_some() || line.has_bar() || line.starts_alternative();
    // The arrow of a broken rule follows a few words, of which the rules use one.
    let head = &whole[..arrow.unwrap_or(0)];
    let is_known =
        head.has(|it| mentions.is_symbol(it) || it.is_name() && whole.has(is_strong_arrow));
    let is_broken_rule = is_known && mentions.fresh_words(head) < WORDS_IN_PROSE;
    let is_sentence = mentions.fresh_words(whole) >= WORDS_IN_A_SENTENCE;
    let is_text = is_other || is_sentence && (is_top || line.follows_blank);
    let may_skip = reader.is(Setting::Skip, Value::Prose) && (!reader.is_exact || is_top);

    let mut error = |code, span, message: &str, advice| {
        let hint = format!("{advice}; if this is no rule, add the line %dialect skip=all");
        reader.report.error(code, span, message, &hint);
    };
    let shown = |span: Span| shown(reader.text[span.range()].trim());
    if may_skip && !has_notation && (is_title || is_prose) {
        pass_over(line, reader);
    } else if reader.dialect[Setting::Skip] == Value::All {
        reader.set_aside.push(span);
    } else if may_skip && is_text && !is_broken_rule {
        let message = "this line and any like it are no rules, so they are passed over";
        let hint = "put -> after a head; if they are no rules, add the line %dialect skip=all";
        reader.doubt("ignored-text", span, message, hint);
        reader.set_aside.push(span);
    } else if line.starts_alternative() {
        let message = "there is no rule for this line to continue";
        error("missing-head", first.span, message, "write its head");
    } else if let Some(end) = arrow.map(|at| whole[at].span.start) {
        let (head, advice) = (Span { end, ..span }, "a name with spaces is <like this>");
        let message = format!("the head of a rule must be one name, not {}", shown(head));
        error("bad-head", head, &message, advice);
    } else {
        let message = format!("expected an arrow after {}", shown(first.span));
        let advice = "write a rule as S -> a b, and start a further alternative with |";
        error("missing-arrow", first.span, &message, advice);
    }
}

/// Where the lines start that a course program reads after the rules: a sentence to parse, or lists
/// of the symbols.
fn appendix(lines: &[Line], draft: &mut Draft, reader: &mut Reader) -> Option<usize> {
    let is_notation = |it: &Token| it.is_bar() || it.is_arrow() && !it.is("=");
    let is_ruled = |it: &Line| it.head.is_some() || it.whole.has(is_notation);
    let last_rule = lines.iter().rposition(is_ruled)?;
    let is_apart = |it: &[Line]| it[1].follows_blank && it[1].indent == 0 && !it[0].awaits_more();
    let (rules, rest) =
        lines.split_at(last_rule + 1 + lines[last_rule..].windows(2).position(is_apart)?);
    (!reader.is_exact && !rest.has(Line::is_terminated)).then_some(())?;

    let heads = FxHashSet::from_iter(rules.iter().flat_map(|it| &it.head).map(|it| &it.name.text));
    let used = FxHashSet::from_iter(rules.iter().flat_map(|it| it.body).map(|it| &it.text));
    let is_head = |it: &Token| heads.contains(&it.text);
    let is_terminal = |it: &Token| !is_head(it) && used.contains(&it.text);
    let lists = rest.count(|it| it.whole.has_only(is_head) || it.whole.has_only(is_terminal));
    // `A b c` has rather lost its arrow, and a lone name is a rule being typed.
    let (first, span) = (rest[0].whole, rest[0].span());
    if rest.len() == 1 && first.len() > 2 && first.has_only(is_terminal) && !first[0].is_capital() {
        let message = format!(
            "{} has only terminals, so it is read as the input",
            reader.shown(span)
        );
        reader.state(
            true,
            "ignored-text",
            span,
            &message,
            "a rule needs an arrow",
        );
        reader.set_aside.push(span);
        draft.input.get_or_insert(reader.text[span.range()].into());
        return Some(rules.len());
    }
    (rest.len() > 2 && 10 * lists >= 9 * rest.len()).then_some(())?;
    for line in rest {
        pass_over(line, reader);
    }
    Some(rules.len())
}
