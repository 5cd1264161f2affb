//! The choice of error recovery, and its modes side by side.

use crate::engine::budget::Monitor;
use crate::engine::words::count;
use crate::report::prose::Prose;
use crate::report::repair::repair_diff;
use crate::tui::App;
use crate::tui::dialogs::{Item, Picker, Prompt, Reader};
use crate::tui::live::Stage;
use crate::workbench::parsing::{Parser, Recovery};

impl App {
    pub(super) fn choose_recovery(&mut self) {
        let item = |mode: Recovery| {
            Item::new(mode.name(), move |app| {
                app.session.parser.recovery = mode;
                app.outdate(Stage::Parse);
            })
            .detail(mode.help())
        };
        self.show(
            Picker::new("At a syntax error", Recovery::ALL.map(item).into())
                .selecting(self.session.parser.recovery as usize),
        );
    }

    pub(super) fn ask_for_max_errors(&mut self) {
        self.show(Prompt::new(
            "Stop after how many errors?",
            "",
            &self.max_errors.to_string(),
            |app, text| {
                app.max_errors = text
                    .parse()
                    .ok()
                    .filter(|&it| it > 0)
                    .ok_or("Type a number from 1 up.")?;
                app.outdate(Stage::Parse);
                Ok(())
            },
        ));
    }

    pub(super) fn compare_recovery(&mut self) {
        const ERRORS_SHOWN: usize = 10;
        let Some((run, max_errors)) = self.live.run.clone().map(|run| (run, self.max_errors))
        else {
            return;
        };
        if run.parsed.is_accepted() {
            return self.inform(
                "This input has no error to recover from. Make a mistake in it, and ask again.",
            );
        }
        let work = move |monitor: &Monitor| {
            let mut prose = Prose::default();
            for recovery in Recovery::ALL {
                match (Parser {
                    document: &run.document,
                    analysis: &run.analysis,
                    recovery,
                    max_errors,
                    monitor,
                })
                .parse(&run.text)
                {
                    Ok(parsed) if parsed.recovery != recovery => {
                        prose.heading(format!(
                            "{}: needs a grammar with no conflicts",
                            recovery.name()
                        ));
                    }
                    Ok(parsed) => {
                        prose.heading(format!(
                            "{}: {}, {}",
                            recovery.name(),
                            count(parsed.errors.len(), "message"),
                            count(parsed.script.edit_count(), "edit")
                        ));
                        let errors = parsed.errors.iter().take(ERRORS_SHOWN);
                        for error in errors {
                            prose.plain(format!(
                                "  {} {}",
                                run.lines.position(&run.text, error.span.start),
                                error.message
                            ));
                        }
                        prose.append(repair_diff(&run.analysis, &run.text, &parsed));
                    }
                    Err(failure) => prose.heading(failure.to_string()),
                }
            }
            prose
        };
        self.request("Parsing in each mode", work, |app, prose| {
            app.show(Reader::new("The recovery modes on this input", prose));
        });
    }
}
