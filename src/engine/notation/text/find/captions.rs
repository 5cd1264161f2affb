//! Lines that look like rules and are none: titles, lists of symbols, the start symbol, and the
//! answers to an exercise.

use rustc_hash::FxHashSet;

use super::lines::{CAPTIONS, Line, is_strong_arrow};
use crate::engine::notation::dialect::{Setting, Value};
use crate::engine::notation::draft::Draft;
use crate::engine::notation::text::reader::Reader;
use crate::engine::notation::text::rule::{Row, is_among};
use crate::engine::notation::token::Token;

/// How the words for the start symbol begin, in lower case.
const START_WORDS: &str =
    "start axiom assiom inici initial iniz begin goal root 开始 起始 開始 начал аксиом";
const SET_WORDS: &str = "first follow primer primeir siguien seguin premier suivant";

fn begins_with_any(token: &Token, beginnings: &str) -> bool {
    let word = token.text.to_lowercase();
    token.is_word() && beginnings.split(' ').any(|it| word.starts_with(it))
}

pub fn pass_over(line: &Line, reader: &mut Reader) {
    let (span, text) = (line.span(), reader.shown(line.span()));
    let message = format!("{text} is not a rule, and is passed over");
    let hint = "a rule needs an arrow; a comment starts with #";
    reader.state(!reader.is_exact, "ignored-text", span, &message, hint);
    reader.set_aside.push(span);
}

/// Takes such lines away. Among rules with another arrow, `id := e` may also continue a rule.
pub fn set_aside<'t>(lines: &mut Vec<Line<'_, 't>>, draft: &mut Draft<'t>, reader: &mut Reader) {
    let arrows = reader.dialect.marks(Setting::Arrow).to_vec();
    let mut heads = lines.iter().flat_map(|it| &it.head);
    let usual = heads
        .find(|it| arrows.has(|mark| it.arrow.is(mark)))
        .cloned();
    let Some(usual) = usual else { return };
    let is_usual =
        |line: &Line| (line.head.as_slice()).has(|it| arrows.has(|mark| it.arrow.is(mark)));
    let is_alike = |name: &Token| is_strong_arrow(&usual.arrow) || name.kind == usual.name.kind;
    let is_strong = |line: &Line| {
        (line.head.as_slice()).has(|it| is_strong_arrow(&it.arrow) && is_alike(&it.name))
    };
    let is_rule = |line: &Line| is_usual(line) || is_strong(line);
    let is_plain = |it: &Line| is_usual(it) && !is_set(it) || it.starts_alternative();
    if !usual.arrow.is(":") && lines.has_only(is_plain) {
        return;
    }
    let mut margin = usize::MAX;
    for at in 0..lines.len() {
        let (line, above) = (&lines[at], &lines[at.saturating_sub(1)]);
        let is_open = above.head.is_none() && (is_rule(line) || !above.starts_alternative());
        let is_under = line.indent > margin && !line.follows_blank;
        if !is_usual(line) && is_under && (is_open || above.awaits_more()) {
            lines[at].set_head(None);
        } else if line.head.is_some() {
            margin = line.indent;
        }
    }
    if reader.is_exact || reader.is(Setting::Skip, Value::Never) {
        return;
    }
    set_answers_aside(lines, is_rule, reader);

    let (mut names, mut is_in_rule) = (Names::default(), false);
    for line in lines.iter() {
        let continues = line.head.is_none() && (line.indent > 0 || line.starts_alternative());
        is_in_rule = is_rule(line) || is_in_rule && continues;
        let head = line.head.iter().filter(|_| is_in_rule);
        names.heads.extend(head.map(|it| it.name.text.to_string()));
        let used = line.body.iter().filter(|it| is_in_rule && it.is_name());
        names.used.extend(used.map(|it| &*it.text));
    }
    let first_rule = lines.iter().position(is_rule).unwrap_or(0);
    let mut are_captions = Vec::new();
    for (at, line) in lines.iter().enumerate() {
        let is_bare_title = line.body.is_empty() && lines.get(at + 1).is_some_and(is_rule);
        are_captions.push(if is_rule(line) {
            let is_title = is_bare_title && at == first_rule || names.is_remark(line);
            let is_spare = !names.is_used(&line.whole[0]) && names.heads.len() > 1;
            usual.arrow.is(":") && is_title && is_spare
        } else if let Some(start) = names.announced_start(line, at < first_rule) {
            draft.start.get_or_insert_with(|| start.clone());
            true
        } else {
            let is_under = are_captions.last() == Some(&true) && line.indent > lines[at - 1].indent;
            let goes_on = is_under && line.head.is_none() && !line.follows_blank && !line.has_bar();
            // Its alternatives would fall to the rule above.
            let has_more =
                line.head.is_some() && lines.get(at + 1).is_some_and(Line::starts_alternative);
            is_bare_title || goes_on || !has_more && names.is_caption(line, at < first_rule)
        });
    }
    let (mut are_captions, mut follows_blank) = (are_captions.into_iter().enumerate(), false);
    lines.retain_mut(|line| {
        let (at, is_caption) = are_captions.next().unwrap_or_default();
        line.follows_blank |= follows_blank;
        follows_blank = is_caption && line.follows_blank;
        // What stands under it would be taken for the rest of the rule above.
        let stays = !is_caption
            || line.ends_with(&["(", "[", "{", ","]) && (at > first_rule || line.whole.len() > 2);
        match (is_caption, stays) {
            (true, true) => line.set_head(None),
            (true, false) => pass_over(line, reader),
            (false, _) => {}
        }
        stays
    });
}

/// `a, b, c`.
fn is_list(tokens: &[Token]) -> bool {
    tokens.iter().skip(1).step_by(2).all(|it| it.is(","))
}

/// `{ a, b, $ }` is all of the body.
fn is_set(line: &Line) -> bool {
    let is_braced = line.body.len() % 2 == 1 && line.body[0].is("{") && line.ends_with(&["}"]);
    is_braced && is_list(&line.body[1..line.body.len() - 1])
}

/// `FIRST(A) = { a }`; and `A -> { a }` for a rule that has been given, under a caption about such
/// sets or beside others of its kind.
fn set_answers_aside(lines: &mut Vec<Line>, is_rule: impl Fn(&Line) -> bool, reader: &mut Reader) {
    let mut defined = FxHashSet::default();
    let repeats = Vec::from_iter(lines.iter().map(|line| match &line.head {
        Some(head) if is_rule(line) => !defined.insert(head.name.text.clone()),
        head => defined.contains(&line.whole[0].text) && (head.is_some() || line.indent == 0),
    }));
    let are_sets = Vec::from_iter((0..lines.len()).map(|at| repeats[at] && is_set(&lines[at])));

    let (mut at, mut is_under_caption) = (0, false);
    lines.retain(|line| {
        let is_apart = !line.starts_alternative() && (line.indent == 0 || line.follows_blank);
        let is_set_word =
            |it: &Token| begins_with_any(it, SET_WORDS) && !defined.contains(&it.text);
        let is_equation = matches!(line.whole, [_, open, _, close, mark, ..]
            if open.is_opener() && close.is_closer() && mark.is_any(&["=", ":", "＝"]));
        let is_caption = (is_apart || is_equation && is_set_word(&line.whole[0]))
            && !is_rule(line)
            && line.whole.has(is_set_word);
        is_under_caption = is_caption || is_under_caption && (repeats[at] || is_equation);
        let has_set = line.body.first().is_some_and(Token::is_opener) || !is_rule(line);
        let is_answer = is_under_caption && (repeats[at] && has_set || is_equation)
            || are_sets[at] && (are_sets.get(at + 1) == Some(&true) || at > 0 && are_sets[at - 1])
            || is_caption && repeats.get(at + 1) == Some(&true);
        at += 1;
        if is_answer {
            let message = "this line and its like are read as sets such as FIRST, and passed over";
            let hint = "if they are rules, add the line %dialect skip=none";
            reader.state(!is_rule(line), "ignored-text", line.span(), message, hint);
            reader.set_aside.push(line.span());
        }
        !is_answer
    });
}

/// Of the lines that are surely rules.
#[derive(Default)]
struct Names<'l> {
    heads: FxHashSet<String>,
    used: FxHashSet<&'l str>,
}

impl Names<'_> {
    fn is_head(&self, token: &Token) -> bool {
        token.is_name() && self.heads.contains(&*token.text)
    }

    fn is_used(&self, token: &Token) -> bool {
        self.used.contains(&*token.text)
    }

    /// `Note: all of it is LL(1)`.
    fn is_remark(&self, Line { whole, body, .. }: &Line) -> bool {
        let has_notation = body.has(|it| it.is_bar() || it.is_quoted() || self.is_head(it));
        let is_plain = !body.is_empty() && !has_notation || whole[0].text == "TODO";
        is_plain && is_among(&whole[0].text, CAPTIONS) && !is_among(&whole[0].text, "start input")
    }

    /// `Start symbol: S`, `Axiom = S`, `G[S]:`, `G = (N, T, P, S)`, or just `S`.
    fn announced_start<'l, 't>(&self, line: &Line<'l, 't>, is_top: bool) -> Option<&'l Token<'t>> {
        let is_mark = |it: &Token| it.is_arrow() && !is_strong_arrow(it) || it.text == "is";
        let end = line.whole.len() - usize::from(line.ends_with(&[";", ".", ",", ":", "："]));
        let name = match &line.whole[..end] {
            [name] if is_top => name,
            [_, open, name, close] if is_top && open.is_opener() && close.is_closer() => name,
            [_, mark, open, tuple @ .., _]
                if is_top && is_mark(mark) && open.is_any(&["(", "<"]) =>
            {
                // These letters name the other three parts, whatever else they name.
                let (is_part, mut depth) = (|it: &str| ["N", "V", "T", "P", "R"].contains(&it), 0);
                let outer = tuple.iter().filter(|it| {
                    depth += i64::from(it.is("{")) - i64::from(it.is("}"));
                    depth == 0 && self.is_head(it) && !is_part(&it.text)
                });
                outer.last()?
            }
            [words @ .., mark, name] if !words.is_empty() && is_mark(mark) => {
                let is_called_so = is_top || words.has(|it| begins_with_any(it, START_WORDS));
                // As a rule, `Z = S` gives the same language.
                let is_letter = |it: &Token| words.len() == 1 && it.text.len() == 1;
                let is_symbol =
                    |it: &Token| it.text != name.text && (self.is_used(it) || is_letter(it));
                (is_called_so && !words.has(is_symbol)).then_some(name)?
            }
            _ => return None,
        };
        self.is_head(name).then_some(name)
    }

    /// `Terminals = a b c`, `S A B`, or `Title: words`.
    fn is_caption(&self, line: &Line, is_top: bool) -> bool {
        let (first, body) = (&line.whole[0], line.body);
        let heads = body.count(|it| self.is_head(it));
        let lists_all = heads == self.heads.len() && !line.has_bar();
        let is_uniform = lists_all || [0, body.count(Token::is_operand)].contains(&heads);
        let Some(head) = &line.head else {
            // `S a b` has rather lost its arrow.
            let has_terminal = heads == 0 && body.has(|it| it.is_operand() && !it.is_capital());
            let is_like_rule = has_terminal && first.is_capital() && self.is_used(first);
            let has_choice = body.windows(2).any(|it| it[0].is_bar() && it[1].is_name());
            let has_notation = is_like_rule || has_choice || body.has(is_strong_arrow);
            return is_top && is_uniform && !has_notation;
        };
        let is_alias = first.text.len() == 1 && heads == 1 && body.len() == 1;
        let is_opened = matches!(body, [it, ..] if it.is_any(&["{", "("]));
        let is_bracketed = is_opened && !body.has(|it| it.is_bar() || it.is_quoted());
        let is_listing = is_uniform || is_bracketed || body.len() > 2 && is_list(body);
        match (self.is_used(&head.name), self.is_head(&head.name)) {
            _ if is_alias && self.heads.len() > 1 => false,
            (_, true) => is_top && (is_listing || is_strong_arrow(&head.arrow)),
            // `ASSIGN =` or `EQ ==`, in a table of tokens above the rules.
            (true, false) => {
                is_top && (body.has_only(|it| it.glued && it.is("=")) || is_bracketed && is_uniform)
            }
            _ => is_listing && (is_top || !line.has_bar()) || is_among(&first.text, CAPTIONS),
        }
    }
}
