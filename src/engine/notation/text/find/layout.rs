//! Which lines belong to the rule above them, and whether the others are prose or slips.

use std::cell::LazyCell;

use rustc_hash::FxHashSet;

use super::captions::pass_over;
use super::lines::{self, CAPTIONS, Line, is_strong_arrow};
use crate::engine::grammar::Span;
use crate::engine::notation::dialect::{Setting, Value};
use crate::engine::notation::draft::Draft;
use crate::engine::notation::text::reader::Reader;
use crate::engine::notation::text::rule::is_among;
use crate::engine::notation::token::{Kind, Token};

/// Among fewer, a line with no arrow is more likely a slip than other text.
const LEAST_RULES: usize = 5;
const WORDS_IN_PROSE: usize = 3;
const WORDS_IN_A_SENTENCE: usize = 6;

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
        self.0.contains(&*token.text)
    }

    fn fresh_words(&self, tokens: &[Token]) -> usize {
        let words = tokens
            .iter()
            .filter(|it| it.kind == Kind::Word && it.text.len() > 1);
        words
            .filter(|it| {
                !self.is_symbol(it)
                    && it
                        .text
                        .contains(|c: char| c.is_alphabetic() && !c.is_uppercase())
            })
            .count()
    }

    fn is_prose(&self, line: &Line) -> bool {
        line.indent == 0 && !line.has_bar() && self.fresh_words(line.whole) >= WORDS_IN_PROSE
    }
}

pub fn blocks<'b, 'l, 't>(
    mut lines: &'b [Line<'l, 't>],
    draft: &mut Draft,
    reader: &mut Reader,
) -> Blocks<'b, 'l, 't> {
    let all = lines;
    let mentions = LazyCell::new(|| {
        let ruled = all
            .iter()
            .filter(|it| it.head.is_some() || it.starts_alternative());
        Mentions(ruled.flat_map(|it| it.whole).map(|it| &*it.text).collect())
    });
    if !reader.is_exact {
        lines = &lines[..appendix(lines, draft, reader).unwrap_or(lines.len())];
    }
    let blocks: Vec<_> = lines.chunk_by(|_, next| next.head.is_none()).collect();
    let ruled = || blocks.iter().filter(|it| it[0].head.is_some());
    let ends_rule =
        |(at, it): (usize, &Line)| it.is_terminated() && (at == 0 || !mentions.is_prose(it));
    let are_terminated = ruled().all(|it| it.iter().enumerate().any(ends_rule));
    let lists_alternatives = !are_terminated && ruled().all(|it| it[0].body.is_empty());
    let is_page = !reader.is(Setting::Document, Value::Plain);

    let mut rules = Vec::with_capacity(blocks.len());
    for block in &blocks {
        let continues = |pair: &&[Line]| {
            let (above, line) = (&pair[0], &pair[1]);
            let is_awaited = above.awaits_more()
                || above
                    .whole
                    .last()
                    .is_some_and(|it| it.is_opener() || it.is(","));
            let is_indented = line.indent > block[0].indent;
            let has_bad_arrow = matches!(line.whole, [name, it, ..] if name.is_name() && it.kind != Kind::Quoted && it.text.starts_with(['-', '=', ':', '>']));
            let is_wrapped = || {
                (above.is_full() || is_page || !line.whole[0].is_name())
                    && !above.is_terminated()
                    && !has_bad_arrow
                    && !line.whole.iter().any(is_strong_arrow)
            };
            line.starts_alternative()
                || are_terminated && !above.is_terminated()
                || is_indented
                    && (is_awaited || line.whole[0].kind == Kind::Angled && !above.is_terminated())
                || matches!(line.body, [only] if only.is_any(&[";", "."]))
                || !line.follows_blank
                    && (is_awaited
                        || is_indented
                        || (lists_alternatives || is_wrapped()) && !mentions.is_prose(line))
        };
        let own = block[0]
            .head
            .as_ref()
            .map_or(0, |_| 1 + block.windows(2).take_while(continues).count());
        rules.extend((own > 0).then_some(&block[..own]));

        // A passage that opens with a word which no rule has is a heading, an example or some code.
        let is_above = own == 0 && blocks.len() > 1;
        let mut is_other_text = false;
        for line in &block[own..] {
            let opens_passage = || {
                !line.whole[0].is_name()
                    || !mentions.is_symbol(&line.whole[0])
                    || mentions.fresh_words(line.whole) > 1
            };
            is_other_text |= (line.follows_blank || is_above)
                && blocks.len() >= LEAST_RULES
                && !line.starts_alternative()
                && opens_passage();
            stray(line, is_above, is_other_text, &mentions, reader);
        }
    }
    let lead_with_bars = lines.iter().any(Line::starts_alternative);
    Blocks {
        rules,
        are_terminated,
        lead_with_bars,
    }
}

/// Prose is passed over, and said to be. Anything that might be a broken rule is an error.
fn stray(
    line: &Line,
    is_above: bool,
    is_other_text: bool,
    mentions: &Mentions,
    reader: &mut Reader,
) {
    let (first, span, fresh) = (
        &line.whole[0],
        line.span(),
        mentions.fresh_words(line.whole),
    );
    // A colon is as usual in a title as in a rule.
    let is_own = |it: &Token| {
        !it.is(":")
            && lines::head(line.whole).is_none()
            && reader
                .dialect
                .marks(Setting::Arrow)
                .iter()
                .any(|mark| it.is(mark))
    };
    let arrow = line
        .whole
        .iter()
        .position(|it| is_strong_arrow(it) || is_own(it));
    let is_symbol = first.is_name() && mentions.is_symbol(first) || first.kind == Kind::Angled;
    let is_caption = is_among(&first.text, CAPTIONS) || lines::head(line.whole).is_some();
    let is_prose = mentions.is_prose(line)
        && (is_above || !is_symbol && !line.whole.iter().any(|it| it.is(";")));
    let has_notation = arrow.is_some() || line.has_bar() || line.starts_alternative();
    // The arrow of a broken rule follows a few words, of which the rules use one.
    let is_broken_rule = arrow.is_some_and(|at| {
        let head = &line.whole[..at];
        let is_known = head.iter().any(|it| it.is_name() && mentions.is_symbol(it));
        (is_known || is_strong_arrow(&line.whole[at]))
            && head.iter().any(Token::is_name)
            && mentions.fresh_words(head) < WORDS_IN_PROSE
    });
    let may_skip = reader.is(Setting::Skip, Value::Prose) && (!reader.is_exact || is_above);

    if may_skip && !has_notation && (is_caption || is_prose || is_above && !is_symbol) {
        pass_over(line, reader);
    } else if reader.is(Setting::Skip, Value::All) {
        reader.set_aside.push(span);
    } else if may_skip
        && !is_broken_rule
        && (is_other_text || fresh >= WORDS_IN_A_SENTENCE && (is_above || line.follows_blank))
    {
        let message = "this line and any like it are no rules, so they are passed over";
        let hint = "put -> after a head; if they are no rules, add the line %dialect skip=all";
        reader.report.doubt("ignored-text", span, message, hint);
        reader.set_aside.push(span);
    } else if line.starts_alternative() {
        let message = "there is no rule for this line to continue";
        (reader.report).error(
            "missing-head",
            first.span,
            message,
            "start with a name: S -> ...",
        );
    } else if let Some(at) = arrow {
        let head = Span {
            end: line.whole[at].span.start,
            ..span
        };
        let message = format!(
            "the head of a rule must be one name, not {}",
            reader.shown(head)
        );
        let hint = "a name with spaces is written <like this>; if this is no rule, add the line %dialect skip=all";
        reader.report.error("bad-head", head, message, hint);
    } else {
        let message = format!("expected an arrow after {}", reader.shown(first.span));
        let hint = "write a rule as S -> a b, and indent its further lines; if this is no rule, add the line %dialect skip=all";
        reader
            .report
            .error("missing-arrow", first.span, message, hint);
    }
}

/// Where the lines start that a course program reads after the rules: a sentence to parse, or lists
/// of the symbols.
fn appendix(lines: &[Line], draft: &mut Draft, reader: &mut Reader) -> Option<usize> {
    let is_notation = |it: &Token| it.is_bar() || it.kind == Kind::Arrow && !it.is("=");
    let last_rule = lines
        .iter()
        .rposition(|it| it.head.is_some() || it.whole.iter().any(is_notation))?;
    let is_apart = |&at: &usize| {
        lines[at].follows_blank && lines[at].indent == 0 && !lines[at - 1].awaits_more()
    };
    let (rules, rest) = lines.split_at((last_rule + 1..lines.len()).find(is_apart)?);

    let heads: FxHashSet<_> = rules
        .iter()
        .flat_map(|it| &it.head)
        .map(|it| &it.name.text)
        .collect();
    let used: FxHashSet<_> = rules
        .iter()
        .flat_map(|it| it.body)
        .map(|it| &it.text)
        .collect();
    let is_head = |it: &Token| heads.contains(&it.text);
    let are_terminals = |line: &Line| {
        line.whole
            .iter()
            .all(|it| !is_head(it) && used.contains(&it.text))
    };
    let lists = rest
        .iter()
        .filter(|it| it.whole.iter().all(is_head) || are_terminals(it));
    match rest {
        _ if rest.iter().any(Line::is_terminated) => return None,
        // `A b c` has rather lost its arrow, and a lone name is a rule being typed.
        [only]
            if only.whole.len() > 2
                && are_terminals(only)
                && !only.whole[0].text.starts_with(char::is_uppercase) =>
        {
            let message = format!(
                "{} has only terminals, so it is read as the input",
                reader.shown(only.span())
            );
            (reader.report).note(
                "ignored-text",
                only.span(),
                message,
                "a rule needs an arrow",
            );
            reader.set_aside.push(only.span());
            draft
                .input
                .get_or_insert(reader.text[only.span().range()].into());
        }
        [_, _, _, ..] if 10 * lists.count() >= 9 * rest.len() => {
            for line in rest {
                pass_over(line, reader);
            }
        }
        _ => return None,
    }
    Some(rules.len())
}
