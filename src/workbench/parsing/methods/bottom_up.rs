//! LR(0), SLR(1), LALR(1) and LR(1). They rewrite nothing, so both sides are the rules as written.

use std::cell::OnceCell;
use std::ops::Range;
use std::sync::Arc;

use super::MethodParser;
use crate::engine::grammar::{Grammar, ProdId, Span};
use crate::engine::lr::parse::{LrAction, Step, Trace};
use crate::engine::parse::tie::Ties;
use crate::engine::parse::tree::Tree;
use crate::workbench::bottom_up::BottomUp;
use crate::workbench::parsing::{
    Assumptions, LrParse, LrParser, Parse, ParseFailure, Parsed, StepError, Stepping, Steps,
};
use crate::workbench::{Document, Side};

pub struct ShiftReduce {
    lr: Arc<BottomUp>,
    /// It is made along with the errors.
    trace: OnceCell<Arc<Trace>>,
}

pub struct LrSteps {
    pub lr: Arc<BottomUp>,
    pub trace: Arc<Trace>,
    /// The indices of the steps that reduce or accept, which are the forms of the derivation.
    pub forms: Vec<u32>,
    /// It was made to take an action that the table does not choose.
    pub is_forced: bool,
}

impl ShiftReduce {
    pub fn new(lr: Arc<BottomUp>) -> Self {
        Self {
            lr,
            trace: OnceCell::new(),
        }
    }

    fn parser<'a>(&'a self, parse: &'a Parse) -> LrParser<'a> {
        LrParser {
            parser: parse.parser(Side::Original),
            lr: &self.lr,
        }
    }

    fn trace(&self, parse: &Parse) -> Result<&Arc<Trace>, ParseFailure> {
        parse.errors()?;
        Ok(self.trace.get_or_init(Arc::default))
    }
}

impl MethodParser for ShiftReduce {
    fn accepts(&self, parse: &Parse) -> Result<bool, ParseFailure> {
        match parse.options.moves {
            Some(_) => Ok(parse.errors()?.is_accepted()),
            None => self.parser(parse).accepts(parse.text),
        }
    }

    fn errors(&self, parse: &Parse) -> Result<Parsed, ParseFailure> {
        let LrParse { parsed, trace } = match parse.options.moves {
            Some(moves) => self.parser(parse).follow(parse.text, moves)?,
            None => self.parser(parse).parse(parse.text)?,
        };
        self.trace.get_or_init(|| Arc::new(trace));
        Ok(parsed)
    }

    fn tree_of_sentence(&self, parse: &Parse, side: Side) -> Result<Option<Tree>, ParseFailure> {
        match parse.options.moves {
            Some(_) if parse.verdict()? => self.tree_with_errors(parse, side),
            Some(_) => Ok(None),
            None => self.parser(parse).tree_quickly(parse.text),
        }
    }

    fn tree_with_inline_rules(&self, parse: &Parse) -> Result<Option<Tree>, ParseFailure> {
        parse
            .parser(Side::Original)
            .tree_with_inline_rules(parse.text, Some(&self.lr))
    }

    fn tree_with_errors(&self, parse: &Parse, _: Side) -> Result<Option<Tree>, ParseFailure> {
        Ok(self.parser(parse).tree(parse.errors()?, self.trace(parse)?))
    }

    fn steps(&self, parse: &Parse) -> Result<Steps, ParseFailure> {
        let (trace, table) = (self.trace(parse)?, &self.lr.table);
        let departs = |step: &Step| {
            let chosen = table.action(trace.state(*step), step.lookahead);
            step.action
                .table_action()
                .is_some_and(|it| Some(it) != chosen)
        };
        Ok(Steps::ShiftReduce(LrSteps {
            lr: self.lr.clone(),
            trace: trace.clone(),
            forms: trace.forms(),
            is_forced: parse.options.moves.is_some() && trace.steps.iter().any(departs),
        }))
    }

    fn ties(&self, parse: &Parse, tree: &Tree) -> Result<Ties, ParseFailure> {
        let table = &self.lr.table;
        if parse.options.moves.is_some() || table.conflicts.is_empty() {
            return Ok(Ties::default());
        }
        // Where the table's precedence has no say of its own, the ties are those of the rules.
        let has_say = !table.settled.is_empty() && !table.rules().ranks_operators;
        let lr = Some(&*self.lr).filter(|_| has_say);
        parse.parser(Side::Original).ties(parse.text, tree, lr)
    }

    fn assumptions(&self, _: &Parse, _: Side) -> Assumptions {
        Assumptions {
            warning: self.lr.warning(),
            notes: Vec::new(),
        }
    }

    fn notes_on_errors(&self, parse: &Parse) -> Result<Vec<String>, ParseFailure> {
        Ok(self.parser(parse).notes_on_rejection(parse.text))
    }
}

impl LrSteps {
    pub fn step(&self, index: usize) -> Step {
        self.trace.steps[index.min(self.count() - 1)]
    }
}

impl Stepping for LrSteps {
    fn count(&self) -> usize {
        self.trace.steps.len()
    }

    fn reaches_end(&self) -> bool {
        self.step(usize::MAX).action == LrAction::Accept
    }

    fn grammar(&self) -> &Grammar {
        self.lr.grammar()
    }

    fn applied(&self, index: usize) -> Option<ProdId> {
        self.step(index).action.reduction()
    }

    fn source_of(&self, production: ProdId, _: &Document) -> Option<Span> {
        self.grammar()[production].span
    }

    fn error(&self, index: usize) -> Option<StepError> {
        match self.step(index).action {
            LrAction::Error(fault) => Some(StepError::Syntax(fault)),
            LrAction::Endless(_) => Some(StepError::Syntax(None)),
            LrAction::Stray(stray) => Some(StepError::Lexical(stray)),
            _ => None,
        }
    }

    /// There is a forest until the end, and then the tree in the rules as written.
    fn own_tree(&self) -> Option<Tree> {
        None
    }

    fn tokens_in_view(&self, index: usize) -> Range<usize> {
        let next = self.step(index).token as usize;
        next..next + 1
    }
}
