//! Parse trees, flat: a node's children lie side by side in one array, so nothing recurses.

use std::ops::Range;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::scanner::Token;
use crate::engine::grammar::{Grammar, NontermId, Origin, ProdId, Span, Symbol, TermId};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NodeKind {
    Rule(NontermId),
    Token(TermId),
    /// Supplied by recovery, or the marker of an error production.
    Inserted(TermId),
    /// Passed over by recovery. Characters that no token matches count as the end of input.
    Skipped(TermId),
    /// Given up by panic mode.
    Popped(NontermId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Node {
    pub kind: NodeKind,
    /// A rule's children in the array; a leaf's bytes in the input.
    extent: Span,
}

impl Node {
    pub fn leaf(kind: NodeKind, span: Span) -> Self {
        Self { kind, extent: span }
    }

    pub fn rule(id: NontermId, children: Range<usize>) -> Self {
        Self {
            kind: NodeKind::Rule(id),
            extent: Span::new(children.start, children.end),
        }
    }

    pub fn symbol(self) -> Symbol {
        match self.kind {
            NodeKind::Rule(id) | NodeKind::Popped(id) => id.into(),
            NodeKind::Token(id) | NodeKind::Inserted(id) | NodeKind::Skipped(id) => id.into(),
        }
    }

    pub fn children(self) -> Range<usize> {
        if let NodeKind::Rule(_) = self.kind {
            self.extent.range()
        } else {
            0..0
        }
    }

    /// Empty for a rule, and for a leaf with no text behind it.
    pub fn span(self) -> Span {
        if let NodeKind::Rule(_) = self.kind {
            Span::default()
        } else {
            self.extent
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Tree {
    pub nodes: Vec<Node>,
    pub root: usize,
    /// The input was too ambiguous to find its preferred tree, and this is any one.
    pub is_unranked: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Visit {
    Enter(usize),
    /// Only for rules.
    Leave(usize),
}

impl Tree {
    /// Depth first, left to right.
    pub fn walk(&self) -> impl Iterator<Item = Visit> + '_ {
        // The open rules. A node's next sibling is the next node, so nothing more need be kept.
        let mut path: Vec<u32> = Vec::new();
        let mut next = self.root;
        std::iter::from_fn(move || {
            let open = path.last().map(|&rule| rule as usize);
            if next == open.map_or(self.root + 1, |rule| self.nodes[rule].children().end) {
                path.pop();
                next = open? + 1;
                return open.map(Visit::Leave);
            }

            let node = next;
            next += 1;
            if let NodeKind::Rule(_) = self.nodes[node].kind {
                path.push(node as u32);
                next = self.nodes[node].children().start;
            }
            Some(Visit::Enter(node))
        })
    }

    /// Equality, whatever the order in which the nodes were made.
    pub fn has_shape_of(&self, other: &Tree) -> bool {
        let shape = |tree: &Tree, visit| match visit {
            Visit::Enter(index) => Some((tree.nodes[index].kind, tree.nodes[index].span())),
            Visit::Leave(_) => None,
        };
        let own = self.walk().map(|visit| shape(self, visit));
        own.eq(other.walk().map(|visit| shape(other, visit)))
    }

    /// From the first token below a node to the last; `None` if it has no text.
    pub fn text_of(&self, node: Node) -> Option<Span> {
        let edge = |is_left: bool| {
            let mut pending = vec![std::slice::from_ref(&node).iter()];
            while let Some(siblings) = pending.last_mut() {
                match if is_left {
                    siblings.next()
                } else {
                    siblings.next_back()
                } {
                    Some(it) if !it.span().range().is_empty() => return Some(it.span()),
                    Some(it) => pending.push(self.nodes[it.children()].iter()),
                    None => _ = pending.pop(),
                }
            }
            None
        };
        let (first, last) = (edge(true)?, edge(false)?);
        Some(Span {
            start: first.start,
            end: last.end.max(first.end),
        })
    }

    /// The production of each rule's node, by the node's index. The tree must have its inline rules.
    pub fn productions(&self, grammar: &Grammar) -> Vec<Option<ProdId>> {
        let mut by_body = FxHashMap::default();
        for id in grammar.production_ids() {
            by_body
                .entry((grammar[id].head, &grammar[id].body[..]))
                .or_insert(id);
        }
        let production = |node: &Node| {
            let children = self.nodes[node.children()].iter().map(|it| it.symbol());
            // A Yacc parser may shift the end of input, which is in no body.
            let body: SmallVec<[Symbol; 8]> =
                children.filter(|&it| it != TermId::END.into()).collect();
            by_body
                .get(&(node.symbol().nonterminal()?, &body[..]))
                .copied()
        };
        self.nodes.iter().map(production).collect()
    }

    pub fn leaves(&self) -> impl Iterator<Item = Node> + '_ {
        let entered = self.walk().filter_map(|visit| {
            if let Visit::Enter(node) = visit {
                Some(self.nodes[node])
            } else {
                None
            }
        });
        entered.filter(|node| !matches!(node.kind, NodeKind::Rule(_)))
    }

    /// The children of EBNF groups and loops move up into the rule that the user wrote them in.
    pub fn without_inline(mut self, grammar: &Grammar) -> Tree {
        let rules = grammar.nonterminals();
        if rules.iter().all(|it| it.origin != Origin::Inline) {
            return self;
        }
        if rules.iter().any(|it| it.soft_name.is_some()) {
            self.name_soft_keywords(grammar);
        }
        self.without(|id| grammar[id].origin == Origin::Inline)
    }

    /// Each word below a group of `%soft NAME` becomes a NAME.
    fn name_soft_keywords(&mut self, grammar: &Grammar) {
        for index in 0..self.nodes.len() {
            let node = self.nodes[index];
            let NodeKind::Rule(id) = node.kind else {
                continue;
            };
            let Some(name) = grammar[id].soft_name else {
                continue;
            };
            for word in &mut self.nodes[node.children()] {
                if let NodeKind::Token(terminal) = &mut word.kind {
                    *terminal = name;
                }
            }
        }
    }

    /// The children of these rules move up into their parents.
    pub fn without(self, is_spliced: impl Fn(NontermId) -> bool) -> Tree {
        self.rebuilt(is_spliced, None)
    }

    /// Marks the leaves that have no text as inserted, and adds `skipped`, which is in text order.
    pub fn with_errors(self, skipped: &[Token]) -> Tree {
        self.rebuilt(|_| false, Some(skipped))
    }

    fn rebuilt(&self, splice: impl Fn(NontermId) -> bool, errors: Option<&[Token]>) -> Tree {
        let (mut builder, mut heights) = (TreeBuilder::default(), Vec::new());
        let mut skipped = errors.unwrap_or_default().iter().peekable();
        let mut flush = |builder: &mut TreeBuilder, before: u32| {
            while let Some(token) = skipped.next_if(|token| token.span.start <= before) {
                builder
                    .stack
                    .push(Node::leaf(NodeKind::Skipped(token.terminal), token.span));
            }
        };
        for visit in self.walk() {
            let (Visit::Enter(index) | Visit::Leave(index)) = visit;
            let node = self.nodes[index];
            match (visit, node.kind) {
                (Visit::Enter(_), NodeKind::Rule(_)) => heights.push(builder.stack.len()),
                (Visit::Leave(_), NodeKind::Rule(id)) => {
                    let height = heights.pop().unwrap_or(0);
                    if index == self.root {
                        flush(&mut builder, u32::MAX);
                    }
                    if index == self.root || !splice(id) {
                        builder.reduce(id, builder.stack.len() - height);
                    }
                }
                (_, kind) => {
                    flush(&mut builder, node.extent.start);
                    let kind = match kind {
                        NodeKind::Token(id)
                            if errors.is_some()
                                && id != TermId::END
                                && node.extent.range().is_empty() =>
                        {
                            NodeKind::Inserted(id)
                        }
                        kind => kind,
                    };
                    builder.stack.push(Node { kind, ..node });
                }
            }
        }
        builder.finish()
    }
}

/// Builds a tree from the leaves up.
#[derive(Default)]
pub struct TreeBuilder {
    pub nodes: Vec<Node>,
    /// The subtrees that have no parent yet.
    pub stack: Vec<Node>,
}

impl TreeBuilder {
    #[inline]
    pub fn token(&mut self, token: Token) {
        self.stack
            .push(Node::leaf(NodeKind::Token(token.terminal), token.span));
    }

    #[inline]
    pub fn reduce(&mut self, id: NontermId, children: usize) {
        let (start, height) = (self.nodes.len(), self.stack.len() - children);
        // A call to memcpy costs more than these few nodes do.
        for &node in &self.stack[height..] {
            self.nodes.push(node);
        }
        self.stack.truncate(height);
        self.stack.push(Node::rule(id, start..start + children));
    }

    pub fn finish(mut self) -> Tree {
        let root = self.nodes.len();
        self.nodes.append(&mut self.stack);
        Tree {
            is_unranked: false,
            nodes: self.nodes,
            root,
        }
    }
}
