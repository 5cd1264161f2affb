//! The enumerations and the tables of a parser.

use super::emitter::Emitter;
use super::syntax::Enumeration;
use crate::engine::generate::code::{Code, commas};
use crate::engine::generate::model::{BodySymbol, LrTable, TreeActions};
use crate::engine::generate::names::{Name, Namer};
use crate::engine::grammar::TermId;

pub type Parts = Vec<(&'static str, String)>;

pub fn indented(lines: impl IntoIterator<Item = String>) -> String {
    Code::block(1, |code| code.lines(lines))
}

/// As many to a line as fit.
pub fn packed(items: impl Iterator<Item = impl ToString>) -> String {
    let items = Vec::from_iter(items.map(|it| it.to_string()));
    Code::block(1, |code| code.fill(&items, ", ", ","))
}

pub fn rows(records: impl Iterator<Item = String>) -> String {
    indented(records.map(|record| record + ","))
}

impl Emitter<'_> {
    pub fn tables(&self) -> Parts {
        let model = self.model;
        let token_names =
            self.declarations(Enumeration::Token, model.tokens.iter().map(|it| &it.name));
        let mut rule_names =
            self.declarations(Enumeration::Rule, model.rules.iter().map(|it| &it.name));
        if let Some(tree_actions) = model
            .tree_actions
            .as_ref()
            .filter(|it| it.node_rules < model.rules.len())
        {
            let remark = self
                .syntax
                .comment("The others only help the parser, and are in no tree.");
            rule_names.insert(tree_actions.node_rules, remark);
        }

        let mut parts = vec![
            ("token_names", indented(token_names)),
            ("rule_names", indented(rule_names)),
            ("tokens", self.tokens()),
            ("rules", self.rules()),
            ("rests", self.local_follows()),
            ("mistakes", self.error_productions()),
        ];
        if model.has_threads() {
            parts.extend([("bodies", self.bodies()), ("decisions", self.decisions())]);
        }
        parts.extend(
            model
                .tree_actions
                .iter()
                .flat_map(|tree_actions| self.action_tables(tree_actions)),
        );
        parts.extend(model.lr.iter().flat_map(|table| self.lr_tables(table)));
        parts.extend(model.repair.iter().flat_map(|it| self.repair_tables(it)));
        parts
    }

    fn declarations<'n>(
        &self,
        of: Enumeration,
        names: impl Iterator<Item = &'n Name>,
    ) -> Vec<String> {
        let declare = |(value, name)| self.syntax.declaration(of, name, value);
        names.enumerate().map(declare).collect()
    }

    fn tokens(&self) -> String {
        rows(self.model.tokens.iter().enumerate().map(|(index, token)| {
            let fields = [
                ("token", self.token(TermId::new(index))),
                ("name", self.syntax.string(&token.description)),
                ("text_varies", self.syntax.boolean(token.varies)),
            ];
            self.syntax.record("TokenInfo", &fields)
        }))
    }

    fn rules(&self) -> String {
        rows(self.model.rules.iter().map(|rule| {
            let mut fields = vec![
                ("name", self.syntax.string(&rule.label)),
                ("can_be_empty", self.syntax.boolean(rule.is_nullable)),
                ("first", self.set(&rule.first)),
            ];
            if self.model.tree_actions.is_some() {
                fields.push(("opens_node", self.syntax.boolean(rule.opens_node)));
                fields.push((
                    "owner",
                    self.syntax
                        .optional_rule(rule.owner.map(|it| self.rule(it))),
                ));
            }
            self.syntax.record("RuleInfo", &fields)
        }))
    }

    fn local_follows(&self) -> String {
        let local_follows = self
            .model
            .local_follows
            .iter()
            .enumerate()
            .map(|(index, follow)| {
                let fields = [
                    ("can_be_empty", self.syntax.boolean(follow.is_nullable)),
                    ("first", self.set(&follow.first)),
                    ("later", self.set(&follow.later)),
                ];
                self.syntax.constant(
                    "Rest",
                    &self.follow(index),
                    &self.syntax.record("Rest", &fields),
                )
            });
        Code::block(0, |code| code.lines(local_follows))
    }

    fn error_productions(&self) -> String {
        rows(self.model.error_productions.iter().map(|mistake| {
            let fields = [
                ("marker", self.token(mistake.marker)),
                ("message", self.syntax.string(&mistake.message)),
                ("before", self.set(&mistake.before)),
            ];
            self.syntax.record("Mistake", &fields)
        }))
    }

    fn bodies(&self) -> String {
        let symbol = |symbol: &BodySymbol| match *symbol {
            BodySymbol::Token(id) => {
                Some((Enumeration::Token, &self.model.tokens[id.index()].name))
            }
            BodySymbol::Rule(index) => Some((Enumeration::Rule, &self.model.rules[index].name)),
        };
        indented(self.model.bodies.iter().map(|body| {
            let symbols = body.symbols.iter().map(symbol).chain([None]);
            let symbols = commas(symbols.map(|it| self.syntax.body_symbol(it)));
            format!(
                "{symbols},  {}",
                self.syntax.comment(&body.slot.to_string())
            )
        }))
    }

    fn decisions(&self) -> String {
        rows(self.model.rules.iter().map(|rule| {
            let fields = [
                ("start", rule.slots.start.to_string()),
                ("end", rule.slots.end.to_string()),
                ("conflicts", self.set(&rule.conflicts)),
            ];
            self.syntax.record("Decision", &fields)
        }))
    }

    fn lr_tables(&self, table: &LrTable) -> Parts {
        let states = table.states.iter().map(|state| {
            let fields = [
                ("actions", state.actions.start.to_string()),
                ("actions_end", state.actions.end.to_string()),
                ("otherwise", state.default.to_string()),
                ("gotos", state.gotos.start.to_string()),
                ("gotos_end", state.gotos.end.to_string()),
            ];
            self.syntax.record("LrState", &fields)
        });
        let has_soft_names = table.has_soft_names();
        let reductions = table.reductions.iter().map(|reduction| {
            let nodes = Vec::from_iter(reduction.alternative.map(|it| self.alternative(it)));
            let mut fields = vec![
                ("length", reduction.length.to_string()),
                ("head", reduction.head.to_string()),
                ("nodes", self.syntax.alternatives(&nodes)),
            ];
            let name = reduction.soft_name.unwrap_or(TermId::END);
            fields.extend(has_soft_names.then(|| ("soft_name", self.token(name))));
            self.syntax.record("Reduction", &fields)
        });
        vec![
            ("lr_cells", packed(table.cells.as_flattened().iter())),
            ("lr_states", rows(states)),
            ("lr_reductions", rows(reductions)),
        ]
    }

    fn action_tables(&self, tree_actions: &TreeActions) -> Parts {
        let syntax = self.syntax;
        let names = tree_actions.alternatives.iter().map(|it| &it.name);
        let declarations = self.declarations(Enumeration::Alternative, names);
        let names = std::iter::zip(declarations, &tree_actions.alternatives)
            .map(|(line, it)| format!("{line}  {}", syntax.comment(&it.comment)));
        let alternatives = tree_actions.alternatives.iter().map(|it| {
            let label = syntax.optional_string(it.label.as_deref());
            syntax.record(
                "AlternativeInfo",
                &[("rule", self.rule(it.rule)), ("label", label)],
            )
        });

        let operators = tree_actions
            .operators
            .iter()
            .enumerate()
            .map(|(index, operator)| {
                let fixity = Namer::default().name(&format!("{:?}", operator.fixity));
                let nodes: Vec<_> = operator
                    .alternatives
                    .iter()
                    .map(|&it| self.alternative(it))
                    .collect();
                let fields = [
                    ("fixity", syntax.member(Enumeration::Fixity, &fixity)),
                    ("level", operator.level.to_string()),
                    ("yields_to", operator.yields_to.to_string()),
                    ("nodes", syntax.alternatives(&nodes)),
                ];
                syntax.constant(
                    "Operator",
                    &self.operator(index),
                    &syntax.record("Operator", &fields),
                )
            });

        let bits = |count: usize| (count.ilog2() + 1).to_string();
        vec![
            ("alternative_names", indented(names)),
            ("alternatives", rows(alternatives)),
            ("operators", Code::block(0, |code| code.lines(operators))),
            ("alternative_bits", bits(tree_actions.alternatives.len())),
            (
                "symbol_bits",
                bits(self.model.rules.len().max(self.model.tokens.len())),
            ),
        ]
    }
}
