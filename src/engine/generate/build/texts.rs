//! What a parser says of its tokens, its rules and its error productions.

use rustc_hash::FxHashMap;
use unicode_width::UnicodeWidthStr;

use crate::engine::analysis::sets::Sets;
use crate::engine::generate::model::{ErrorProduction, Token};
use crate::engine::generate::names::Namer;
use crate::engine::grammar::{
    Grammar, Matcher, NontermId, Rules, TermId, TermSet, printable, quote,
};

/// A rule that is wider is written with an alternative on each line.
const COMMENT_WIDTH: usize = 90;

pub fn tokens(grammar: &Grammar) -> Vec<Token> {
    let mut namer = Namer::default();
    let token = |id: TermId| {
        let (name, description, varies) = match &grammar[id].matcher {
            Matcher::End => ("end of input", "the end of input".into(), false),
            Matcher::Literal(text) => (text.as_str(), quote(text), false),
            Matcher::Mistake(message) => ("mistake", format!("! {}", printable(message)), false),
            Matcher::Usual(_) | Matcher::Pattern(_) | Matcher::Scanned => {
                (grammar.name(id), grammar.label(id).into(), true)
            }
        };
        Token {
            name: namer.name(name),
            description,
            varies,
        }
    };
    grammar.lexicon().ids().map(token).collect()
}

pub fn comment(grammar: &Grammar, head: NontermId) -> Vec<String> {
    let bodies = grammar.bodies(head).map(|body| grammar.show_body(body));
    rule_lines(&grammar.label(head), &Vec::from_iter(bodies))
}

pub fn rule_lines(name: &str, bodies: &[String]) -> Vec<String> {
    let mut rule = format!("{name} → {}", bodies.join(" | "));
    if rule.width() > COMMENT_WIDTH {
        rule = format!(
            "{name} → {}",
            bodies.join(&format!("\n{:1$} | ", "", name.width().min(COMMENT_WIDTH)))
        );
    }
    rule.lines().map(str::to_owned).collect()
}

pub fn error_productions(grammar: &Grammar, sets: &Sets) -> Vec<ErrorProduction> {
    let mut followers: FxHashMap<TermId, TermSet> = FxHashMap::default();
    for (head, body) in grammar.all_bodies() {
        for (at, symbol) in body.iter().enumerate() {
            if let Some(marker) = symbol
                .terminal()
                .filter(|&id| grammar[id].mistake().is_some())
            {
                let known = followers.entry(marker).or_default();
                known.add_all(&sets.predict(head, &body[at + 1..]));
            }
        }
    }
    let production = |marker: TermId| {
        // One mistake may end right where another does.
        let mut before = followers.get(&marker)?.clone();
        for it in followers[&marker]
            .iter()
            .filter_map(|it| followers.get(&it))
        {
            before.add_all(it);
        }
        let before = before
            .iter()
            .filter(|it| !followers.contains_key(it))
            .collect();
        Some(ErrorProduction {
            marker,
            message: printable(grammar[marker].mistake()?).into_owned(),
            before,
        })
    };
    grammar.lexicon().ids().filter_map(production).collect()
}
