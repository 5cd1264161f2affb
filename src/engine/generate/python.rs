//! The parser in Python 3.

use super::code::{self, Code, string};
use super::model::{Branch, Call, Function, Model};
use crate::engine::grammar::TermId;
use crate::engine::parse::scanner::Lexeme;

const TEMPLATE: &str = include_str!("../../../assets/templates/parser.py.in");
/// Python's compiler recurses on each `elif`, so a long choice starts a new `if` this often.
const LONGEST_CHAIN: usize = 100;

pub fn emit(model: &Model) -> String {
    let emitter = Emitter(model);
    let parts = [
        ("title", model.title.clone()),
        ("token_names", members(model.tokens.iter().map(|it| it.name.upper()))),
        ("rule_names", members(model.functions.iter().map(|it| it.name.upper()))),
        ("tokens", Code::block(1, |code| emitter.tokens(code))),
        ("rules", Code::block(1, |code| emitter.rules(code))),
        ("rests", Code::block(0, |code| emitter.rests(code))),
        ("mistakes", Code::block(1, |code| emitter.mistakes(code))),
        ("states", Code::block(1, |code| emitter.states(code))),
        (
            "functions",
            Code::block(1, |code| model.functions.iter().for_each(|it| emitter.function(code, it))),
        ),
    ];
    code::fill_template(TEMPLATE, model, &parts)
}

fn members(names: impl Iterator<Item = String>) -> String {
    Code::block(1, |code| names.enumerate().for_each(|(value, name)| code.line(format!("{name} = {value}"))))
}

fn boolean(value: bool) -> &'static str {
    if value { "True" } else { "False" }
}

struct Emitter<'a>(&'a Model);

impl Emitter<'_> {
    fn token(&self, id: TermId) -> String {
        format!("Token.{}", self.0.tokens[id.index()].name.upper())
    }

    fn set(&self, ids: &[TermId]) -> Vec<String> {
        ids.iter().map(|&id| self.token(id)).collect()
    }

    fn tokens(&self, code: &mut Code) {
        for token in &self.0.tokens {
            code.line(format!("TokenInfo({}, {}),", string(&token.description), boolean(token.varies)));
        }
    }

    fn rules(&self, code: &mut Code) {
        for rule in &self.0.functions {
            let open = format!("RuleInfo({}, {}, bits(", string(&rule.label), boolean(rule.is_nullable));
            code.list(&open, &self.set(&rule.first), ", ", ")),");
        }
    }

    fn rests(&self, code: &mut Code) {
        for rest in &self.0.rests {
            let open = format!("THEN_{} = Rest({}, bits(", rest.name.upper(), boolean(rest.is_nullable));
            if rest.later.is_empty() {
                code.list(&open, &self.set(&rest.first), ", ", "))");
            } else {
                code.list(&open, &self.set(&rest.first), ", ", "),");
                code.indented(|code| code.list("later=bits(", &self.set(&rest.later), ", ", "))"));
            }
        }
    }

    fn mistakes(&self, code: &mut Code) {
        for mistake in &self.0.mistakes {
            let open = format!("({}, {}, bits(", self.token(mistake.marker), string(&mistake.message));
            code.list(&open, &self.set(&mistake.before), ", ", ")),");
        }
    }

    fn states(&self, code: &mut Code) {
        for state in &self.0.states {
            let accepts = match state.accepts {
                None => "NO_MATCH".into(),
                Some(Lexeme::Skip) => "SKIP".into(),
                Some(Lexeme::Token(id)) => self.token(id),
            };
            let edges: Vec<_> =
                state.edges.iter().map(|it| format!("({})", code::edge_fields(it, ""))).collect();
            code.line(format!("# {}", state.comment));
            code.list(&format!("State({accepts}, {}, [", state.like), &edges, ", ", "]),");
        }
    }

    fn function(&self, code: &mut Code, function: &Function) {
        let rule = format!("Rule.{}", function.name.upper());
        function.comment.iter().for_each(|line| code.line(format!("# {line}")));
        code.line(format!("def parse_{}(self, rest: Rest) -> None:", function.name.snake()));
        code.indented(|code| {
            code.line(format!("self.enter({rule}, rest)"));
            if function.branches.is_empty() {
                code.line(format!("self.predict({rule})"));
            } else {
                code.line(format!("{} self.predict({rule}):", if function.is_loop { "while" } else { "if" }));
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
            let keyword = if index % LONGEST_CHAIN == 0 { "if" } else { "elif" };
            match &self.set(&branch.tokens)[..] {
                [only] => code.line(format!("{keyword} token is {only}:")),
                tokens => code.list(&format!("{keyword} token in ("), tokens, ", ", "):"),
            }
            code.indented(|code| self.calls(code, branch));
        }
    }

    fn calls(&self, code: &mut Code, branch: &Branch) {
        let name = |function: usize| self.0.functions[function].name.snake();
        let then = |rest: usize| self.0.rests[rest].name.upper();
        for &call in &branch.calls {
            code.line(match call {
                Call::Take(token) => format!("self.take({})", self.token(token)),
                Call::Expect { token, rest } => {
                    format!("self.expect({}, THEN_{})", self.token(token), then(rest))
                }
                Call::Parse { function, rest } => {
                    format!("self.parse_{}(THEN_{})", name(function), then(rest))
                }
                Call::ContinueWith { function } => {
                    format!("self.continue_with(self.parse_{})", name(function))
                }
            });
        }
    }
}
