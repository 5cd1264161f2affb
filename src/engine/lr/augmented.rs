//! The augmented grammar, and its items.

use rustc_hash::FxHashSet;

use crate::engine::analysis::graph::Grouped;
use crate::engine::analysis::sets::Sets;
use crate::engine::analysis::shortest::{Shortest, add};
use crate::engine::analysis::{table, useful};
use crate::engine::grammar::{
    Grammar, NontermId, Nonterminal, Origin, Precedence, ProdId, Production, Rules, Span, Symbol,
    TermId, TermSet, index_type,
};

index_type! {
    /// A production with a dot. Items are numbered by production, then by the place of the dot.
    Item
}

impl Item {
    /// `S' → · S`
    pub const START: Item = Item::new(0);
    /// `S' → S ·`
    pub const ACCEPT: Item = Item::new(1);

    pub fn advanced(self) -> Item {
        Item::new(self.index() + 1)
    }

    pub fn retreated(self) -> Item {
        Item::new(self.index() - 1)
    }
}

#[derive(Clone, Copy)]
struct Position {
    production: ProdId,
    next: Option<Symbol>,
    /// The length of the shortest string that the symbols after the dot derive.
    rest: u32,
}

pub struct Augmented {
    /// `S' → S`, then the rules as written, each after the marker rules of its mid-rule actions.
    /// Symbols keep their ids. A marker's origin is inline, so a tree can drop it. Unlike in
    /// any other grammar a body may hold the end of input, as Yacc allows.
    pub grammar: Grammar,
    /// Of the useful productions.
    pub sets: Sets,
    /// It avoids Yacc's `error` token.
    pub shortest: Shortest,
    /// The terminals of the useful productions, then the end of input.
    pub columns: Vec<TermId>,
    pub column_set: TermSet,
    /// Yacc's `error` token, if a useful production has it.
    pub error_token: Option<TermId>,
    /// Productions have a precedence and no token has one, as with ANTLR's order of alternatives.
    pub ranks_operators: bool,
    /// Only the useful productions, by head.
    alternatives: Grouped<ProdId>,
    /// The first item of each of those.
    first_items: Grouped<Item>,
    written: Vec<Option<ProdId>>,
    first_marker: usize,
    positions: Vec<Position>,
    item_starts: Vec<Item>,
}

impl Augmented {
    pub fn new(original: &Grammar) -> Self {
        let (grammar, written) = augment(original);
        let trimmed = useful::without_useless(&grammar);
        let mut columns = table::columns(&trimmed);
        columns.dedup();
        let mut column_set = TermSet::default();
        column_set.extend(columns.iter().copied());
        let error_token = grammar.error_token().filter(|&id| column_set.contains(id));
        let shortest = Shortest::avoiding(&grammar, error_token);
        let ranks_operators = !grammar.yacc().is_like_yacc
            && columns.iter().all(|&id| grammar[id].precedence.is_none())
            && (grammar.productions().iter()).any(|it| it.precedence.is_some());

        let is_kept = |id: NontermId| !trimmed.alternatives(id).is_empty();
        let is_useful = |id: &ProdId| {
            let Production { head, body, .. } = &grammar[*id];
            is_kept(*head) && body.iter().filter_map(|it| it.nonterminal()).all(is_kept)
        };
        let useful: Vec<_> = grammar.production_ids().filter(is_useful).collect();

        let (mut positions, mut item_starts) = (Vec::new(), Vec::new());
        for production in grammar.production_ids() {
            let (first, body) = (positions.len(), &grammar[production].body);
            let nexts = body.iter().copied().map(Some).chain([None]);
            item_starts.push(Item::new(first));
            positions.extend(nexts.map(|next| Position {
                production,
                next,
                rest: 0,
            }));
            for (at, &symbol) in body.iter().enumerate().rev() {
                positions[first + at].rest =
                    add(shortest.of(symbol), positions[first + at + 1].rest);
            }
        }

        let (count, head) = (grammar.nonterminal_count(), |id: ProdId| grammar[id].head);
        let alternatives = useful.iter().map(|&id| (head(id), id));
        let first_items = useful.iter().map(|&id| (head(id), item_starts[id.index()]));
        Self {
            alternatives: Grouped::new(count, alternatives.collect()),
            first_items: Grouped::new(count, first_items.collect()),
            sets: Sets::new(&*trimmed),
            first_marker: original.nonterminal_count(),
            grammar,
            shortest,
            columns,
            column_set,
            error_token,
            ranks_operators,
            written,
            positions,
            item_starts,
        }
    }

    /// The useful productions of a nonterminal.
    pub fn alternatives(&self, head: NontermId) -> &[ProdId] {
        self.alternatives.of(head)
    }

    /// Those productions, each with the dot at its start.
    pub(super) fn first_items(&self, head: NontermId) -> &[Item] {
        self.first_items.of(head)
    }

    /// Whether it takes part in some sentence.
    pub fn is_useful(&self, production: ProdId) -> bool {
        let alternatives = self.alternatives(self.grammar[production].head);
        alternatives.binary_search(&production).is_ok()
    }

    pub fn is_empty_language(&self) -> bool {
        self.alternatives(self.grammar.start()).is_empty()
    }

    /// Its number in the grammar as written; `None` for `S' → S` and for a marker rule.
    pub fn as_written(&self, production: ProdId) -> Option<ProdId> {
        self.written[production.index()]
    }

    /// A start rule such as `E' → E` or `S → E $`, as one copied from a textbook has.
    pub fn own_augmentation(&self) -> Option<ProdId> {
        const TEXTBOOK_PRODUCTIONS: usize = 30;

        let (grammar, start) = (&self.grammar, self.next(Item::START)?);
        let &[only] = self.alternatives(start.nonterminal()?) else {
            return None;
        };
        let is_unit = matches!(grammar[only].body[..], [Symbol::Nonterm(_)]);
        let is_used = || {
            grammar.productions()[1..]
                .iter()
                .any(|it| it.body.contains(&start))
        };
        let is_small = grammar.productions().len() <= TEXTBOOK_PRODUCTIONS;
        (is_small && is_unit && !is_used()).then_some(only)
    }

    /// Whether it stands for a mid-rule action.
    pub fn is_marker(&self, id: NontermId) -> bool {
        id.index() >= self.first_marker && id != self.grammar.start()
    }

    /// The columns of GOTO: the useful nonterminals, without `S'`.
    pub fn goto_columns(&self) -> Vec<NontermId> {
        let is_column =
            |&id: &NontermId| id != self.grammar.start() && !self.alternatives(id).is_empty();
        self.grammar.nonterminal_ids().filter(is_column).collect()
    }

    /// As in Bison, the terminal of its `%prec`, or else its last, even if that has no precedence.
    pub fn deciding_terminal(&self, production: ProdId) -> Option<TermId> {
        let production = &self.grammar[production];
        let last = production.body.iter().rev().find_map(|it| it.terminal());
        let by_default = last.filter(|_| !self.grammar.yacc().has_no_default_precedence);
        production.precedence.or(by_default)
    }

    pub fn precedence(&self, production: ProdId) -> Option<Precedence> {
        self.grammar[self.deciding_terminal(production)?].precedence
    }

    pub fn item_count(&self) -> usize {
        self.positions.len()
    }

    pub fn item(&self, production: ProdId, dot: usize) -> Item {
        Item::new(self.item_starts[production.index()].index() + dot)
    }

    /// With the dot at its end.
    pub fn complete_item(&self, production: ProdId) -> Item {
        self.item(production, self.grammar[production].body.len())
    }

    pub fn production(&self, item: Item) -> ProdId {
        self.positions[item.index()].production
    }

    pub fn head(&self, item: Item) -> NontermId {
        self.grammar[self.production(item)].head
    }

    /// How many symbols stand before the dot.
    pub fn dot(&self, item: Item) -> usize {
        item.index() - self.item_starts[self.production(item).index()].index()
    }

    /// The symbol after the dot.
    pub fn next(&self, item: Item) -> Option<Symbol> {
        self.positions[item.index()].next
    }

    /// The symbols after the dot.
    #[inline]
    pub fn rest(&self, item: Item) -> &[Symbol] {
        &self.grammar[self.production(item)].body[self.dot(item)..]
    }

    /// The length of the shortest string of [`Self::rest`].
    pub fn rest_length(&self, item: Item) -> u32 {
        self.positions[item.index()].rest
    }

    /// `E → E · + T`
    pub fn show_item(&self, item: Item) -> String {
        let production = &self.grammar[self.production(item)];
        let mut words: Vec<_> = production
            .body
            .iter()
            .map(|&it| self.grammar.label(it))
            .collect();
        words.insert(self.dot(item), "·".into());
        format!(
            "{} → {}",
            self.grammar.label(production.head),
            words.join(" ")
        )
    }
}

/// The grammar, and where each of its productions came from.
fn augment(original: &Grammar) -> (Grammar, Vec<Option<ProdId>>) {
    let terminals = original
        .lexicon()
        .terminals
        .iter()
        .map(|it| it.name.as_str());
    let rules = original.nonterminals().iter().map(|it| it.name.as_str());
    let could_clash = |name: &&str| name.starts_with('$') || name.ends_with('\'');
    let taken: FxHashSet<_> = terminals.chain(rules).filter(could_clash).collect();
    let mut nonterminals = original.nonterminals().to_vec();
    let mut define = |mut name: String, origin, span: Option<Span>, body| {
        while taken.contains(name.as_str()) {
            name.push('\'');
        }
        nonterminals.push(Nonterminal {
            name,
            origin,
            span,
            soft_name: None,
        });
        let head = NontermId::new(nonterminals.len() - 1);
        Production {
            head,
            body,
            span,
            precedence: None,
        }
    };

    let (mut productions, mut markers) = (Vec::new(), 0);
    for id in original.production_ids() {
        let mut production = original[id].clone();
        let is_loop = original[production.head].origin == Origin::Inline
            && production.body.last() == Some(&production.head.into());
        if is_loop && original.yacc().is_jison {
            production.body.rotate_right(1);
        }
        for at in original.yacc().end_tokens_in(production.span) {
            match production.body.get_mut(at) {
                Some(symbol) => *symbol = TermId::END.into(),
                None => production.body.push(TermId::END.into()),
            }
        }

        for (earlier, action) in original
            .yacc()
            .actions_in(production.span)
            .iter()
            .enumerate()
        {
            markers += 1;
            let marker = define(
                format!("$@{markers}"),
                Origin::Inline,
                Some(action.span),
                Vec::new(),
            );
            let at = (action.symbols_before + earlier).min(production.body.len());
            production.body.insert(at, marker.head.into());
            productions.push((marker, None));
        }
        productions.push((production, Some(id)));
    }

    let name = format!("{}'", original.name(original.start()));
    let first = define(name, Origin::Added, None, vec![original.start().into()]);
    let start = first.head;
    let (productions, written) = [(first, None)].into_iter().chain(productions).unzip();
    let grammar = Grammar::new(original.lexicon().clone(), nonterminals, productions, start);
    (grammar.with_yacc(original.yacc().clone()), written)
}
