//! `foresee ambiguity`

use std::io::Write;

use clap::Args;

use super::source::GrammarArgs;
use super::{Answer, Format, Outcome};
use crate::engine::analysis::ambiguity::{Proof, Verdict};
use crate::engine::budget::Monitor;
use crate::report::json::{self, Object};
use crate::report::searches;
use crate::report::tree::Labels;

#[derive(Args)]
pub struct Options {
    #[command(flatten)]
    grammar: GrammarArgs,
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

pub fn run(options: &Options, out: &mut dyn Write) -> Outcome {
    let loaded = options.grammar.load_as(options.format, out)?;
    let grammar = &loaded.document.original.grammar;
    let verdict = loaded.document.original.ambiguity(&Monitor::default());
    let (answer, name, witness) = match &verdict {
        Verdict::Unambiguous(_) => (Answer::Yes, "unambiguous", None),
        Verdict::Ambiguous(witness) => (Answer::No, "ambiguous", Some(witness)),
        Verdict::NoneFound { .. } => (Answer::Undecided, "undecided", None),
    };
    if options.format == Format::Text {
        searches::ambiguity(grammar, &verdict).write(out)?;
        if let Some(witness) = witness {
            searches::laid_out(&loaded.document, &witness.sentence).write(out)?;
        }
        return Ok(answer);
    }
    let mut object = Object::begin(out)?;
    object.member("verdict", name)?;
    match &verdict {
        Verdict::Unambiguous(Proof::Lookahead(k)) => object.member("k", k)?,
        Verdict::Unambiguous(Proof::Table(method)) => object.member("method", method.name())?,
        Verdict::Unambiguous(Proof::AllSentencesTried) => object.member("finite", true)?,
        Verdict::Ambiguous(witness) => object.member("shortest", witness.is_shortest)?,
        Verdict::NoneFound { checked_length } => object.member("checked_length", checked_length)?,
    }
    object.member(
        "sentence",
        witness.map(|it| json::names(grammar, it.sentence.iter().copied())),
    )?;
    let list = object.key("trees")?;
    list.write_all(b"[")?;
    for (tree, separator) in witness.iter().flat_map(|it| &it.trees).zip([",", ""]) {
        json::tree(
            list,
            tree,
            &Labels {
                grammar,
                text: None,
            },
        )?;
        list.write_all(separator.as_bytes())?;
    }
    list.write_all(b"]")?;
    object.end()?;
    Ok(answer)
}
