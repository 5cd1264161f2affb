//! Results as JSON. docs/command-line.md lists the keys.

use std::io::{self, Write};

use serde::Serialize;
use serde_json::{Map, Value, json};

use super::diagnostics::Source;
use super::trace::Narrator;
use super::tree::Labels;
use crate::engine::analysis::conflicts::Conflict;
use crate::engine::analysis::example::Examples;
use crate::engine::analysis::lookahead::{Least, Lookaheads};
use crate::engine::analysis::table;
use crate::engine::grammar::{Diagnostic, Grammar, NontermId, ProdId, Rules, Symbol};
use crate::engine::parse::derivation::{self, Order};
use crate::engine::parse::machine::Action;
use crate::engine::parse::tree::{NodeKind, Tree, Visit};
use crate::engine::transform::{RuleText, Step};
use crate::workbench::Analysis;
use crate::workbench::syntax_error::SyntaxError;

/// Writes one object, a member at a time, so that a tree or a table need never be held as JSON.
pub struct Object<'a> {
    out: &'a mut dyn Write,
    separator: &'static str,
}

impl<'a> Object<'a> {
    pub fn begin(out: &'a mut dyn Write) -> io::Result<Self> {
        out.write_all(b"{")?;
        Ok(Self { out, separator: "" })
    }

    /// The caller writes the value.
    pub fn key(&mut self, key: &str) -> io::Result<&mut dyn Write> {
        write!(
            self.out,
            "{}{}:",
            std::mem::replace(&mut self.separator, ",\n"),
            Value::from(key)
        )?;
        Ok(self.out)
    }

    pub fn member(&mut self, key: &str, value: impl Serialize) -> io::Result<()> {
        Ok(serde_json::to_writer(self.key(key)?, &value)?)
    }

    pub fn list<T: Serialize>(
        &mut self,
        key: &str,
        items: impl IntoIterator<Item = T>,
    ) -> io::Result<()> {
        use serde::Serializer;
        Ok(serde_json::Serializer::new(self.key(key)?).collect_seq(items)?)
    }

    pub fn end(self) -> io::Result<()> {
        self.out.write_all(b"}\n")
    }
}

pub fn names<S: Into<Symbol>>(
    grammar: &Grammar,
    symbols: impl IntoIterator<Item = S>,
) -> Vec<&str> {
    symbols
        .into_iter()
        .map(|symbol| grammar.name(symbol))
        .collect()
}

pub fn production(grammar: &Grammar, id: ProdId) -> Value {
    json!({ "head": grammar.name(grammar[id].head), "body": names(grammar, grammar[id].body.iter().copied()) })
}

pub fn diagnostic(source: &Source, diagnostic: &Diagnostic) -> Value {
    let position = diagnostic
        .span
        .map(|span| source.lines.position(source.text, span.start));
    json!({
        "severity": diagnostic.severity.name(),
        "code": diagnostic.code,
        "message": diagnostic.message,
        "line": position.map(|it| it.line),
        "column": position.map(|it| it.column),
        "hint": diagnostic.hint,
    })
}

/// The members that describe a grammar itself.
pub fn grammar(object: &mut Object, analysis: &Analysis) -> io::Result<()> {
    let grammar = &analysis.grammar;
    object.member("start", grammar.name(grammar.start()))?;
    object.member("terminals", names(grammar, grammar.used_terminals()))?;
    object.member("nonterminals", names(grammar, grammar.nonterminal_ids()))?;
    object.list(
        "productions",
        grammar.production_ids().map(|id| production(grammar, id)),
    )
}

pub fn sets_and_table(object: &mut Object, analysis: &Analysis) -> io::Result<()> {
    use serde::Serializer;
    let Analysis { grammar, sets, .. } = analysis;
    let mut by_nonterminal = |key: &str, value: &dyn Fn(NontermId) -> Value| -> io::Result<()> {
        let entries = grammar
            .nonterminal_ids()
            .map(|id| (grammar.name(id), value(id)));
        Ok(serde_json::Serializer::new(object.key(key)?).collect_map(entries)?)
    };
    by_nonterminal("first", &|id| names(grammar, sets.first(id).iter()).into())?;
    by_nonterminal("follow", &|id| {
        names(grammar, sets.follow(id).iter()).into()
    })?;
    by_nonterminal("table", &|id| {
        let cells = table::row(grammar, sets, id).into_iter();
        cells
            .map(|(column, cell)| (grammar.name(column).to_owned(), indices(&cell).into()))
            .collect::<Map<_, _>>()
            .into()
    })?;
    object.member("nullable", names(grammar, sets.nullable.iter()))?;
    object.list(
        "predict",
        grammar
            .productions()
            .iter()
            .map(|it| names(grammar, sets.predict(it.head, &it.body).iter())),
    )?;
    for (key, ids) in [
        ("left_recursive", &analysis.left_recursive),
        ("unreachable", &analysis.unreachable),
        ("unproductive", &analysis.unproductive),
    ] {
        object.member(key, names(grammar, ids.iter().copied()))?;
    }
    Ok(())
}

fn indices(productions: &[ProdId]) -> Vec<usize> {
    productions.iter().map(|id| id.index()).collect()
}

pub fn conflicts(object: &mut Object, analysis: &Analysis, with_examples: bool) -> io::Result<()> {
    let grammar = &analysis.grammar;
    let conflicts = || {
        analysis
            .conflicts
            .iter()
            .map(|cell| analysis.conflict(cell))
    };
    let examples =
        with_examples.then(|| Examples::new(grammar).of_all(&conflicts().collect::<Vec<_>>()));
    let entry = |(index, conflict): (usize, Conflict)| {
        let mut entry = json!({
            "nonterminal": grammar.name(conflict.nonterminal),
            "terminal": grammar.name(conflict.terminal),
            "kind": conflict.kind.name(),
            "productions": indices(&conflict.productions),
            "dangling": analysis.dangling().contains(&(conflict.nonterminal, conflict.terminal)),
        });
        if let Some(example) = examples.as_ref().map(|it| it[index].as_ref()) {
            let sentence = |sentence: &Option<Vec<_>>| {
                sentence
                    .as_ref()
                    .map(|it| names(grammar, it.iter().copied()))
            };
            entry["prefix"] = example
                .map(|it| names(grammar, it.prefix.iter().copied()))
                .into();
            entry["sentences"] = example
                .map_or(Vec::new(), |it| it.sentences.iter().map(sentence).collect())
                .into();
        }
        entry
    };
    object.list("conflicts", conflicts().enumerate().map(entry))?;
    object.member("ll1", analysis.is_ll1())
}

pub fn lookahead(object: &mut Object, grammar: &Grammar, least: &Least) -> io::Result<()> {
    let found = if let Least::Found(found) = least {
        Some(found)
    } else {
        None
    };
    let strings = |set: &Lookaheads| {
        Value::from_iter(set.iter().map(|it| names(grammar, it.iter().copied())))
    };
    object.member(
        "llk",
        (!matches!(least, Least::Undecided { .. })).then_some(found.is_some()),
    )?;
    object.member("least_k", found.map(|it| it.k))?;
    object.member("strong", found.map(|it| it.is_strong))?;
    let first = found.map(|it| {
        grammar
            .nonterminal_ids()
            .map(|id| (grammar.name(id).to_owned(), strings(&it.first[id.index()])))
            .collect::<Map<_, _>>()
    });
    object.member("first_k", first)?;
    let predict = found.iter().flat_map(|it| &it.predict);
    object.list(
        "lookaheads",
        predict.map(|(id, set)| json!({ "production": id.index(), "strings": strings(set) })),
    )
}

pub fn rewrite_step(step: &Step) -> Value {
    let rules = |rules: &[RuleText]| rules.iter().map(RuleText::to_string).collect::<Vec<_>>();
    json!({ "rewrite": step.kind.name(), "rule": step.rule, "reason": step.reason, "before": rules(&step.before), "after": rules(&step.after) })
}

pub fn syntax_error(grammar: &Grammar, source: &Source, error: &SyntaxError) -> Value {
    let place = |offset| {
        let position = source.lines.position(source.text, offset);
        json!({ "line": position.line, "column": position.column })
    };
    let mut entry = place(error.span.start);
    entry["message"] = error.message.as_str().into();
    entry["expected"] = names(grammar, error.expected.iter().copied()).into();
    entry["opener"] = error.opener.map(|span| place(span.start)).into();
    entry
}

pub fn parse_step(narrator: &Narrator, index: usize) -> Value {
    let (step, grammar) = (narrator.trace.steps[index], &narrator.analysis.grammar);
    let mut entry = json!({
        "action": narrator.action_name(step),
        "top": grammar.name(narrator.top(step)),
        "lookahead": narrator.lookahead(step).map(|id| grammar.name(id)),
        "reason": narrator.describe(index).1,
    });
    if let Action::Expand(id) = step.action {
        entry["production"] = production(grammar, id);
    }
    if let Some(tokens) = narrator.looked_at(index) {
        entry["looked_at"] = tokens.len().into();
    }
    entry
}

/// By a walk of its own: serde would recurse once for each level of the tree.
pub fn tree(out: &mut dyn Write, tree: &Tree, labels: &Labels) -> io::Result<()> {
    let grammar = labels.grammar;
    let opening = |symbol: Symbol, key: &str| {
        format!(
            "{{\"symbol\":{},\"{key}\":",
            Value::from(grammar.name(symbol))
        )
    };
    let leaves: Vec<_> = grammar
        .lexicon()
        .ids()
        .map(|id| opening(id.into(), "text"))
        .collect();
    let rules: Vec<_> = grammar
        .nonterminal_ids()
        .map(|id| opening(id.into(), "children") + "[")
        .collect();
    let (mut buffer, mut is_first) = (Vec::new(), true);
    for visit in tree.walk() {
        let Visit::Enter(index) = visit else {
            buffer.extend_from_slice(b"]}");
            is_first = false;
            continue;
        };
        let node = tree.nodes[index];
        buffer.extend((!is_first).then_some(b','));
        is_first = matches!(node.kind, NodeKind::Rule(_));
        match node.symbol() {
            Symbol::Nonterm(id) => buffer.extend_from_slice(rules[id.index()].as_bytes()),
            Symbol::Term(id) => {
                buffer.extend_from_slice(leaves[id.index()].as_bytes());
                serde_json::to_writer(&mut buffer, labels.text_of(node))?;
            }
        }
        buffer.extend_from_slice(match node.kind {
            NodeKind::Rule(_) => b"",
            NodeKind::Token(_) => b"}",
            NodeKind::Inserted(_) => b",\"error\":\"missing\"}",
            NodeKind::Skipped(_) => b",\"error\":\"skipped\"}",
            NodeKind::Popped(_) => b"],\"error\":\"missing\"}",
        });
        if buffer.len() > 1 << 16 {
            out.write_all(&buffer)?;
            buffer.clear();
        }
    }
    out.write_all(&buffer)
}

/// The sentential forms, each as a list of names.
pub fn derivation<'a>(
    grammar: &'a Grammar,
    tree: &'a Tree,
    order: Order,
) -> impl Iterator<Item = impl Serialize> + 'a {
    derivation::forms(tree, order).map(|form| names(grammar, form.symbols))
}
