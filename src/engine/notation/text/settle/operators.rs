//! Which of `( ) [ ] { } * + ? , -` are operators of EBNF, and which are terminals.

use crate::engine::grammar::Span;
use crate::engine::notation::Notation;
use crate::engine::notation::dialect::{Setting, Value};
use crate::engine::notation::text::read::operators::{self, BRACKETS, Role, is_infix_minus};
use crate::engine::notation::text::reader::{Guess, Reader, guess};
use crate::engine::notation::text::rule::{self, Row, Rule, Survey, is_among, tokens};
use crate::engine::notation::token::{Kind, Token};

/// ISO EBNF puts commas between the symbols, and may have spaces in names.
pub fn comma(rules: &[Rule], survey: &Survey, reader: &Reader) -> Option<Guess> {
    (survey.has_bare(",") && reader.may_be_ebnf()).then_some(())?;
    let commas = Vec::from_iter(tokens(rules).filter(|it| it.is(",")));
    let pairs = Vec::from_iter(rule::windows(rules, 2));
    let is_phrase = |it: &[Token]| it.has_only(|it| survey.is_unknown(it));
    let missing =
        pairs.count(|it| it[0].ends_operand() && it[1].starts_operand() && !is_phrase(it));
    let may_precede = |it: &Token| it.ends_operand() || it.is_postfix() || it.is("-");
    let (has_quotes, is_quoted) = (survey.quotes_anything(), survey.quotes(","));
    let has_equals = rules[0].arrow.is("=");
    let has_iso_layout = has_equals && !reader.dialect.marks(Setting::End).is_empty();
    let joins = match (has_iso_layout, has_quotes) {
        (true, true) => missing < commas.len() || is_quoted,
        (true, false) => missing == 0 && !pairs.has(|it| it[1].is(",") && !may_precede(&it[0])),
        (false, true) if is_quoted => missing < commas.len(),
        (false, true) => 5 * missing < commas.len() && (has_equals || commas.len() > 1),
        (false, false) => has_equals && commas.len() > 4 && 5 * missing < commas.len(),
    };
    let message = "commas are read as joining symbols, as in ISO EBNF";
    let is_plain = is_quoted || has_iso_layout && has_quotes;
    let guess = guess(Value::Join, commas.first()?.span);
    joins.then(|| guess.doubted(if is_plain { "" } else { message }))
}

#[derive(Default)]
struct Evidence<'r, 't> {
    /// The places that make sense only in ebnf: `( a | b )`, `x*`, `{ , x }`.
    constructs: Vec<Span>,
    /// `[ x ]`, `{ x }` or a spaced `x *`: either.
    neutrals: Vec<Span>,
    is_unbalanced: bool,
    /// `E + T`, `[ ]`, `id = E`: punctuation that is a terminal without quotes.
    bare_terminals: usize,
    has_postfix: bool,
    /// The opener of each pair that is a construct.
    idioms: String,
    /// Each opening bracket with what is inside, the postfix mark after it, and whether it is idle.
    pairs: Vec<(&'r [Token<'t>], Option<&'r Token<'t>>, bool)>,
}

impl<'r, 't> Evidence<'r, 't> {
    fn gather(&mut self, rule: &'r Rule<'t>, survey: &Survey) {
        let body = &rule.body;
        for (at, token) in body.iter().enumerate() {
            let role = token.is_postfix().then(|| operators::role(rule, at));
            self.has_postfix |= role == Some(Role::Repeats);
            match role {
                Some(Role::Repeats) => self.constructs.push(token.span),
                Some(Role::Either) => self.neutrals.push(token.span),
                None if token.kind == Kind::CharClass => self.constructs.push(token.span),
                None if !token.is_mark() || token.is_opener() || token.is_closer() => {}
                None if token.is_any(&["$", "..", "...", "…", "∈"]) => {}
                None if survey.quotes_anything() && is_infix_minus(rule, at) => {}
                _ => self.bare_terminals += 1,
            }
        }
        let pairs = rule::pairs(body).or(operators::lists_symbols(rule).then(Vec::new));
        self.is_unbalanced |= pairs.is_none();
        for pair @ (open, close, has_bar) in pairs.unwrap_or_default() {
            let (span, is_round) = (body[open].span, body[open].is("("));
            if close == open + 1 {
                self.bare_terminals += 1;
            } else if has_bar || !is_round && is_idiom(&body[..open], &body[open..close]) {
                self.constructs.push(span);
                self.idioms += &body[open].text;
            } else if !is_round {
                self.neutrals.push(span);
            }
            let postfix = body.get(close + 1).filter(|it| it.is_postfix());
            let is_idle = operators::is_idle(rule, pair);
            self.pairs.push((&body[open..close], postfix, is_idle));
        }
    }
}

/// `item { , item }`, `term { addop term }`, `[ - ] digits`, `[ else stmt ]`.
fn is_idiom(before: &[Token], opened: &[Token]) -> bool {
    let (first, last) = (&opened[1], &opened[opened.len() - 1]);
    let repeats_neighbour = matches!(before, [.., it] if it.is_name() && it.text == last.text);
    first.is_any(&[",", ";", "+", "-"])
        || opened.len() > 2 && first.is_any(&["*", "/", "=", ":=", "."])
        || repeats_neighbour && (opened[0].is("{") || opened.len() == 3)
        || first.is_name() && is_among(&first.text, "else")
}

pub fn brackets(rules: &[Rule], survey: &Survey, reader: &mut Reader) {
    let is_guessed = reader.notation.is_none() && reader.is(Setting::Symbols, Value::Words);
    let has_marks = is_guessed && (survey.has_bare("()[]{}*+?") || survey.has_classes);
    let mut evidence = Evidence::default();
    for rule in rules.iter().filter(|_| has_marks) {
        evidence.gather(rule, survey);
    }
    // A few bare marks among many quoted ones are slips.
    let is_tidy = survey.quotes_anything() && 8 * evidence.bare_terminals <= survey.quoted_marks;
    let is_ebnf = reader.is_named_ebnf || reader.is(Setting::Comma, Value::Join);
    if reader.notation == Some(Notation::Ebnf) || is_guessed && is_ebnf {
        reader.dialect.assume(Setting::Operators, Value::Ebnf);
    } else if has_marks {
        let infer = |it: &mut Reader| bnf_or_ebnf(rules, survey, &evidence, is_tidy, it);
        reader.settle(Setting::Operators, infer);
    }
    if reader.is(Setting::Operators, Value::Bnf) {
        return;
    }

    // Textbooks set terminals in bold, which a paste loses: `F -> ( E )` beside `E -> T { + T }`.
    let is_loose = !is_tidy && evidence.bare_terminals > 0;
    let postfix = &[Value::Repeat, Value::Mixed][usize::from(is_loose)];
    reader.dialect.assume(Setting::Postfix, postfix.clone());
    for (setting, mark, usual) in BRACKETS {
        let own = Vec::from_iter(evidence.pairs.iter().filter(|it| it.0[0].is(mark)));
        // `( expr )` would say nothing as a group, unless the language's brackets have names.
        let may_be_terminal = |it: &[Token]| !is_tidy || it.len() == 2 && !it[0].glued;
        let holds_rule =
            own.has(|it| it.2 && may_be_terminal(it.0) && it.0.has(|it| survey.is_head(it)));
        let is_mixed = match setting {
            _ if survey.quotes(mark) => false,
            Setting::Round => is_loose || holds_rule && !names_brackets(rules),
            // An author who repeats with `*` has no use for `{ }`.
            _ => {
                is_loose
                    && evidence.has_postfix
                    && !evidence
                        .idioms
                        .contains(|it| it == '{' || mark.contains(it))
            }
        };
        // Nor has one who writes `{ x }?` or `[ x ]*`, but to group.
        let followed = Vec::from_iter(own.iter().filter_map(|it| it.1));
        let is_odd = mark != "(" && followed.has(|it| it.is("?") == (mark == "{"));
        let only_groups = is_odd && 3 * followed.len() > own.len() && survey.has_bare("?");
        if reader.is(setting, Value::Name) {
            continue;
        }
        reader.dialect.assume(setting, usual);
        reader.settle(setting, |_| match own.iter().find(|it| it.2 && is_mixed) {
            Some((idle, ..)) => {
                let message = format!("this `{mark}` and its partner are read as terminals");
                Some(guess(Value::Mixed, idle[0].span).stated(mark == "(" && !is_tidy, &message))
            }
            None if mark == "[" && !only_groups && followed.len() > 2 => {
                let message = "`[` is read as making optional, though it has this mark too";
                Some(
                    guess(Value::Optional, followed[0].span)
                        .or(Value::Group)
                        .doubted(message),
                )
            }
            None => {
                let message = format!("`{mark}` is read as only grouping, for it has this mark");
                only_groups.then(|| guess(Value::Group, followed[0].span).doubted(&message))
            }
        });
    }
}

/// As `LPAREN` does.
fn names_brackets(rules: &[Rule]) -> bool {
    let is_bracket = |it: String| it.contains("paren") && it.len() > 5 || is_among(&it, "lp lpar");
    (rule::words(rules).iter()).any(|it| is_bracket(it.to_lowercase()))
}

fn bnf_or_ebnf(
    rules: &[Rule],
    survey: &Survey,
    evidence: &Evidence,
    is_tidy: bool,
    reader: &Reader,
) -> Option<Guess> {
    let (construct, neutral) = (evidence.constructs.first(), evidence.neutrals.first());
    let is_mark = |it: &&Token| it.is_opener() || it.is_closer() || it.is_postfix();
    let mut marks = tokens(rules).filter(is_mark);
    let first = marks.clone().next().map(|it| &it.span).or(construct)?;
    // A mark that is quoted somewhere is an operator wherever it is bare.
    let tells_apart = marks.any(|it| survey.quotes(&it.text));
    let quoted = survey.quoted_marks + survey.quoted_words;
    let is_ebnf = match (evidence.is_unbalanced, is_tidy) {
        // A bracket that lacks its partner is a slip, or else a terminal.
        (true, true) => tells_apart || construct.is_some(),
        (true, false) => tells_apart && 4 * evidence.bare_terminals <= quoted,
        (false, true) => construct.or(neutral).is_some() || tells_apart,
        (false, false) => construct.is_some() || tells_apart && neutral.is_some(),
    };
    if is_ebnf {
        let span = *construct.or(neutral).unwrap_or(first);
        let message = format!("read as ebnf, so {} is an operator", reader.shown(span));
        let quotes_brackets = ["(", "[", "{"].has(|it| survey.quotes(it));
        let is_plain = is_tidy && (construct.is_some() || tells_apart || quotes_brackets);
        let message = if is_plain { "" } else { &message };
        // One `{ else x }` says little about many other brackets.
        let is_sure = 3 * evidence.constructs.len() >= evidence.neutrals.len().max(1);
        return Some(guess(Value::Ebnf, span).stated(is_sure, message));
    }
    // A grammar with no recursion has no other way to say a list.
    let has_lists =
        evidence.is_unbalanced || rules.has(|rule| rule.body.has(|it| rule.is_named(it)));
    let doubt = construct.or(neutral.filter(|_| !has_lists || survey.quotes_anything()));
    let span = *doubt.or((is_tidy && survey.quoted_marks > 0).then_some(first))?;
    let mark = reader.shown(span);
    // `F -> ( E )` is the textbook's, however the rest is quoted.
    let is_sure = doubt.is_none() && mark == "`(`";
    let guess = guess(Value::Bnf, span).or(Value::Ebnf);
    Some(guess.stated(is_sure, &format!("read as bnf, so {mark} is a terminal")))
}

/// In EBNF, `a - b` is an `a` that is no `b`, unless the file leaves its other operators bare too.
pub fn minus(rules: &[Rule], survey: &Survey, reader: &mut Reader) {
    let has_infix = |rule: &Rule| (0..rule.body.len()).any(|at| is_infix_minus(rule, at));
    let may_quote = survey.quotes_anything() || reader.notation.is_some();
    let is_tidy = reader.is(Setting::Postfix, Value::Repeat) && may_quote || survey.quotes("-");
    let is_ebnf = reader.is(Setting::Operators, Value::Ebnf);
    if is_ebnf && is_tidy && survey.has_bare("-") && rules.has(has_infix) {
        reader.dialect.assume(Setting::Minus, Value::Except);
    }
}
