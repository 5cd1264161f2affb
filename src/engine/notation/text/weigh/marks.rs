//! The marks between and after the symbols: terminators, bars, and what only joins symbols.

use super::{Bits, Reader, Row, Rule, Survey, Token, Value, sum, when};
use crate::engine::notation::Notation;
use crate::engine::notation::dialect::Setting::*;
use crate::engine::notation::text::read::marks::ending;
use crate::engine::notation::text::read::operators::is_joint;
use crate::engine::notation::text::rule::{self, extent, tokens};

/// The semicolon, full stop or comma that ends a rule, told from the terminal that looks the same.
pub fn end(rules: &[Rule], survey: &Survey, reader: &mut Reader) {
    let (Some(token), [others @ .., last]) = (rules.iter().find_map(ending), rules) else {
        return;
    };
    let (mark, value) = (&*token.text, Value::marks(&token.text));
    let ends_in = |rule: &Rule, mark| ending(rule).is_some_and(|it| it.is(mark));
    let ended = rules.count(|it| ends_in(it, mark));
    if reader.notation == Some(Notation::Ebnf) {
        return reader.dialect.assume(End, value);
    } else if reader.dialect.marks(End).is_empty() {
        // The notations with these arrows have terminators by custom.
        let is_customary = last.arrow.is_any(&["=", ":"]) || reader.is_named_ebnf;
        let is_tidy = survey.quotes_anything();
        let if_all = [is_customary, ended > 1, mark != ";", is_tidy];
        let signs = if_all.count(|&it| it && ended == rules.len()) + usize::from(is_customary);
        let bits = 2 * ended + 3 * (signs + usize::from(mark == ","));
        return reader.offer(bits as Bits, End, value, token.span);
    } else if ended == 1 && ends_in(last, ".") && token.glued {
        return;
    }
    // In running text the mark parts the rules, and the last has a full stop or nothing.
    let is_running = mark == "," || ends_in(last, ".");
    // `a ; | b ;` has the mark as a terminal, but in `a ; | b ; ;` the last one ends the rule.
    let is_doubled = |it: &Rule| matches!(&it.body[..], [.., it, _] if it.is(mark));
    let is_inside = |it: &Rule| (it.body.windows(2)).any(|it| it[0].is(mark) && it[1].is_bar());
    let is_quoted = survey.quotes(mark);
    for rule in if is_running { others } else { rules } {
        reader.weigh(sum(&[
            (!ends_in(rule, mark), if is_quoted { 1.0 } else { 3.0 }),
            (!is_quoted && !is_doubled(rule) && is_inside(rule), 7.0),
        ]));
    }
    reader.weigh(2.5);
}

/// `||` and `/` part alternatives more likely where `|` never does.
pub fn bar(rules: &[Rule], survey: &Survey, reader: &mut Reader) {
    if reader.dialect.marks(Bar) != ["|"] {
        return reader.weigh(3.5);
    }
    let is_doubled = |it: &&[Token]| it[1].is_bar() && it[2].is_bar() && it[2].glued;
    for it in rule::windows(rules, 4).filter(is_doubled) {
        if it[0].text != it[3].text && it.count(Token::is_bar) == 2 {
            let bits = 1.0 + when(it.count(Token::is_quoted) == 2, 3.0);
            reader.offer(bits, Bar, Value::marks("| ||"), extent(&it[1..3]));
        }
    }
    if survey.has_bare("/") && !tokens(rules).any(Token::is_bar) {
        let bits = when(survey.heads.len() == rules.len(), 2.0);
        for slash in tokens(rules).filter(|it| it.is("/")) {
            reader.offer(bits, Bar, Value::marks("| /"), slash.span);
        }
    }
}

/// ISO EBNF puts a comma between the symbols, and some authors a plus.
pub fn join(rules: &[Rule], survey: &Survey, reader: &mut Reader) {
    let (has_equals, has_quotes) = (rules[0].arrow.is("="), survey.quotes_anything());
    let is_iso = has_equals && !reader.dialect.marks(End).is_empty();
    let own = reader.dialect.marks(Join).first().cloned();
    let pluses = || rules.count(|it| it.body.has(|it| is_joint(it, "+")));
    let may_join = |mark| survey.has_bare(mark) && reader.may_be_ebnf();
    let marks = [
        (",", may_join(",") && (has_equals || has_quotes)),
        ("+", !reader.is_exact && may_join("+") && pluses() > 3),
    ];
    if own.is_none() && !marks.has(|it| it.1) {
        return;
    }
    for pair in rule::windows(rules, 2) {
        let follows_symbol = pair[0].ends_operand() || pair[0].is_postfix() || pair[0].is("-");
        let are_symbols = pair[0].ends_operand() && pair[1].starts_operand();
        if let Some(own) = &own {
            let is_missing = are_symbols && !pair.has_only(|it| survey.is_unknown(it));
            reader.weigh(sum(&[
                (is_joint(&pair[1], own) && !follows_symbol, 4.0),
                (is_missing, if survey.quotes(own) { 1.0 } else { 4.0 }),
            ]));
        } else if let Some((mark, _)) = marks.iter().find(|it| it.1 && is_joint(&pair[1], it.0)) {
            let bits = when(follows_symbol, 1.5) + when(is_iso, 3.5 + when(has_quotes, 5.0));
            reader.offer(bits, Join, Value::marks(mark), pair[1].span);
        }
    }
    reader.weigh(own.map_or(0.0, |it| if it == "," { 2.5 } else { 6.0 }));
}
