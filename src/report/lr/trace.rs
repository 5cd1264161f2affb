//! The steps of a shift-reduce parse in words.

use super::words::{self, action_name};
use crate::engine::grammar::{Grammar, ProdId, Symbol, TermId};
use crate::engine::lr::parse::{LrAction, Step, Trace};
use crate::engine::lr::{Action, LrMethod, Table};
use crate::engine::parse::recover::{Edit, EditOp};
use crate::report::grid::{Grid, aligned};
use crate::report::input::{Input, SHOWN, Word, edit_name, repair_reason};
use crate::report::prose::marked;
use crate::workbench::parsing::{LrSteps, Parsed, Recovery};
use crate::workbench::syntax_error::Wording;

#[derive(Clone, Copy)]
pub struct LrNarrator<'a> {
    pub table: &'a Table,
    pub text: &'a str,
    pub parsed: &'a Parsed,
    pub trace: &'a Trace,
}

impl<'a> LrNarrator<'a> {
    pub fn new(steps: &'a LrSteps, text: &'a str, parsed: &'a Parsed) -> Self {
        Self {
            table: &steps.lr.table,
            text,
            parsed,
            trace: &steps.trace,
        }
    }

    pub fn grammar(&self) -> &'a Grammar {
        &self.table.rules().grammar
    }

    fn piece(&self, step: Step) -> EditOp {
        self.parsed.script.pieces[step.piece as usize]
    }

    /// The name for JSON.
    pub fn action_name(&self, step: Step) -> &'static str {
        match step.action {
            LrAction::Shift(_) => "shift",
            LrAction::Reduce(_) | LrAction::ReduceByDefault(_) => "reduce",
            LrAction::Accept => "accept",
            LrAction::Pop => "pop",
            LrAction::Back(_) => "back",
            LrAction::Stray(_) => "skip",
            LrAction::Repair => edit_name(self.piece(step).edit),
            LrAction::Error(_) | LrAction::Endless(_) | LrAction::Stop => "error",
        }
    }

    /// What step `index` does.
    pub fn action(&self, index: usize) -> String {
        match self.trace.steps[index].action {
            LrAction::Reduce(production) => action_name(self.grammar(), Action::Reduce(production)),
            _ => self.describe(index).0,
        }
    }

    /// The terminal that recovery has put before the rest of the input.
    pub fn supplied(&self, step: Step) -> Option<TermId> {
        let is_reading = matches!(
            step.action,
            LrAction::Shift(_) | LrAction::Reduce(_) | LrAction::Pop
        );
        let real = self
            .parsed
            .scanned
            .tokens
            .get(step.token as usize)
            .map(|it| it.terminal);
        (is_reading && real != Some(step.lookahead)).then_some(step.lookahead)
    }

    /// What step `index` does, and why.
    pub fn describe(&self, index: usize) -> (String, String) {
        let Self { parsed, trace, .. } = *self;
        let (step, grammar) = (trace.steps[index], self.grammar());
        let (state, token) = (trace.state(step).index(), grammar.mention(step.lookahead));
        let wording = Wording {
            grammar,
            text: self.text,
            tokens: &parsed.scanned.tokens,
        };
        let by_table = |action| (action_name(grammar, action), self.reason(step, action));
        let said = |action: &str, reason: &str| (action.to_owned(), reason.to_owned());

        match step.action {
            LrAction::Shift(_) if self.is_recovering(step) => said(
                "shift error",
                &format!("state {state} has a rule for errors"),
            ),
            LrAction::Shift(target) => by_table(Action::Shift(target)),
            LrAction::Reduce(production) => by_table(Action::Reduce(production)),
            LrAction::ReduceByDefault(production) => (
                action_name(grammar, Action::Reduce(production)),
                format!(
                    "the cell for {token} is empty, and Yacc then makes the state's commonest reduction"
                ),
            ),
            LrAction::Accept if parsed.is_accepted() => said(
                "accept",
                "the stack holds just the start symbol, and the input is used up",
            ),
            LrAction::Accept => said("end", "the input was read to its end, with errors"),
            LrAction::Error(Some(fault)) => said(
                "error",
                &wording
                    .fault(&parsed.script, fault as usize, &parsed.written)
                    .message,
            ),
            LrAction::Error(None) => said(
                "error",
                &format!(
                    "state {state} has no action on {token}; so soon after an error, it is not reported"
                ),
            ),
            LrAction::Pop => said("pop", &format!("state {state} does not shift error")),
            LrAction::Back(first) => said(
                &format!("back to step {}", first + 1),
                "the repair needs other moves from there on",
            ),
            LrAction::Repair => self.repair(step, index.checked_sub(1).map(|it| trace.steps[it])),
            LrAction::Stray(stray) => self.tokens().describe_stray(&wording, stray as usize),
            LrAction::Endless(first) => said(
                "stop",
                &format!(
                    "the reductions from step {} on would repeat for ever",
                    first + 1
                ),
            ),
            LrAction::Stop if parsed.is_cut_short || parsed.recovery != Recovery::Panic => {
                said("stop", "no more errors are looked for")
            }
            LrAction::Stop => said("stop", "no error rule lets the parse go on"),
        }
    }

    /// Yacc's recovery put `error` in, rather than the input.
    fn is_recovering(&self, step: Step) -> bool {
        self.supplied(step)
            .is_some_and(|it| Some(it) == self.table.rules().error_token)
    }

    fn reason(&self, step: Step, action: Action) -> String {
        let (table, rules, grammar) = (self.table, self.table.rules(), self.grammar());
        let (cell, token) = (
            table.cell(self.trace.state(step), step.lookahead),
            grammar.mention(step.lookahead),
        );
        let decisive = cell.settlements.last().filter(|_| !cell.is_conflict());

        match (action, decisive) {
            _ if cell.chosen() != Some(action) => {
                "the example goes this way, and the parser would not".into()
            }
            (_, Some(&settlement)) => words::settlement(rules, step.lookahead, settlement),
            (Action::Shift(_), _) if cell.is_conflict() => {
                "a conflict, resolved by shifting".into()
            }
            _ if cell.is_conflict() => format!(
                "a conflict, resolved by {}",
                grammar.yacc().preferred_rule()
            ),
            (Action::Reduce(production), _) => {
                let head = grammar.label(grammar[production].head);
                match table.method {
                    LrMethod::Lr0 => "the item is complete".into(),
                    LrMethod::Slr => format!("{token} is in FOLLOW({head})"),
                    _ => format!("{token} is a lookahead of the complete item"),
                }
            }
            _ => format!(
                "by {}",
                words::first_item(rules, &words::items_for(table, action))
            ),
        }
    }

    fn repair(&self, step: Step, previous: Option<Step>) -> (String, String) {
        let (parsed, piece) = (self.parsed, self.piece(step));
        let (grammar, reduced) = (
            self.grammar(),
            previous.and_then(|it| it.action.reduction()),
        );
        let is_cleared = reduced.is_some_and(|it| grammar.yacc().drops_lookahead(grammar[it].span));
        let reason = match piece.edit {
            Edit::Skip if is_cleared => "the rule's action calls yyclearin",
            Edit::Skip => "it does not fit after error",
            _ => repair_reason(self.grammar(), parsed.recovery, piece),
        };
        (
            self.tokens().describe_edit(self.grammar(), piece),
            reason.into(),
        )
    }

    fn tokens(&self) -> Input<'a> {
        Input {
            text: self.text,
            scanned: &self.parsed.scanned,
        }
    }

    /// The input on each side of the parser's place, each from that place outwards.
    pub fn input(
        &self,
        step: Step,
    ) -> (
        impl Iterator<Item = Word> + use<'a>,
        impl Iterator<Item = Word> + use<'a>,
    ) {
        self.tokens().around(step.token as usize, stray_of(step))
    }

    /// What the parser goes on to read, repairs included, and whether recovery supplies each.
    pub fn to_be_read(&self, step: Step) -> impl Iterator<Item = (TermId, bool)> + use<'a> {
        let Parsed {
            script, scanned, ..
        } = self.parsed;
        // Yacc's recovery also gives up what is on the stack, so no one sentence is derived.
        let is_repaired = self.parsed.recovery != Recovery::Panic;
        let pieces = if is_repaired {
            &script.pieces[step.piece as usize..]
        } else {
            &[]
        };
        let unscripted = pieces.iter().rev().take(2).map(|it| it.token + 1).max();

        let supplied = self
            .supplied(step)
            .filter(|_| !is_repaired)
            .map(|it| (it, true));
        let scripted = pieces
            .iter()
            .filter_map(|it| Some((it.read()?, !it.has_text())));
        let rest = scanned
            .tokens
            .iter()
            .skip(unscripted.unwrap_or(step.token) as usize)
            .map(|it| (it.terminal, false));
        supplied
            .into_iter()
            .chain(scripted)
            .chain(rest)
            .filter(|it| it.0 != TermId::END)
    }

    /// How many entries on top of the stack the step reduces.
    pub fn handle(&self, step: Step) -> Option<usize> {
        step.action
            .reduction()
            .map(|id: ProdId| self.grammar()[id].body.len())
    }

    /// From the top down: each state with the symbol under it.
    pub fn stack(&self, step: Step) -> impl Iterator<Item = (usize, Option<Symbol>)> + use<'a> {
        self.trace
            .stack(step)
            .map(|it| (it.state.index(), it.node.map(|node| node.symbol())))
    }

    /// The states, and the symbols with the handle marked. A deep stack shows only its top.
    fn stack_columns(&self, step: Step) -> [String; 2] {
        let mut entries: Vec<_> = self.stack(step).take(SHOWN + 1).collect();
        let is_cut = entries.last().is_some_and(|it| it.1.is_some());
        entries.reverse();
        let mut states: Vec<_> = entries.iter().map(|it| it.0.to_string()).collect();
        let mut symbols: Vec<_> = entries
            .iter()
            .filter_map(|it| Some(self.grammar().label(it.1?).into_owned()))
            .collect();

        if let Some(length) = self.handle(step) {
            let handle = symbols.split_off(symbols.len().saturating_sub(length));
            symbols.push(marked(&if length == 0 {
                "ε".into()
            } else {
                handle.join(" ")
            }));
        }
        if is_cut {
            states.insert(0, "…".into());
            symbols.insert(0, "…".into());
        }
        [states.join(" "), symbols.join(" ")]
    }

    fn rows(&self) -> impl Iterator<Item = Vec<String>> + '_ {
        self.trace.steps.iter().enumerate().map(|(index, &step)| {
            let ((action, reason), [states, symbols]) =
                (self.describe(index), self.stack_columns(step));
            let input = self.tokens().remaining(step.token as usize, stray_of(step));
            vec![
                (index + 1).to_string(),
                states,
                symbols,
                input,
                action,
                reason,
            ]
        })
    }

    pub fn grid(&self) -> Grid {
        Grid::new(&HEADER, self.rows())
    }

    /// The grid, a line at a time.
    pub fn lines(&self) -> impl Iterator<Item = String> + '_ {
        aligned(|| {
            [HEADER.map(String::from).to_vec()]
                .into_iter()
                .chain(self.rows())
        })
    }
}

const HEADER: [&str; 6] = ["Step", "States", "Symbols", "Input", "Action", "Reason"];

fn stray_of(step: Step) -> Option<usize> {
    match step.action {
        LrAction::Stray(stray) => Some(stray as usize),
        _ => None,
    }
}
