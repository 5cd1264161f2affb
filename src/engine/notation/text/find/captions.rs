//! Lines that look like rules and are none: titles, lists of symbols, the start symbol, and the
//! answers to an exercise.

use rustc_hash::FxHashSet;

use super::lines::{CAPTIONS, Line, is_strong_arrow};
use super::{Reader, Row, Setting, Token, Value};
use crate::engine::notation::draft::Draft;
use crate::engine::notation::text::rule::{is_among, spoken_words};

/// How the words for the start symbol begin, in lower case.
const START_WORDS: &str =
    "start axiom assiom inici initial iniz begin goal root 开始 起始 開始 начал аксиом";
const SET_WORDS: &str = "first follow primer primeir siguien seguin premier suivant";

fn begins_with_any(token: &Token, beginnings: &str) -> bool {
    let word = token.text.to_lowercase();
    token.is_word() && beginnings.split(' ').any(|it| word.starts_with(it))
}

/// Marks such lines. Among rules with another arrow, `id := e` may also continue a rule.
pub fn mark<'t>(lines: &mut [Line<'_, 't>], draft: &mut Draft<'t>, reader: &mut Reader) {
    let (arrows, text) = (reader.dialect.marks(Setting::Arrow).to_vec(), reader.text);
    let is_mark = |it: &Token| arrows.has(|mark| it.is(mark) || text[it.span.range()] == **mark);
    let is_usual = |line: &Line| line.has_arrow(is_mark);
    let first = lines.iter().find(|it| is_usual(it));
    let Some(usual) = first.and_then(|it| it.head.clone()) else {
        return;
    };
    let is_alike = |it: &Line| is_strong_arrow(&usual.arrow) || it.whole[0].kind == usual.name.kind;
    let is_rule = |it: &Line| is_usual(it) || it.has_arrow(is_strong_arrow) && is_alike(it);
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
    mark_answers(lines, is_rule, reader);

    let (names, first_rule) = (Names::of(lines, is_rule), lines.iter().position(is_rule));
    for at in 0..lines.len() {
        let (line, below, is_top) = (&lines[at], lines.get(at + 1), Some(at) < first_rule);
        let is_title = line.body.is_empty() && below.is_some_and(is_rule);
        let has_body = line.whole.len() == 1 && below.is_some_and(|it| it.indent > line.indent);
        let is_caption = if below.is_some_and(Line::starts_alternative) && line.head.is_some() {
            // Its alternatives would fall to the rule above.
            false
        } else if is_rule(line) {
            let is_spare = !names.is_used(&line.whole[0]) && names.heads.len() > 1;
            let is_remark = is_title && Some(at) == first_rule || names.is_remark(line, below);
            // A legend may have an arrow of its own: `if → a keyword`.
            let is_apart =
                !is_usual(line) && names.heads.len() > 8 && !line.body.has(|it| names.is_head(it));
            is_spare && (usual.arrow.is(":") && is_remark || is_apart)
        } else if let Some(start) = names.announced_start(line, is_top).filter(|_| !has_body) {
            draft.start.get_or_insert_with(|| start.clone());
            true
        } else {
            is_title || names.is_caption(line, is_top)
        };
        if is_caption {
            reader.pass_over(line.span());
            lines[at].set_aside();
        }
    }
}

/// `a, b, c`.
fn is_list(tokens: &[Token]) -> bool {
    tokens.iter().skip(1).step_by(2).all(|it| it.is(","))
}

/// `{ a, b, $ }` is all of the body.
fn is_set(line: &Line) -> bool {
    matches!(line.body, [open, members @ .., close] if open.is("{") && close.is("}") && is_list(members))
}

/// They start at `FIRST(A) = { a }`, at a caption about such sets, or where only `A -> { a }` is
/// left. They last until a name gets its first rule.
fn mark_answers(lines: &mut [Line], is_rule: impl Fn(&Line) -> bool, reader: &mut Reader) {
    let last_sets = lines.len() - lines.iter().rev().take_while(|it| is_set(it)).count();
    let (mut defined, mut is_answer) = (FxHashSet::default(), false);
    for at in 0..lines.len() {
        let (line, below) = (&lines[at], lines.get(at + 1));
        let is_new = is_rule(line) && defined.insert(&*line.whole[0].text);
        let is_set_word =
            |it: &Token| begins_with_any(it, SET_WORDS) && !defined.contains(&*it.text);
        let gives_set = |it: &Line| {
            defined.contains(&*it.whole[0].text) && (!is_rule(it) || it.body.has(Token::is_opener))
        };
        let is_caption = || match line.whole {
            [word, open, _, _, mark, ..] if open.is_opener() && mark.is_arrow() => {
                is_set_word(word)
            }
            _ if line.indent > 0 || line.has_bar() => false,
            words => below.is_some_and(gives_set) && words.has(is_set_word),
        };
        let starts = at >= last_sets && below.is_some() || !is_rule(line) && is_caption();
        is_answer = (is_answer || starts) && !is_new;
        if is_answer {
            let message = "this line and its like are read as sets such as FIRST, and passed over";
            let hint = "if they are rules, add the line %dialect skip=none";
            reader.state(!is_rule(line), "ignored-text", line.span(), message, hint);
            reader.set_aside.push(line.span());
            lines[at].set_aside();
        }
    }
}

/// What some rules define and use.
#[derive(Default)]
pub struct Names<'l> {
    pub heads: FxHashSet<String>,
    used: FxHashSet<&'l str>,
}

impl<'l> Names<'l> {
    pub fn of(lines: &[Line<'l, '_>], is_rule: impl Fn(&Line) -> bool) -> Self {
        let (mut names, mut is_in_rule) = (Self::default(), false);
        for line in lines {
            let continues = line.head.is_none() && (line.indent > 0 || line.starts_alternative());
            is_in_rule = is_rule(line) || is_in_rule && continues && !line.is_aside;
            if is_in_rule {
                names.heads.extend(line.name().map(str::to_owned));
                let bare = line.body.iter().filter(|it| !it.is_quoted());
                names.used.extend(bare.map(|it| &*it.text));
            }
        }
        names
    }

    pub fn is_head(&self, token: &Token) -> bool {
        token.is_name() && self.heads.contains(&*token.text)
    }

    pub fn is_used(&self, token: &Token) -> bool {
        self.used.contains(&*token.text)
    }

    pub fn is_symbol(&self, token: &Token) -> bool {
        token.is_name() && self.is_used(token) || self.is_head(token)
    }

    pub fn fresh_words(&self, tokens: &[Token]) -> usize {
        spoken_words(tokens, |it| self.is_symbol(it))
    }

    /// Its names are all heads, or none is.
    pub fn is_uniform(&self, tokens: &[Token]) -> bool {
        let heads = tokens.count(|it| self.is_head(it));
        heads == 0 || heads == tokens.count(Token::is_operand)
    }

    /// `Note: all of it is LL(1)`, or `Tokens:` above a list of them.
    fn is_remark(&self, Line { whole, body, .. }: &Line, below: Option<&Line>) -> bool {
        let below = below.filter(|_| body.is_empty());
        let body = below.map_or(*body, |it| it.whole);
        let has_notation =
            body.has(|it| it.is_bar() || self.is_head(it)) || body.has_only(Token::is_quoted);
        let is_plain = !body.is_empty() && !has_notation || whole[0].text == "TODO";
        is_plain && is_among(&whole[0].text, CAPTIONS) && !is_among(&whole[0].text, "start input")
    }

    /// `Start symbol: S`, `Axiom = S`, `G[S]:`, `G = (N, T, P, S)`, or just `S`.
    fn announced_start<'t>(&self, line: &Line<'l, 't>, is_top: bool) -> Option<&'l Token<'t>> {
        let is_mark = |it: &Token| it.is_arrow() && !is_strong_arrow(it) || it.text == "is";
        let end = line.whole.len() - usize::from(line.ends_with(&[";", ".", ",", ":", "："]));
        let name = match &line.whole[..end] {
            [name] if is_top => name,
            [_, open, name, close] if is_top && open.is_opener() && close.is_closer() => name,
            [_, mark, open, tuple @ .., _]
                if is_top && is_mark(mark) && open.is_any(&["(", "<"]) =>
            {
                // These letters name the other three parts, whatever else they name.
                let is_part = |it: &Token| matches!(&*it.text, "N" | "V" | "T" | "P" | "R");
                let parts = tuple.split(|it| it.is("}"));
                let mut outer = parts.flat_map(|it| it.iter().take_while(|it| !it.is("{")));
                outer.find(|it| self.is_head(it) && !is_part(it))?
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

    /// Of a line with another arrow: `Terminals = a b c`, or `Title: words`.
    fn is_caption(&self, line: &Line, is_top: bool) -> bool {
        let (Some(head), body) = (&line.head, line.body) else {
            return false;
        };
        let is_opened = matches!(body, [it, ..] if it.is_any(&["{", "("]));
        let is_bracketed = is_opened && !body.has(|it| it.is_bar() || it.is_quoted());
        let is_listing = self.is_uniform(body) || is_bracketed || body.len() > 2 && is_list(body);
        let is_alias = head.name.text.len() == 1 && matches!(body, [it] if self.is_head(it));
        let is_told = || body.has_only(|it| it.is("=")) || self.fresh_words(body) > 2;
        match (self.is_used(&head.name), self.is_head(&head.name)) {
            _ if is_alias && self.heads.len() > 1 => false,
            (_, true) => is_top && (is_listing || is_strong_arrow(&head.arrow)),
            // `EQ ==`, in a table of tokens above the rules, or a token told in words.
            (true, false) => is_top && (is_bracketed || is_told()),
            _ => is_listing && (is_top || !line.has_bar()) || is_among(&head.name.text, CAPTIONS),
        }
    }
}
