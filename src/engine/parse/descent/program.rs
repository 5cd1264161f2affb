//! A [`Descent`] as instructions, with its marks in line.

use super::{Descent, Mark};
use crate::engine::grammar::{NontermId, ProdId, Rules, Symbol, TermId};
use crate::engine::parse::lookahead::{Place, Table};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Instruction {
    Match(TermId),
    Call(NontermId),
    /// A call of a rule that opens a node.
    Open(NontermId),
    /// A call that nothing follows, of a rule that opens no node.
    Jump(NontermId),
    /// Makes a node of this written rule.
    Close(NontermId),
    Bind(u32),
    Return,
    /// A return from a rule that opened a node.
    Finish,
    /// A whole production of such a rule: the one token that chose it, in a node of this written rule.
    Leaf(NontermId),
    Accept,
}

pub struct Program {
    /// The first ones read a sentence.
    pub instructions: Vec<Instruction>,
    /// By the first place of each production.
    starts: Vec<u32>,
}

impl Program {
    pub fn new(descent: &Descent, table: &Table) -> Self {
        let grammar = &descent.predictor.grammar;
        let mut instructions = vec![call(descent, grammar.start()), Instruction::Accept];
        let mut starts = vec![0; table.place_count()];
        for id in grammar.production_ids() {
            starts[table.first_place(id) as usize] = instructions.len() as u32;
            instructions.extend(production(descent, id));
        }
        Self {
            instructions,
            starts,
        }
    }

    #[inline(always)]
    pub fn start(&self, first: Place) -> usize {
        self.starts[first as usize] as usize
    }
}

fn call(descent: &Descent, rule: NontermId) -> Instruction {
    if descent.opens_node.contains(rule) {
        Instruction::Open(rule)
    } else {
        Instruction::Call(rule)
    }
}

fn production(descent: &Descent, id: ProdId) -> Vec<Instruction> {
    let production = &descent.predictor.grammar[id];
    let (mut marks, mut instructions) = (descent.marks[id.index()].iter().peekable(), Vec::new());
    for at in 0..=production.body.len() {
        while let Some(&(_, mark)) = marks.next_if(|it| it.0 == at) {
            instructions.push(match mark {
                Mark::Close(closed) => Instruction::Close(descent.written[closed].head),
                Mark::Bind(binding) => Instruction::Bind(binding as u32),
            });
        }
        instructions.extend(production.body.get(at).map(|&symbol| match symbol {
            Symbol::Term(terminal) => Instruction::Match(terminal),
            Symbol::Nonterm(rule) => call(descent, rule),
        }));
    }

    match (
        descent.opens_node.contains(production.head),
        &mut instructions[..],
    ) {
        (true, [Instruction::Match(_), Instruction::Close(head)]) => {
            return vec![Instruction::Leaf(*head)];
        }
        (true, _) => instructions.push(Instruction::Finish),
        (false, &mut [.., Instruction::Call(rule)]) => {
            instructions.pop();
            instructions.push(Instruction::Jump(rule));
        }
        (false, _) => instructions.push(Instruction::Return),
    }
    instructions
}
