//! The parser in Rust.

use itertools::Itertools;

use super::syntax::{Arm, Enumeration, Set, Syntax, Templates, templates};
use crate::engine::generate::code::{Code, commas};
use crate::engine::generate::model::Model;
use crate::engine::generate::names::Name;

/// The most symbols in the alternatives of a parser that can afford a copy of the scanner's loop for each.
const SMALL_PARSER: usize = 100;

pub struct Rust;

/// For the functions that enter a rule and read a token. With a copy for each caller, the processor learns
/// which token comes next there. A large parser would take too long to compile that way, and an unoptimised
/// one too much stack.
pub fn inline_attribute(model: &Model) -> &'static str {
    let symbols: usize = model.bodies.iter().map(|it| it.symbols.len()).sum();
    if symbols <= SMALL_PARSER {
        "cfg_attr(not(debug_assertions), inline(always))"
    } else {
        "inline"
    }
}

impl Syntax for Rust {
    fn templates(&self) -> Templates {
        templates!("rs")
    }

    fn member(&self, of: Enumeration, name: &Name) -> String {
        format!("{of:?}::{}", name.camel())
    }

    fn declaration(&self, _: Enumeration, name: &Name, _: usize) -> String {
        format!("{},", name.camel())
    }

    fn comment(&self, text: &str) -> String {
        format!("// {}", text.lines().join("\n// "))
    }

    fn optional_string(&self, text: Option<&str>) -> String {
        self.optional_rule(text.map(|it| self.string(it)))
    }

    fn optional_rule(&self, rule: Option<String>) -> String {
        rule.map_or("None".into(), |it| format!("Some({it})"))
    }

    fn set(&self, set: Set) -> String {
        match set {
            Set::Members(members) => {
                format!("Set::of(&[{}])", commas(members.iter().map(|it| &it.1)))
            }
            Set::Words(words) => format!(
                "Set([{}])",
                commas(words.iter().map(|it| format!("{it:#x}")))
            ),
        }
    }

    fn alternatives(&self, members: &[String]) -> String {
        format!("&[{}]", commas(members))
    }

    fn indices(&self, indices: &[usize]) -> String {
        format!("&[{}]", commas(indices))
    }

    fn record(&self, type_name: &str, fields: &[(&str, String)]) -> String {
        let fields = fields
            .iter()
            .map(|(name, value)| format!("{name}: {value}"));
        format!("{type_name} {{ {} }}", commas(fields))
    }

    fn constant(&self, type_name: &str, name: &str, value: &str) -> String {
        format!("static {name}: {type_name} = {value};")
    }

    fn numbers(&self, name: &str) -> (String, &'static str) {
        (format!("static {name}: &[u64] = &["), "];")
    }

    fn body_symbol(&self, symbol: Option<(Enumeration, &Name)>) -> String {
        match symbol {
            Some((of @ Enumeration::Token, name)) => format!("Op::Read({})", self.member(of, name)),
            Some((of, name)) => format!("Op::Call({})", self.member(of, name)),
            None => "Op::Return".into(),
        }
    }

    fn function_argument(&self, name: &str) -> String {
        format!("Self::{name}")
    }

    fn signature(&self, name: &str, takes_slot: bool) -> String {
        let slot = if takes_slot { ", then: Place" } else { "" };
        format!("fn {name}(&mut self, rest: &Rest{slot})")
    }

    fn return_if(&self, condition: &str) -> String {
        format!("if {condition} {{ return; }}")
    }

    fn switch(&self, code: &mut Code, field: &str, arms: &[Arm]) {
        code.braces(format!("match self.{field}"), |code| {
            for arm in arms {
                let any = ["_".to_owned()];
                let labels = if arm.labels.is_empty() {
                    &any[..]
                } else {
                    &arm.labels
                };
                if let [only] = &arm.statements[..] {
                    code.fill(
                        labels,
                        " | ",
                        &format!(" => {},", only.trim_end_matches(';')),
                    );
                } else {
                    code.fill(labels, " | ", " => {");
                    code.indented(|code| code.lines(&arm.statements));
                    code.line("}");
                }
            }
            if arms.iter().all(|arm| !arm.labels.is_empty()) {
                code.line("_ => unreachable!(),");
            }
        });
    }
}
