//! The `%words` of Yacc, Bison and their ports.

use crate::engine::grammar::{Associativity, Span};
use crate::engine::notation::report::{Report, shown};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Token,
    Level(Associativity),
    Start,
    /// Whether a rule with no `%prec` takes the precedence of its last terminal.
    DefaultPrecedence(bool),
    /// Shapes only the parser that is generated, and may stand between rules.
    Typing,
    /// Shapes only the parser that is generated.
    Setting,
    /// Belongs inside a rule.
    InRule,
}

/// With `-` where `_` is also taken.
const ROLES: [(Role, &str); 11] = [
    (Role::Token, "token term"),
    (Role::Level(Associativity::Left), "left"),
    (Role::Level(Associativity::Right), "right"),
    (Role::Level(Associativity::None), "nonassoc binary"),
    (Role::Level(Associativity::Unstated), "precedence"),
    (Role::Start, "start"),
    (Role::DefaultPrecedence(false), "no-default-prec"),
    (Role::DefaultPrecedence(true), "default-prec"),
    (Role::Typing, "type nterm destructor printer code union"),
    (Role::InRule, "prec empty dprec merge"),
    // Bison's and Berkeley Yacc's; then those of the ports to Go, C#, Rust and PHP.
    (
        Role::Setting,
        "debug define defines error-verbose expect expect-rr file-prefix fixed-output-files \
         glr-parser header ident initial-action language lex-param locations name-prefix no-lines \
         nondeterministic-parser output param parse-param pure-parser raw require semantic-parser \
         skeleton token-table verbose yacc \
         error name namespace parsertype partial scanbasetype sharetokens tokentype using \
         valuetype visibility yyltype yystype actiontype avoid-insert epp expect-unused grmtools",
    ),
];

fn all() -> impl Iterator<Item = (Role, &'static str)> {
    let named = |(role, names): (Role, &'static str)| names.split(' ').map(move |it| (role, it));
    ROLES.into_iter().flat_map(named)
}

pub fn role(name: &str) -> Option<Role> {
    let name = name.replace('_', "-");
    let mut known = all().filter(|(_, it)| it.eq_ignore_ascii_case(&name));
    known.next().map(|(role, _)| role)
}

pub fn refuse(name: &str, span: Span, report: &mut Report) {
    refuse_among(all().map(|(_, it)| it), "Yacc", name, span, report);
}

/// For a directive that is none of the `known` ones of a tool.
pub fn refuse_among<'k>(
    known: impl Iterator<Item = &'k str>,
    tool: &str,
    name: &str,
    span: Span,
    report: &mut Report,
) {
    const MOST_SLIPS: usize = 2;

    let near = known.filter(|it| it.len().abs_diff(name.len()) <= MOST_SLIPS);
    let nearest = near.map(|it| (strsim::osa_distance(name, it), it)).min();
    let hint = match nearest {
        Some((0..=MOST_SLIPS, meant)) => format!("did you mean %{meant}?"),
        _ => "remove it if it has no bearing on the grammar".into(),
    };
    let message = format!("{tool} has no directive {}", shown(&format!("%{name}")));
    report.error("unknown-directive", span, message, &hint);
}
