//! Works out a grammar's [`Model`].

use rustc_hash::FxHashMap;
use unicode_width::UnicodeWidthStr;

use super::TooLarge;
use super::model::{Branch, Call, Function, Mistake, Model, Rest, Token};
use super::names::{Name, Namer};
use crate::engine::analysis::graph::{Components, Graph};
use crate::engine::analysis::sets::Sets;
use crate::engine::analysis::useful;
use crate::engine::grammar::{
    Grammar, Matcher, NontermId, Rules, Symbol, TermId, TermSet, printable, quote,
};

pub const SET_MEMBERS: usize = 500_000;
/// Bounds the time spent on sets: symbols in the grammar times terminals.
const SET_BITS: usize = 1 << 32;
/// A rule that is wider is written with an alternative on each line.
const COMMENT_WIDTH: usize = 90;

impl Model {
    pub fn new(grammar: &Grammar, title: &str) -> Result<Self, TooLarge> {
        if grammar.size().saturating_mul(grammar.terminal_count()) > SET_BITS {
            return Err(TooLarge::Sets);
        }
        let grammar = &useful::trimmed(grammar);
        let sets = Sets::new(grammar);
        let heads = called_rules(grammar, &sets);
        let mut builder = Builder::new(grammar, sets, &heads);
        builder.rest_of_alternative(&[], &builder.nothing())?;
        let functions = heads
            .iter()
            .map(|&head| builder.function(head))
            .collect::<Result<_, _>>()?;
        Ok(Self {
            title: printable(title).into_owned(),
            functions,
            mistakes: mistakes(grammar, &builder.sets),

            tokens: builder.tokens,
            rests: builder.rests,
        })
    }
}

/// A [`Rest`] while it is worked out, from the end of an alternative backwards.
#[derive(Clone, PartialEq, Eq)]
struct Suffix {
    first: TermSet,
    anywhere: TermSet,
    is_nullable: bool,
}

struct Builder<'a> {
    grammar: &'a Grammar,
    sets: Sets,
    /// Rules that can end with each other share a rank.
    endings: Components,
    tokens: Vec<Token>,
    /// The index and the name of each rule's function.
    functions: FxHashMap<NontermId, (usize, Name)>,
    rests: Vec<Rest>,
    rest_numbers: FxHashMap<(Vec<TermId>, Vec<TermId>, bool), usize>,
    rest_namer: Namer,
    members: usize,
}

impl<'a> Builder<'a> {
    fn new(grammar: &'a Grammar, sets: Sets, heads: &[NontermId]) -> Self {
        let endings = grammar
            .all_bodies()
            .filter_map(|(head, body)| Some((head, body.last()?.nonterminal()?)));
        let mut namer = Namer::default();
        let function =
            |(index, &id): (usize, &NontermId)| (id, (index, namer.name(grammar.name(id))));
        Self {
            grammar,
            sets,
            endings: Graph::new(grammar.nonterminal_count(), endings.collect()).components(),
            tokens: tokens(grammar),
            functions: heads.iter().enumerate().map(function).collect(),
            rests: Vec::new(),
            rest_numbers: FxHashMap::default(),
            rest_namer: Namer::default(),
            members: 0,
        }
    }

    fn function(&mut self, head: NontermId) -> Result<Function, TooLarge> {
        let grammar = self.grammar;
        let is_nullable = self.sets.nullable.contains(head);
        let is_loop = grammar.bodies(head).any(|body| !body.is_empty())
            && grammar
                .bodies(head)
                .all(|body| body.last().is_none_or(|&last| last == head.into()));
        let mut branches = Vec::new();
        for body in grammar.bodies(head) {
            if can_read(&self.sets, body) {
                branches.push(self.branch(head, body, is_loop)?);
            }
        }
        let first: Vec<_> = self.sets.first(head).iter().collect();
        self.count_members(first.len())?;
        let (name, label) = (
            self.functions[&head].1.clone(),
            grammar.label(head).into_owned(),
        );
        Ok(Function {
            name,
            label,
            comment: comment(grammar, head),
            first,
            is_nullable,
            is_loop,
            branches,
        })
    }

    fn branch(
        &mut self,
        head: NontermId,
        body: &[Symbol],
        is_loop: bool,
    ) -> Result<Branch, TooLarge> {
        let (mut suffix, mut calls) = (self.nothing(), Vec::new());
        for (at, &symbol) in body.iter().enumerate().rev() {
            let after = &body[at + 1..];
            match symbol {
                Symbol::Term(token) if at == 0 => calls.push(Call::Take(token)),
                Symbol::Term(token) => {
                    calls.push(Call::Expect {
                        token,
                        rest: self.rest_of_alternative(after, &suffix)?,
                    });
                }
                Symbol::Nonterm(_) if after.is_empty() && is_loop => {}
                Symbol::Nonterm(id) => {
                    let function = self.functions[&id].0;
                    calls.push(
                        if after.is_empty() && self.endings.rank(id) == self.endings.rank(head) {
                            Call::ContinueWith { function }
                        } else {
                            Call::Parse {
                                function,
                                rest: self.rest_of_alternative(after, &suffix)?,
                            }
                        },
                    );
                }
            }
            if !self.sets.nullable.has(symbol) {
                suffix.first.clear();
                suffix.is_nullable = false;
            }
            self.sets.add_first(&[symbol], &mut suffix.first);
            suffix.anywhere.add_all(&suffix.first);
        }
        calls.reverse();
        Ok(Branch {
            tokens: suffix.first.iter().collect(),
            calls,
        })
    }

    fn nothing(&self) -> Suffix {
        Suffix {
            first: self.sets.empty_set(),
            anywhere: self.sets.empty_set(),
            is_nullable: true,
        }
    }

    /// Rests with the same sets are one, named after the first symbols of the first of them.
    fn rest_of_alternative(
        &mut self,
        symbols: &[Symbol],
        suffix: &Suffix,
    ) -> Result<usize, TooLarge> {
        let first: Vec<_> = suffix.first.iter().collect();
        let later: Vec<_> = suffix
            .anywhere
            .iter()
            .filter(|&id| !suffix.first.contains(id))
            .collect();
        let key = (first.clone(), later.clone(), suffix.is_nullable);
        let number = *self.rest_numbers.entry(key).or_insert(self.rests.len());
        if number == self.rests.len() {
            self.count_members(first.len() + later.len())?;
            let word = |symbol: &Symbol| match symbol {
                Symbol::Term(id) => self.tokens[id.index()].name.snake(),
                Symbol::Nonterm(id) => self.functions[id].1.snake(),
            };
            let words = symbols
                .iter()
                .take(2)
                .map(word)
                .collect::<Vec<_>>()
                .join(" ");
            let name = self.rest_namer.name(if symbols.is_empty() {
                "nothing"
            } else {
                &words
            });
            self.rests.push(Rest {
                name,
                first,
                later,
                is_nullable: suffix.is_nullable,
            });
        }
        Ok(number)
    }

    fn count_members(&mut self, members: usize) -> Result<(), TooLarge> {
        self.members += members;
        if self.members > SET_MEMBERS {
            Err(TooLarge::Sets)
        } else {
            Ok(())
        }
    }
}

/// In a grammar with no useless symbols: whether the body derives more than ε.
fn can_read(sets: &Sets, body: &[Symbol]) -> bool {
    body.iter().any(|symbol| {
        symbol
            .nonterminal()
            .is_none_or(|id| !sets.first(id).is_empty())
    })
}

/// The start rule first. An alternative that reads nothing calls nothing.
fn called_rules(grammar: &Grammar, sets: &Sets) -> Vec<NontermId> {
    let called =
        useful::reachable(&grammar.retaining(|production| can_read(sets, &production.body)));
    let mut heads: Vec<_> = called.iter().collect();
    heads.sort_by_key(|&id| id != grammar.start());
    heads
}

fn tokens(grammar: &Grammar) -> Vec<Token> {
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

fn comment(grammar: &Grammar, head: NontermId) -> Vec<String> {
    let name = grammar.label(head);
    let bodies: Vec<_> = grammar
        .bodies(head)
        .map(|body| grammar.show_body(body))
        .collect();
    let mut rule = format!("{name} → {}", bodies.join(" | "));
    if rule.width() > COMMENT_WIDTH {
        rule = format!(
            "{name} → {}",
            bodies.join(&format!("\n{:1$} | ", "", name.width().min(COMMENT_WIDTH)))
        );
    }
    rule.lines().map(str::to_owned).collect()
}

fn mistakes(grammar: &Grammar, sets: &Sets) -> Vec<Mistake> {
    let mut followers: FxHashMap<TermId, TermSet> = FxHashMap::default();
    for (head, body) in grammar.all_bodies() {
        for (at, symbol) in body.iter().enumerate() {
            if let Some(marker) = symbol
                .terminal()
                .filter(|&id| grammar[id].mistake().is_some())
            {
                let known = followers.entry(marker).or_insert_with(|| sets.empty_set());
                known.add_all(&sets.predict(head, &body[at + 1..]));
            }
        }
    }
    let mistake = |marker: TermId| {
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
        Some(Mistake {
            marker,
            message: printable(grammar[marker].mistake()?).into_owned(),
            before,
        })
    };
    grammar.lexicon().ids().filter_map(mistake).collect()
}
