//! The parser in Python 3.

use itertools::Itertools;

use super::syntax::{Arm, Enumeration, Set, Syntax, Templates, templates};
use crate::engine::generate::code::{Code, commas};
use crate::engine::generate::names::Name;

/// Python's compiler recurses on each `elif`, so a long choice starts a new `if` this often.
pub const LONGEST_CHAIN: usize = 100;

pub struct Python;

impl Syntax for Python {
    fn templates(&self) -> Templates {
        templates!("py")
    }

    fn member(&self, of: Enumeration, name: &Name) -> String {
        format!("{of:?}.{}", name.upper())
    }

    fn declaration(&self, _: Enumeration, name: &Name, value: usize) -> String {
        format!("{} = {value}", name.upper())
    }

    /// Tools read a comment that begins with `type:`, as a rule of that name might.
    fn comment(&self, text: &str) -> String {
        format!("# {}", text.lines().join("\n# ")).replace("# type:", "# type :")
    }

    fn boolean(&self, value: bool) -> String {
        if value { "True" } else { "False" }.into()
    }

    fn optional_string(&self, text: Option<&str>) -> String {
        self.optional_rule(text.map(|it| self.string(it)))
    }

    fn optional_rule(&self, rule: Option<String>) -> String {
        rule.unwrap_or("None".into())
    }

    fn set(&self, set: Set) -> String {
        match set {
            Set::Members(members) => format!("bits({})", commas(members.iter().map(|it| &it.1))),
            Set::Words(words) => {
                let digits = words.iter().rev().map(|it| format!("{it:016x}")).join("");
                format!("0x{}", digits.trim_start_matches('0'))
            }
        }
    }

    fn alternatives(&self, members: &[String]) -> String {
        format!("[{}]", commas(members))
    }

    fn indices(&self, indices: &[usize]) -> String {
        format!("[{}]", commas(indices))
    }

    fn record(&self, type_name: &str, fields: &[(&str, String)]) -> String {
        format!("{type_name}({})", commas(fields.iter().map(|it| &it.1)))
    }

    fn constant(&self, _: &str, name: &str, value: &str) -> String {
        format!("{name} = {value}")
    }

    fn numbers(&self, name: &str) -> (String, &'static str) {
        (format!("{name} = ["), "]")
    }

    fn body_symbol(&self, symbol: Option<(Enumeration, &Name)>) -> String {
        symbol.map_or("None".into(), |(of, name)| self.member(of, name))
    }

    fn constant_argument(&self, name: &str) -> String {
        name.into()
    }

    fn function_argument(&self, name: &str) -> String {
        self.field(name)
    }

    fn statement(&self, call: &str) -> String {
        call.into()
    }

    fn both(&self, first: &str, second: &str) -> String {
        format!("{first} and {second}")
    }

    fn slot_type(&self) -> &'static str {
        "int"
    }

    fn signature(&self, name: &str, takes_slot: bool) -> String {
        let slot = if takes_slot { ", then: int" } else { "" };
        format!("def {name}(self, rest: Rest{slot}) -> None")
    }

    fn block_marks(&self) -> (&'static str, &'static str, Option<&'static str>) {
        (":", "else:", None)
    }

    fn return_if(&self, condition: &str) -> String {
        format!("if {condition}: return")
    }

    fn switch(&self, code: &mut Code, field: &str, arms: &[Arm]) {
        code.line(format!("{field} = self.{field}"));
        for (index, arm) in arms.iter().enumerate() {
            let keyword = if index % LONGEST_CHAIN == 0 {
                "if"
            } else {
                "elif"
            };
            match &arm.labels[..] {
                [] => code.line("else:"),
                [only] => code.line(format!("{keyword} {field} == {only}:")),
                labels => code.list(&format!("{keyword} {field} in ("), labels, ", ", "):"),
            }
            code.indented(|code| {
                code.lines(&arm.statements);
                code.lines(arm.statements.is_empty().then_some("pass"));
            });
        }
    }
}
