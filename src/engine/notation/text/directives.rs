//! Lines that start with `%`.

use super::read::words::join_operators;
use super::scan_rules;
use crate::engine::grammar::Associativity;
use crate::engine::notation::draft::{Declared, Draft};
use crate::engine::notation::report::{Report, shown};
use crate::engine::notation::token::{Kind, Token, span_of};
use crate::engine::notation::{Notation, pattern};

pub fn read<'t>(
    line: &[Token<'t>],
    draft: &mut Draft<'t>,
    notation: &mut Option<Notation>,
    report: &mut Report,
) {
    let (directive, mut arguments) = (&line[0], &line[1..]);
    let is_level = matches!(
        &*directive.text,
        "left" | "right" | "nonassoc" | "precedence"
    );
    if !is_level && arguments.last().is_some_and(|it| it.is(";")) {
        arguments = &arguments[..arguments.len() - 1];
    }
    let (is_sound, usage) = match &*directive.text {
        "start" => (start(arguments, draft, report), "%start NAME"),
        "token" => (token(arguments, draft, report), "%token NAME /pattern/"),
        "skip" => (
            skip(arguments, draft, report),
            "%skip /pattern/, or %skip none",
        ),
        "lexical" => {
            let names = arguments.iter().filter(|it| !it.is(","));
            draft.lexical.extend(names.clone().cloned());
            (
                !arguments.is_empty() && names.clone().all(Token::is_name),
                "%lexical NAME",
            )
        }
        "ignorecase" => {
            draft.scanning.ignores_case = true;
            (arguments.is_empty(), "%ignorecase alone")
        }
        "scan" => (
            scan_rules::scan(arguments, draft, report),
            "%scan NAME /pattern/, or %scan /pattern/ skip, then perhaps push MODE or pop, \
             and conditions such as: if after NAME ')' unless before /=/ if from MODE",
        ),
        "indent" => (
            scan_rules::indent(arguments, draft, report),
            "%indent NEWLINE INDENT DEDENT, then perhaps pairs of brackets such as '(' ')'",
        ),
        "soft" => (scan_rules::soft(arguments, draft), "%soft NAME 'keyword'"),
        "mode" => (scan_rules::mode(arguments, draft), "%mode NAME"),
        "pattern" => (
            scan_rules::part(arguments, draft, report),
            "%pattern NAME /pattern/",
        ),
        "left" => (level(Associativity::Left, arguments, draft), "%left + -"),
        "right" => (level(Associativity::Right, arguments, draft), "%right ^"),
        "precedence" => (
            level(Associativity::Unstated, arguments, draft),
            "%precedence else",
        ),
        "nonassoc" => (
            level(Associativity::None, arguments, draft),
            "%nonassoc < >",
        ),
        "notation" => {
            let named = arguments
                .first()
                .and_then(|it| Notation::from_name(&it.text));
            *notation = named.filter(|it| it.is_plain() && arguments.len() == 1);
            (
                notation.is_some(),
                "%notation bnf, %notation ebnf or %notation compact",
            )
        }
        other => {
            let message = format!("unknown directive {}", shown(&format!("%{other}")));
            let hint = "the directives are %start, %token, %skip, %left, %right, %nonassoc, \
                %notation, %dialect, %ignorecase, %lexical, %pattern, %scan, %mode, %indent and %soft";
            return report.error("unknown-directive", directive.span, message, hint);
        }
    };
    if !is_sound {
        let message = format!("%{} does not have the arguments it needs", directive.text);
        report.error(
            "bad-directive",
            span_of(line).unwrap_or_default(),
            message,
            &format!("write {usage}"),
        );
    }
}

fn start<'t>(arguments: &[Token<'t>], draft: &mut Draft<'t>, report: &mut Report) -> bool {
    let [name] = arguments else { return false };
    if draft
        .start
        .replace(name.clone())
        .is_some_and(|earlier| earlier.text != name.text)
    {
        report.error(
            "duplicate-declaration",
            name.span,
            "there is a start symbol already",
            "keep one %start",
        );
    }
    name.is_name()
}

fn token<'t>(arguments: &[Token<'t>], draft: &mut Draft<'t>, report: &mut Report) -> bool {
    let mut rest = arguments;
    while let [name, after @ ..] = rest {
        if !name.is_name() {
            return false;
        }
        rest = if after.first().is_some_and(|it| it.is_any(&["=", ":", ","])) {
            &after[1..]
        } else {
            after
        };
        let mut declared = Declared {
            name: name.clone(),
            pattern: None,
        };
        if let Some(definition) = rest
            .first()
            .filter(|it| matches!(it.kind, Kind::Pattern | Kind::Quoted))
        {
            if definition.kind == Kind::Pattern {
                declared.pattern = pattern::read(definition, report);
            } else {
                draft
                    .aliases
                    .insert(name.text.clone(), definition.text.clone());
            }
            rest = &rest[1..];
        }
        draft.tokens.push(declared);
    }
    !arguments.is_empty()
}

fn skip(arguments: &[Token], draft: &mut Draft, report: &mut Report) -> bool {
    if matches!(arguments, [only] if only.kind == Kind::Word && only.text == "none") {
        draft.scanning.skips_nothing = true;
        return true;
    }
    let is_sound = !arguments.is_empty() && arguments.iter().all(|it| it.kind == Kind::Pattern);
    if is_sound {
        draft
            .skips
            .extend(arguments.iter().filter_map(|it| pattern::read(it, report)));
    }
    is_sound
}

fn level<'t>(associativity: Associativity, arguments: &[Token<'t>], draft: &mut Draft<'t>) -> bool {
    let mut members = arguments.to_vec();
    // Here a bar separates nothing, and a comma straight after a symbol does.
    for it in members.iter_mut().filter(|it| it.is_bar()) {
        it.kind = Kind::Punct;
    }
    members.retain(|it| !(it.is(",") && it.glued));
    join_operators(&mut members);
    let is_sound = members
        .iter()
        .all(|it| it.is_operand() || matches!(it.kind, Kind::Punct | Kind::Arrow));
    draft.levels.push((associativity, members));
    is_sound && !arguments.is_empty()
}
