//! The questions about a whole grammar. Each runs in the background and can be cancelled.

use std::sync::Arc;

use crate::engine::analysis::ambiguity::Verdict;
use crate::engine::analysis::lookahead::DEFAULT_BOUND;
use crate::engine::analysis::sentences::DEFAULT_SLACK;
use crate::engine::grammar::EPSILON;
use crate::engine::words::{clipped, count};
use crate::report::prose::Prose;
use crate::report::searches;
use crate::tui::component::Request;
use crate::tui::dialogs::{Item, Picker, Prompt, Reader};
use crate::tui::live::{Change, Rewriting};
use crate::tui::message::Message;
use crate::workbench::{Document, Side};

const SENTENCES: usize = 200;

fn send_to_parser(name: &str, text: String, view: Message) -> Request {
    Request::from(Change::UseInput(name.into(), text))
        .then(Change::Tree(Side::Original, 0))
        .then(view)
}

pub fn ambiguity(document: Arc<Document>) -> Request {
    Request::work("Looking for a sentence with two trees", move |monitor| {
        let verdict = document.original.ambiguity(monitor);
        let title = "Ambiguity of the grammar as written";
        let mut prose = searches::ambiguity(&document.original.grammar, &verdict);
        let Verdict::Ambiguous(witness) = &verdict else {
            return Reader::new(title, prose).into();
        };
        prose.append(searches::laid_out(&document, &witness.sentence));

        let send = send_to_parser(
            "two trees",
            document.spell(&witness.sentence),
            Message::ShowTree,
        );
        Reader::new(title, prose)
            .on_enter("send it to the parser", send)
            .into()
    })
}

/// Of both grammars, for rewriting often changes the answer.
pub fn lookahead(rewriting: Arc<Rewriting>) -> Request {
    Request::work("Trying more lookahead", move |monitor| {
        let mut grammars = vec![("As written", &rewriting.document.original)];
        if !rewriting.transformed.steps.is_empty() {
            grammars.push(("After rewriting", &rewriting.transformed.analysis));
        }

        let mut prose = Prose::default();
        for (title, analysis) in grammars {
            prose.heading(title);
            prose.append(searches::lookahead(
                &analysis.grammar,
                DEFAULT_BOUND,
                &analysis.least_k(DEFAULT_BOUND, monitor),
            ));
        }
        Reader::new(format!("LL(k) for k up to {DEFAULT_BOUND}"), prose).into()
    })
}

pub fn ask_for_seed(document: Arc<Document>) -> Request {
    Prompt::new(
        "Random sentences",
        "The seed: the same one gives the same sentences.",
        "1",
        move |text, _| {
            let seed = text.parse().map_err(|_| "Type a whole number.")?;
            Ok(sentences(document.clone(), Some(seed)))
        },
    )
    .into()
}

/// At random with a seed, and else the shortest first.
pub fn sentences(document: Arc<Document>, seed: Option<u64>) -> Request {
    Request::work("Listing sentences", move |monitor| {
        let analysis = &document.original;
        let (title, listing) = match seed {
            Some(seed) => (
                format!("Random sentences from seed {seed}"),
                analysis.random_sentences(SENTENCES, seed, DEFAULT_SLACK, monitor),
            ),
            None => (
                "Sentences, shortest first".into(),
                analysis.shortest_sentences(SENTENCES, monitor),
            ),
        };

        let item = |sentence: &Vec<_>| {
            let text = document.spell(sentence);
            let label = if sentence.is_empty() {
                EPSILON.into()
            } else {
                clipped(&text, 300).into_owned()
            };
            let mut lines = Prose::default();
            if text.contains('\n') {
                lines.figure(document.spell_for_print(sentence).lines().map(Into::into));
            }
            Item::new(label, send_to_parser("sentence", text, Message::ShowSteps))
                .preview(lines)
                .detail(count(sentence.len(), "token"))
        };
        let note = searches::listing_note(&listing)
            .map_or(String::new(), |note| format!(" That is all: {note}."));
        Picker::new(title, listing.sentences.iter().map(item).collect())
            .introduced(format!("Choose one to send it to the parser.{note}"))
            .into()
    })
}
