//! The parser in C99.

use itertools::Itertools;

use super::syntax::{Arm, Enumeration, Set, Syntax, Templates, templates};
use crate::engine::generate::code::{self, BREAK, Code, commas, in_c_comment, without_trigraphs};
use crate::engine::generate::names::Name;

const WORD_BITS: usize = 64;

pub struct C;

impl Syntax for C {
    fn templates(&self) -> Templates {
        templates!("c")
    }

    fn member(&self, of: Enumeration, name: &Name) -> String {
        format!("{}_{}", format!("{of:?}").to_uppercase(), name.upper())
    }

    fn declaration(&self, of: Enumeration, name: &Name, _: usize) -> String {
        format!("{},", self.member(of, name))
    }

    fn comment(&self, text: &str) -> String {
        format!("/* {} */", in_c_comment(text).lines().join("\n   "))
    }

    fn string(&self, text: &str) -> String {
        without_trigraphs(&code::string(text))
    }

    fn optional_string(&self, text: Option<&str>) -> String {
        text.map_or("NULL".into(), |it| self.string(it))
    }

    fn optional_rule(&self, rule: Option<String>) -> String {
        rule.unwrap_or("NO_RULE".into())
    }

    fn set(&self, set: Set) -> String {
        let words = match set {
            Set::Members(members) if members.is_empty() => "0".into(),
            Set::Members(members) => {
                let word = |members: &[(usize, String)]| {
                    let mut bits = members.iter().map(|it| format!("BIT({})", it.1));
                    let bits = bits.join(&format!(" |{BREAK}"));
                    match members[0].0 / WORD_BITS {
                        0 => bits,
                        index => format!("[{index}] = {bits}"),
                    }
                };
                commas(
                    members
                        .chunk_by(|a, b| a.0 / WORD_BITS == b.0 / WORD_BITS)
                        .map(word),
                )
            }
            Set::Words(words) => commas(words.iter().map(|it| format!("{it:#x}"))),
        };
        format!("{{{{{words}}}}}")
    }

    fn alternatives(&self, members: &[String]) -> String {
        let members = members
            .iter()
            .map(String::as_str)
            .chain(["ALTERNATIVE_NONE"]);
        format!("(const Alternative[]){{{}}}", commas(members))
    }

    fn indices(&self, indices: &[usize]) -> String {
        let ended = indices.iter().chain([&0]);
        format!("(const uint32_t[]){{{}}}", commas(ended))
    }

    fn record(&self, _: &str, fields: &[(&str, String)]) -> String {
        format!("{{{}}}", commas(fields.iter().map(|it| &it.1)))
    }

    fn constant(&self, type_name: &str, name: &str, value: &str) -> String {
        format!("static const {type_name} {name} = {value};")
    }

    fn number(&self, name: &str, value: usize) -> String {
        format!("enum {{ {name} = {value} }};")
    }

    fn numbers(&self, name: &str) -> (String, &'static str) {
        (format!("static const uint64_t {name}[] = {{"), "};")
    }

    fn body_symbol(&self, symbol: Option<(Enumeration, &Name)>) -> String {
        match symbol {
            Some((of @ Enumeration::Token, name)) => self.member(of, name),
            Some((of, name)) => format!("CALL({})", self.member(of, name)),
            None => "RETURN".into(),
        }
    }

    fn function_argument(&self, name: &str) -> String {
        name.into()
    }

    fn field(&self, name: &str) -> String {
        format!("p->{name}")
    }

    fn call(&self, name: &str, arguments: &str) -> String {
        let comma = if arguments.is_empty() { "" } else { ", " };
        format!("{name}(p{comma}{arguments})")
    }

    fn signature(&self, name: &str, takes_slot: bool) -> String {
        let slot = if takes_slot { ", Place then" } else { "" };
        format!("static void {name}(Parser *p, const Rest *rest{slot})")
    }

    fn test(&self, keyword: &str, condition: &str) -> String {
        format!("{keyword} ({condition})")
    }

    fn return_if(&self, condition: &str) -> String {
        format!("if ({condition}) return;")
    }

    fn switch(&self, code: &mut Code, field: &str, arms: &[Arm]) {
        let no_arm = Arm {
            labels: Vec::new(),
            statements: Vec::new(),
        };
        let needs_default = arms.iter().all(|arm| !arm.labels.is_empty());
        code.line(format!("switch ({}) {{", self.field(field)));
        for arm in arms.iter().chain(needs_default.then_some(&no_arm)) {
            let mut cases = arm
                .labels
                .iter()
                .map(|it| format!("case {it}:"))
                .collect_vec();
            cases.extend(cases.is_empty().then(|| "default:".into()));
            code.fill(&cases, " ", "");
            code.indented(|code| {
                code.lines(&arm.statements);
                code.line("break;");
            });
        }
        code.line("}");
    }
}
