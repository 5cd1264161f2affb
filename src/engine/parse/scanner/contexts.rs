//! Conditions on what came before a token, settled before any text is read.
//!
//! A *context* is a mode, less the rules that the last token or the mode below it rules out. Each
//! context has its own first state in the automaton, so such a condition costs one look-up a token.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::engine::grammar::{Condition, TermId, Test};

/// Counts a scanner's rules: the literals first, then the patterns. The lower wins a tie.
pub type RuleId = u32;
/// The default mode is 0.
pub type ModeId = usize;
/// Without conditions, a mode's context has the number of the mode.
pub type ContextId = usize;

const MOST_CELLS: usize = 50_000;

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Context {
    pub mode: ModeId,
    /// The rules of the mode whose conditions fail, in order.
    pub barred: Vec<RuleId>,
    /// The token that stands once after all others, if the text ends here.
    pub end_token: Option<TermId>,
}

/// What no condition tells apart is one class. Class 0 is what no condition names.
#[derive(Default)]
pub struct Classes {
    pub of: Vec<usize>,
    pub count: usize,
}

#[derive(Default)]
pub struct Contexts {
    pub all: Vec<Context>,
    /// By terminal. The end of input stands for the start, where there is no last token.
    pub last_tokens: Classes,
    /// By the mode that a pop would return to.
    pub outer_modes: Classes,
    /// By mode, class of the outer mode, and class of the last token.
    pub table: Vec<ContextId>,
}

pub struct Guarded {
    pub rule: RuleId,
    pub mode: ModeId,
    pub conditions: Vec<Condition>,
}

impl Classes {
    /// Also gives a member of each class. `None` stands for class 0.
    fn new<'l, T: PartialEq + 'l>(
        members: impl Iterator<Item = T>,
        lists: impl Iterator<Item = &'l [T]> + Clone,
    ) -> (Self, Vec<Option<T>>) {
        let mut signatures = IndexSet::<_, FxBuildHasher>::default();
        signatures.insert(vec![false; lists.clone().count()]);
        let (mut of, mut examples) = (Vec::new(), vec![None]);
        for member in members {
            let signature = lists.clone().map(|it| it.contains(&member)).collect();
            let (class, is_new) = signatures.insert_full(signature);
            of.push(class);
            examples.extend(is_new.then_some(Some(member)));
        }
        let count = examples.len();
        (Self { of, count }, examples)
    }
}

impl Contexts {
    /// Of the `ends` whose conditions hold, the last counts. `None` if there are too many contexts.
    pub fn new(
        modes: &[String],
        terminal_count: usize,
        guarded: &[Guarded],
        ends: &[(TermId, Vec<Condition>)],
    ) -> Option<Self> {
        let conditions = guarded.iter().map(|it| &it.conditions);
        let conditions = conditions.chain(ends.iter().map(|it| &it.1)).flatten();
        let (last_tokens, lasts) = Classes::new(
            (0..terminal_count).map(|it| (it > 0).then(|| TermId::new(it))),
            conditions.clone().filter_map(|it| match &it.test {
                Test::After(tokens) => Some(&tokens[..]),
                _ => None,
            }),
        );
        let (outer_modes, outers) = Classes::new(
            modes.iter().cloned(),
            conditions.filter_map(|it| match &it.test {
                Test::From(modes) => Some(&modes[..]),
                Test::Nested => Some(modes),
                _ => None,
            }),
        );
        if modes.len() * outers.len() * lasts.len() > MOST_CELLS.max(modes.len()) {
            return None;
        }

        let mut all = IndexSet::<_, FxBuildHasher>::default();
        let context = |((mode, name), outer, last): ((_, _), &Option<_>, &Option<_>)| {
            let holds = |it: &Condition| match &it.test {
                Test::After(tokens) => last.is_some_and(|it| tokens.contains(&it)) != it.is_negated,
                Test::From(modes) => {
                    modes.iter().any(|it| Some(it) == outer.as_ref()) != it.is_negated
                }
                Test::In(modes) => modes.contains(name) != it.is_negated,
                Test::Nested => outer.is_some() != it.is_negated,
                Test::Before(_) => true,
            };
            let is_barred = |it: &&Guarded| it.mode == mode && !it.conditions.iter().all(holds);
            let context = Context {
                mode,
                barred: guarded.iter().filter(is_barred).map(|it| it.rule).collect(),
                end_token: ends
                    .iter()
                    .rfind(|it| it.1.iter().all(holds))
                    .map(|it| it.0),
            };
            all.insert_full(context).0
        };
        let cells = itertools::iproduct!(modes.iter().enumerate(), &outers, &lasts);
        let table = cells.map(context).collect();
        Some(Self {
            all: all.into_iter().collect(),
            last_tokens,
            outer_modes,
            table,
        })
    }

    /// Whether the mode alone does not tell the context.
    pub fn vary(&self) -> bool {
        self.last_tokens.count > 1 || self.outer_modes.count > 1
    }

    /// The contexts of these modes, by the class of the last token.
    pub fn row(&self, mode: ModeId, outer: Option<ModeId>) -> &[ContextId] {
        let outer = outer.map_or(0, |it| self.outer_modes.of[it]);
        let width = self.last_tokens.count;
        &self.table[(mode * self.outer_modes.count + outer) * width..][..width]
    }

    /// The one that scanning begins in.
    pub fn first(&self) -> ContextId {
        self.row(0, None)[self.last_tokens.of[TermId::END.index()]]
    }
}

impl Context {
    pub fn admits(&self, rule: RuleId, mode: ModeId) -> bool {
        self.mode == mode && self.barred.binary_search(&rule).is_err()
    }
}
