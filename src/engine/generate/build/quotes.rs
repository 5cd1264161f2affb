//! Comments that quote the rules as the user wrote them.

use itertools::Itertools;

use super::texts::rule_lines;
use crate::engine::generate::Written;
use crate::engine::grammar::{EPSILON, NontermId, Origin, ProdId, Rules, Span, Symbol, printable};
use crate::engine::words::clipped;

const LONGEST_QUOTE: usize = 160;

pub struct Quoter<'a> {
    written: Written<'a>,
    /// By written rule: itself, or for a group, option or loop, the named rule that it stands in.
    named_rules: Vec<NontermId>,
}

impl<'a> Quoter<'a> {
    pub fn new(written: Written<'a>) -> Self {
        let grammar = written.grammar;
        let is_inline = |id: &NontermId| grammar[*id].origin == Origin::Inline;
        let mut named_rules: Vec<_> = grammar.nonterminal_ids().collect();
        let mut pending: Vec<_> = grammar
            .nonterminal_ids()
            .filter(|it| !is_inline(it))
            .collect();
        pending.reverse();
        while let Some(user) = pending.pop() {
            let used = grammar
                .bodies(user)
                .flatten()
                .filter_map(|it| it.nonterminal());
            for id in used.filter(is_inline) {
                if named_rules[id.index()] == id && id != user {
                    named_rules[id.index()] = named_rules[user.index()];
                    pending.push(id);
                }
            }
        }
        Self {
            written,
            named_rules,
        }
    }

    /// What came from another file is placed where its rule's name is, and has no text here.
    fn source(&self, span: Option<Span>, head: NontermId) -> Option<String> {
        let name = self.written.grammar[self.named_rules[head.index()]].span;
        let text = self
            .written
            .text
            .get(span.filter(|_| span != name)?.range())?;
        let words = text.split_whitespace().take(LONGEST_QUOTE).join(" ");
        (!words.is_empty()).then(|| printable(&clipped(&words, LONGEST_QUOTE)).into_owned())
    }

    fn symbol(&self, symbol: Symbol) -> String {
        let grammar = self.written.grammar;
        match symbol {
            Symbol::Nonterm(id) if grammar[id].origin == Origin::Inline => self
                .source(grammar[id].span, id)
                .unwrap_or_else(|| "( … )".into()),
            _ => grammar.mention(symbol).into_owned(),
        }
    }

    pub fn alternative(&self, id: ProdId) -> String {
        let production = &self.written.grammar[id];
        if production.body.is_empty() {
            return EPSILON.into();
        }
        let spelled = || production.body.iter().map(|&it| self.symbol(it)).join(" ");
        self.source(production.span, production.head)
            .unwrap_or_else(spelled)
    }

    /// A set of characters is several productions with one text.
    pub fn rule(&self, head: NontermId, alternatives: impl Iterator<Item = ProdId>) -> Vec<String> {
        let bodies = alternatives.map(|it| self.alternative(it)).dedup();
        rule_lines(&self.written.grammar.label(head), &Vec::from_iter(bodies))
    }

    /// The written rule that a rule of the top-down form is, if it is no helper.
    fn as_written(&self, head: NontermId) -> Option<NontermId> {
        let Written {
            top_down, grammar, ..
        } = self.written;
        let owner = top_down.owners[head.index()];
        (top_down.predictor.grammar[head].name == grammar[owner].name).then_some(owner)
    }

    /// Of the named rule that a rule of the top-down form is a part of.
    pub fn written_label(&self, head: NontermId) -> String {
        let owner = self.written.top_down.owners[head.index()];
        self.written
            .grammar
            .label(self.named_rules[owner.index()])
            .into_owned()
    }

    /// For a rule of the top-down form. Where one helper calls another, there is an ellipsis.
    pub fn function(&self, head: NontermId) -> Vec<String> {
        let Written {
            top_down, grammar, ..
        } = self.written;
        let part = format!("A part of {}", self.written_label(head));
        let symbol = |&symbol: &Symbol| match symbol {
            Symbol::Term(_) => self.symbol(symbol),
            Symbol::Nonterm(id) => self
                .as_written(id)
                .map_or("…".into(), |it| self.symbol(it.into())),
        };
        let body = |body: &[Symbol]| match body {
            [] => EPSILON.into(),
            _ => body.iter().map(symbol).join(" "),
        };
        match self.as_written(head) {
            Some(id) if grammar[id].origin == Origin::Inline => {
                rule_lines(&part, &[self.symbol(id.into())])
            }
            Some(id) => self.rule(id, grammar.alternatives(id).iter().copied()),
            None => rule_lines(
                &part,
                &Vec::from_iter(top_down.predictor.grammar.bodies(head).map(body)),
            ),
        }
    }
}
