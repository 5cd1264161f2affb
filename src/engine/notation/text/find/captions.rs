//! Lines that look like rules and are none: titles, lists of symbols, the start symbol, and the
//! answers to an exercise.

use rustc_hash::FxHashSet;

use super::lines::{CAPTIONS, Line, is_strong_arrow};
use crate::engine::notation::dialect::{Setting, Value};
use crate::engine::notation::draft::Draft;
use crate::engine::notation::report::Certainty;
use crate::engine::notation::text::reader::Reader;
use crate::engine::notation::text::rule::is_among;
use crate::engine::notation::token::{Kind, Token};

/// How the words for the start symbol begin, in lower case.
const START_WORDS: &str =
    "start axiom assiom inici initial iniz begin goal root 开始 起始 開始 начал аксиом";
const SET_WORDS: &str = "first follow primer primeir siguien seguin premier suivant";

fn begins_with_any(token: &Token, beginnings: &str) -> bool {
    let word = token.text.to_lowercase();
    token.kind == Kind::Word && beginnings.split(' ').any(|it| word.starts_with(it))
}

pub fn pass_over(line: &Line, reader: &mut Reader) {
    let message = format!(
        "{} is not a rule, and is passed over",
        reader.shown(line.span())
    );
    let hint = "a rule needs an arrow; a comment starts with #";
    let certainty = Certainty::sure_if(!reader.is_exact);
    (reader.report).guess(certainty, "ignored-text", line.span(), message, hint);
    reader.set_aside.push(line.span());
}

/// Takes such lines away. Among rules with another arrow, `id := e` may also continue a rule.
pub fn set_aside<'t>(lines: &mut Vec<Line<'_, 't>>, draft: &mut Draft<'t>, reader: &mut Reader) {
    let arrow = reader
        .dialect
        .marks(Setting::Arrow)
        .first()
        .cloned()
        .unwrap_or_default();
    let usual = lines
        .iter()
        .flat_map(|it| &it.head)
        .find(|it| it.arrow.is(&arrow));
    let (is_weak, kind) = usual.map_or((false, None), |it| {
        (!is_strong_arrow(&it.arrow), Some(it.name.kind))
    });
    let is_rule = |line: &Line| {
        let is_alike = |name: &Token| !is_weak || Some(name.kind) == kind;
        line.head.as_ref().is_some_and(|it| {
            kind.is_none()
                || it.arrow.is(&arrow)
                || is_strong_arrow(&it.arrow) && is_alike(&it.name)
        })
    };
    let is_usual = |line: &Line| {
        line.head
            .as_ref()
            .is_some_and(|it| kind.is_none() || it.arrow.is(&arrow))
    };
    let is_plain = |it: &Line| is_usual(it) && !is_list_in_braces(it) || it.starts_alternative();
    if arrow != ":" && lines.iter().all(is_plain) {
        return;
    }
    let mut rule_indent = usize::MAX;
    for at in 0..lines.len() {
        let (line, above) = (&lines[at], &lines[at.saturating_sub(1)]);
        let is_open = above.awaits_more()
            || above.head.is_none() && (is_rule(line) || !above.starts_alternative());
        if !is_usual(line) && line.indent > rule_indent && !line.follows_blank && is_open {
            lines[at].set_head(None);
        } else if line.head.is_some() {
            rule_indent = line.indent;
        }
    }
    if reader.is_exact || reader.is(Setting::Skip, Value::Never) {
        return;
    }
    set_answers_aside(lines, is_rule, reader);

    let Some(first_rule) = lines.iter().position(is_rule) else {
        return;
    };
    let mut names = Names::default();
    let mut is_in_rule = false;
    for line in lines.iter() {
        is_in_rule = is_rule(line)
            || is_in_rule && line.head.is_none() && (line.indent > 0 || line.starts_alternative());
        names.heads.extend(
            line.head
                .iter()
                .filter(|_| is_in_rule)
                .map(|it| it.name.text.to_string()),
        );
        names.used.extend(
            line.body
                .iter()
                .filter(|it| is_in_rule && it.is_name())
                .map(|it| &*it.text),
        );
    }
    let mut is_caption = vec![false; lines.len()];
    for (at, line) in lines.iter().enumerate() {
        let (is_above, next) = (at < first_rule, lines.get(at + 1));
        let is_bare_title = line.body.is_empty() && next.is_some_and(is_rule);
        if is_rule(line) {
            let is_title = is_bare_title && at == first_rule || names.is_remark(line);
            is_caption[at] =
                arrow == ":" && is_title && !names.is_used(&line.whole[0]) && names.heads.len() > 1;
        } else if let Some(start) = names.announced_start(line, is_above) {
            draft.start.get_or_insert_with(|| start.clone());
            is_caption[at] = true;
        } else {
            let goes_on = at > 0
                && is_caption[at - 1]
                && line.head.is_none()
                && line.indent > lines[at - 1].indent
                && !line.follows_blank;
            is_caption[at] =
                is_bare_title || goes_on && !line.has_bar() || names.is_caption(line, is_above);
        }
    }
    let (mut is_caption, mut follows_blank) = (is_caption.into_iter(), false);
    lines.retain_mut(|line| {
        let is_caption = is_caption.next() == Some(true);
        line.follows_blank |= follows_blank;
        follows_blank = is_caption && line.follows_blank;
        // What stands under it would be taken for the rest of the rule above.
        if is_caption
            && line
                .body
                .last()
                .is_some_and(|it| it.is_opener() || it.is(","))
        {
            line.set_head(None);
            return true;
        } else if is_caption {
            pass_over(line, reader);
        }
        !is_caption
    });
}

/// `a, b, c`.
fn is_list(tokens: &[Token]) -> bool {
    tokens.iter().skip(1).step_by(2).all(|it| it.is(","))
}

fn is_list_in_braces(line: &Line) -> bool {
    matches!(line.body, [open, inside @ .., close] if open.is("{") && close.is("}") && inside.len() % 2 == 1 && is_list(inside))
}

/// `FIRST(A) = { a }`; and `A -> { a }` for a rule that has been given, under a caption about such
/// sets or beside others of its kind.
fn set_answers_aside(lines: &mut Vec<Line>, is_rule: impl Fn(&Line) -> bool, reader: &mut Reader) {
    let mut defined = FxHashSet::default();
    let repeats = Vec::from_iter(lines.iter().map(|line| match &line.head {
        Some(head) if is_rule(line) => !defined.insert(head.name.text.clone()),
        head => defined.contains(&line.whole[0].text) && (head.is_some() || line.indent == 0),
    }));
    let is_set = Vec::from_iter(
        lines
            .iter()
            .zip(&repeats)
            .map(|(it, &repeats)| repeats && is_list_in_braces(it)),
    );

    let (mut at, mut is_under_caption) = (0, false);
    lines.retain(|line| {
        let is_apart = !is_rule(line)
            && !line.starts_alternative()
            && (line.indent == 0 || line.follows_blank);
        let is_set_word =
            |it: &Token| begins_with_any(it, SET_WORDS) && !defined.contains(&it.text);
        let is_caption = is_apart && line.whole.iter().any(is_set_word);
        let is_equation = matches!(line.whole, [_, open, _, close, mark, ..]
            if open.is_opener() && close.is_closer() && mark.is_any(&["=", ":", "＝"]));
        is_under_caption = is_caption || is_under_caption && (repeats[at] || is_equation);
        let has_set = line.body.first().is_some_and(Token::is_opener) || !is_rule(line);
        let is_answer = is_under_caption && (repeats[at] && has_set || is_equation)
            || is_set[at] && (is_set.get(at + 1) == Some(&true) || at > 0 && is_set[at - 1])
            || is_caption && repeats.get(at + 1) == Some(&true);
        at += 1;
        if is_answer {
            let message = "this line and its like are read as sets such as FIRST, and passed over";
            let hint =
                "make them comments with #; if they are rules, add the line %dialect skip=none";
            let certainty = Certainty::sure_if(!is_rule(line));
            (reader.report).guess(certainty, "ignored-text", line.span(), message, hint);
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
    fn is_remark(&self, line: &Line) -> bool {
        let is_notation = |it: &Token| it.is_bar() || it.kind == Kind::Quoted || self.is_head(it);
        let is_plain = !line.body.is_empty() && !line.body.iter().any(is_notation);
        is_plain
            && is_among(&line.whole[0].text, CAPTIONS)
            && !is_among(&line.whole[0].text, "start input")
    }

    /// `Start symbol: S`, `Axiom = S`, `G[S]:`, `G = (N, T, P, S)`, or just `S`.
    fn announced_start<'l, 't>(
        &self,
        line: &Line<'l, 't>,
        is_above: bool,
    ) -> Option<&'l Token<'t>> {
        let is_mark = |it: &Token| it.kind == Kind::Arrow && !is_strong_arrow(it);
        let is_ended = line.whole.last()?.is_any(&[";", ".", ",", ":", "："]);
        let name = match &line.whole[..line.whole.len() - usize::from(is_ended)] {
            [name] if is_above => name,
            [_, open, name, close] if is_above && open.is_opener() && close.is_closer() => name,
            [_, mark, open, tuple @ .., _]
                if is_above && is_mark(mark) && open.is_any(&["(", "<"]) =>
            {
                let mut depth = 0;
                let outer = tuple.iter().filter(|it| {
                    depth += i64::from(it.is("{")) - i64::from(it.is("}"));
                    // These letters name the other three parts, whatever else they name.
                    depth == 0
                        && self.is_head(it)
                        && !matches!(&*it.text, "N" | "V" | "T" | "P" | "R")
                });
                outer.last()?
            }
            [words @ .., mark, name]
                if !words.is_empty() && (is_mark(mark) || mark.text == "is") =>
            {
                let is_called_so = words.iter().any(|it| begins_with_any(it, START_WORDS));
                let is_symbol = |it: &Token| it.text != name.text && self.is_used(it);
                // As a rule, `Z = S` gives the same language.
                let is_letter = matches!(words, [it] if it.text.len() == 1 && it.text != name.text);
                Some(name).filter(|_| {
                    !is_letter && !words.iter().any(is_symbol) && (is_above || is_called_so)
                })?
            }
            _ => return None,
        };
        self.is_head(name).then_some(name)
    }

    /// `Terminals = a b c`, `S A B`, or `Title: words`.
    fn is_caption(&self, line: &Line, is_above: bool) -> bool {
        let (first, operands) = (
            &line.whole[0],
            line.body.iter().filter(|it| it.is_operand()),
        );
        let heads = operands.clone().filter(|it| self.is_head(it)).count();
        let is_uniform = [0, operands.clone().count(), self.heads.len()].contains(&heads);
        let Some(head) = &line.head else {
            // `S a b` has rather lost its arrow.
            let is_capital = |it: &Token| it.text.starts_with(char::is_uppercase);
            let is_like_rule = heads == 0
                && is_capital(first)
                && self.is_used(first)
                && !operands.clone().all(is_capital);
            let has_choice = line
                .whole
                .windows(2)
                .any(|it| it[0].is_bar() && it[1].is_name());
            return is_above
                && is_uniform
                && !is_like_rule
                && !has_choice
                && !line.whole.iter().any(is_strong_arrow);
        };
        let is_alias = first.text.len() == 1 && heads == 1 && line.body.len() == 1;
        let (is_used, is_defined) = (self.is_used(&head.name), self.is_head(&head.name));
        let is_bracketed = line.body.first().is_some_and(|it| it.is_any(&["{", "("]))
            && !line.has_bar()
            && line.body.iter().all(|it| it.kind != Kind::Quoted);
        let is_listing = is_uniform || is_bracketed || line.body.len() > 2 && is_list(line.body);
        match (is_used, is_defined) {
            _ if is_alias && self.heads.len() > 1 => false,
            (_, true) => is_above && (is_listing || is_strong_arrow(&head.arrow)),
            // `ASSIGN =`, in a table of tokens above the rules.
            (true, false) => is_above && (line.body.is_empty() || is_bracketed && is_uniform),
            (false, false) => {
                is_listing && (is_above || !line.has_bar()) || is_among(&first.text, CAPTIONS)
            }
        }
    }
}
