//! What a Yacc file says beyond its rules. Only the LR methods heed it.

use std::collections::BTreeSet;

use super::span::Span;

/// A production is known by its span, which outlasts any renumbering.
#[derive(Clone, Debug, Default)]
pub struct YaccFacts {
    /// The file is Yacc's or a relative's, for which a lookahead has no precedence but its own.
    pub is_like_yacc: bool,
    /// In text order.
    pub mid_rule_actions: Vec<MidRuleAction>,
    /// The productions whose action calls `yyerrok`.
    pub recovery_ends: BTreeSet<Span>,
    /// Those whose action calls `yyclearin`.
    pub lookahead_drops: BTreeSet<Span>,
    /// Where productions have the token numbered 0, which the rules drop or make a literal.
    pub end_tokens: BTreeSet<(Span, usize)>,
    /// For each level of precedence, loosest first: from its first terminal to its last.
    pub levels: Vec<Option<Span>>,
    /// The terminal named `error` is Yacc's own.
    pub has_error_token: bool,
    /// Jison writes a loop as `H → H α | ε`, and of two reductions it prefers the longer.
    pub is_jison: bool,
    /// `%no-default-prec`: only `%prec` gives a production a precedence.
    pub has_no_default_precedence: bool,
    /// `%expect`: how many shift/reduce conflicts the author knows of, and where that number is.
    pub expected_conflicts: Option<(usize, Span)>,
    /// `%define lr.type` is `ielr` or `canonical-lr`.
    pub asks_for_lr1: bool,
    /// `%glr-parser`
    pub asks_for_glr: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct MidRuleAction {
    pub production: Span,
    pub symbols_before: usize,
    pub span: Span,
}

impl YaccFacts {
    pub fn actions_in(&self, production: Option<Span>) -> &[MidRuleAction] {
        let all = &self.mid_rule_actions;
        let rest = &all[all.partition_point(|it| Some(it.production) < production)..];
        &rest[..rest.partition_point(|it| Some(it.production) == production)]
    }

    /// The places in a production, in order.
    pub fn end_tokens_in(&self, production: Option<Span>) -> impl Iterator<Item = usize> + '_ {
        let within = |span| self.end_tokens.range((span, 0)..(span, usize::MAX));
        production.into_iter().flat_map(within).map(|it| it.1)
    }

    /// Whose way of resolving conflicts is followed.
    pub fn tool(&self) -> &'static str {
        if self.is_jison { "Jison" } else { "Bison" }
    }

    /// The one that a reduce/reduce conflict is resolved by, in words.
    pub fn preferred_rule(&self) -> &'static str {
        if self.is_jison {
            "the longer rule, or else the earlier"
        } else {
            "the earlier rule"
        }
    }

    pub fn drops_lookahead(&self, production: Option<Span>) -> bool {
        production.is_some_and(|span| self.lookahead_drops.contains(&span))
    }

    pub fn ends_recovery(&self, production: Option<Span>) -> bool {
        production.is_some_and(|span| self.recovery_ends.contains(&span))
    }
}
