//! Rules about characters become tokens: those with a regular expression, a class that cannot be
//! written out, a count, an exception, or a description in words.

use itertools::Itertools;
use regex_syntax::hir::HirKind;
use rustc_hash::{FxHashMap, FxHashSet};

use super::described::as_class;
use super::operators::is_infix_minus;
use super::ranges::literals;
use super::{Kind, Reader, Row, Rule, Setting, Survey, Token, Value, hint};
use crate::engine::notation::draft::{Declared, Draft};
use crate::engine::notation::pattern;
use crate::engine::notation::report::{Report, shown};
use crate::engine::notation::text::rule::{self, extent, spelled};

/// A word is spelled with few rules, and an exception lists few texts.
const MOST_RULES: usize = 16;
const MOST_TOKENS: usize = 2000;

/// The bodies of each rule, and the start symbol, which can be no token.
struct Bodies<'r, 't>(FxHashMap<&'r str, Vec<&'r [Token<'t>]>>, &'r str);

impl<'r, 't> Bodies<'r, 't> {
    fn new(rules: &'r [Rule<'t>], start: &'r str) -> Self {
        let bodies = rules.iter().map(|it| (&*it.head.text, &it.body[..]));
        Self(bodies.into_group_map().into_iter().collect(), start)
    }

    fn of(&self, token: &Token) -> Option<&Vec<&'r [Token<'t>]>> {
        self.0.get(&*token.text).filter(|_| token.is_name())
    }

    /// The bodies that a row leads to, if they are few and spell one word: no name in them is
    /// unknown, and no literal is a keyword with more after it.
    fn spelling(&self, row: &'r [Token<'t>]) -> Option<Vec<&'r [Token<'t>]>> {
        let (mut rows, mut seen, mut done) = (vec![row], FxHashSet::default(), 0);
        while let Some(&row) = rows.get(done) {
            for (at, token) in row.iter().enumerate() {
                let is_word = token.text.len() > 2 && token.text.chars().all(char::is_alphabetic);
                let is_keyword = is_word && row.get(at + 1).is_some_and(Token::starts_operand);
                match self.of(token) {
                    _ if rows.len() > MOST_RULES || at > MOST_TOKENS => return None,
                    Some(_) if token.text == self.1 => return None,
                    Some(own) if seen.insert(&token.text) => rows.extend(own),
                    None if token.kind == Kind::Description || is_keyword => return None,
                    None if token.is_name() && token.text.len() > 2 => return None,
                    _ => {}
                }
            }
            done += 1;
        }
        Some(rows)
    }

    /// The texts and classes that a row is a choice of.
    fn choices(&self, row: &'r [Token<'t>]) -> Option<Vec<&'r Token<'t>>> {
        let mut choices = Vec::new();
        for row in self.spelling(row)? {
            for (at, token) in row.iter().filter(|it| !it.is_any(&["(", ")"])).enumerate() {
                match token.kind {
                    _ if at % 2 == 1 => token.is_bar().then_some(())?,
                    _ if self.of(token).is_some() => {}
                    Kind::Quoted | Kind::Word | Kind::CharClass => choices.push(token),
                    _ => return None,
                }
            }
        }
        Some(choices)
    }

    /// As a choice of texts, or else as a class.
    fn difference(&self, parts: &[&'r [Token<'t>]]) -> Option<Vec<Token<'t>>> {
        let span = extent(parts[0]);
        let parts: Option<Vec<_>> = parts.iter().map(|it| self.choices(it)).collect();
        let (parts, is_class) = (parts?, |it: &&Token| it.kind == Kind::CharClass);
        if !parts.has(|it| it.has(is_class)) {
            let is_left = |own: &&&Token| !parts[1..].has(|it| it.has(|it| it.text == own.text));
            let texts = parts[0].iter().filter(is_left);
            let texts = texts.map(|it| it.text.to_string());
            return Some(literals(texts.unique(), span, true)).filter(|it| it.len() > 2);
        }
        let class = |part: &Vec<&Token>| part.iter().copied().map(as_class).collect();
        let classes: Vec<String> = parts.iter().map(class).collect::<Option<_>>()?;
        let text = format!("[[{}]]", classes.join("]--["));
        Some(vec![Token::new(Kind::CharClass, text, span)])
    }
}

/// `x{4}` and `x{1,3}`, before the braces can be taken for anything else.
pub fn mark_counts(rules: &mut [Rule], survey: &Survey, reader: &Reader) {
    let may_count = survey.has_bare("{") && reader.is(Setting::Regex, Value::Token);
    rule::replace_all(if may_count { rules } else { &mut [] }, |row, at| {
        (at > 0 && row[at].is("{") && row[at].glued && row[at - 1].ends_operand()).then_some(())?;
        let whole = &row[at..=at + row[at..].iter().take(5).position(|it| it.is("}"))?];
        let is_count = whole[1..whole.len() - 1].has_only(|it| it.is_number() || it.is(","));
        (is_count && whole[1].is_number())
            .then(|| rule::merge(whole, Kind::Count, spelled(whole)))?
    });
}

pub fn make_tokens<'t>(
    rules: &mut Vec<Rule<'t>>,
    survey: &Survey,
    start: Option<&str>,
    draft: &mut Draft<'t>,
    reader: &mut Reader,
) {
    let own = draft.start.as_ref().unwrap_or(&rules[0].head).text.clone();
    let start = start.map_or(&*own, |it| it.trim_matches(['<', '>']));
    if reader.is(Setting::Minus, Value::Except) {
        subtract(rules, start, reader);
    } else if !survey.has_patterns {
        return;
    }
    for token in rules.iter_mut().flat_map(|it| &mut it.body) {
        if token.kind == Kind::CharClass {
            (token.kind, token.text) = (Kind::Pattern, pattern::write(&token.text).into());
        }
        if token.kind == Kind::Pattern {
            let source = pattern::read_piece(token, &mut Report::default());
            token.kind = source.as_ref().map_or(Kind::Description, |_| Kind::Pattern);
            token.text = source.map_or("a faulty pattern".into(), Into::into);
        }
    }

    // One that is a single character is only part of the tokens that use it.
    let is_class =
        |it: &str| regex_syntax::parse(it).is_ok_and(|it| matches!(it.kind(), HirKind::Class(_)));
    let is_letter =
        |row: &[Token]| matches!(row, [it] if it.kind == Kind::Pattern && is_class(&it.text));
    let letters = rules.iter().filter(|it| it.alternatives().any(is_letter));
    let letters = FxHashSet::from_iter(letters.map(|it| &it.head.text));
    let is_count = |it: &Token| it.kind == Kind::Count && it.text.starts_with('{');
    let is_piece = |it: &Token| {
        it.kind == Kind::Pattern || is_count(it) || it.is_name() && letters.contains(&it.text)
    };
    let (bodies, mut gone) = (Bodies::new(rules, start), FxHashSet::default());
    let is_word = |it: &Rule| {
        it.head.text != start && it.body.has(is_piece) && bodies.spelling(&it.body).is_some()
    };
    let words = rules.iter().filter(|it| is_word(it));
    let names = words.flat_map(|it| &it.body).filter(|it| it.is_name());
    let parts = FxHashSet::from_iter(names.map(|it| &it.text).filter(|it| letters.contains(it)));
    let mut lexical = FxHashSet::from_iter(draft.lexical.iter().map(|it| it.text.clone()));
    for rule @ Rule { head, body, .. } in rules.iter().filter(|it| !parts.contains(&it.head.text)) {
        let is_whole = head.text != start && bodies.0[&*head.text].len() == 1;
        let (name, mut token) = (shown(&head.text), Declared::plain(head.clone()));
        if let Some(words) = body.iter().find(|it| it.kind == Kind::Description) {
            let what = &words.text;
            let message = format!("{name} is described in {what}, so it is read as a terminal");
            let hint = "put %token NAME /pattern/ in place of the rule; for nothing, write ε";
            reader.doubt("described-token", head.span, &message, hint);
            (draft.tokens).extend((is_whole && gone.insert(head.text.clone())).then_some(token));
        } else if is_whole && matches!(&body[..], [it] if it.kind == Kind::Pattern) {
            token.pattern = Some(body[0].text.to_string());
            gone.insert(head.text.clone());
            draft.tokens.push(token);
        } else if is_word(rule) {
            (draft.lexical).extend(lexical.insert(head.text.clone()).then_some(token.name));
            if let Some(Token { text, span, .. }) = body.iter().find(|it| is_count(it)) {
                let message = format!("`{text}` is read as a count, so {name} is a token");
                reader.doubt_pattern(*span, &message);
            }
        }
    }
    rules.retain(|it| !gone.contains(&it.head.text));
    let left = rules.iter_mut().flat_map(|it| &mut it.body);
    for token in left.filter(|it| it.kind == Kind::Description) {
        let words = reader.text[token.span.range()].trim_matches(['?', ' ']);
        (token.kind, token.text) = (Kind::Quoted, words.to_owned().into());
    }
}

/// Works out each `a - b` between choices of texts. Any other describes a token, or is left out.
fn subtract(rules: &mut [Rule], start: &str, reader: &mut Reader) {
    let (bodies, mut changed) = (Bodies::new(rules, start), Vec::new());
    let is_described = |it: &&[Token]| it.has_only(|it| it.kind == Kind::Description);
    let is_spelled =
        |it: &Vec<_>| it.has_only(|it| is_described(it) || bodies.spelling(it).is_some());
    let has_minus = |it: &(usize, &Rule)| it.1.body.has(|it| it.is("-"));
    for (number, rule) in rules.iter().enumerate().filter(has_minus) {
        let (row, pairs) = (&rule.body, rule::pairs(&rule.body).unwrap_or_default());
        let closers = FxHashMap::from_iter(pairs.iter().map(|it| (it.0, it.1)));
        let end = |at: usize| {
            let end = closers.get(&at).unwrap_or(&at) + 1;
            end + row[end..].iter().take_while(|it| it.is_postfix()).count()
        };
        let is_word =
            rule.head.text != start && row.has_only(|it| bodies.of(it).is_none_or(is_spelled));
        let mut body = row.clone();
        rule::replace(&mut body, |_, at| {
            let mut last = row[at].starts_operand().then(|| end(at))?;
            let mut parts = vec![&row[at..last]];
            while is_infix_minus(rule, last) {
                parts.push(&row[last + 1..end(last + 1)]);
                last = end(last + 1);
            }
            let span = (parts.len() > 1).then(|| extent(&row[at..last]))?;
            let words = Token::new(Kind::Description, "an exception", span);
            let left = bodies.difference(&parts).or(is_word.then(|| vec![words]));
            if left.is_none() {
                let message = "this exception is left out, so the grammar accepts more";
                let hint = hint(Setting::Minus, &Value::Terminal);
                reader.report.warn("unsupported", span, message, &hint);
            }
            Some((last - at, left.unwrap_or_else(|| parts[0].to_vec())))
        });
        changed.push((number, body));
    }
    for (number, body) in changed {
        rules[number].body = body;
    }
}
