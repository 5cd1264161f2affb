//! The questions about a whole grammar. Each runs in the background and can be cancelled.

use std::sync::Arc;

use crate::engine::analysis::ambiguity::{self, Verdict};
use crate::engine::analysis::{lookahead, sentences};
use crate::engine::budget::Monitor;
use crate::engine::words::count;
use crate::report::prose::Prose;
use crate::report::searches;
use crate::tui::App;
use crate::tui::action::Action;
use crate::tui::app::Pane;
use crate::tui::dialogs::{Item, Picker, Prompt, Reader};
use crate::tui::live::compare_with;
use crate::tui::panes::parser::Tab;
use crate::workbench::{Document, Side, effort};

const SENTENCES: usize = 200;

impl App {
    fn current_document(&mut self) -> Option<Arc<Document>> {
        self.is_current().then(|| self.live.document.clone())?
    }

    fn send_to_parser(&mut self, name: &str, text: &str, tab: Tab) {
        self.use_input(name, text.to_owned());
        (self.parser.tab, self.parser.tree_rules) = (tab, Side::Original);
        self.focus_on(Pane::Parser);
    }

    pub(super) fn search_ambiguity(&mut self) {
        let Some(document) = self.current_document() else {
            return;
        };
        let work = move |monitor: &Monitor| {
            let verdict = ambiguity::search(
                &document.original.grammar,
                &mut monitor.budget(effort::AMBIGUITY),
            );
            let sentence = if let Verdict::Ambiguous(witness) = &verdict {
                Some(document.spell(&witness.sentence))
            } else {
                None
            };
            (
                searches::ambiguity(&document.original.grammar, &verdict),
                sentence,
            )
        };
        self.request(
            "Looking for a sentence with two trees",
            work,
            |app, (prose, sentence)| {
                let reader = Reader::new("Ambiguity of the grammar as written", prose);
                app.show(match sentence {
                    Some(text) => reader.on_enter("send it to the parser", move |app| {
                        app.send_to_parser("two trees", &text, Tab::Tree);
                    }),
                    None => reader,
                });
            },
        );
    }

    /// Of both grammars, for rewriting often changes the answer.
    pub(super) fn search_lookahead(&mut self) {
        let Some((document, rewriting)) = self.current_document().zip(self.live.rewriting.clone())
        else {
            return;
        };
        let work = move |monitor: &Monitor| {
            let mut prose = Prose::default();
            let rewritten = Some(("After rewriting", &rewriting.transformed.analysis))
                .filter(|_| !rewriting.transformed.steps.is_empty());
            for (title, analysis) in [("As written", &document.original)]
                .into_iter()
                .chain(rewritten)
            {
                let least = lookahead::least(
                    &analysis.grammar,
                    lookahead::DEFAULT_BOUND,
                    &mut monitor.budget(effort::LOOKAHEAD),
                );
                prose.heading(title);
                prose.append(searches::lookahead(
                    &analysis.grammar,
                    lookahead::DEFAULT_BOUND,
                    &least,
                ));
            }
            prose
        };
        self.request("Trying more lookahead", work, |app, prose| {
            app.show(Reader::new(
                format!("LL(k) for k up to {}", lookahead::DEFAULT_BOUND),
                prose,
            ));
        });
    }

    pub(super) fn ask_for_seed(&mut self) {
        self.show(Prompt::new(
            "Random sentences",
            "The seed: the same one gives the same sentences.",
            "1",
            |app, text| {
                app.list_sentences(Some(text.parse().map_err(|_| "Type a whole number.")?));
                Ok(())
            },
        ));
    }

    pub(super) fn list_sentences(&mut self, seed: Option<u64>) {
        let Some(document) = self.current_document() else {
            return;
        };
        let work = move |monitor: &Monitor| {
            let (grammar, budget) = (
                &document.original.grammar,
                &mut monitor.budget(effort::SENTENCES),
            );
            let listing = match seed {
                Some(seed) => {
                    sentences::random(grammar, SENTENCES, seed, sentences::DEFAULT_SLACK, budget)
                }
                None => sentences::shortest_first(grammar, SENTENCES, budget),
            };
            let item = |sentence: &Vec<_>| {
                let text = document.spell(sentence);
                let label = if sentence.is_empty() {
                    "ε".into()
                } else {
                    text.chars().take(300).collect::<String>()
                };
                Item::new(label, move |app| {
                    app.send_to_parser("sentence", &text, Tab::Steps);
                })
                .detail(count(sentence.len(), "token"))
            };
            (
                listing.sentences.iter().map(item).collect(),
                searches::listing_note(&listing),
            )
        };
        self.request("Listing sentences", work, move |app, (items, note)| {
            let title = seed.map_or("Sentences, shortest first".into(), |seed| {
                format!("Random sentences from seed {seed}")
            });
            let note = note.map_or(String::new(), |note: String| {
                format!(" That is all: {note}.")
            });
            app.show(
                Picker::new(title, items)
                    .introduced(format!("Choose one to send it to the parser.{note}")),
            );
        });
    }

    pub(super) fn toggle_pin(&mut self) {
        if let Some(reference) = self.session.reference.clone() {
            let repin = |app: &mut App| {
                app.session.reference = None;
                app.toggle_pin();
            };
            let restore = move |app: &mut App| {
                app.editor.replace_all(&reference.text);
                app.grammar_edited();
            };
            let items = vec![
                Item::new("Unpin it", |app| app.session.reference = None),
                Item::new("Compare the two in depth", App::compare_in_depth),
                Item::new("Pin the present grammar in its place", repin),
                Item::new("Put the pinned grammar back in the editor", restore),
            ];
            return self.show(Picker::question(
                "Pinned",
                "A grammar is pinned already.",
                items,
            ));
        }
        if self.is_current() {
            self.session.reference = Some(self.session.grammar.clone());
            self.start_comparing();
            self.focus_on(Pane::Grammar);
        }
    }

    pub(super) fn compare_in_depth(&mut self) {
        let Some(reference) = self.session.reference.clone() else {
            return self.inform(format!(
                "Pin a grammar first ({}), then edit it.",
                self.keys.name(Action::Pin)
            ));
        };
        let Some(document) = self.current_document() else {
            return;
        };
        let work =
            move |monitor: &Monitor| compare_with(&reference, &document, effort::COMPARE, monitor);
        self.request("Comparing", work, |app, prose| {
            app.show(Reader::new("Your grammar and the pinned one", prose));
        });
    }
}
