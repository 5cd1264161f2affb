//! The function of each rule.

use super::emitter::Emitter;
use super::python::LONGEST_CHAIN;
use super::syntax::Arm;
use crate::engine::generate::code::Code;
use crate::engine::generate::model::{Branch, Call, Function, LAST};
use crate::engine::words::listed;

/// A branch with more tokens, and the most of its function, is written as the one for all others.
const MOST_LABELS: usize = 12;
/// How many of the tokens that need a further look a comment names.
const NAMED_TOKENS: usize = 6;

impl Emitter<'_> {
    pub fn signature(&self, function: &Function) -> String {
        self.syntax
            .signature(&self.function(function.rule), self.looks_further)
    }

    pub fn write_function(&self, code: &mut Code, function: &Function) {
        let (open, _, close) = self.syntax.block_marks();
        let then = if self.looks_further { ", then" } else { "" };
        code.lines(self.syntax.comment(&self.comment(function)).lines());
        code.line(self.signature(function) + open);
        code.indented(|code| {
            let arguments = format!("{}, rest", self.rule(function.rule));
            if self.model.can_be_absent(function) {
                code.line(
                    self.syntax
                        .return_if(&self.syntax.call("is_absent", &arguments)),
                );
            }
            code.line(self.statement("enter", &(arguments + then)));
            self.write_body(code, function);
            code.line(self.statement("leave", ""));
        });
        code.lines(close);
        code.line("");
    }

    fn comment(&self, function: &Function) -> String {
        let conflicts = &self.model.rules[function.rule].conflicts;
        let mut comment = function.comment.join("\n");
        if !conflicts.is_empty() {
            let tokens = conflicts
                .iter()
                .map(|id| self.model.tokens[id.index()].description.clone());
            comment += &format!(
                "\nLooks further on {}.",
                listed(tokens, NAMED_TOKENS, "and")
            );
        }
        comment
    }

    fn write_body(&self, code: &mut Code, function: &Function) {
        let (syntax, rule) = (self.syntax, self.rule(function.rule));
        let otherwise = self.statements(&function.otherwise);
        if function.branches.is_empty() {
            code.line(self.statement("predict", &rule));
            return code.lines(otherwise);
        }

        let chooses = !self.model.rules[function.rule].conflicts.is_empty();
        let mut condition = syntax.call("predict", &rule);
        if chooses {
            condition = syntax.both(&condition, &syntax.call("choose", &rule));
        }
        let (open, between, close) = syntax.block_marks();
        code.line(syntax.test(if function.is_loop { "while" } else { "if" }, &condition) + open);
        code.indented(|code| match &function.branches[..] {
            [only] if !only.calls.is_empty() => code.lines(self.statements(&only.calls)),
            branches if chooses => syntax.switch(code, "choice", &self.arms_by_slot(branches)),
            branches => syntax.switch(code, "token", &self.arms_by_token(branches)),
        });

        if function.is_loop || otherwise.is_empty() {
            code.lines(close);
            code.lines(otherwise);
        } else {
            code.line(between);
            code.indented(|code| code.lines(otherwise));
            code.lines(close);
        }
    }

    fn arms_by_slot(&self, branches: &[Branch]) -> Vec<Arm> {
        let arm = |branch: &Branch| Arm {
            labels: vec![branch.slot.to_string()],
            statements: self.statements(&branch.calls),
        };
        branches.iter().map(arm).collect()
    }

    fn arms_by_token(&self, branches: &[Branch]) -> Vec<Arm> {
        let arm = |branch: &Branch| Arm {
            labels: branch.tokens.iter().map(|&id| self.token(id)).collect(),
            statements: self.statements(&branch.calls),
        };
        let mut arms: Vec<_> = branches.iter().map(arm).collect();
        let longest = (0..arms.len()).max_by_key(|&index| arms[index].labels.len());
        if let Some(index) = longest
            && arms[index].labels.len() > MOST_LABELS
            && (2..=LONGEST_CHAIN).contains(&arms.len())
        {
            arms[index].labels.clear();
            arms[index..].rotate_left(1);
        }
        arms
    }

    fn statement(&self, name: &str, arguments: &str) -> String {
        self.syntax.statement(&self.syntax.call(name, arguments))
    }

    fn statements(&self, calls: &[Call]) -> Vec<String> {
        calls.iter().map(|&call| self.call(call)).collect()
    }

    fn call(&self, call: Call) -> String {
        let follow_of = |follow| self.syntax.constant_argument(&self.follow(follow));
        match call {
            Call::Take(token) => self.statement("take", &self.token(token)),
            Call::Expect { token, follow } => self.statement(
                "expect",
                &format!("{}, {}", self.token(token), follow_of(follow)),
            ),
            Call::Parse { rule, follow, then } => {
                let slot = match then {
                    _ if !self.looks_further => String::new(),
                    LAST => ", LAST".into(),
                    _ => format!(", {then}"),
                };
                self.statement(&self.function(rule), &(follow_of(follow) + &slot))
            }
            Call::ParseTail { rule } => self.statement(
                "continue_with",
                &self.syntax.function_argument(&self.function(rule)),
            ),
            Call::MakeNode(node) => self.statement("make_node", &self.alternative(node)),
            Call::MakeNodeOnLeaving(node) => {
                self.statement("make_node_on_leaving", &self.alternative(node))
            }
            Call::BindOperator(operator) => self.statement(
                "bind_operator",
                &self.syntax.constant_argument(&self.operator(operator)),
            ),
        }
    }
}
