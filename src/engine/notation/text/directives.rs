//! Lines that start with `%`.

use super::read::words::join_operators;
use super::rule::{Row, extent};
use super::scan_rules;
use crate::engine::grammar::Associativity;
use crate::engine::notation::draft::{Declared, Draft};
use crate::engine::notation::report::{Report, shown};
use crate::engine::notation::token::{Kind, Token};
use crate::engine::notation::{Notation, pattern};

const SCAN: &str = "NAME /pattern/, or %scan /pattern/ skip, then perhaps push MODE or pop, \
    and conditions such as: if after NAME ')' unless before /=/ if from MODE";
const INDENT: &str = "NEWLINE INDENT DEDENT, then perhaps pairs of brackets such as '(' ')'";

pub fn read<'t>(line: &[Token<'t>], draft: &mut Draft<'t>, report: &mut Report) {
    let (name, written) = (&*line[0].text, &line[1..]);
    let is_terminated = line[line.len() - 1].is(";");
    let arguments = &written[..written.len() - usize::from(is_terminated)];
    let (is_sound, usage) = match name {
        "start" => (start(arguments, draft, report), "NAME"),
        "token" => (token(arguments, draft, report), "NAME /pattern/"),
        "skip" => (skip(arguments, draft, report), "/pattern/, or %skip none"),
        "lexical" => (lexical(arguments, draft), "NAME"),
        "ignorecase" => {
            draft.scanning.ignores_case = true;
            (arguments.is_empty(), "alone")
        }
        "scan" => (scan_rules::scan(arguments, draft, report), SCAN),
        "indent" => (scan_rules::indent(arguments, draft, report), INDENT),
        "soft" => (scan_rules::soft(arguments, draft), "NAME 'keyword'"),
        "mode" => (scan_rules::mode(arguments, draft), "NAME"),
        "pattern" => (scan_rules::part(arguments, draft, report), "NAME /pattern/"),
        "left" => (level(Associativity::Left, written, draft), "+ -"),
        "right" => (level(Associativity::Right, written, draft), "^"),
        "precedence" => (level(Associativity::Unstated, written, draft), "else"),
        "nonassoc" => (level(Associativity::None, written, draft), "< >"),
        // `document` has taken what these two say, and has left `%dialect` only if it is wrong.
        "dialect" => return,
        "notation" => {
            let is_plain =
                |it: &Token| Notation::from_name(&it.text).is_some_and(Notation::is_plain);
            (
                matches!(arguments, [it] if is_plain(it)),
                "bnf, ebnf or compact",
            )
        }
        _ => {
            let message = format!("unknown directive {}", shown(&format!("%{name}")));
            let hint = "the directives are %start, %token, %skip, %left, %right, %nonassoc, \
                %notation, %dialect, %ignorecase, %lexical, %pattern, %scan, %mode, %indent and %soft";
            return report.error("unknown-directive", line[0].span, message, hint);
        }
    };
    if !is_sound {
        let message = format!("%{name} does not have the arguments it needs");
        let hint = format!("write %{name} {usage}");
        report.error("bad-directive", extent(line), message, &hint);
    }
}

fn start<'t>(arguments: &[Token<'t>], draft: &mut Draft<'t>, report: &mut Report) -> bool {
    let [name] = arguments else { return false };
    let earlier = draft.start.replace(name.clone());
    if earlier.is_some_and(|it| it.text != name.text) {
        let (message, hint) = ("there is a start symbol already", "keep one %start");
        report.error("duplicate-declaration", name.span, message, hint);
    }
    name.is_name()
}

fn token<'t>(arguments: &[Token<'t>], draft: &mut Draft<'t>, report: &mut Report) -> bool {
    let mut rest = arguments.iter().peekable();
    while let Some(name) = rest.next_if(|it| it.is_name()) {
        let mut declared = Declared::plain(name.clone());
        rest.next_if(|it| it.is_any(&["=", ":", ","]));
        if let Some(source) = rest.next_if(|it| it.kind == Kind::Pattern) {
            declared.pattern = pattern::read(source, report);
        } else if let Some(literal) = rest.next_if(|it| it.is_quoted()) {
            (draft.aliases).insert(name.text.clone(), literal.text.clone());
        }
        draft.tokens.push(declared);
    }
    !arguments.is_empty() && rest.next().is_none()
}

fn lexical<'t>(arguments: &[Token<'t>], draft: &mut Draft<'t>) -> bool {
    let mut names = arguments.iter().filter(|it| !it.is(","));
    draft.lexical.extend(names.clone().cloned());
    !arguments.is_empty() && names.all(Token::is_name)
}

fn skip(arguments: &[Token], draft: &mut Draft, report: &mut Report) -> bool {
    let is_none = matches!(arguments, [it] if it.is_word() && it.text == "none");
    let are_patterns = !arguments.is_empty() && arguments.has_only(|it| it.kind == Kind::Pattern);
    draft.scanning.skips_nothing |= is_none;
    for source in arguments.iter().filter(|_| are_patterns) {
        draft.skips.extend(pattern::read(source, report));
    }
    is_none || are_patterns
}

fn level<'t>(associativity: Associativity, arguments: &[Token<'t>], draft: &mut Draft<'t>) -> bool {
    let mut members = arguments.to_vec();
    // Here a bar separates nothing, and a comma straight after a symbol does.
    for it in members.iter_mut().filter(|it| it.is_bar()) {
        it.kind = Kind::Punct;
    }
    members.retain(|it| !(it.is(",") && it.glued));
    join_operators(&mut members);
    let is_sound = members.has_only(|it| it.is_operand() || it.is_mark());
    draft.levels.push((associativity, members));
    is_sound && !arguments.is_empty()
}
