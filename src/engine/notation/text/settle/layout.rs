//! What the layout means: a line break, a bar before the first alternative, a second rule for a name.

use rustc_hash::FxHashMap;

use crate::engine::notation::chars;
use crate::engine::notation::dialect::Value;
use crate::engine::notation::report::shown;
use crate::engine::notation::text::find::{layout::Blocks, lines::Line};
use crate::engine::notation::text::read::marks::{is_leading_bar, open_breaks};
use crate::engine::notation::text::reader::{Guess, Reader, guess};
use crate::engine::notation::text::rule::{self, Row, Rule, Survey, is_among, spelled, tokens};
use crate::engine::notation::token::{Kind, Token};

/// Short lines, of which one uses the head: as one alternative they would hardly be a rule.
fn has_lost_its_bars(lines: &[Line]) -> bool {
    let is_joined = |it: &Line| it.starts_alternative() || it.awaits_more() || it.is_full();
    let is_head = |it: &Token| it.is_name() && it.text == lines[0].whole[0].text;
    let is_optional = |it: &Token| it.is_any(&["[", "{", "?", "*"]);
    lines.has_only(|it| !is_joined(it) && rule::pairs(it.body).is_some())
        && lines[1..].has_only(|it| it.indent == lines[1].indent)
        && lines[1..].has(|it| it.body.has(is_head) && !it.body.has(is_optional))
}

/// Language standards list one alternative a line under the head.
pub fn lines(blocks: &Blocks) -> Option<Guess> {
    let rules = blocks.rules.iter().filter(|_| !blocks.are_terminated);
    let is_list = |it: &[Line]| it[0].body.is_empty() && !it.has(Line::has_bar);
    let mut long = rules.clone().filter(|it| it.len() > 2);
    let standard = (long.clone()).find(|it| !blocks.lead_with_bars && is_list(it));
    if let Some(lines) = standard.or_else(|| long.find(|it| has_lost_its_bars(it))) {
        let is_indented = lines[1].indent > lines[0].indent;
        let is_sure = standard.is_some() && is_indented && !blocks.rules.has(|it| it[0].has_bar());
        let message = "each line under a head, indented or not, is read as one alternative";
        return Some(guess(Value::Alternatives, lines[2].span()).stated(is_sure, message));
    }

    let breaks = rules.flat_map(|lines| open_breaks(lines).map(move |at| (lines, at)));
    let breaks = breaks.map(|(lines, at)| {
        let (line, is_indented) = (&lines[at], lines[at].indent > lines[0].indent);
        let is_wrapped = lines[at - 1].is_full() || line.whole[0].is_any(&["{", "["]);
        (is_indented && (is_wrapped || blocks.lead_with_bars), line)
    });
    let (is_sure, line) = breaks.min_by_key(|it| it.0)?;
    let message = "a line with no arrow continues the alternative above it";
    let guess = guess(Value::Continue, line.span()).or(Value::Alternatives);
    Some(guess.stated(is_sure, message))
}

/// A bar before the first alternative makes an empty one, unless it is the grammar's habit.
pub fn leading_bar(rules: &[Rule], reader: &Reader) -> Option<Guess> {
    let gap = |it: &Rule| &reader.text[it.arrow.span.end as usize..it.body[0].span.start as usize];
    let bar = |it: &Rule| {
        (0..it.body.len())
            .find(|&at| is_leading_bar(&it.body, at, reader) && (at > 0 || gap(it).len() > 1))
    };
    let leading = Vec::from_iter(rules.iter().filter(|it| bar(it).is_some()));
    let (first, count) = (leading.first()?.body[bar(leading[0])?].span, leading.len());
    // A list needs an empty alternative, but `E -> | E + n | n` does not.
    let has_base =
        |rule: &&Rule| (rule.alternatives().skip(1)).any(|it| !it.has(|it| rule.is_named(it)));
    let choosing = rules.count(|it| it.body.has(Token::is_bar));
    let is_empty = |it: &Token| chars::is_epsilon(&it.text) || is_among(&it.text, "empty lambda λ");
    let spells_empty =
        tokens(rules).any(|it| it.kind == Kind::Empty || it.is_name() && is_empty(it));
    let is_sure = choosing > 1 && count == choosing;
    let is_likely = spells_empty
        || leading.has_only(|it| bar(it) > Some(0))
        || count > 2 && 2 * count > choosing;
    let are_bare = leading.has_only(|it| gap(it).trim().is_empty());
    if leading.has_only(has_base) && (is_sure || is_likely && are_bare) {
        let message = "the bar before the first alternative of a rule is read as layout";
        return Some(guess(Value::Layout, first).stated(is_sure || spells_empty, message));
    }
    let message = "nothing stands before this bar, so the first alternative is empty";
    let guess = guess(Value::Nothing, first).or(Value::Layout);
    leading.has(has_base).then(|| guess.doubted(message))
}

/// A page may give a grammar in two versions. Where alternatives come twice, it surely does.
pub fn repeats(rules: &[Rule], survey: &Survey, reader: &Reader) -> Option<Guess> {
    const MOST_COMPARED: usize = 50;
    let runs = Vec::from_iter(rules.chunk_by(|a, b| a.head.text == b.head.text));
    let is_one_a_name = survey.heads.len() > 4 && 5 * runs.len() > 4 * rules.len();
    if reader.is_exact || !is_one_a_name || runs.len() == survey.heads.len() {
        return None;
    }
    let (mut firsts, mut pairs) = (FxHashMap::default(), Vec::new());
    let chooses = |it: &Rule| it.body.has(|it| it.is_bar() || it.is_postfix());
    for rule in runs.iter().map(|it| &it[0]) {
        let is_whole =
            |it: &&Rule| chooses(it) || chooses(rule) || spelled(&it.body) == spelled(&rule.body);
        let earlier = firsts.insert(&rule.head.text, rule).filter(is_whole);
        pairs.extend(earlier.map(|it| (it, rule)));
    }
    let texts = |it: &Rule| Vec::from_iter(it.alternatives().take(MOST_COMPARED).map(spelled));
    let shares = |it: &(&Rule, &Rule)| texts(it.0).has(|own| texts(it.1).contains(own));
    let head = &pairs.first()?.1.head;
    let message = format!("{} has a rule further up, and", shown(&head.text));
    // A page may quote a few of its rules again, in part.
    let is_excerpt = 3 * pairs.len() < survey.heads.len()
        && pairs.has_only(|it| it.1.body.len() <= it.0.body.len());
    let (value, which) = if is_excerpt {
        (Value::First, "first")
    } else {
        (Value::Last, "last")
    };
    Some(if pairs.len() > 1 && pairs.has(shares) {
        guess(value, head.span).doubted(&format!("{message} only the {which} is read"))
    } else {
        let guess = guess(Value::Merged, head.span).or(Value::Last);
        guess.doubted(&format!("{message} it gets the alternatives of both"))
    })
}
