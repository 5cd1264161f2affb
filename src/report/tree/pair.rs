//! Two trees of one sentence, and where they differ.

use std::hash::BuildHasher;

use itertools::Itertools;
use rustc_hash::{FxBuildHasher, FxHashSet};
use unicode_width::UnicodeWidthStr;

use super::{Labels, outline, top_down};
use crate::engine::grammar::{Grammar, Symbol};
use crate::engine::parse::tree::{Tree, Visit};
use crate::report::grid::pad;
use crate::report::prose::marked;

/// What a rule's node stands for: its symbol, where each child begins, and where the last ends.
type Shape = (Symbol, Vec<(Symbol, usize)>, usize);

fn shapes(tree: &Tree) -> Vec<(usize, Shape)> {
    let (mut shapes, mut starts, mut tokens) = (Vec::new(), vec![0; tree.nodes.len()], 0);
    for visit in tree.walk() {
        match visit {
            Visit::Enter(index) => {
                starts[index] = tokens;
                tokens += usize::from(tree.nodes[index].symbol().terminal().is_some());
            }
            Visit::Leave(index) => {
                let children = tree.nodes[index]
                    .children()
                    .map(|child| (tree.nodes[child].symbol(), starts[child]));
                shapes.push((
                    index,
                    (tree.nodes[index].symbol(), children.collect(), tokens),
                ));
            }
        }
    }
    shapes
}

/// Of two large trees, the smallest subtrees that hold all that differs; and whether any was cut.
pub fn differing_parts(mut trees: [Tree; 2]) -> ([Tree; 2], bool) {
    const SMALL_NODES: usize = 30;
    if trees.iter().all(|it| it.nodes.len() <= SMALL_NODES) {
        return (trees, false);
    }

    let (digests, whole) = (trees.each_ref().map(digests), trees[0].root);
    loop {
        let [left, right] = trees.each_ref().map(|it| it.nodes[it.root].children());
        let mut differing = left
            .clone()
            .zip(right.clone())
            .filter(|&(a, b)| digests[0][a] != digests[1][b]);
        match (differing.next(), differing.next()) {
            (Some((a, b)), None)
                if left.len() == right.len()
                    && trees[0].nodes[a].kind == trees[1].nodes[b].kind =>
            {
                (trees[0].root, trees[1].root) = (a, b);
            }
            _ => {
                let is_cut = trees[0].root != whole;
                return (trees, is_cut);
            }
        }
    }
}

/// For each of two trees: its sentence, with brackets round each phrase that the other lacks.
/// Where that would leave one of them bare, the phrases are told apart by their names.
pub fn bracketed(trees: &[Tree; 2], words: &[String], grammar: &Grammar) -> [String; 2] {
    let phrases = trees.each_ref().map(phrases);
    let unnamed = own_phrases(&phrases, |(start, end, _)| {
        (end > start + 1).then_some((start, end, None))
    });
    let own = if unnamed.iter().any(Vec::is_empty) {
        own_phrases(&phrases, |(start, end, symbol)| {
            Some((start, end, Some(symbol)))
        })
    } else {
        unnamed
    };

    own.map(|own| {
        let mut words = words.to_vec();
        for (start, end, name) in own {
            let name = name.map_or(String::new(), |it| format!("{}: ", grammar.label(it)));
            words[start].insert_str(0, &format!("⟨{name}"));
            words[end - 1].push('⟩');
        }
        words.join(" ")
    })
}

/// The first token, the one after the last, and the name.
type Phrase<Name> = (usize, usize, Name);

/// Those that are not empty, each before any that holds it.
fn phrases(tree: &Tree) -> Vec<Phrase<Symbol>> {
    let phrase = |(_, (symbol, children, end)): (usize, Shape)| {
        Some((children.first()?.1, end, symbol)).filter(|it| it.0 < it.1)
    };
    shapes(tree).into_iter().filter_map(phrase).collect()
}

/// Of each side, the `seen` phrases that the other lacks; of several on the same tokens, the outermost.
fn own_phrases(
    phrases: &[Vec<Phrase<Symbol>>; 2],
    seen: impl Fn(Phrase<Symbol>) -> Option<Phrase<Option<Symbol>>>,
) -> [Vec<Phrase<Option<Symbol>>>; 2] {
    [0, 1].map(|side| {
        let [own, others] =
            [side, 1 - side].map(|it| phrases[it].iter().copied().filter_map(&seen));
        let others: FxHashSet<_> = others.collect();
        own.filter(|it| !others.contains(it))
            .coalesce(|inner, outer| {
                if (inner.0, inner.1) == (outer.0, outer.1) {
                    Ok(outer)
                } else {
                    Err((inner, outer))
                }
            })
            .collect()
    })
}

/// For each node, a hash of its subtree.
fn digests(tree: &Tree) -> Vec<u64> {
    let mut digests = vec![0; tree.nodes.len()];
    for visit in tree.walk() {
        let (Visit::Enter(index) | Visit::Leave(index)) = visit;
        let node = tree.nodes[index];
        digests[index] = FxBuildHasher.hash_one((node.symbol(), &digests[node.children()]));
    }
    digests
}

/// Two trees of one sentence, with the nodes marked that only one of them has.
pub fn side_by_side(trees: &[Tree; 2], labels: &Labels) -> Vec<String> {
    const WIDTH: usize = 48;
    let shapes = trees.each_ref().map(shapes);
    let label = |side: usize| {
        let others: FxHashSet<_> = shapes[1 - side].iter().map(|it| &it.1).collect();
        let own: FxHashSet<_> = shapes[side]
            .iter()
            .filter(|it| !others.contains(&it.1))
            .map(|it| it.0)
            .collect();
        move |index: usize| {
            let label = labels.of(trees[side].nodes[index]);
            if own.contains(&index) {
                marked(&label)
            } else {
                label
            }
        }
    };
    let [left, right] =
        match [0, 1].map(|side| top_down(&trees[side], WIDTH, label(side), |_| true)) {
            [Some(left), Some(right)] => [left, right],
            _ => [0, 1].map(|side| outline(&trees[side], label(side)).collect()),
        };
    let width = left.iter().map(|line| line.width()).max().unwrap_or(0) + 6;
    let line = |lines: &[String], row: usize| lines.get(row).cloned().unwrap_or_default();
    (0..left.len().max(right.len()))
        .map(|row| {
            (pad(&line(&left, row), width) + &line(&right, row))
                .trim_end()
                .to_owned()
        })
        .collect()
}
