//! All in which the languages differ.

use crate::engine::generate::code::{self, Code};
use crate::engine::generate::names::Name;

pub struct Templates {
    pub parser: &'static str,
    /// What it can `@include`, by name. A section can include those after it.
    pub sections: [(&'static str, &'static str); 8],
}

/// The templates of the language with this extension.
macro_rules! templates {
    ($extension:literal) => {
        Templates {
            parser: templates!("parser", $extension),
            sections: [
                ("look", templates!("look", $extension)),
                ("marks", templates!("marks", $extension)),
                ("table", templates!("table", $extension)),
                ("repair", templates!("repair", $extension)),
                ("messages", templates!("messages", $extension)),
                ("brackets", templates!("brackets", $extension)),
                ("views", templates!("views", $extension)),
                ("lexemes", templates!("lexemes", $extension)),
            ],
        }
    };
    ($name:literal, $extension:literal) => {
        include_str!(concat!(
            "../../../../assets/templates/",
            $name,
            ".",
            $extension,
            ".in"
        ))
    };
}
pub(super) use templates;

/// The enumerations that a parser declares.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Enumeration {
    Token,
    Rule,
    Alternative,
    Fixity,
    Label,
}

pub enum Set {
    /// The index and the name of each token, in order of index.
    Members(Vec<(usize, String)>),
    /// A bit for each token, for a set that is too long to read anyway.
    Words(Vec<u64>),
}

pub struct Arm {
    /// None for the arm that takes all other values, which is the last.
    pub labels: Vec<String>,
    pub statements: Vec<String>,
}

/// Texts may hold a [`code::BREAK`] wherever a line can be broken.
pub trait Syntax {
    fn templates(&self) -> Templates;

    fn member(&self, of: Enumeration, name: &Name) -> String;
    /// A line of an enumeration's declaration.
    fn declaration(&self, of: Enumeration, name: &Name, value: usize) -> String;
    fn comment(&self, text: &str) -> String;
    fn string(&self, text: &str) -> String {
        code::string(text)
    }
    fn boolean(&self, value: bool) -> String {
        value.to_string()
    }
    fn optional_string(&self, text: Option<&str>) -> String;
    fn optional_rule(&self, rule: Option<String>) -> String;
    fn set(&self, set: Set) -> String;
    fn alternatives(&self, members: &[String]) -> String;
    /// None of them is 0.
    fn indices(&self, indices: &[usize]) -> String;
    /// A value of a record type, given the names and the values of its fields.
    fn record(&self, type_name: &str, fields: &[(&str, String)]) -> String;
    fn constant(&self, type_name: &str, name: &str, value: &str) -> String;
    fn number(&self, name: &str, value: usize) -> String {
        self.constant("usize", name, &value.to_string())
    }
    /// What stands before and after the items of a constant list of 64-bit numbers.
    fn numbers(&self, name: &str) -> (String, &'static str);
    /// A symbol in the table of bodies, or the end of a body.
    fn body_symbol(&self, symbol: Option<(Enumeration, &Name)>) -> String;

    /// A constant, and a function of the parser, as an argument.
    fn constant_argument(&self, name: &str) -> String {
        format!("&{name}")
    }
    fn function_argument(&self, name: &str) -> String;
    /// A field, and a call of a function, of the parser.
    fn field(&self, name: &str) -> String {
        format!("self.{name}")
    }
    fn call(&self, name: &str, arguments: &str) -> String {
        format!("self.{name}({arguments})")
    }
    fn statement(&self, call: &str) -> String {
        format!("{call};")
    }
    fn both(&self, first: &str, second: &str) -> String {
        format!("{first} && {second}")
    }

    fn slot_type(&self) -> &'static str {
        "Place"
    }
    fn signature(&self, name: &str, takes_slot: bool) -> String;
    /// The head of an `if` or a `while`.
    fn test(&self, keyword: &str, condition: &str) -> String {
        format!("{keyword} {condition}")
    }
    fn return_if(&self, condition: &str) -> String;
    /// What stands after the head of a block, between an `if` block and its `else`, and at the end.
    fn block_marks(&self) -> (&'static str, &'static str, Option<&'static str>) {
        (" {", "} else {", Some("}"))
    }
    /// One of the arms is known to fit the field.
    fn switch(&self, code: &mut Code, field: &str, arms: &[Arm]);
}
