//! What the layout means: a line break, a bar before the first alternative, a second rule for a name.

use rustc_hash::FxHashMap;

use super::{Bits, Kind, Reader, Row, Rule, Survey, Token, Value, hint, sum, when};
use crate::engine::notation::chars;
use crate::engine::notation::dialect::Setting::*;
use crate::engine::notation::text::doubt::rivals::CONTINUES;
use crate::engine::notation::text::find::{layout::Blocks, lines::Line};
use crate::engine::notation::text::read::marks::{is_leading_bar, list_breaks, open_breaks};
use crate::engine::notation::text::rule::{is_among, spelled, tokens};

/// Language standards list one alternative a line under the head.
pub fn lines(blocks: &Blocks, reader: &mut Reader) {
    let is_list = reader.is(Lines, Value::Alternatives);
    let is_choice =
        |it: &Line| (it.body.iter().take_while(|it| !it.is_opener())).any(Token::is_bar);
    // Nobody wraps a line that has hardly begun.
    let is_short = |it: &Line| it.span().range().len() < 25;
    let has_bars = blocks.rules.has(|it| it.has(is_choice));
    for lines in blocks.rules.iter().filter(|it| it.len() > 1) {
        let is_own_head = |it: &Token| it.is_name() && it.text == lines[0].whole[0].text;
        let parting = list_breaks(lines, reader);
        for at in open_breaks(lines) {
            let (above, line, span) = (lines[at - 1].body, lines[at].body, lines[at].span());
            if parting.binary_search(&at).is_err() {
                let is_plain = lines[at].indent > lines[0].indent || blocks.are_terminated;
                if !is_plain && !reader.dialect.is_chosen(Lines) {
                    let hint = hint(Lines, &Value::Alternatives);
                    reader.doubt("line-break", span, CONTINUES, &hint);
                }
                continue;
            }
            let as_alternatives = [
                (blocks.are_terminated, 4.0),
                (blocks.lead_with_bars, 2.0),
                (has_bars, 2.0),
                (is_fragment(above), 2.0),
                (is_fragment(line), 2.0),
            ];
            let as_one = [
                (true, 1.0),
                (above.len() + line.len() == 2, 1.5),
                (above[0].text == line[0].text, 1.5),
                (lines[0].body.is_empty() && !has_bars, 1.5),
                (line.has(is_own_head), 1.5),
                (is_short(&lines[at - 1]) && lines[0].has_bar(), 2.25),
            ];
            let bits = sum(if is_list { &as_alternatives } else { &as_one });
            reader.offer(bits, Lines, Value::Alternatives, span);
        }
    }
    reader.weigh(when(is_list, 3.0));
}

/// As an alternative of its own it would be optional as a whole, or leave a bracket open.
fn is_fragment(row: &[Token]) -> bool {
    let count = |marks: &str| row.count(|it| it.text.len() == 1 && marks.contains(&*it.text));
    let is_optional =
        |a: &Token, b: &Token| a.is_any(&["[", "{"]) && b.closes(a) || b.is_any(&["?", "*"]);
    count("([{") != count(")]}") || matches!(row, [a, .., b] if is_optional(a, b))
}

/// A bar before the first alternative makes an empty one, unless it is the author's habit.
pub fn leading_bar(rules: &[Rule], reader: &mut Reader) {
    let text = reader.text;
    let gap = |it: &Rule| &text[it.arrow.span.end as usize..it.body[0].span.start as usize];
    let is_leading =
        |it: &Rule, at| is_leading_bar(&it.body, at, reader) && (at > 0 || gap(it).len() > 1);
    let bar = |it: &Rule| (0..it.body.len()).find(|&at| is_leading(it, at));
    let bars = Vec::from_iter(rules.iter().filter_map(|it| Some((it, bar(it)?))));
    if reader.is(LeadingBar, Value::Layout) {
        let others = rules.count(|it| it.body.has(Token::is_bar)) - bars.len();
        return reader.weigh(2.0 + (others as Bits).min(3.5));
    }
    let is_word = |it: &str| chars::is_epsilon(it) || is_among(it, "empty lambda λ");
    let is_empty = |it: &Token| it.kind == Kind::Empty || it.is_name() && is_word(&it.text);
    let spells_empty = !bars.is_empty() && tokens(rules).any(is_empty);
    for (rule, at) in bars {
        let name = rule.head.text.to_lowercase();
        let bits = match gap(rule).trim() {
            "" if spells_empty || at > 0 => 7.0,
            "" if ["opt", "list", "tail", "rest"].has(|it| name.contains(it)) => 0.75,
            "" => 1.75,
            _comment => -2.0,
        };
        reader.offer(bits, LeadingBar, Value::Layout, rule.body[at].span);
    }
}

/// A page may give a grammar in two versions, or quote some of its rules again.
pub fn repeats(rules: &[Rule], survey: &Survey, reader: &mut Reader) {
    let runs = rules.chunk_by(|a, b| a.head.text == b.head.text);
    let (count, heads) = (runs.clone().count(), survey.heads.len());
    if reader.is_exact || heads < 5 || 5 * count <= 4 * rules.len() || count == heads {
        return;
    }
    let chooses = |it: &Rule| it.body.has(|it| it.is_bar() || it.is_postfix());
    let mut earlier = FxHashMap::default();
    let again = runs.filter_map(|it| Some((earlier.insert(&it[0].head.text, &it[0])?, &it[0])));
    for (first, rule) in again {
        let is_same = spelled(&first.body) == spelled(&rule.body);
        let is_whole = is_same || chooses(first) || chooses(rule);
        reader.weigh(match reader.dialect[Repeats] {
            Value::Merged => when(is_whole, 3.0),
            // The shorter is the likelier to be an excerpt, and the later a revision.
            Value::First if rule.body.len() <= first.body.len() => 1.5,
            Value::First => 2.5,
            _ => 1.75,
        });
        for value in [Value::First, Value::Last].into_iter().filter(|_| is_whole) {
            reader.offer(0.0, Repeats, value, rule.head.span);
        }
    }
    reader.weigh(when(!reader.is(Repeats, Value::Merged), 3.5));
}
