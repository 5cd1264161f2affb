//! A [`TopDownGrammar`] as instructions, with its marks in line.

use super::{Mark, TopDownGrammar};
use crate::engine::grammar::{NontermId, ProdId, Rules, Symbol, TermId};
use crate::engine::parse::lookahead::{GrammarSlot, Table};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Instruction {
    Match(TermId),
    /// Reads the token that chose the production, which the tree gets as this one.
    MatchAs(TermId),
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
    /// By the first slot of each production.
    starts: Vec<u32>,
}

impl Program {
    pub fn new(top_down: &TopDownGrammar, table: &Table) -> Self {
        let grammar = &top_down.predictor.grammar;
        let mut instructions = vec![call(top_down, grammar.start()), Instruction::Accept];
        let mut starts = vec![0; table.slot_count()];
        for id in grammar.production_ids() {
            starts[table.first_slot(id) as usize] = instructions.len() as u32;
            instructions.extend(production(top_down, id));
        }
        Self {
            instructions,
            starts,
        }
    }

    #[inline(always)]
    pub fn start(&self, first: GrammarSlot) -> usize {
        self.starts[first as usize] as usize
    }
}

fn call(top_down: &TopDownGrammar, rule: NontermId) -> Instruction {
    if top_down.opens_node.contains(rule) {
        Instruction::Open(rule)
    } else {
        Instruction::Call(rule)
    }
}

fn production(top_down: &TopDownGrammar, id: ProdId) -> Vec<Instruction> {
    let production = &top_down.predictor.grammar[id];
    if let Some(name) = top_down.predictor.grammar[production.head].soft_name {
        return vec![Instruction::MatchAs(name), Instruction::Return];
    }
    let (mut marks, mut instructions) = (top_down.marks[id.index()].iter().peekable(), Vec::new());
    for at in 0..=production.body.len() {
        while let Some(&(_, mark)) = marks.next_if(|it| it.0 == at) {
            instructions.push(match mark {
                Mark::Close(closed) => Instruction::Close(top_down.written[closed].head),
                Mark::Bind(binding) => Instruction::Bind(binding as u32),
            });
        }
        instructions.extend(production.body.get(at).map(|&symbol| match symbol {
            Symbol::Term(terminal) => Instruction::Match(terminal),
            Symbol::Nonterm(rule) => call(top_down, rule),
        }));
    }

    match (
        top_down.opens_node.contains(production.head),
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
