//! The parser in C99.

use super::code::{self, Code, in_c_comment, without_trigraphs};
use super::model::{Branch, Function, Model};
use super::syntax::{Speller, Syntax};
use crate::engine::grammar::TermId;

const TEMPLATE: &str = include_str!("../../../assets/templates/parser.c.in");
const WORD_BITS: usize = 64;

pub const SYNTAX: Syntax = Syntax {
    token: |name| format!("TOKEN_{}", name.upper()),
    call: |name, arguments| format!("{name}(p, {arguments})"),
    constant_prefix: "&",
    function_prefix: "",
};

pub fn emit(model: &Model, scanner: String) -> String {
    let emitter = Emitter(Speller {
        model,
        syntax: SYNTAX,
    });
    let token_names: Vec<_> = model
        .tokens
        .iter()
        .map(|it| format!("TOKEN_{}", it.name.upper()))
        .collect();
    let rule_names: Vec<_> = model
        .functions
        .iter()
        .map(|it| format!("RULE_{}", it.name.upper()))
        .collect();
    let prototypes: Vec<_> = model
        .functions
        .iter()
        .map(|it| signature(it) + ";")
        .collect();
    let parts = [
        ("title", in_c_comment(&model.title)),
        (
            "token_names",
            Code::block(1, |code| code.fill(&token_names, ", ", "")),
        ),
        (
            "rule_names",
            Code::block(1, |code| code.fill(&rule_names, ", ", "")),
        ),
        ("tokens", Code::block(1, |code| emitter.tokens(code))),
        ("rules", Code::block(1, |code| emitter.rules(code))),
        ("rests", Code::block(0, |code| emitter.rests(code))),
        ("mistakes", Code::block(1, |code| emitter.mistakes(code))),
        ("scanner", scanner),
        ("prototypes", prototypes.join("\n")),
        (
            "functions",
            Code::block(0, |code| {
                model
                    .functions
                    .iter()
                    .for_each(|it| emitter.function(code, it));
            }),
        ),
    ];
    code::fill_template(TEMPLATE, model, &parts)
}

fn string(text: &str) -> String {
    without_trigraphs(&code::string(text))
}

fn signature(function: &Function) -> String {
    format!(
        "static void parse_{}(Parser *p, const Rest *rest)",
        function.name.snake()
    )
}

struct Emitter<'a>(Speller<'a>);

impl Emitter<'_> {
    /// Between `before` and `after`, the initialiser of a set: the bits of each of its words.
    fn set(&self, code: &mut Code, before: &str, ids: &[TermId], after: &str) {
        let mut ids = ids.to_vec();
        ids.sort();
        let word_of = |id: &TermId| id.index() / WORD_BITS;
        let mut items = Vec::new();
        for word in ids.chunk_by(|a, b| word_of(a) == word_of(b)) {
            for (index, id) in word.iter().enumerate() {
                let is_placed = index == 0 && word_of(id) > 0;
                let place = if is_placed {
                    format!("[{}] = ", word_of(id))
                } else {
                    String::new()
                };
                let joint = match index + 1 < word.len() {
                    true => " |",
                    false if Some(id) == ids.last() => "",
                    false => ",",
                };
                items.push(format!("{place}BIT({}){joint}", self.0.token(*id)));
            }
        }
        items.extend(ids.is_empty().then(|| "0".to_owned()));
        code.list(
            &format!("{before}{{{{"),
            &items,
            " ",
            &format!("}}}}{after}"),
        );
    }

    fn tokens(&self, code: &mut Code) {
        for token in &self.0.model.tokens {
            code.line(format!(
                "{{{}, {}}},",
                string(&token.description),
                token.varies
            ));
        }
    }

    fn rules(&self, code: &mut Code) {
        for rule in &self.0.model.functions {
            self.set(
                code,
                &format!("{{{}, {}, ", string(&rule.label), rule.is_nullable),
                &rule.first,
                "},",
            );
        }
    }

    fn rests(&self, code: &mut Code) {
        for rest in &self.0.model.rests {
            let open = format!(
                "static const Rest THEN_{} = {{{}, ",
                rest.name.upper(),
                rest.is_nullable
            );
            if rest.later.is_empty() {
                self.set(code, &open, &rest.first, ", {{0}}};");
            } else {
                self.set(code, &open, &rest.first, ",");
                code.indented(|code| self.set(code, "", &rest.later, "};"));
            }
        }
    }

    fn mistakes(&self, code: &mut Code) {
        for mistake in &self.0.model.mistakes {
            let open = format!(
                "{{{}, {}, ",
                self.0.token(mistake.marker),
                string(&mistake.message)
            );
            self.set(code, &open, &mistake.before, "},");
        }
    }

    fn function(&self, code: &mut Code, function: &Function) {
        let rule = format!("RULE_{}", function.name.upper());
        code.line(format!(
            "/* {} */",
            in_c_comment(&function.comment.join("\n   "))
        ));
        code.braces(signature(function), |code| {
            code.line(format!("enter(p, {rule}, rest);"));
            let test = format!(
                "{} (predict(p, {rule}))",
                if function.is_loop { "while" } else { "if" }
            );
            match &function.branches[..] {
                [] => code.line(format!("predict(p, {rule});")),
                [only] => code.braces(test, |code| self.calls(code, only)),
                branches => code.braces(test, |code| self.choice(code, branches)),
            }
            code.line("leave(p);");
        });
        code.line("");
    }

    fn choice(&self, code: &mut Code, branches: &[Branch]) {
        code.line("switch (p->token) {");
        for branch in branches {
            let cases: Vec<_> = branch
                .tokens
                .iter()
                .map(|&id| format!("case {}:", self.0.token(id)))
                .collect();
            code.fill(&cases, " ", "");
            code.indented(|code| {
                self.calls(code, branch);
                code.line("break;");
            });
        }
        code.line("default:");
        code.indented(|code| code.line("break;"));
        code.line("}");
    }

    fn calls(&self, code: &mut Code, branch: &Branch) {
        for &call in &branch.calls {
            code.line(self.0.call(call) + ";");
        }
    }
}
