//! The parser in Rust.

use super::code::{self, Code, string};
use super::model::{Branch, Function, Model};
use super::syntax::{Speller, Syntax};

const TEMPLATE: &str = include_str!("../../../assets/templates/parser.rs.in");

pub const SYNTAX: Syntax = Syntax {
    token: |name| format!("Token::{}", name.camel()),
    call: |name, arguments| format!("self.{name}({arguments})"),
    constant_prefix: "&",
    function_prefix: "Self::",
};

pub fn emit(model: &Model, scanner: String) -> String {
    let emitter = Emitter(Speller {
        model,
        syntax: SYNTAX,
    });
    let token_names: Vec<_> = model.tokens.iter().map(|it| it.name.camel()).collect();
    let rule_names: Vec<_> = model.functions.iter().map(|it| it.name.camel()).collect();
    let parts = [
        ("title", model.title.clone()),
        (
            "token_names",
            Code::block(1, |code| code.fill(&token_names, ", ", ",")),
        ),
        (
            "rule_names",
            Code::block(1, |code| code.fill(&rule_names, ", ", ",")),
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

struct Emitter<'a>(Speller<'a>);

impl Emitter<'_> {
    fn tokens(&self, code: &mut Code) {
        for token in &self.0.model.tokens {
            let (name, description) = (token.name.camel(), string(&token.description));
            code.line(format!("(Token::{name}, {description}, {}),", token.varies));
        }
    }

    fn rules(&self, code: &mut Code) {
        for rule in &self.0.model.functions {
            let open = format!("rule({}, {}, &[", string(&rule.label), rule.is_nullable);
            code.list(&open, &self.0.tokens(&rule.first), ", ", "]),");
        }
    }

    fn rests(&self, code: &mut Code) {
        for rest in &self.0.model.rests {
            let open = format!(
                "static THEN_{}: Rest = rest({}, &[",
                rest.name.upper(),
                rest.is_nullable
            );
            if rest.later.is_empty() {
                code.list(&open, &self.0.tokens(&rest.first), ", ", "]);");
            } else {
                code.list(&open, &self.0.tokens(&rest.first), ", ", "])");
                code.indented(|code| {
                    code.list(".later(&[", &self.0.tokens(&rest.later), ", ", "]);");
                });
            }
        }
    }

    fn mistakes(&self, code: &mut Code) {
        for mistake in &self.0.model.mistakes {
            let open = format!(
                "({}, {}, Set::of(&[",
                self.0.token(mistake.marker),
                string(&mistake.message)
            );
            code.list(&open, &self.0.tokens(&mistake.before), ", ", "])),");
        }
    }

    fn function(&self, code: &mut Code, function: &Function) {
        let rule = format!("Rule::{}", function.name.camel());
        for line in &function.comment {
            code.line(format!("// {line}"));
        }
        code.braces(
            format!("fn parse_{}(&mut self, rest: &Rest)", function.name.snake()),
            |code| {
                code.line(format!("self.enter({rule}, rest);"));
                let test = format!(
                    "{} self.predict({rule})",
                    if function.is_loop { "while" } else { "if" }
                );
                match &function.branches[..] {
                    [] => code.line(format!("self.predict({rule});")),
                    [only] => code.braces(test, |code| self.calls(code, only)),
                    branches => code.braces(test, |code| self.choice(code, branches)),
                }
                code.line("self.leave();");
            },
        );
        code.line("");
    }

    fn choice(&self, code: &mut Code, branches: &[Branch]) {
        code.braces("match self.token", |code| {
            for branch in branches {
                if let [only] = branch.calls[..] {
                    code.fill(
                        &self.0.tokens(&branch.tokens),
                        " | ",
                        &format!(" => {},", self.0.call(only)),
                    );
                } else {
                    code.fill(&self.0.tokens(&branch.tokens), " | ", " => {");
                    code.indented(|code| self.calls(code, branch));
                    code.line("}");
                }
            }
            code.line("_ => unreachable!(),");
        });
    }

    fn calls(&self, code: &mut Code, branch: &Branch) {
        for &call in &branch.calls {
            code.line(self.0.call(call) + ";");
        }
    }
}
