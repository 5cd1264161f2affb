//! A parser in no particular language: its tokens, its functions and the sets that they pass.

use std::ops::Range;

use super::names::Name;
use crate::engine::analysis::operators::Fixity;
use crate::engine::analysis::shortest::MISTAKE;
use crate::engine::grammar::TermId;

/// An index into [`Model::bodies`], laid end to end with a return after each. Generated code calls it a `Place`.
pub type GrammarSlot = usize;
/// Before the end of input, where the start rule returns to.
pub const AFTER_START: GrammarSlot = 0;
/// A return: what follows the last symbol of an alternative.
pub const LAST: GrammarSlot = 1;

pub struct Model {
    pub title: String,
    /// What the reader of the file should know before relying on it.
    pub warnings: Vec<String>,
    /// By [`TermId`].
    pub tokens: Vec<Token>,
    /// The start rule is first, and the rules that make nodes come before their helpers.
    pub rules: Vec<Rule>,
    pub functions: Vec<Function>,
    /// The empty one is first.
    pub local_follows: Vec<LocalFollow>,
    pub error_productions: Vec<ErrorProduction>,
    /// The alternatives of each function, the preferred one first, as data to look further by.
    pub bodies: Vec<Body>,
    /// `None` if each function makes one node.
    pub tree_actions: Option<TreeActions>,
    /// Threads that meet are ranked by the conflict where they parted.
    pub ranks_exactly: bool,
    pub lr: Option<LrTable>,
    /// For a tree in the rules as written.
    pub views: Option<Views>,
    /// `None` for panic mode.
    pub repair: Option<Repair>,
}

pub struct Token {
    pub name: Name,
    /// As a message or a printed tree names it.
    pub description: String,
    /// Its text is not always the same, so it is worth showing.
    pub varies: bool,
}

/// One that is only ever the left corner of others has no function, and so none of the sets.
pub struct Rule {
    pub name: Name,
    pub label: String,
    /// The label of the rule that the user wrote, of which this one may be a part.
    pub written_label: String,
    /// The length of its shortest string.
    pub shortest: u32,
    pub first: Vec<TermId>,
    pub is_nullable: bool,
    /// The tokens on which it has to look further.
    pub conflicts: Vec<TermId>,
    pub slots: Range<GrammarSlot>,
    /// Tree actions make nodes of all that was read since its function began.
    pub opens_node: bool,
    /// The rule whose node is missing if this one is.
    pub owner: Option<usize>,
}

pub struct Function {
    pub rule: usize,
    /// The lines of its rule.
    pub comment: Vec<String>,
    /// It is `A → α A | β A | ε`, and the branches leave out the last `A`.
    pub is_loop: bool,
    /// The alternatives that can begin with a token. On any other token the function reads nothing,
    /// which is what gives a dangling else to the nearest if.
    pub branches: Vec<Branch>,
    /// Makes the nodes of a rule that reads nothing.
    pub otherwise: Vec<Call>,
}

pub struct Branch {
    pub tokens: Vec<TermId>,
    pub slot: GrammarSlot,
    pub calls: Vec<Call>,
}

/// The numbers are indices into the model. `then` is where the caller goes on.
#[derive(Clone, Copy)]
pub enum Call {
    /// Reads the token that chose the branch, which the tree gets as this one.
    Take(TermId),
    Expect {
        token: TermId,
        follow: usize,
    },
    Parse {
        rule: usize,
        follow: usize,
        then: GrammarSlot,
    },
    /// A last call that can lead back to its caller, and so must not use the stack.
    ParseTail {
        rule: usize,
    },
    /// Makes a node of this alternative.
    MakeNode(usize),
    /// The same, once the [`Call::ParseTail`] after it is done.
    MakeNodeOnLeaving(usize),
    /// The sign of this operator has been read.
    BindOperator(usize),
}

/// FIRST of what remains of an alternative after one of its symbols. Generated code calls it a `Rest`.
pub struct LocalFollow {
    pub name: Name,
    pub first: Vec<TermId>,
    /// What only the symbols further on can begin with. With `first`, it makes the stop set.
    pub later: Vec<TermId>,
    pub is_nullable: bool,
}

pub struct ErrorProduction {
    /// The terminal that stands for its `%error`.
    pub marker: TermId,
    pub message: String,
    /// The real tokens that can come after it.
    pub before: Vec<TermId>,
}

pub struct Body {
    pub slot: GrammarSlot,
    pub symbols: Vec<BodySymbol>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum BodySymbol {
    Token(TermId),
    Rule(usize),
}

/// The semantic actions of a parser whose tree is in other rules than those of its functions.
pub struct TreeActions {
    pub alternatives: Vec<Alternative>,
    pub operators: Vec<Operator>,
    /// How many of the model's rules make nodes.
    pub node_rules: usize,
}

pub struct Alternative {
    pub name: Name,
    pub rule: usize,
    pub label: Option<String>,
    pub comment: String,
}

pub struct Operator {
    pub name: Name,
    pub fixity: Fixity,
    pub level: usize,
    pub yields_to: usize,
    /// The nodes that it makes, innermost first.
    pub alternatives: Vec<usize>,
}

/// ACTION and GOTO, for a grammar whose tree the functions alone may get wrong.
pub struct LrTable {
    /// Pairs of a symbol and an action, in rows that are sorted by symbol. An action is 0 for an error,
    /// the state to go to, or minus one minus the index of a reduction. The first reduction accepts.
    pub cells: Vec<[i32; 2]>,
    pub states: Vec<LrState>,
    pub reductions: Vec<Reduction>,
}

/// The rows are ranges of [`LrTable::cells`], and states share those that are equal.
pub struct LrState {
    pub actions: Range<usize>,
    /// For a token that is not in its row.
    pub default: i32,
    pub gotos: Range<usize>,
}

pub struct Reduction {
    pub length: usize,
    /// The symbol to look for among the gotos.
    pub head: usize,
    /// `None` if it makes no node.
    pub alternative: Option<usize>,
    /// The token that its one word becomes, if that may be a soft keyword.
    pub soft_name: Option<TermId>,
}

/// What phrase recovery knows of the grammar as written.
pub struct Repair {
    /// The words for each rule that a message can name, and its FIRST set.
    pub phrases: Vec<(String, Vec<TermId>)>,
    pub prior_counts: Vec<u32>,
    /// The tokens that end the line before a block, if brackets join lines.
    pub header_ends: Option<Vec<TermId>>,
}

/// Typed views of nodes, which give their children by name.
pub struct Views {
    /// One for each rule that makes nodes, in their order; then one for each labelled alternative.
    pub views: Vec<View>,
    pub labels: Vec<Name>,
    /// A position automaton (Glushkov) over the children of a node, by which their labels are found.
    /// It starts at the index of the node's alternative.
    pub positions: Vec<Position>,
}

pub struct View {
    pub name: Name,
    pub rule: usize,
    pub alternative: Option<usize>,
    pub comment: Vec<String>,
    pub parts: Vec<Part>,
}

pub struct Part {
    /// An identifier in all the languages.
    pub name: String,
    pub key: PartKey,
    pub occurrence: Occurrence,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum PartKey {
    Symbol(BodySymbol),
    Label(usize),
}

/// How a part stands in some alternatives.
#[derive(Clone, Copy)]
pub struct Occurrence {
    pub is_required: bool,
    pub can_repeat: bool,
    /// The first that it can be. A label can be others too.
    pub symbol: BodySymbol,
    pub has_other_symbols: bool,
}

#[derive(Clone, Default)]
pub struct Position {
    /// `None` at the start of an alternative.
    pub symbol: Option<BodySymbol>,
    pub label: Option<usize>,
    pub can_end: bool,
    /// The preferred one first.
    pub next: Vec<usize>,
}

impl LrTable {
    pub fn has_soft_names(&self) -> bool {
        self.reductions.iter().any(|it| it.soft_name.is_some())
    }
}

impl Model {
    /// Where it reads nothing it leaves no trace, so the parser need not enter it.
    pub fn can_be_absent(&self, function: &Function) -> bool {
        let rule = &self.rules[function.rule];
        self.tree_actions.is_some()
            && rule.is_nullable
            && !rule.opens_node
            && function.otherwise.is_empty()
    }

    pub fn has_call(&self, is_wanted: impl Fn(&Call) -> bool) -> bool {
        let has = |function: &Function| {
            let branches = function.branches.iter().flat_map(|it| &it.calls);
            branches.chain(&function.otherwise).any(&is_wanted)
        };
        self.functions.iter().any(has)
    }

    /// Threads serve to look further, and to try repairs.
    pub fn has_threads(&self) -> bool {
        self.repair.is_some() || self.lookahead_rules().next().is_some()
    }

    /// By slot: the length of the shortest string from there to the end of its body. After the bodies
    /// come the slots of the whole input: the start rule, the end of input, and a return.
    pub fn remainders(&self) -> Vec<u64> {
        let length = |symbol: &BodySymbol| match *symbol {
            BodySymbol::Rule(rule) => self.rules[rule].shortest,
            BodySymbol::Token(id) if self.error_productions.iter().any(|it| it.marker == id) => {
                MISTAKE
            }
            BodySymbol::Token(id) => u32::from(id != TermId::END),
        };
        let whole_input = [BodySymbol::Rule(0), BodySymbol::Token(TermId::END)];
        let bodies = self.bodies.iter().map(|it| &it.symbols[..]);
        let mut remainders = vec![0; LAST + 1];
        for body in bodies.chain([&whole_input[..]]) {
            let mut left = body.iter().map(|it| u64::from(length(it))).sum();
            for symbol in body {
                remainders.push(left);
                left -= u64::from(length(symbol));
            }
            remainders.push(0);
        }
        remainders
    }

    /// The rules that one token does not always settle.
    pub fn lookahead_rules(&self) -> impl Iterator<Item = &Rule> {
        self.rules.iter().filter(|it| !it.conflicts.is_empty())
    }
}
