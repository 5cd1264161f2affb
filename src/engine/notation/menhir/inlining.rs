//! Writes each `%inline` rule out where it is used, once for each of its branches.

use super::instances::{Body, Instance, Value};
use crate::engine::limits;
use crate::engine::notation::draft::{Item, Production};
use crate::engine::notation::report::Report;
use crate::engine::notation::token::Token;
use crate::engine::words::grouped;

pub fn productions<'t>(instances: &[Instance<'t>], report: &mut Report) -> Vec<Production<'t>> {
    let inlined = |(at, (value, _)): (usize, &(Value, _))| match value {
        Value::Instance(id) if instances[id.0].is_inline => Some((at, &instances[id.0])),
        _ => None,
    };
    let (mut productions, mut room) = (Vec::new(), limits::REWRITE_SYMBOLS / 4);
    for owner in instances.iter().filter(|it| !it.is_inline) {
        let mut pending: Vec<_> = owner.bodies.iter().rev().cloned().collect();
        while let Some(outer) = pending.pop() {
            let Some((at, callee)) = outer.symbols.iter().enumerate().find_map(inlined) else {
                productions.push(production(owner, outer, instances));
                continue;
            };

            for inner in callee.bodies.iter().rev() {
                room = room.saturating_sub(outer.symbols.len() + inner.symbols.len());
                if room == 0 || productions.len() + pending.len() > limits::PRODUCTIONS {
                    let limit = grouped(limits::PRODUCTIONS);
                    let message =
                        format!("written out, this passes the limit of {limit} productions");
                    let hint = "remove an %inline; a rule that uses itself cannot have one";
                    report.error("too-large", outer.span, message, hint);
                    return Vec::new();
                }
                let (before, after) = (&outer.symbols[..at], &outer.symbols[at + 1..]);
                pending.push(Body {
                    symbols: [before, &inner.symbols, after].concat(),
                    precedence: inner.precedence.clone().or(outer.precedence.clone()),
                    span: outer.span,
                });
            }
        }
    }
    productions
}

fn production<'t>(owner: &Instance<'t>, body: Body<'t>, all: &[Instance<'t>]) -> Production<'t> {
    let item = |(value, span)| {
        Item::Symbol(match value {
            Value::Name(kind, name) => Token::new(kind, name, span),
            Value::Instance(id) => Token {
                span,
                ..all[id.0].name.clone()
            },
        })
    };
    let items = body.symbols.into_iter().map(item).collect();
    let head = Item::Symbol(owner.name.clone());
    Production::new(head, items, body.span, body.precedence.map(Box::new))
}
