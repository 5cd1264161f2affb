//! What stands around the rules of an exercise and is made of the same symbols: the lists of
//! terminals and nonterminals, the start symbol, and the answers.

use rustc_hash::FxHashSet;

use super::heads;
use super::rows::Row;
use crate::engine::notation::report::{Report, shown};
use crate::engine::notation::token::{Kind, Token};

/// How the words for the start symbol begin, in lower case.
const START_WORDS: &str =
    "start axiom assiom inici initial iniz begin goal root 开始 起始 開始 начал аксиом";
const SET_WORDS: &str = "first follow primer primeir siguien seguin premier suivant";

fn begins_with_any(token: &Token, beginnings: &str) -> bool {
    let word = token.text.to_lowercase();
    token.kind == Kind::Word && beginnings.split(' ').any(|it| word.starts_with(it))
}

/// Takes such lines out of the rows. Gives the start symbol, if one of them names it.
pub fn remove<'t>(
    text: &str,
    rows: &mut Vec<Row<'_, 't>>,
    report: &mut Report,
) -> Option<Token<'t>> {
    let weak_arrow = weak_arrow(rows);
    let is_usual = |arrow: &Token| match &weak_arrow {
        Some(usual) => arrow.text == *usual,
        None => heads::is_strong_arrow(arrow),
    };
    let is_rule = |row: &Row| row.head.as_ref().is_some_and(|it| is_usual(&it.arrow));
    if rows.iter().all(|it| is_rule(it) || it.starts_alternative()) && !rows.iter().any(is_set) {
        return None;
    }
    remove_answers(rows, is_rule, report);

    let rules = || rows.iter().filter(|it| is_rule(it));
    let bodies = rows
        .iter()
        .filter(|it| is_rule(it) || it.starts_alternative());
    let symbols = Symbols {
        heads: (rules().filter_map(|it| Some(it.head.as_ref()?.name.text.to_string()))).collect(),
        used: (bodies
            .flat_map(|it| it.tokens)
            .map(|it| it.text.to_string()))
        .collect(),
    };
    let first_rule = rows.iter().position(is_rule)?;

    let (mut start, mut at) = (None, 0);
    let is_bare_title: Vec<_> = rows
        .windows(2)
        .map(|it| it[0].tokens.is_empty() && is_rule(&it[1]))
        .collect();
    rows.retain(|row| {
        at += 1;
        if is_rule(row) {
            return true;
        }
        let is_above = at <= first_rule;
        let named = symbols.announced_start(row, is_above);
        // What stands under it would be taken for the rest of the rule above.
        let opens_block = row.whole.last().is_some_and(Token::is_opener) && !is_above;
        let is_caption = named.is_some()
            || is_bare_title.get(at - 1) == Some(&true)
            || symbols.is_list(row, is_above) && !opens_block;
        if is_caption {
            pass_over(text, row, report);
        }
        start = start.take().or(named.cloned());
        !is_caption
    });
    start
}

pub fn pass_over(text: &str, row: &Row, report: &mut Report) {
    let span = row.span();
    report.withdraw("unclosed-quote", span);
    let line = shown(&text[span.range()]);
    let message = format!("{line} is not a rule, and is passed over");
    let hint = "a rule needs an arrow; a comment starts with #";
    report.note("ignored-text", span, message, hint);
}

/// The arrow that most rules have, if none has one that is nothing but an arrow.
fn weak_arrow(rows: &[Row]) -> Option<String> {
    let heads = || {
        rows.iter()
            .filter_map(|it| Some((it.indent, &it.head.as_ref()?.arrow)))
    };
    if heads().any(|(_, arrow)| heads::is_strong_arrow(arrow)) {
        return None;
    }
    let least_indent = heads().map(|(indent, _)| indent).min()?;
    let outermost = || heads().filter(|&(indent, _)| indent == least_indent);
    let (_, usual) = outermost().nth(outermost().count() / 2)?;
    Some(usual.text.to_string())
}

/// `{ a, b, $ }` is all of the body.
fn is_set(row: &Row) -> bool {
    let [open, inside @ .., close] = row.tokens else {
        return false;
    };
    let is_comma_at = |(at, it): (usize, &Token)| at % 2 == 0 || it.is(",");
    open.is("{")
        && close.is("}")
        && inside.len() % 2 == 1
        && inside.iter().enumerate().all(is_comma_at)
}

/// `FIRST(A) = { a }`; and `A -> { a }` for a rule that has been given, under a caption about such
/// sets or beside others of its kind.
fn remove_answers(rows: &mut Vec<Row>, is_rule: impl Fn(&Row) -> bool, report: &mut Report) {
    let mut defined = FxHashSet::default();
    let repeats: Vec<bool> = (rows.iter())
        .map(|row| match &row.head {
            Some(head) if is_rule(row) => !defined.insert(head.name.text.clone()),
            Some(head) => defined.contains(&head.name.text),
            None => defined.contains(&row.whole[0].text) && row.indent == 0,
        })
        .collect();
    let is_repeated_set = |at: usize| repeats.get(at) == Some(&true) && is_set(&rows[at]);

    let (mut is_answer, mut is_under_caption) = (Vec::new(), false);
    for (at, row) in rows.iter().enumerate() {
        let is_apart = !is_rule(row) && (row.indent == 0 || row.follows_blank);
        let is_set_word =
            |it: &Token| begins_with_any(it, SET_WORDS) && !defined.contains(&it.text);
        let is_caption = is_apart && !row.starts_alternative() && row.whole.iter().any(is_set_word);
        let is_equation = matches!(row.whole, [_, open, _, close, mark, ..]
            if open.is_opener() && close.is_closer() && mark.is_any(&["=", ":", "＝"]));
        let is_in_row_of_sets =
            is_repeated_set(at) && (is_repeated_set(at + 1) || at > 0 && is_repeated_set(at - 1));

        is_under_caption = is_caption || is_under_caption && (repeats[at] || is_equation);
        let has_set = row.tokens.first().is_some_and(Token::is_opener) || !is_rule(row);
        let is_listed = is_under_caption && (repeats[at] && has_set || is_equation);
        let is_title = is_caption && repeats.get(at + 1) == Some(&true);
        is_answer.push(is_listed || is_in_row_of_sets || is_title);
    }

    let mut is_answer = is_answer.into_iter();
    rows.retain(|row| {
        if is_answer.next() == Some(false) {
            return true;
        }
        report.withdraw("unclosed-quote", row.span());
        let message = "this line and its like are read as sets such as FIRST, and passed over";
        let hint = "make them comments with #; if they are rules, quote their braces";
        if is_rule(row) {
            report.doubt("ignored-text", row.span(), message, hint);
        } else {
            report.note("ignored-text", row.span(), message, hint);
        }
        false
    });
}

struct Symbols {
    heads: FxHashSet<String>,
    used: FxHashSet<String>,
}

impl Symbols {
    fn is_head(&self, token: &Token) -> bool {
        token.is_name() && self.heads.contains(&*token.text)
    }

    /// `Start symbol: S`, `Axiom = S`, `G[S]:`, `G = (N, T, P, S)`, or just `S`.
    fn announced_start<'l, 't>(&self, row: &Row<'l, 't>, is_above: bool) -> Option<&'l Token<'t>> {
        let is_mark = |it: &Token| it.kind == Kind::Arrow && !heads::is_strong_arrow(it);
        let line = match row.whole {
            [line @ .., end] if end.is_any(&[";", ".", ",", ":", "："]) => line,
            line => line,
        };
        let name = match line {
            [name] if is_above => name,
            [_, open, name, close] if is_above && open.is_opener() && close.is_closer() => name,
            [_, mark, open, tuple @ .., _]
                if is_above && is_mark(mark) && open.is_any(&["(", "<"]) =>
            {
                return self.start_of_tuple(tuple);
            }
            [words @ .., mark, name] if is_mark(mark) || mark.text == "is" => {
                let is_called_so = words.iter().any(|it| begins_with_any(it, START_WORDS));
                let is_used = |it: &Token| self.used.contains(&*it.text) && it.text != name.text;
                // As a rule, `Z = S` gives the same language.
                let is_letter =
                    matches!(words, [only] if only.text.len() == 1 && only.text != name.text);
                let is_caption = !words.is_empty() && !is_letter && !words.iter().any(is_used);
                Some(name).filter(|_| is_caption && (is_above || is_called_so))?
            }
            _ => return None,
        };
        self.is_head(name).then_some(name)
    }

    fn start_of_tuple<'l, 't>(&self, tuple: &'l [Token<'t>]) -> Option<&'l Token<'t>> {
        let mut depth = 0;
        let outer = tuple.iter().filter(|it| {
            depth += i64::from(it.is("{")) - i64::from(it.is("}"));
            depth == 0
        });
        // These letters name the other three parts, whatever else they name.
        let is_part = |it: &Token| matches!(&*it.text, "N" | "V" | "T" | "P" | "R");
        let candidates: Vec<_> = outer
            .filter(|it| self.is_head(it) && !is_part(it))
            .collect();
        candidates.last().copied()
    }

    /// `Terminals = a b c` or `S A B`: nonterminals only, or terminals only.
    fn is_list(&self, row: &Row, is_above: bool) -> bool {
        let operands = || row.tokens.iter().filter(|it| it.is_operand());
        let heads = operands().filter(|it| self.is_head(it)).count();
        let is_uniform = heads == 0 || heads == operands().count() || heads == self.heads.len();
        let Some(head) = &row.head else {
            // `S a b` has rather lost its arrow.
            let is_capital = |it: &Token| it.text.starts_with(char::is_uppercase);
            let is_like_rule = heads == 0
                && is_capital(&row.whole[0])
                && self.used.contains(&*row.whole[0].text)
                && operands().skip(1).any(|it| !is_capital(it));
            let has_arrow = row.whole.iter().any(heads::is_strong_arrow);
            let is_bar_between = row
                .whole
                .windows(2)
                .any(|it| it[0].is_bar() && it[1].is_name());
            return is_above && is_uniform && !is_like_rule && !has_arrow && !is_bar_between;
        };

        let name = &*head.name.text;
        if name.len() == 1 && heads == 1 && row.tokens.len() == 1 && self.heads.len() > 1 {
            return false;
        }
        let is_no_rule = !self.used.contains(name) && !self.heads.contains(name)
            || is_above && self.heads.contains(name);
        let is_apart = is_above || row.indent == 0 && !row.tokens.iter().any(Token::is_bar);
        is_no_rule && is_apart && is_uniform && (is_above || !row.tokens.is_empty())
    }
}
