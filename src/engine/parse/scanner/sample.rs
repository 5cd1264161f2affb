//! Texts that a pattern matches.

use regex_syntax::hir::{Class, Hir, HirKind};

use super::rules::Rules;
use crate::engine::grammar::alphabet::{CharSet, contains, ranges_of};
use crate::engine::grammar::pattern::Pattern;

const MOST_PIECES: usize = 4096;
const READABLE: &str = "xyzabXYAB1230 ";
/// From this seed on any character will do, in case other tokens claim all the readable ones.
const FIRST_WILD_SEED: u64 = 32;

/// Seed 0 gives the plainest match; later ones vary it, in case another terminal claims that.
pub fn sample(rules: &Rules, pattern: &Pattern, seed: u64) -> String {
    let mut rng = fastrand::Rng::with_seed(seed);
    let mut pick = |count: usize| {
        if seed == 0 {
            0
        } else {
            rng.u32(..count.max(1) as u32) as usize
        }
    };

    let mut text = String::new();
    let mut pending: Vec<(&Pattern, &Hir)> = vec![(pattern, &pattern.hir)];
    for _ in 0..MOST_PIECES {
        let Some((owner, piece)) = pending.pop() else {
            break;
        };
        if let Some(name) = owner.called_by(piece) {
            let part = rules.part_numbers.get(name).map(|&it| &rules.parts[it]);
            pending.extend(part.map(|part| (part, &part.hir)));
            continue;
        }
        match piece.kind() {
            HirKind::Empty | HirKind::Look(_) => {}
            HirKind::Literal(literal) => text += &String::from_utf8_lossy(&literal.0),
            HirKind::Class(class) => {
                let members = members(class, seed);
                text.extend(members.get(pick(members.len())));
            }
            HirKind::Repetition(repetition) => {
                let most = repetition.max.map_or(MOST_PIECES, |it| it as usize);
                let count = (repetition.min as usize + pick(3)).min(most.min(MOST_PIECES));
                pending.extend(std::iter::repeat_n((owner, &*repetition.sub), count));
            }
            HirKind::Capture(capture) => pending.push((owner, &capture.sub)),
            HirKind::Concat(pieces) => pending.extend(pieces.iter().rev().map(|it| (owner, it))),
            HirKind::Alternation(choices) => pending.push((owner, &choices[pick(choices.len())])),
        }
    }
    text
}

/// Some members, the most readable first.
fn members(class: &Class, seed: u64) -> Vec<char> {
    let set: CharSet = match class {
        Class::Unicode(class) => ranges_of(class),
        Class::Bytes(class) => class
            .iter()
            .map(|it| (it.start().into(), it.end().into()))
            .collect(),
    };
    let is_member = |c: &char| contains(&set, *c);
    let readable: Vec<_> = READABLE.chars().filter(is_member).collect();
    if !readable.is_empty() && seed < FIRST_WILD_SEED {
        return readable;
    }
    let printable = ('!'..='~').filter(is_member);
    let ends = set.iter().take(8).flat_map(|&(first, last)| [first, last]);
    printable.chain(ends).collect()
}
