//! Which boxes the parser's step is at.

use super::sheet::{Sheet, Spot};
use crate::engine::analysis::railroad::Place;
use crate::engine::grammar::ProdId;
use crate::engine::sort::StableSorted;
use crate::tui::live::Run;
use crate::tui::scene::Scene;

/// A step in other rules lights its production where that is as written, and else the name of the
/// rule that it came from. They are in order.
pub fn spots(sheet: &mut Sheet, scene: &Scene) -> Option<Vec<Spot>> {
    let (run, step) = (scene.run()?, scene.step());
    let written = &run.document.original.grammar;
    if !std::ptr::eq(written, sheet.grammar()) {
        return None;
    }
    if let Some(walk) = run.written().filter(|_| run.is_error(step)) {
        let waiting = walk
            .waiting
            .iter()
            .flat_map(|&it| sheet.spots_at(&[it], scene));
        return Some(waiting.stable_sorted());
    }
    if let Some(place) = run.written_position(step) {
        return Some(sheet.spots_at(&[place], scene));
    }

    let (used, production) = run.rule(step)?;
    let source = *run.sources(step).first()?;
    let own = written.find_nonterminal(used.name(used[production].head));
    let is_unchanged = |&id: &ProdId| {
        let names = written[id].body.iter().map(|&it| written.name(it));
        names.eq(used[production].body.iter().map(|&it| used.name(it)))
    };
    let unchanged = own.and_then(|it| written.alternatives(it).iter().copied().find(is_unchanged));
    let Some(alternative) = unchanged else {
        return Some(vec![sheet.rule_at(source)?]);
    };
    let indexes = match reading(run, step) {
        Some((_, index)) => index..index + 1,
        None => 0..written[alternative].body.len().max(1),
    };
    let places = Vec::from_iter(indexes.map(|index| (alternative, index)));
    Some(sheet.spots_at(&places, scene))
}

/// Where the terminal stands that a step matches or shifts.
fn reading(run: &Run, step: usize) -> Option<Place> {
    let shifted = || {
        let (rules, item) = (
            run.shift_reduce()?.lr.rules(),
            *run.lr_step(step)?.items.first()?,
        );
        Some((rules.production(item), rules.dot(item)))
    };
    run.place(step)
        .or_else(shifted)
        .filter(|_| run.applied(step).is_none())
}
