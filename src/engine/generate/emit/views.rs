//! The typed views of Rust and Python, and the tables by which all three languages find labels.

use itertools::Itertools;

use super::emitter::Emitter;
use super::syntax::Enumeration;
use super::tables::{Parts, indented, packed, rows};
use crate::engine::generate::Language;
use crate::engine::generate::code::Code;
use crate::engine::generate::model::{BodySymbol, Occurrence, Part, PartKey, View, Views};
use crate::engine::generate::names::Namer;

fn type_name(view: &View) -> String {
    format!("{}Node", view.name.camel())
}

/// The view of a part, if it is always of one rule.
fn part_type(views: &Views, occurrence: Occurrence) -> Option<String> {
    match occurrence.symbol {
        BodySymbol::Rule(rule) if !occurrence.has_other_symbols => {
            Some(type_name(&views.views[rule]))
        }
        _ => None,
    }
}

impl Emitter<'_> {
    pub fn view_parts(&self, language: Language) -> Parts {
        let Some(views) = &self.model.views else {
            return vec![("root_view", "Node".into())];
        };
        let declarations = Code::block(0, |code| {
            for view in &views.views {
                match language {
                    Language::Rust => self.write_rust_view(code, views, view),
                    Language::Python => self.write_python_view(code, views, view),
                    Language::C => {}
                }
            }
        });

        let rule_views = views.views.iter().filter(|it| it.alternative.is_none());
        let alternatives = self
            .model
            .tree_actions
            .iter()
            .flat_map(|it| &it.alternatives);
        let mut alternative_views = Vec::from_iter(alternatives.map(|it| &views.views[it.rule]));
        for (number, view) in views
            .views
            .iter()
            .filter_map(|it| Some((it.alternative?, it)))
        {
            alternative_views[number] = view;
        }
        let mut parts = self.label_tables(views, language);
        parts.extend([
            ("views", declarations),
            ("root_view", type_name(&views.views[0])),
            (
                "root_visit",
                format!("visit_{}", views.views[0].name.snake()),
            ),
            ("rule_views", packed(rule_views.map(type_name))),
            (
                "alternative_views",
                packed(alternative_views.into_iter().map(type_name)),
            ),
        ]);
        parts
    }

    fn label(&self, views: &Views, label: Option<usize>) -> String {
        let name = label.map_or_else(
            || Namer::default().name("none"),
            |it| views.labels[it].clone(),
        );
        self.syntax.member(Enumeration::Label, &name)
    }

    fn label_tables(&self, views: &Views, language: Language) -> Parts {
        let symbol = |symbol: Option<BodySymbol>| match (language, symbol.map(|it| self.symbol(it)))
        {
            (Language::C, None) => "0".into(),
            (Language::C, Some(("Rule", name))) => format!("NUMBER_OF_TOKENS + {name}"),
            (Language::Rust, Some((kind, name))) => format!("Some(Part::{kind}({name}))"),
            (_, Some((_, name))) => name,
            (_, None) => "None".into(),
        };
        let slots = views.positions.iter().map(|position| {
            let fields = [
                ("symbol", symbol(position.symbol)),
                ("label", self.label(views, position.label)),
                ("can_end", self.syntax.boolean(position.can_end)),
                ("next", self.syntax.indices(&position.next)),
            ];
            self.syntax.record("Slot", &fields)
        });
        let declare = |(name, value)| self.syntax.declaration(Enumeration::Label, name, value);
        vec![
            (
                "label_names",
                indented(views.labels.iter().zip(1..).map(declare)),
            ),
            ("slots", rows(slots)),
        ]
    }

    /// The kind of a symbol, as Rust's variants spell it, and its name.
    fn symbol(&self, symbol: BodySymbol) -> (&'static str, String) {
        match symbol {
            BodySymbol::Token(id) => ("Token", self.token(id)),
            BodySymbol::Rule(rule) => ("Rule", self.rule(rule)),
        }
    }

    fn key(&self, views: &Views, key: PartKey) -> (&'static str, String) {
        match key {
            PartKey::Symbol(symbol) => self.symbol(symbol),
            PartKey::Label(label) => ("Label", self.label(views, Some(label))),
        }
    }

    fn write_rust_view(&self, code: &mut Code, views: &Views, view: &View) {
        let name = type_name(view);
        code.lines(self.syntax.comment(&view.comment.join("\n")).lines());
        code.line(match view.alternative {
            Some(number) => format!("view!({name}, alternative, {});", self.alternative(number)),
            None => format!("view!({name}, rule, {});", self.rule(view.rule)),
        });
        let is_case = |it: &&View| {
            view.alternative.is_none() && it.rule == view.rule && it.alternative.is_some()
        };
        let cases = views.views.iter().filter(is_case).collect_vec();
        let enumeration = format!("{}Case", view.name.camel());

        code.line("");
        code.braces(format!("impl<'a> {name}<'a>"), |code| {
            code.lines(view.parts.iter().map(|it| self.rust_accessor(views, it)));
            if cases.is_empty() {
                return;
            }
            code.line("/// `None` unless it is one of the labelled alternatives.");
            code.braces(
                format!("pub fn case(self) -> Option<{enumeration}<'a>>"),
                |code| {
                    code.braces("match self.0.alternative()", |code| {
                        for (number, case) in
                            cases.iter().filter_map(|it| Some((it.alternative?, it)))
                        {
                            let value = format!(
                                "{enumeration}::{}({}(self.0))",
                                case.name.camel(),
                                type_name(case)
                            );
                            code.line(format!(
                                "Some({}) => Some({value}),",
                                self.alternative(number)
                            ));
                        }
                        code.line("_ => None,");
                    });
                },
            );
        });
        code.line("");
        if !cases.is_empty() {
            code.line("#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]");
            code.braces(format!("pub enum {enumeration}<'a>"), |code| {
                code.lines(
                    cases
                        .iter()
                        .map(|it| format!("{}({}<'a>),", it.name.camel(), type_name(it))),
                );
            });
            code.line("");
        }
    }

    fn rust_accessor(&self, views: &Views, part: &Part) -> String {
        let (view, (kind, key)) = (part_type(views, part.occurrence), self.key(views, part.key));
        let (item, key) = (
            view.as_deref().unwrap_or("Node"),
            format!("Part::{kind}({key})"),
        );
        let wrapping = view
            .as_ref()
            .map_or(String::new(), |it| format!(".map({it})"));
        let (result, body) = if part.occurrence.can_repeat {
            (
                format!("impl Iterator<Item = {item}<'a>>"),
                format!("self.0.parts({key}){wrapping}"),
            )
        } else if part.occurrence.is_required {
            let (kind, missing) = self.symbol(part.occurrence.symbol);
            let node = format!("self.0.one({key}, Kind::Missing{kind}({missing}))");
            (
                format!("{item}<'a>"),
                view.as_ref()
                    .map_or(node.clone(), |it| format!("{it}({node})")),
            )
        } else {
            (
                format!("Option<{item}<'a>>"),
                format!("self.0.parts({key}).next(){wrapping}"),
            )
        };
        format!("pub fn {}(self) -> {result} {{ {body} }}", part.name)
    }

    fn write_python_view(&self, code: &mut Code, views: &Views, view: &View) {
        let base = view.alternative.map(|_| &views.views[view.rule]);
        let visits = [view]
            .into_iter()
            .chain(base)
            .map(|it| format!("\"visit_{}\",", it.name.snake()))
            .join(" ");
        // A subclass must keep the type that its rule gives a part.
        let is_inherited =
            |part: &Part| base.is_some_and(|it| it.parts.iter().any(|it| it.key == part.key));

        code.lines(self.syntax.comment(&view.comment.join("\n")).lines());
        code.line(format!(
            "class {}({}):",
            type_name(view),
            base.map_or("Node".into(), type_name)
        ));
        code.indented(|code| {
            code.line("__slots__ = ()");
            code.line(format!("VISITS: ClassVar[Names] = ({visits})"));
            for part in view.parts.iter().filter(|it| !is_inherited(it)) {
                let (occurrence, mut arguments) = (part.occurrence, self.key(views, part.key).1);
                let count = match (occurrence.can_repeat, occurrence.is_required) {
                    (true, _) => "Many",
                    (false, true) => "One",
                    (false, false) => "Maybe",
                };
                if count == "One" {
                    arguments += &format!(", {}", self.symbol(occurrence.symbol).1);
                }
                let item = part_type(views, occurrence).unwrap_or("Node".into());
                code.line(format!(
                    "{}: {count}[{item}] = {count}({arguments})",
                    part.name
                ));
            }
        });
        code.lines(["", ""]);
    }
}
