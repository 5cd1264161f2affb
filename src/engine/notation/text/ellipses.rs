//! Dots that mean "and so on": `<item>...` and `item , ... , item`. [`super::ranges`] has `0 ... 9`.

use rustc_hash::FxHashMap;

use super::evidence;
use super::rule::{self, Names, Rule, tokens};
use crate::engine::notation::report::Report;
use crate::engine::notation::token::{Kind, Token, joined};

fn is_ellipsis(token: &Token) -> bool {
    token.is_any(&["...", "…", "⋯"])
}

/// Typesetting leaves `. . .`
pub fn close_up(rules: &mut [Rule]) {
    for run in rules
        .iter_mut()
        .flat_map(|it| it.body.chunk_by_mut(|a, b| a.is(".") && b.is(".")))
    {
        if let [_, second, third] = run {
            (second.glued, third.glued) = (true, true);
        }
    }
}

/// Each list gets a rule, so that brackets elsewhere need not be read as ebnf for its sake.
pub fn lists<'t>(rules: &mut Vec<Rule<'t>>, names: &Names, report: &mut Report) {
    if !tokens(rules).any(is_ellipsis) {
        return;
    }
    let taken: Vec<String> = rule::words(rules)
        .into_iter()
        .filter(|it| it.contains("_list"))
        .map(str::to_owned)
        .collect();
    let (mut implied, mut by_parts) = (Vec::new(), FxHashMap::default());
    for rule in rules.iter_mut() {
        let written = std::mem::take(&mut rule.body);
        let mut rest = written.as_slice();
        while let [first, after @ ..] = rest {
            let Some((unit, length)) = list_at(rest, names) else {
                rule.body.push(first.clone());
                rest = after;
                continue;
            };
            let span = joined(first.span, rest[length - 1].span);
            let hint = "write the list as a rule, or quote the dots for a terminal";
            report.doubt(
                "ellipsis",
                span,
                "`...` is read as a list of one or more",
                hint,
            );

            let parts: Vec<_> = unit.iter().map(|it| it.text.to_string()).collect();
            let name: &String = by_parts.entry(parts).or_insert_with(|| {
                let mut name = format!("{}_list", unit[0].text);
                if names.defines(&name) || taken.contains(&name) || !implied.is_empty() {
                    name += &format!("_{}", implied.len() + 1);
                }
                let more = [&unit[..], &[Token::new(Kind::Exact, name.clone(), span)]].concat();
                implied.push(Rule::implied(name.clone(), &[&unit[..1], &more], span));
                name
            });
            rule.body.push(Token::new(Kind::Exact, name.clone(), span));
            rest = &rest[length..];
        }
    }
    rules.append(&mut implied);
}

/// The item with its separator, and how many tokens the whole list takes.
fn list_at<'t>(rest: &[Token<'t>], names: &Names) -> Option<(Vec<Token<'t>>, usize)> {
    let (first, separator, last, length) = match rest {
        [first, mark, dots, again, last, ..] if is_ellipsis(dots) && mark.text == again.text => {
            (first, Some(mark), last, 5)
        }
        [first, dots, last, ..] if is_ellipsis(dots) => (first, None, last, 3),
        _ => return None,
    };
    let stem = |it: &Token| names.unnumbered(&it.text).unwrap_or(&it.text).to_owned();
    let is_list =
        first.is_name() && stem(first) == stem(last) && !separator.is_some_and(Token::is_bar);
    // `expr ... expr` may be the language's own range.
    let is_range = separator.is_none() && first.text == last.text && first.kind != Kind::Angled;

    let item = Token::new(first.kind, stem(first), first.span);
    let unit = [item].into_iter().chain(separator.cloned());
    (is_list && !is_range).then(|| (unit.collect(), length))
}

/// As in manuals and the SQL standard, dots after a name or a bracket repeat it.
pub fn repetitions(rules: &mut [Rule], names: &Names, report: &mut Report) {
    for body in rules.iter_mut().map(|it| &mut it.body) {
        if !body.iter().any(is_ellipsis) {
            continue;
        }
        let pairs = evidence::pairs(body).unwrap_or_default();
        let openers: FxHashMap<_, _> = pairs.iter().map(|it| (it.close, it.open)).collect();
        for at in 1..body.len() {
            let (before, dots, next) = (&body[at - 1], &body[at], body.get(at + 1));
            let opener = openers.get(&(at - 1));
            let is_repeatable =
                names.is_head(before) || before.kind == Kind::Angled || opener.is_some();
            let is_infix = next.is_some_and(|it| it.is_operand() && it.glued == dots.glued);
            if !is_ellipsis(dots) || !is_repeatable || is_infix {
                continue;
            }

            let message = "`...` is read as repeating what stands before it";
            let hint = "write + or * for that, or quote the dots for a terminal";
            report.doubt("ellipsis", dots.span, message, hint);
            let is_optional = before.is("]");
            if let Some(&open) = opener.filter(|_| is_optional) {
                (body[open].text, body[at - 1].text) = ("(".into(), ")".into());
            }
            body[at].text = if is_optional { "*" } else { "+" }.into();
            body[at].glued = true;
        }
    }
}
