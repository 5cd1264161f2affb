//! From a rule tree to the productions of a draft. Each construct becomes a helper nonterminal.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{Count, Expr, Form, Rule};
use crate::engine::grammar::Span;
use crate::engine::limits;
use crate::engine::notation::draft::{Draft, Helper, Item, Production, Shape};
use crate::engine::notation::report::Report;
use crate::engine::notation::token::{Kind, Token};
use crate::engine::words::grouped;

/// `( a b )+` is written out as `a b H`. A longer group is named, so that nesting cannot multiply it.
const LONGEST_COPY: usize = 8;
/// How much of a rule's name its helpers take.
const LONGEST_STEM: usize = 60;

pub type Symbol = Token<'static>;
type SetMember = (Kind, String, Option<Box<str>>);
type Body<'t> = Vec<Item<'t>>;
/// What a leaf may be, which is mostly one symbol.
type Symbols<'t> = SmallVec<[Token<'t>; 1]>;

pub fn name(text: &str, span: Span) -> Symbol {
    Token::new(Kind::Exact, text.to_owned(), span)
}

pub fn literal(text: &str, span: Span) -> Symbol {
    Token::new(Kind::Quoted, text.to_owned(), span)
}

pub struct Lowering<'t, F> {
    draft: Draft<'t>,
    /// The symbols that a leaf may be: at least one.
    symbols_of: F,
    owner: String,
    /// Those of the rule under way, which follow its own.
    helper_productions: Vec<Production<'t>>,
    inline_rules: FxHashMap<String, usize>,
    /// A choice of the same symbols is one helper, however often it is used.
    sets: FxHashMap<Vec<SetMember>, usize>,
    /// Productions and symbols made so far. Past the limit the grammar is refused, so no more are.
    size: usize,
}

impl<'t, F: FnMut(&Expr) -> S, S: Into<Symbols<'t>>> Lowering<'t, F> {
    pub fn new(draft: Draft<'t>, symbols_of: F) -> Self {
        Self {
            draft,
            symbols_of,
            owner: String::new(),
            helper_productions: Vec::new(),
            inline_rules: FxHashMap::default(),
            sets: FxHashMap::default(),
            size: 0,
        }
    }

    pub fn rules(&mut self, rules: &[Rule]) {
        for rule in rules.iter().filter(|it| it.is_inline) {
            self.set_owner(&rule.name);
            let index = self.new_helper(Shape::Group, rule.span);
            self.inline_rules.insert(rule.name.clone(), index);
        }
        for rule in rules {
            self.rule(rule, |_, _| {});
        }
    }

    /// `adorn` is given each production of the rule, and the index of its alternative.
    pub fn rule(&mut self, rule: &Rule, adorn: impl FnMut(usize, &mut Production<'t>)) {
        self.rule_for(name(&rule.name, rule.span), &rule.body, adorn);
    }

    pub fn rule_for(
        &mut self,
        head: Token<'t>,
        body: &Expr,
        mut adorn: impl FnMut(usize, &mut Production<'t>),
    ) {
        if self.is_too_large() {
            return;
        }
        self.set_owner(&head.text);
        let head = self.item(head);
        for (index, choice) in body.choices().iter().enumerate() {
            for (body, span) in self.alternatives(choice) {
                let mut production = Production::new(head.clone(), body, span, None);
                adorn(index, &mut production);
                self.draft.productions.push(production);
            }
        }
        self.draft.productions.append(&mut self.helper_productions);
    }

    pub fn finish(self, report: &mut Report) -> Draft<'t> {
        if !self.is_too_large() {
            return self.draft;
        }
        let limit = grouped(limits::PRODUCTIONS);
        let message = format!(
            "written out, its counts and sets take the grammar past the limit of {limit} productions"
        );
        let span = self
            .draft
            .productions
            .last()
            .map(|it| it.span)
            .unwrap_or_default();
        report.error(
            "too-large",
            span,
            message,
            "use a repeat with no upper bound",
        );
        Draft::default()
    }

    fn set_owner(&mut self, name: &str) {
        let end = name
            .char_indices()
            .nth(LONGEST_STEM)
            .map_or(name.len(), |it| it.0);
        name[..end].clone_into(&mut self.owner);
    }

    fn is_too_large(&self) -> bool {
        self.size > limits::REWRITE_SYMBOLS
    }

    fn item(&self, symbol: Token<'t>) -> Item<'t> {
        let inline = self
            .inline_rules
            .get(&*symbol.text)
            .filter(|_| symbol.is_name());
        inline.map_or(Item::Symbol(symbol), |&index| Item::Helper(index))
    }

    fn alternatives(&mut self, expr: &Expr) -> Vec<(Body<'t>, Span)> {
        match &expr.form {
            Form::Choice(choices) => choices
                .iter()
                .flat_map(|it| self.alternatives(it))
                .collect(),
            Form::Class(_) => {
                let symbols = self.symbols(expr).into_iter();
                symbols.map(|it| (vec![self.item(it)], expr.span)).collect()
            }
            _ => vec![(self.body(expr), expr.span)],
        }
    }

    fn symbols(&mut self, leaf: &Expr) -> Symbols<'t> {
        if self.is_too_large() {
            return Symbols::new();
        }
        let mut symbols: Symbols = (self.symbols_of)(leaf).into();
        for symbol in &mut symbols {
            symbol.label.clone_from(&leaf.label);
        }
        self.size += symbols.len();
        symbols
    }

    fn body(&mut self, expr: &Expr) -> Body<'t> {
        let mut body = Vec::with_capacity(expr.pieces().len());
        self.append(expr, &mut body);
        body
    }

    fn append(&mut self, expr: &Expr, body: &mut Body<'t>) {
        match &expr.form {
            Form::Sequence(pieces) => {
                for piece in pieces {
                    self.append(piece, body);
                }
            }
            Form::Choice(_) => {
                let choices = self.alternatives(expr);
                body.push(self.helper(Shape::Group, choices, expr.span));
            }
            Form::Repeat(inner, count) => body.extend(self.repeat(inner, *count, expr.span)),
            _ => {
                let mut symbols = self.symbols(expr);
                body.push(match symbols.len() {
                    1 => self.item(symbols.remove(0)),
                    _ => self.set(symbols, expr.span),
                });
            }
        }
    }

    fn set(&mut self, symbols: Symbols<'t>, span: Span) -> Item<'t> {
        let key: Vec<_> = symbols
            .iter()
            .map(|it| (it.kind, it.text.to_string(), it.label.clone()))
            .collect();
        if let Some(&index) = self.sets.get(&key) {
            return Item::Helper(index);
        }
        self.sets.insert(key, self.draft.helpers.len());
        let choices = symbols.into_iter().map(|it| (vec![self.item(it)], span));
        self.helper(Shape::Group, choices.collect(), span)
    }

    fn repeat(&mut self, inner: &Expr, count: Count, span: Span) -> Body<'t> {
        let Count { min, max, is_lazy } = count;
        if max == Some(0) {
            return Vec::new();
        }
        let mut choices = match inner.form {
            Form::Class(_) => vec![(self.body(inner), inner.span)],
            _ => self.alternatives(inner),
        };
        let is_copied = min > 0 || max.is_some_and(|max| max > 1);
        if is_copied && !matches!(&choices[..], [(only, _)] if only.len() <= LONGEST_COPY) {
            choices = vec![(vec![self.helper(Shape::Group, choices, inner.span)], span)];
        }

        // A count copies its body, and each optional copy is a rule of two productions.
        let copies = max.unwrap_or(min) as usize;
        let optional = max.map_or(0, |max| (max - min) as usize);
        self.size += copies * LONGEST_COPY;
        if optional > limits::PRODUCTIONS.saturating_sub(self.draft.helpers.len()) {
            self.size += limits::REWRITE_SYMBOLS;
        }
        if self.is_too_large() {
            return Vec::new();
        }

        let once = choices.iter().flat_map(|it| it.0.clone());
        let mut body: Body<'t> = (0..min).flat_map(|_| once.clone()).collect();
        let (shape, turns) = max.map_or((Shape::Loop, 1), |_| (Shape::Option, optional));
        let mut tail = None;
        for _ in 0..turns {
            if shape == Shape::Loop {
                tail = Some(Item::Helper(self.draft.helpers.len()));
            }
            let mut turn = choices.clone();
            // In `(a | | b)?`, reading nothing is preferred to `b`.
            let written_empty = turn.iter().position(|it| it.0.is_empty());
            turn.retain(|it| !it.0.is_empty());
            for (body, _) in &mut turn {
                body.extend(tail.clone());
            }
            let greedy = written_empty
                .filter(|_| shape == Shape::Option)
                .unwrap_or(turn.len());
            turn.insert(if is_lazy { 0 } else { greedy }, (Vec::new(), span));
            tail = Some(self.helper(shape, turn, span));
        }
        body.extend(tail);
        body
    }

    fn new_helper(&mut self, shape: Shape, span: Span) -> usize {
        let owner = self.owner.clone();
        self.draft.helpers.push(Helper { owner, shape, span });
        self.draft.helpers.len() - 1
    }

    fn helper(&mut self, shape: Shape, choices: Vec<(Body<'t>, Span)>, span: Span) -> Item<'t> {
        let head = Item::Helper(self.new_helper(shape, span));
        let production = |(body, span)| Production::new(head.clone(), body, span, None);
        self.helper_productions
            .extend(choices.into_iter().map(production));
        head
    }
}
