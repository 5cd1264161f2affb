//! What the status bar says of the inputs.

use crate::engine::words::{count, grouped};
use crate::report::prose::Tone;
use crate::tui::scene::Scene;

/// From this width there is room for the coverage beside what an edit did.
const ROOMY: u16 = 120;

type Part = (Tone, String);

/// How many of the session's own inputs pass, and how many there are. One that is not marked should
/// be accepted.
fn typed_results(scene: &Scene) -> (usize, usize) {
    let (inputs, verdicts) = (&scene.session.inputs, &scene.live.verdicts);
    let results = inputs
        .iter()
        .zip(verdicts)
        .filter(|it| it.0.is_typed() && inputs.len() == verdicts.len());
    let results =
        results.map(|(input, verdict)| verdict.is_some_and(|it| input.passes(it).unwrap_or(it)));
    results.fold((0, 0), |(passing, total), passes| {
        (passing + usize::from(passes), total + 1)
    })
}

/// Whether the grammar can be parsed with, unless its inputs say so.
pub fn readiness(scene: &Scene) -> Option<Part> {
    let document = scene.live.document.as_ref()?;
    if document.original.is_empty_language() {
        return Some((Tone::Bad, "The start rule derives nothing".into()));
    }
    if document.scanner().is_err() {
        return Some((Tone::Bad, "The scanner cannot be built".into()));
    }
    let has_inputs = scene.live.corpus.is_some() || typed_results(scene).1 > 0;
    (!has_inputs).then(|| (Tone::Good, "Ready to parse".into()))
}

fn named(verb: &str, names: &[String]) -> Option<String> {
    let more = (names.len() > 1).then(|| format!(" and {} more", grouped(names.len() - 1)));
    Some(format!(
        "{verb} {}{}",
        names.first()?,
        more.unwrap_or_default()
    ))
}

pub fn standing(scene: &Scene, width: u16) -> Vec<Part> {
    let corpus = scene
        .live
        .corpus
        .as_ref()
        .filter(|_| scene.practice().is_none());
    if corpus.is_none() && !scene.is_in_own_rules() {
        let wrong = scene.live.failing_inputs(scene.session);
        return Vec::from_iter(
            (wrong > 0).then(|| (Tone::Bad, format!("{} failing", count(wrong, "input")))),
        );
    }

    let (typed, files) = (
        typed_results(scene),
        corpus.map_or((0, 0), |it| (it.passing, it.total)),
    );
    let (passing, total) = (typed.0 + files.0, typed.1 + files.1);
    let mut parts = Vec::new();
    if total > 0 {
        let tone = if passing == total {
            Tone::Good
        } else {
            Tone::Bad
        };
        let (verb, busy) = (
            if total == 1 { "passes" } else { "pass" },
            if scene.live.is_parsing_corpus() {
                "…"
            } else {
                ""
            },
        );
        parts.push((
            tone,
            format!(
                "{} of {} {verb}{busy}",
                grouped(passing),
                count(total, "input")
            ),
        ));
    }
    let Some(corpus) = corpus else {
        parts.extend(
            scene
                .live
                .is_parsing_corpus()
                .then(|| (Tone::Dim, "parsing the folder…".into()))
                .filter(|_| !scene.session.folders.is_empty()),
        );
        return parts;
    };

    let subject = if width >= ROOMY { "the edit " } else { "" };
    let named = |verb, files| named(&format!("{subject}{verb}"), files);
    let broke = named("broke", &corpus.broken).map(|it| (Tone::Bad, it));
    let change = broke.or_else(|| named("mended", &corpus.mended).map(|it| (Tone::Good, it)));
    let shows_coverage = change.is_none() || width >= ROOMY;
    parts.extend(change);
    if shows_coverage {
        let all = corpus.coverage.alternative_count();
        parts.push((
            Tone::Plain,
            format!(
                "{} of {} used",
                grouped(all - corpus.unused_count),
                count(all, "alternative")
            ),
        ));
    }
    parts
}
