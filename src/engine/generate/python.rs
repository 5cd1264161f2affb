//! The parser in Python 3.

use super::code::{self, Code, string};
use super::model::{Branch, Function, Model};
use super::syntax::{Speller, Syntax};

const TEMPLATE: &str = include_str!("../../../assets/templates/parser.py.in");
/// Python's compiler recurses on each `elif`, so a long choice starts a new `if` this often.
const LONGEST_CHAIN: usize = 100;

pub const SYNTAX: Syntax = Syntax {
    token: |name| format!("Token.{}", name.upper()),
    call: |name, arguments| format!("self.{name}({arguments})"),
    constant_prefix: "",
    function_prefix: "self.",
};

pub fn emit(model: &Model, scanner: String) -> String {
    let emitter = Emitter(Speller {
        model,
        syntax: SYNTAX,
    });
    let parts = [
        ("title", model.title.clone()),
        (
            "token_names",
            members(model.tokens.iter().map(|it| it.name.upper())),
        ),
        (
            "rule_names",
            members(model.functions.iter().map(|it| it.name.upper())),
        ),
        ("tokens", Code::block(1, |code| emitter.tokens(code))),
        ("rules", Code::block(1, |code| emitter.rules(code))),
        ("rests", Code::block(0, |code| emitter.rests(code))),
        ("mistakes", Code::block(1, |code| emitter.mistakes(code))),
        ("scanner", scanner),
        (
            "functions",
            Code::block(1, |code| {
                model
                    .functions
                    .iter()
                    .for_each(|it| emitter.function(code, it));
            }),
        ),
    ];
    code::fill_template(TEMPLATE, model, &parts)
}

fn members(names: impl Iterator<Item = String>) -> String {
    Code::block(1, |code| {
        names
            .enumerate()
            .for_each(|(value, name)| code.line(format!("{name} = {value}")));
    })
}

fn boolean(value: bool) -> &'static str {
    if value { "True" } else { "False" }
}

struct Emitter<'a>(Speller<'a>);

impl Emitter<'_> {
    fn tokens(&self, code: &mut Code) {
        for token in &self.0.model.tokens {
            code.line(format!(
                "TokenInfo({}, {}),",
                string(&token.description),
                boolean(token.varies)
            ));
        }
    }

    fn rules(&self, code: &mut Code) {
        for rule in &self.0.model.functions {
            let open = format!(
                "RuleInfo({}, {}, bits(",
                string(&rule.label),
                boolean(rule.is_nullable)
            );
            code.list(&open, &self.0.tokens(&rule.first), ", ", ")),");
        }
    }

    fn rests(&self, code: &mut Code) {
        for rest in &self.0.model.rests {
            let open = format!(
                "THEN_{} = Rest({}, bits(",
                rest.name.upper(),
                boolean(rest.is_nullable)
            );
            if rest.later.is_empty() {
                code.list(&open, &self.0.tokens(&rest.first), ", ", "))");
            } else {
                code.list(&open, &self.0.tokens(&rest.first), ", ", "),");
                code.indented(|code| {
                    code.list("later=bits(", &self.0.tokens(&rest.later), ", ", "))");
                });
            }
        }
    }

    fn mistakes(&self, code: &mut Code) {
        for mistake in &self.0.model.mistakes {
            let open = format!(
                "({}, {}, bits(",
                self.0.token(mistake.marker),
                string(&mistake.message)
            );
            code.list(&open, &self.0.tokens(&mistake.before), ", ", ")),");
        }
    }

    fn function(&self, code: &mut Code, function: &Function) {
        let rule = format!("Rule.{}", function.name.upper());
        for line in &function.comment {
            code.line(format!("# {line}"));
        }
        code.line(format!(
            "def parse_{}(self, rest: Rest) -> None:",
            function.name.snake()
        ));
        code.indented(|code| {
            code.line(format!("self.enter({rule}, rest)"));
            if function.branches.is_empty() {
                code.line(format!("self.predict({rule})"));
            } else {
                code.line(format!(
                    "{} self.predict({rule}):",
                    if function.is_loop { "while" } else { "if" }
                ));
                code.indented(|code| self.choice(code, &function.branches));
            }
            code.line("self.leave()");
        });
        code.line("");
    }

    fn choice(&self, code: &mut Code, branches: &[Branch]) {
        if let [only] = branches {
            return self.calls(code, only);
        }
        code.line("token = self.token");
        for (index, branch) in branches.iter().enumerate() {
            let keyword = if index % LONGEST_CHAIN == 0 {
                "if"
            } else {
                "elif"
            };
            match &self.0.tokens(&branch.tokens)[..] {
                [only] => code.line(format!("{keyword} token is {only}:")),
                tokens => code.list(&format!("{keyword} token in ("), tokens, ", ", "):"),
            }
            code.indented(|code| self.calls(code, branch));
        }
    }

    fn calls(&self, code: &mut Code, branch: &Branch) {
        for &call in &branch.calls {
            code.line(self.0.call(call));
        }
    }
}
