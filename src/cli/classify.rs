//! `foresee classify`

use std::io::Write;

use clap::Args;
use serde_json::{Map, Value};

use super::source::GrammarArgs;
use super::{Answer, Format, Outcome, write_lines};
use crate::engine::analysis::lookahead::Least;
use crate::engine::budget::Monitor;
use crate::report::classes::{self, Row};
use crate::report::json::Object;

#[derive(Args)]
pub struct Options {
    #[command(flatten)]
    grammar: GrammarArgs,
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

/// It asks nothing that has a no: the status says only whether all was decided.
pub fn run(options: &Options, out: &mut dyn Write) -> Outcome {
    let loaded = options.grammar.load_as(options.format, out)?;
    let analysis = &loaded.document.original;
    let found = analysis.classes(&Monitor::default());
    let rows = classes::rows(analysis, &found);
    let with_method = || {
        rows.iter()
            .filter_map(|row| Some((row.method?.name().to_owned(), row)))
    };

    if options.format == Format::Text {
        write_lines(out, classes::grid(&rows).lines())?;
    } else {
        let by_class = |value: fn(&Row) -> Value| {
            with_method()
                .map(|(name, row)| (name, value(row)))
                .collect::<Map<_, _>>()
        };
        let least_k = match &found.least_k {
            Least::Found(found) => Some(found.k),
            _ => None,
        };
        let mut object = Object::begin(out)?;
        object.member("classes", by_class(|row| row.is_member.into()))?;
        object.member("least_k", least_k)?;
        object.member(
            "obstacles",
            by_class(|row| Some(&row.remark[..]).filter(|it| !it.is_empty()).into()),
        )?;
        object.end()?;
    }

    let is_decided = with_method().all(|(_, row)| row.is_member.is_some());
    Ok(if is_decided {
        Answer::Yes
    } else {
        Answer::Undecided
    })
}
