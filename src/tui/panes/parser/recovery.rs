//! The choice of error recovery, and its modes side by side.

use std::sync::Arc;

use crate::engine::budget::Monitor;
use crate::engine::words::count;
use crate::report::prose::{Prose, Tone};
use crate::report::repair::repair_diff;
use crate::tui::action::Action;
use crate::tui::component::{Request, Response};
use crate::tui::dialogs::{Item, Picker, Prompt, Reader};
use crate::tui::live::{Change, Run};
use crate::tui::scene::Scene;
use crate::workbench::Side;
use crate::workbench::parsing::{ParseFailure, ParseOptions, Recovery};

const ERRORS_SHOWN: usize = 10;

pub fn act(action: Action, scene: &Scene) -> Response {
    let max_errors = scene.live.controls.max_errors;
    Some(match action {
        Action::Recovery => choose(scene),
        Action::MaxErrors => Prompt::new(
            "Stop after how many errors?",
            "",
            &max_errors.to_string(),
            |text, _| {
                let most = text
                    .parse()
                    .ok()
                    .filter(|&it| it > 0)
                    .ok_or("Type a number from 1 up.")?;
                Ok(Change::MaxErrors(most).into())
            },
        )
        .into(),
        Action::CompareRecovery => compare(scene.run()?.clone(), max_errors, scene),
        _ => return None,
    })
}

fn choose(scene: &Scene) -> Request {
    let lr = scene.bottom_up();
    let used_for = |asked| lr.map_or(asked, |it| it.recovery_for(asked));
    let item = |mode: Recovery| {
        let help = match used_for(mode) {
            used if used != mode => format!("With this table, the same as {}", used.name()),
            Recovery::Panic if lr.is_some() => "By the grammar's error rules, as in Yacc".into(),
            _ => mode.help().into(),
        };
        Item::new(mode.name(), Change::Recovery(mode)).detail(help)
    };
    Picker::new("At a syntax error", Recovery::ALL.map(item).into())
        .selecting(used_for(scene.session.parser.recovery) as usize)
        .into()
}

fn compare(run: Arc<Run>, max_errors: usize, scene: &Scene) -> Request {
    let rewriting = scene.live.rewriting.clone();
    let side = if Arc::ptr_eq(&run.analysis, &run.document.original) {
        Side::Original
    } else {
        Side::Transformed
    };
    Request::work("Parsing in each mode", move |monitor| {
        let mut prose = Prose::default();
        for recovery in Recovery::ALL {
            prose.gap();
            let options = ParseOptions {
                recovery,
                max_errors,
                transformed: rewriting.as_ref().map(|it| &*it.transformed),
                stepped: side,
                ..ParseOptions::default()
            };
            let outcome = outcome(&run, options, monitor);
            prose.append(
                outcome.unwrap_or_else(|failure| Prose::line(Tone::Heading, failure.to_string())),
            );
        }
        Reader::new("The recovery modes on this input", prose).into()
    })
}

fn outcome(run: &Run, options: ParseOptions, monitor: &Monitor) -> Result<Prose, ParseFailure> {
    let parse = run.document.parse(&run.text, options, monitor)?;
    let (name, parsed) = (options.recovery.name(), parse.errors()?);
    if parsed.recovery != options.recovery {
        return Ok(Prose::line(
            Tone::Heading,
            format!("{name}: needs a grammar with no conflicts"),
        ));
    }

    let (messages, edits) = (
        count(parsed.errors.len(), "message"),
        count(parsed.script.edit_count(), "edit"),
    );
    let mut prose = Prose::line(Tone::Heading, format!("{name}: {messages}, {edits}"));
    for error in parsed.errors.iter().take(ERRORS_SHOWN) {
        prose.plain(format!(
            "  {} {}",
            run.lines.position(&run.text, error.span.start),
            error.message
        ));
    }
    prose.append(repair_diff(&run.analysis, &run.text, parsed));
    Ok(prose)
}
