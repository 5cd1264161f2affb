//! How far the parser may have to look, in words and as JSON.

use serde_json::{Value, json};

use super::prose::{Prose, Tone};
use crate::engine::analysis::reach::{Distance, Reach};
use crate::engine::grammar::Grammar;
use crate::engine::words::{count, listed};
use crate::workbench::reaching::{FarLook, FarLooks};

const NAMED_TOKENS: usize = 4;

pub fn words(reach: Reach) -> String {
    let distance = match reach.distance {
        Distance::Exactly(tokens) => format!("up to {}", count(tokens, "token")),
        Distance::Unbounded => "any number of tokens".into(),
        Distance::AtLeast(tokens) => format!("{tokens} tokens or more; no bound was found"),
    };
    if reach.is_ambiguous {
        format!("{distance}; it is ambiguous, and the conventional alternative wins a tie")
    } else {
        distance
    }
}

pub fn prose(grammar: &Grammar, looks: &FarLooks) -> Prose {
    if looks.count == 0 {
        return Prose::line(
            Tone::Plain,
            "After rewriting, the parser needs only one token of lookahead.",
        );
    }
    let lead = format!(
        "After rewriting, the parser looks further in {}:",
        count(looks.count, "rule")
    );
    let mut prose = Prose::line(Tone::Plain, lead);
    for look in &looks.first {
        let tokens = look
            .tokens
            .iter()
            .map(|&id| grammar.mention(id).into_owned());
        let tokens = listed(tokens, NAMED_TOKENS, "or");
        prose.plain(format!(
            "  {} on {tokens}: {}",
            look.rule,
            words(look.reach)
        ));
    }
    let more = looks.count - looks.first.len();
    if more > 0 {
        prose.push(Tone::Dim, format!("  … and {}", count(more, "more rule")));
    }
    prose
}

pub fn json(grammar: &Grammar, look: &FarLook) -> Value {
    let (bound, tokens) = match look.reach.distance {
        Distance::Exactly(tokens) => ("exact", Some(tokens)),
        Distance::Unbounded => ("none", None),
        Distance::AtLeast(tokens) => ("unknown", Some(tokens)),
    };
    json!({
        "nonterminal": look.rule,
        "terminals": super::json::names(grammar, look.tokens.iter().copied()),
        "bound": bound,
        "tokens": tokens,
        "ambiguous": look.reach.is_ambiguous.then_some(true),
    })
}
