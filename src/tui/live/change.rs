//! Every change to the work, and what each outdates.

use std::sync::Arc;

use super::Live;
use super::pipeline::Stage;
use crate::engine::grammar::ProdId;
use crate::engine::lr::explain::Example;
use crate::engine::transform::Rewrite;
use crate::store::companions::ScannerFile;
use crate::store::practice::Attempt;
use crate::store::session::{Expectation, Folder, GrammarText, Input, Session};
use crate::tui::message::Message;
use crate::workbench::bottom_up::BottomUp;
use crate::workbench::parsing::{ConflictChoices, Recovery};
use crate::workbench::worksheet::Topic;
use crate::workbench::{Method, Side};

pub enum Change {
    /// The text itself follows when its pane is next asked to store it.
    GrammarEdited,
    Notation(Option<String>),
    Start(Option<String>),
    Dialect(Option<String>),
    Scanner(Option<ScannerFile>),
    /// The grammar's file now holds its text.
    Saved,
    Plan(Vec<Rewrite>),
    Reference(Option<Box<GrammarText>>),
    Side(Side),
    Method(Method),
    OwnRules(bool),

    /// `None` ends it.
    Practise(Option<Topic>),
    Answer(Attempt),
    InputEdited,
    /// A name, and the text.
    UseInput(String, String),
    SelectInput(usize),
    NameInput(String),
    Expect(Option<Expectation>),
    DropInputs(Vec<Input>),
    Folders(Vec<Folder>),
    /// A file of one of those.
    UseFile(Input),
    /// Several at once, each with its name. The input in use stays.
    AddInputs(Vec<Input>),
    /// Sets one on the rule of this name, or clears it.
    Breakpoint(String),

    Step(usize),
    /// A production for every expansion, up to a conflict.
    Route(Vec<ProdId>),
    /// The moves up to a conflict of that table, and on from it.
    Example(Arc<BottomUp>, Example),
    /// The productions to take at the first conflicts.
    Picks(Vec<ProdId>),
    PickByHand(bool),
    Recovery(Recovery),
    MaxErrors(usize),
    /// In whose rules, and which of several.
    Tree(Side, usize),
}

impl Live {
    /// Gives what the panes must be told.
    pub fn change(&mut self, change: Change, session: &mut Session) -> Vec<Message> {
        match change {
            Change::GrammarEdited => self.pipeline.outdate(Stage::Read),
            Change::Notation(notation) => {
                session.grammar.notation = notation;
                self.pipeline.outdate(Stage::Read);
            }
            Change::Start(rule) => {
                session.grammar.start = rule;
                self.pipeline.outdate(Stage::Read);
            }
            Change::Dialect(choices) => {
                session.grammar.dialect = choices;
                self.pipeline.outdate(Stage::Read);
            }
            Change::Scanner(file) => {
                session.use_scanner(file);
                self.pipeline.outdate(Stage::Read);
            }
            Change::Saved => self.differs_from_file = false,
            Change::Plan(plan) => {
                (session.rewrites, self.controls.side) = (plan, Side::Transformed);
                self.pipeline.outdate(Stage::Rewrite);
            }
            Change::Reference(reference) => {
                session.reference = reference.map(|it| *it);
                self.pipeline.comparison.outdate();
            }
            Change::Method(method) => {
                (session.parser.method, self.controls.side) = (Some(method), Side::Transformed);
                // What is amiss with a grammar depends on the method.
                self.pipeline.outdate(Stage::Read);
                return vec![self.start_over()];
            }
            Change::OwnRules(is_on) => {
                (session.parser.own_rules, self.controls.side) = (Some(is_on), Side::Transformed);
                // What is amiss with a grammar depends on it.
                self.pipeline.outdate(Stage::Read);
                let entered = is_on.then_some(Message::InOwnRules { is_opening: false });
                return entered.into_iter().chain([self.start_over()]).collect();
            }
            Change::Side(side) => {
                if self.is_in_own_rules(session) {
                    self.change(Change::OwnRules(false), session);
                }
                self.controls.side = side;
                return vec![self.start_over()];
            }

            Change::Practise(topic) => {
                let practice = session.practice.get_or_insert_default();
                match topic {
                    Some(topic) => practice.take_up(topic, &session.grammar.text),
                    None => practice.on = false,
                }
                return vec![Message::PointAt(None)];
            }
            Change::Answer(attempt) => {
                session.practice.get_or_insert_default().record(attempt);
                return vec![Message::Answered];
            }
            Change::InputEdited => {
                // From now on the text is the user's, and the session must keep it.
                session.input_mut().file = None;
                self.pipeline.corpus.outdate();
                self.pipeline.verdicts.outdate();
                return vec![self.start_over()];
            }
            Change::UseInput(name, text) => {
                session.use_input(&name, text);
                self.pipeline.corpus.outdate();
                return self.choose_input();
            }
            Change::SelectInput(index) => {
                session.parser.input = index;
                return self.choose_input();
            }
            Change::NameInput(name) => session.input_mut().name = name,
            Change::Expect(expectation) => session.input_mut().expect = expectation,
            Change::DropInputs(unwanted) => {
                session.drop_inputs(&unwanted);
                self.pipeline.corpus.outdate();
                return self.choose_input();
            }
            Change::Folders(folders) => {
                session.folders = folders;
                self.pipeline.corpus.outdate();
            }
            Change::UseFile(input) => {
                session.use_input_file(input);
                return self.choose_input();
            }
            Change::AddInputs(inputs) => {
                session.inputs.extend(inputs);
                self.pipeline.verdicts.outdate();
                self.pipeline.corpus.outdate();
            }
            Change::Breakpoint(rule) => {
                if !session.parser.breakpoints.remove(&rule) {
                    session.parser.breakpoints.insert(rule);
                }
            }

            Change::Step(step) => {
                self.controls.step = step;
                return vec![Message::Stepped];
            }
            Change::PickByHand(is_by_hand) => self.controls.picks_by_hand = is_by_hand,
            Change::Picks(picks) => {
                self.controls.pick(picks);
                self.pipeline.outdate(Stage::Parse);
            }
            Change::Route(route) => {
                self.controls.conflict_choices = ConflictChoices::Route(route);
                self.pipeline.outdate(Stage::Parse);
            }
            Change::Example(lr, example) => {
                self.controls.step = example.at;
                self.controls.example = Some((lr, example.moves));
                self.pipeline.outdate(Stage::Parse);
            }
            Change::Recovery(recovery) => {
                session.parser.recovery = recovery;
                self.pipeline.outdate(Stage::Parse);
            }
            Change::MaxErrors(most) => {
                self.controls.max_errors = most;
                self.pipeline.outdate(Stage::Parse);
            }
            Change::Tree(rules, index) => {
                (self.controls.tree_rules, self.controls.tree_index) = (rules, index);
                return vec![Message::TreeChosen];
            }
        }
        Vec::new()
    }

    fn choose_input(&mut self) -> Vec<Message> {
        self.pipeline.verdicts.outdate();
        vec![Message::InputChosen, self.start_over()]
    }

    fn start_over(&mut self) -> Message {
        self.controls.start_over();
        self.pipeline.outdate(Stage::Parse);
        Message::StartedOver
    }
}
