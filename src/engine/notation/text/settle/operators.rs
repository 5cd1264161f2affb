//! Which of `( ) [ ] { } * + ? , -` are operators of EBNF, and which are terminals.

use itertools::Itertools;

use crate::engine::grammar::Span;
use crate::engine::notation::Notation;
use crate::engine::notation::dialect::{Setting, Value};
use crate::engine::notation::text::read::operators::{
    BRACKETS, Role, is_idle, is_infix_minus, lists_symbols, role,
};
use crate::engine::notation::text::reader::{Guess, Reader};
use crate::engine::notation::text::rule::{self, Rule, Survey, is_among, tokens};
use crate::engine::notation::token::{Kind, Token};

const CODE: &str = "notation-guess";

/// ISO EBNF puts commas between the symbols, and may have spaces in names.
pub fn comma(rules: &[Rule], survey: &Survey, reader: &mut Reader) {
    if !survey.has_bare(",") || reader.notation.is_some_and(|it| it != Notation::Ebnf) {
        return;
    }
    let commas = tokens(rules).filter(|it| it.is(","));
    let pairs = rules.iter().flat_map(|rule| rule.body.windows(2));
    let is_phrase = |it: &[Token]| {
        it.iter()
            .all(|it| it.kind == Kind::Word && !survey.defines(&it.text))
    };
    let missing = pairs
        .clone()
        .filter(|it| it[0].ends_operand() && it[1].starts_operand() && !is_phrase(it))
        .count();
    let is_stray = |it: &[Token]| {
        it[1].is(",") && !(it[0].ends_operand() || it[0].is_postfix() || it[0].is("-"))
    };
    let (has_equals, has_quotes, is_quoted) = (
        rules[0].arrow.is("="),
        survey.quotes_anything(),
        survey.quotes(","),
    );
    let has_iso_layout = has_equals && !reader.dialect.marks(Setting::End).is_empty();
    let joins = match (has_iso_layout, has_quotes) {
        (true, true) => missing < commas.clone().count() || is_quoted,
        (true, false) => missing == 0 && !pairs.into_iter().any(is_stray),
        (false, true) if is_quoted => missing < commas.clone().count(),
        (false, true) => {
            missing == 0 && (has_equals || commas.clone().count() > 1)
                || 5 * missing < commas.clone().count()
        }
        (false, false) => false,
    };
    let Some(guess) = commas
        .into_iter()
        .next()
        .filter(|_| joins)
        .map(|it| Guess::new(Value::Join, it.span))
    else {
        return;
    };
    if is_quoted || has_iso_layout && has_quotes {
        return reader.dialect.assume(Setting::Comma, Value::Join);
    }
    let message = "commas are read as joining symbols, as in ISO EBNF";
    reader.settle(
        Setting::Comma,
        Some(guess.stated(false, "iso-commas", message, Value::Terminal)),
    );
}

/// Each span is the first place that shows it.
#[derive(Default)]
struct Evidence<'r, 't> {
    /// Makes sense only in ebnf: `( a | b )`, `x*`, `{ , x }`.
    construct: Option<Span>,
    /// `[ x ]`, `{ x }` or a spaced `x *`: either.
    neutral: Option<Span>,
    is_unbalanced: bool,
    /// `E + T`, `[ ]`, `id = E`: punctuation that is a terminal without quotes.
    bare_terminals: usize,
    has_postfix: bool,
    /// Some `[ ]` or `{ }` is a construct.
    has_idiom: bool,
    /// Each pair of brackets with what is inside, the mark after it, and whether it is idle.
    pairs: Vec<(&'r [Token<'t>], Option<&'r Token<'t>>, bool)>,
}

impl<'r, 't> Evidence<'r, 't> {
    fn gather(&mut self, rule: &'r Rule<'t>, survey: &Survey) {
        let body = &rule.body;
        for (at, token) in body.iter().enumerate() {
            match token.is_postfix().then(|| role(rule, at)) {
                Some(Role::Repeats) => {
                    (self.construct, self.has_postfix) =
                        (self.construct.or(Some(token.span)), true);
                }
                Some(Role::Either) => self.neutral = self.neutral.or(Some(token.span)),
                Some(Role::Terminal) => self.bare_terminals += 1,
                None if token.kind == Kind::CharClass => {
                    self.construct = self.construct.or(Some(token.span));
                }
                None if matches!(token.kind, Kind::Punct | Kind::Arrow) => {
                    let is_notation = token.is_opener()
                        || token.is_closer()
                        || token.is_any(&["$", "..", "...", "…", "∈"]);
                    self.bare_terminals += usize::from(
                        !(is_notation || survey.quotes_anything() && is_infix_minus(rule, at)),
                    );
                }
                None => {}
            }
        }
        let pairs = rule::pairs(body).or(lists_symbols(rule).then(Vec::new));
        self.is_unbalanced |= pairs.is_none();
        for pair in pairs.unwrap_or_default() {
            let (opener, inside) = (&body[pair.open], &body[pair.open + 1..pair.close]);
            if inside.is_empty() {
                self.bare_terminals += 1;
            } else if pair.has_bar
                || !opener.is("(") && is_idiom(&body[..pair.open], opener, inside)
            {
                self.construct = self.construct.or(Some(opener.span));
                self.has_idiom |= !opener.is("(");
            } else if !opener.is("(") {
                self.neutral = self.neutral.or(Some(opener.span));
            }
            let postfix = body.get(pair.close + 1).filter(|it| it.is_postfix());
            self.pairs
                .push((&body[pair.open..pair.close], postfix, is_idle(rule, &pair)));
        }
    }
}

/// `item { , item }`, `term { addop term }`, `[ - ] digits`, `[ else stmt ]`.
fn is_idiom(before: &[Token], opener: &Token, inside: &[Token]) -> bool {
    let (first, last) = (&inside[0], &inside[inside.len() - 1]);
    let repeats_neighbour = before
        .last()
        .is_some_and(|it| it.is_name() && it.text == last.text);
    first.is_any(&[",", ";", "+", "-"])
        || inside.len() > 1 && first.is_any(&["*", "/", "=", ":=", "."])
        || repeats_neighbour && (opener.is("{") || inside.len() == 2)
        || first.is_name() && first.text.eq_ignore_ascii_case("else")
}

pub fn brackets(rules: &[Rule], survey: &Survey, is_named_ebnf: bool, reader: &mut Reader) {
    let is_guessed = reader.notation.is_none() && reader.is(Setting::Symbols, Value::Words);
    let mut evidence = Evidence::default();
    for rule in rules
        .iter()
        .filter(|_| is_guessed && (survey.has_bare("()[]{}*+?") || survey.has_classes))
    {
        evidence.gather(rule, survey);
    }
    // A few bare marks among many quoted ones are slips.
    let is_tidy = survey.quotes_anything() && 8 * evidence.bare_terminals <= survey.quoted_marks;
    if reader.notation == Some(Notation::Ebnf)
        || is_guessed && (is_named_ebnf || reader.is(Setting::Comma, Value::Join))
    {
        reader.dialect.assume(Setting::Operators, Value::Ebnf);
    } else if is_guessed {
        reader.settle(
            Setting::Operators,
            operators(rules, survey, &evidence, is_tidy, reader),
        );
    }
    if reader.is(Setting::Operators, Value::Bnf) {
        return;
    }

    // Textbooks set terminals in bold, which a paste loses: `F -> ( E )` beside `E -> T { + T }`.
    let has_bare_terminals = !is_tidy && evidence.bare_terminals > 0;
    reader.dialect.assume(
        Setting::Postfix,
        if has_bare_terminals {
            Value::Mixed
        } else {
            Value::Repeat
        },
    );
    for (setting, mark, usual) in BRACKETS {
        let own = evidence.pairs.iter().filter(|it| it.0[0].is(mark));
        let idle = own.clone().filter(|it| it.2).map(|it| it.0);
        let is_mixed = !survey.quotes(mark)
            && match setting {
                // `( expr )` would say nothing as a group.
                Setting::Round => {
                    has_bare_terminals
                        || idle.clone().any(|it| {
                            (!is_tidy || it.len() == 2 && !it[0].glued)
                                && it[1..].iter().any(|it| survey.is_head(it))
                        }) && !has_bracket_tokens(rules)
                            && !(is_named_ebnf && rules.len() < 2)
                }
                // An author who repeats with `*` has no use for `{ }`.
                _ => has_bare_terminals && evidence.has_postfix && !evidence.has_idiom,
            };
        // Nor has one who writes `{ x }?` or `[ x ]*`, but to group.
        let followed = Vec::from_iter(own.clone().filter_map(|it| it.1));
        let only_groups = usual != Value::Group
            && 3 * followed.len() > own.count()
            && followed.iter().any(|it| it.is("?") == (mark == "{"))
            && tokens(rules).any(|it| it.is("?"));
        if !reader.is(setting, Value::Name) {
            reader.dialect.assume(setting, usual.clone());
            reader.settle(
                setting,
                match idle.into_iter().next() {
                    Some([opener, ..]) if is_mixed => {
                        let message =
                            format!("this `{mark}` and its partner are read as terminals");
                        Some(Guess::new(Value::Mixed, opener.span).stated(
                            mark == "(" && !is_tidy,
                            CODE,
                            &message,
                            usual,
                        ))
                    }
                    _ if only_groups => {
                        let message = format!(
                            "`{mark}` is read as only grouping, for `{}` follows its partner",
                            followed[0].text
                        );
                        Some(
                            Guess::new(Value::Group, followed[0].span)
                                .stated(false, CODE, &message, usual),
                        )
                    }
                    _ => None,
                },
            );
        }
    }
}

/// The language's own brackets have names, such as `LPAREN`.
fn has_bracket_tokens(rules: &[Rule]) -> bool {
    let is_bracket =
        |name: String| name.contains("paren") && name.len() > 5 || is_among(&name, "lp lpar");
    rule::words(rules)
        .into_iter()
        .any(|it| is_bracket(it.to_lowercase()))
}

fn operators(
    rules: &[Rule],
    survey: &Survey,
    evidence: &Evidence,
    is_tidy: bool,
    reader: &Reader,
) -> Option<Guess> {
    let Evidence {
        construct,
        neutral,
        is_unbalanced,
        ..
    } = *evidence;
    let marks = tokens(rules).filter(|it| {
        it.is_opener() || it.is_closer() || it.is_postfix() || it.kind == Kind::CharClass
    });
    let first = marks.clone().next()?;
    // A mark that is quoted somewhere is an operator wherever it is bare.
    let tells_apart = marks
        .into_iter()
        .any(|it| it.kind != Kind::CharClass && survey.quotes(&it.text));
    let is_ebnf = match (is_unbalanced, is_tidy) {
        (true, _) => is_tidy && (tells_apart || construct.is_some()),
        (false, true) => construct.or(neutral).is_some() || tells_apart,
        (false, false) => construct.is_some() || tells_apart && neutral.is_some(),
    };
    if is_ebnf {
        let span = construct.or(neutral).unwrap_or(first.span);
        let message = format!("read as ebnf, so {} is an operator", reader.shown(span));
        let is_plain = is_tidy
            && (construct.is_some()
                || tells_apart
                || ["(", "[", "{"].iter().any(|it| survey.quotes(it)));
        let guess = Guess::new(Value::Ebnf, span);
        return Some(if is_plain {
            guess
        } else {
            guess.stated(construct.is_some(), CODE, &message, Value::Bnf)
        });
    }
    // A grammar with no recursion has no other way to say a list.
    let lacks_lists = !is_unbalanced
        && !rules
            .iter()
            .any(|rule| rule.body.iter().any(|it| rule.is_named(it)));
    let doubt = construct.or(neutral.filter(|_| lacks_lists || survey.quotes_anything()));
    let span = doubt.or((is_tidy && survey.quoted_marks > 0).then_some(first.span))?;
    let message = format!("read as bnf, so {} is a terminal", reader.shown(span));
    // `F -> ( E )` is the textbook's, however the rest is quoted.
    Some(Guess::new(Value::Bnf, span).stated(
        doubt.is_none() && first.is("("),
        CODE,
        &message,
        Value::Ebnf,
    ))
}

/// In EBNF, `a - b` is an `a` that is no `b`, unless the file leaves its other operators bare too.
pub fn minus(rules: &[Rule], survey: &Survey, reader: &mut Reader) {
    let infix = rules
        .iter()
        .filter(|_| survey.has_bare("-"))
        .flat_map(|rule| (0..rule.body.len()).positions(|at| is_infix_minus(rule, at)));
    let is_tidy = reader.is(Setting::Postfix, Value::Repeat)
        && (survey.quotes_anything() || reader.notation.is_some())
        || survey.quotes("-");
    if reader.is(Setting::Operators, Value::Ebnf) && is_tidy && infix.count() > 0 {
        reader.dialect.assume(Setting::Minus, Value::Except);
    }
}
