//! Which of `( ) [ ] { } * + ? -` are operators of EBNF, and which are terminals.

use rustc_hash::FxHashSet;

use super::{Bits, Kind, Reader, Row, Rule, Survey, Token, Value, sum, when};
use crate::engine::notation::dialect::Setting::*;
use crate::engine::notation::text::read::operators::{self, Role, role, setting_of};
use crate::engine::notation::text::rule::{self, Pair, is_among, tokens};

/// The author's habits, which bear on each mark.
struct Habits<'r> {
    survey: &'r Survey,
    /// With `x*` or `x+` there is no need of `{ x }`, and with `x?` none of `[ x ]`.
    stars: bool,
    questions: bool,
    /// The brackets that often have a postfix mark, in a text that has `?` too.
    followed: String,
    /// Tokens such as `LPAREN` stand for the language's own brackets.
    names_brackets: bool,
    /// The rules that are lists already.
    lists: FxHashSet<&'r str>,
}

pub fn all(rules: &[Rule], survey: &Survey, reader: &mut Reader) {
    let is_spare =
        |it: &Token| setting_of(it).is_some() || it.is_any(&["$", "..", "...", "…", "-"]);
    let is_bare = |it: &&Token| it.is_mark() && !is_spare(it);
    let mut bare = tokens(rules).filter(is_bare).count();
    let is_open = reader.notation.is_none() && !reader.dialect.is_chosen(Operators);
    if is_open && (survey.has_bare("()[]{}*+?") || survey.has_classes) {
        let habits = Habits::new(rules, survey);
        for rule in rules {
            bare += habits.weigh(rule, reader);
        }
        let is_ebnf = reader.is(Operators, Value::Ebnf);
        reader.weigh(sum(&[
            (is_ebnf, if survey.quotes_anything() { 1.0 } else { 3.75 }),
            (is_ebnf && reader.is(Symbols, Value::Letters), 4.25),
            (reader.is(Square, Value::Group), 2.5),
            (reader.is(Curly, Value::Group), 2.5),
        ]));
    }
    // Authors quote their punctuation or they do not. This is log₂ of the number of ways to choose
    // which is bare, so one bare mark among many quoted ones is odd, and one more among many is not.
    let quoted = (survey.quoted_marks + survey.quoted_words / 2) as Bits;
    let bits = (1..=bare).map(|it| (1.0 + quoted / it as Bits).log2());
    reader.weigh(bits.sum());

    // `a - b` is an `a` that is no `b`, unless the file leaves its other marks bare too.
    let is_tidy = survey.quotes("-") || survey.quotes_anything() && 8 * bare <= survey.quoted_marks;
    let has_infix = || rule::places(rules).any(|(it, at)| operators::is_infix_minus(it, at));
    let may_except = reader.dialect.has_operators() && (is_tidy || reader.notation.is_some());
    if may_except && survey.has_bare("-") && has_infix() {
        reader.dialect.assume(Minus, Value::Except);
    }
}

fn is_list(rule: &Rule) -> bool {
    let is_recursive =
        |it: &[Token]| matches!(it, [a, b] | [a, _, b] if rule.is_named(a) || rule.is_named(b));
    let is_loop = |last: &Token| last.is_any(&["*", "+"]) || rule.body[0].is("{") && last.is("}");
    rule.body.last().is_some_and(is_loop) || rule.alternatives().any(is_recursive)
}

impl<'r> Habits<'r> {
    fn new(rules: &'r [Rule], survey: &'r Survey) -> Self {
        let is_repeating = |it: &Rule, at: usize, marks| {
            it.body[at].is_any(marks) && role(it, at) == Role::Repeats
        };
        let uses = |marks| rule::places(rules).any(|(it, at)| is_repeating(it, at, marks));
        let is_followed = |pair: &&str| {
            let closers = Vec::from_iter(rule::windows(rules, 2).filter(|it| it[0].is(&pair[1..])));
            let all = tokens(rules).filter(|it| it.is(&pair[1..])).count();
            survey.has_bare("?") && 3 * closers.count(|it| it[1].is_postfix()) > all
        };
        let is_bracket = |it: &str| it.contains("paren") && it.len() > 5 || is_among(it, "lp lpar");
        let lists = rules.iter().filter(|it| is_list(it));
        Self {
            survey,
            stars: uses(&["*", "+"]),
            questions: uses(&["?"]),
            followed: ["[]", "{}"].into_iter().filter(is_followed).collect(),
            names_brackets: (rule::words(rules).iter()).any(|it| is_bracket(&it.to_lowercase())),
            lists: lists.map(|it| &*it.head.text).collect(),
        }
    }

    /// Gives how many of its brackets and postfix marks are terminals.
    fn weigh(&self, rule: &Rule, reader: &mut Reader) -> usize {
        let (body, survey, pairs) = (&rule.body, self.survey, rule::pairs(&rule.body));
        let terminals = operators::terminals(rule, survey, reader);
        let is_terminal = |at| terminals.binary_search(&at).is_ok();
        let is_listed = operators::lists_symbols(rule);
        let is_bnf = reader.is(Operators, Value::Bnf);
        let is_tidy = survey.quotes_anything() && !is_listed;
        let is_compact = reader.is(Symbols, Value::Letters);
        // Where marks are quoted, a bracket that lacks its partner is a slip in any dialect.
        let has_slip = pairs.is_none() && survey.quoted_marks > 0;
        for at in (0..body.len()).filter(|_| !is_listed || survey.has_classes) {
            let (token, is_terminal) = (&body[at], is_terminal(at));
            let has_role = |it| token.is_postfix() && role(rule, at) == it;
            let is_bracket = token.is_opener() || token.is_closer();
            let is_also_quoted = is_terminal && !is_listed && survey.quotes(&token.text);
            let is_repeating = is_terminal && has_role(Role::Repeats);
            let bits = sum(&[
                (is_repeating, if is_compact { 1.0 } else { 7.0 }),
                (!is_terminal && has_role(Role::Terminal), 5.0),
                (is_also_quoted, 3.0),
                (is_terminal && !is_listed && is_bracket && has_slip, 7.0),
                (token.kind == Kind::CharClass && is_bnf, 12.0),
            ]);
            let is_like_operator = is_terminal && token.glued && self.stars && !is_bnf;
            if token.is_postfix() && (is_also_quoted || is_like_operator && is_tidy) {
                let (mark, hint) = (&token.text, "quote it to say so");
                let message = format!("this `{mark}` is not quoted, but is read as a terminal");
                reader.doubt("bare-punctuation", token.span, &message, hint);
            }
            let is_unsure = is_terminal && has_role(Role::Either) || is_bracket && pairs.is_none();
            if bits > 0.0 || is_unsure {
                self.offer(bits, token, is_terminal, reader);
            }
        }
        for pair in pairs.unwrap_or_default() {
            if is_terminal(pair.0) {
                self.as_terminals(rule, pair, reader);
            } else {
                self.as_operators(rule, pair, reader);
            }
        }
        terminals.len()
    }

    /// Offers to make an operator of a mark that `is_terminal`, or else the reverse.
    fn offer(&self, bits: Bits, mark: &Token, is_terminal: bool, reader: &mut Reader) {
        // A textbook's `( E )` and `a * b` are no reason to try EBNF.
        let is_sign = bits > 0.0 || self.survey.quotes_anything() || mark.is_any(&["[", "{"]);
        let (setting, value) = match setting_of(mark) {
            _ if reader.is(Operators, Value::Bnf) && is_sign => (Operators, Value::Ebnf),
            Some((setting, usual)) if reader.is(Operators, Value::Ebnf) => {
                (setting, if is_terminal { usual } else { Value::Mixed })
            }
            _ => return,
        };
        reader.offer(bits, setting, value, mark.span);
    }

    fn as_terminals(&self, rule: &Rule, pair @ (open, close, has_bar): Pair, reader: &mut Reader) {
        let (mark, is_ebnf) = (&rule.body[open], reader.is(Operators, Value::Ebnf));
        let is_needed = mark.is("{") && !self.stars || mark.is("[") && !self.questions;
        let is_customary = reader.dialect.is_iso() || self.followed.contains(&*mark.text);
        let bits = sum(&[
            (has_bar || operators::is_idiom(rule, pair), 7.0),
            (is_customary, 3.0),
            (is_ebnf && mark.is("{") && self.survey.quotes("["), 3.0),
            (is_ebnf && is_needed && close > open + 1, 1.0),
        ]);
        self.offer(bits, mark, true, reader);
    }

    fn as_operators(&self, rule: &Rule, pair @ (open, close, _): Pair, reader: &mut Reader) {
        let (body, opener, inside) = (&rule.body, &rule.body[open], &rule.body[open + 1..close]);
        let setting = setting_of(opener).map_or(Round, |it| it.0);
        let groups = setting == Round || reader.is(setting, Value::Group);
        let is_operator = |it: &&Token| it.is_postfix() && !reader.is(Postfix, Value::Terminal);
        let after = body.get(close + 1).filter(is_operator);
        if let Some(mark) = after.filter(|_| !self.stars && !self.questions && !groups) {
            reader.offer(0.0, Postfix, Value::Terminal, mark.span);
        }
        // `[ x ]?` and `{ x }*` say it twice, unless such brackets only group.
        let twice: Bits = after.map_or(0.0, |it| if it.is("?") { 2.5 } else { 1.0 });
        if self.followed.contains(&*opener.text) {
            let bits = when(!groups, twice.max(1.5));
            return reader.offer(bits, setting, Value::Group, opener.span);
        } else if !operators::is_idle(rule, pair) {
            return reader.weigh(when(!groups, twice));
        }
        // `( expr )` would say nothing as a group, and `{ statements }` nothing as a repetition.
        let holds_rule = groups && inside.has(|it| self.survey.is_head(it)) && !self.names_brackets;
        let is_whole = rule::fills_alternative(body, open, inside.len() + 2);
        let is_list = |it: &Token| self.lists.contains(&*it.text) || it.is_any(&["*", "+"]);
        let holds_list = inside.len() <= 2 && inside.last().is_some_and(is_list);
        let is_call = opener.glued && open > 0 && body[open - 1].is_word();
        let bits = sum(&[
            (groups && !holds_rule, -0.5),
            (holds_rule && inside.len() == 1, 1.5),
            (holds_rule && is_whole && body.len() > inside.len() + 2, 1.5),
            (holds_rule && !self.survey.quotes_anything(), 1.5),
            (groups && inside.has(|it| it.is(";")), 2.0),
            (setting != Curly && is_call, 2.0),
            (setting == Square && self.questions, 1.5),
            (setting == Curly && self.stars, 2.0),
            (setting == Curly && holds_list, 2.0),
        ]);
        self.offer(bits, opener, false, reader);
    }
}
