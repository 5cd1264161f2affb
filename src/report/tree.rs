//! Trees and derivations as text.

use rustc_hash::FxHashSet;
use unicode_width::UnicodeWidthStr;

use super::grid::pad;
use super::prose::marked;
use crate::engine::grammar::{EPSILON, Grammar, Symbol, TermId, printable};
use crate::engine::parse::derivation::{self, Order};
use crate::engine::parse::tree::{Node, NodeKind, Tree, Visit};
use crate::workbench::syntax_error::excerpt;

/// Past this depth an outline stops indenting and gives the depth as a number; else the output of a
/// deep tree would be quadratic.
const DEEPEST: usize = 64;
/// Larger trees are never drawn top-down.
const DRAWN_NODES: usize = 2000;

pub struct Labels<'a> {
    pub grammar: &'a Grammar,
    /// The input; `None` for a sentence that has no text.
    pub text: Option<&'a str>,
}

impl Labels<'_> {
    pub fn text_of(&self, node: Node) -> &str {
        match (self.text, node.symbol()) {
            (Some(text), _) => &text[node.span().range()],
            (None, Symbol::Term(id)) => self.grammar[id].text(),
            (None, Symbol::Nonterm(_)) => "",
        }
    }

    pub fn of(&self, node: Node) -> String {
        let name = self.grammar.label(node.symbol());
        match (node.kind, self.text) {
            (NodeKind::Token(id), Some(text))
                if !node.span().range().is_empty() && self.text_of(node) != self.grammar[id].text() =>
            {
                let quoted = excerpt(text, node.span());
                format!("{name} {}", &quoted[1..quoted.len() - 1])
            }
            (NodeKind::Inserted(id), _) => self.grammar[id]
                .mistake()
                .map_or(format!("! missing {name}"), |it| format!("! {}", printable(it))),
            (NodeKind::Popped(_), _) => format!("! missing {name}"),
            (NodeKind::Skipped(_), Some(text)) => format!("! skipped {}", excerpt(text, node.span())),
            _ => name.into_owned(),
        }
    }
}

/// A line for each node, made as it is needed.
pub fn outline<'a>(
    tree: &'a Tree,
    label: impl Fn(usize) -> String + 'a,
) -> impl Iterator<Item = String> + 'a {
    // For each open rule: its last child, and whether a line runs on past it.
    let mut path: Vec<(usize, bool)> = Vec::new();
    tree.walk().filter_map(move |visit| {
        let Visit::Enter(index) = visit else { return path.pop().and(None) };
        let (node, is_last) = (tree.nodes[index], path.last().is_none_or(|open| open.0 == index));
        let mut line = if path.len() > DEEPEST {
            format!("[{}] ", path.len())
        } else {
            path.iter().skip(1).map(|open| if open.1 { "│  " } else { "   " }).collect()
        };
        line.extend(path.last().map(|_| if is_last { "└─ " } else { "├─ " }));
        line += &label(index);
        if let NodeKind::Rule(_) = node.kind {
            line.extend(node.children().is_empty().then_some(" ─ ε"));
            path.push((node.children().end.wrapping_sub(1), !is_last));
        }
        Some(line)
    })
}

/// A drawn subtree: its lines, all `width` wide, and the column of its root.
struct Block {
    lines: Vec<String>,
    width: usize,
    root: usize,
}

impl Block {
    fn leaf(label: String) -> Self {
        let width = label.width().max(1);
        Self { lines: vec![pad(&label, width)], width, root: (width - 1) / 2 }
    }

    fn over(label: String, children: Vec<Block>) -> Self {
        const GAP: usize = 2;
        let (mut roots, mut width) = (Vec::new(), 0);
        for child in &children {
            roots.push(width + child.root);
            width += child.width + GAP;
        }
        let (first, last) = (roots[0], roots[roots.len() - 1]);
        let root = if roots.len() % 2 == 1 { roots[roots.len() / 2] } else { (first + last) / 2 };
        let joint = |column: usize| match (
            column == root,
            roots.contains(&column),
            column == first,
            column == last,
        ) {
            (_, _, true, true) => '│',
            (_, _, true, _) => '┌',
            (_, _, _, true) => '┐',
            (true, true, ..) => '┼',
            (true, false, ..) => '┴',
            (false, true, ..) => '┬',
            _ => '─',
        };
        let top = Block::leaf(label);
        let shift = top.root.saturating_sub(root);
        let mut lines = vec![
            " ".repeat(root + shift - top.root) + &top.lines[0],
            " ".repeat(shift + first) + &(first..=last).map(joint).collect::<String>(),
        ];
        for row in 0..children.iter().map(|child| child.lines.len()).max().unwrap_or(0) {
            let cells: Vec<_> = children
                .iter()
                .map(|child| child.lines.get(row).cloned().unwrap_or_else(|| " ".repeat(child.width)))
                .collect();
            lines.push(" ".repeat(shift) + &cells.join(&" ".repeat(GAP)));
        }
        let width = (shift + width - GAP).max(lines[0].width());
        Self { lines: lines.iter().map(|line| pad(line, width)).collect(), width, root: root + shift }
    }
}

/// Drawn from the root down, as on a blackboard; `None` if that is wider than `width`. The children
/// of a node that is not `is_open` are left out.
pub fn top_down(
    tree: &Tree,
    width: usize,
    label: impl Fn(usize) -> String,
    is_open: impl Fn(usize) -> bool,
) -> Option<Vec<String>> {
    let (mut pending, mut blocks) = (vec![Visit::Enter(tree.root)], Vec::new());
    for _ in 0..2 * DRAWN_NODES {
        let block = match pending.pop() {
            None => {
                return Some(
                    blocks
                        .pop()
                        .map(|block: Block| block.lines)?
                        .iter()
                        .map(|line| line.trim_end().to_owned())
                        .collect(),
                );
            }
            Some(Visit::Enter(index))
                if matches!(tree.nodes[index].kind, NodeKind::Rule(_)) && is_open(index) =>
            {
                pending.push(Visit::Leave(index));
                pending.extend(tree.nodes[index].children().take(DRAWN_NODES).rev().map(Visit::Enter));
                continue;
            }
            Some(Visit::Enter(index)) => Block::leaf(label(index)),
            Some(Visit::Leave(index)) => match tree.nodes[index].children().len() {
                0 => Block::over(label(index), vec![Block::leaf(EPSILON.into())]),
                children => Block::over(label(index), blocks.split_off(blocks.len().checked_sub(children)?)),
            },
        };
        blocks.push(Some(block).filter(|block| block.width <= width)?);
    }
    None
}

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
                let children =
                    tree.nodes[index].children().map(|child| (tree.nodes[child].symbol(), starts[child]));
                shapes.push((index, (tree.nodes[index].symbol(), children.collect(), tokens)));
            }
        }
    }
    shapes
}

/// Two trees of one sentence, with the nodes marked that only one of them has.
pub fn side_by_side(trees: &[Tree; 2], labels: &Labels) -> Vec<String> {
    const WIDTH: usize = 48;
    let shapes = trees.each_ref().map(shapes);
    let label = |side: usize| {
        let others: FxHashSet<_> = shapes[1 - side].iter().map(|it| &it.1).collect();
        let own: FxHashSet<_> =
            shapes[side].iter().filter(|it| !others.contains(&it.1)).map(|it| it.0).collect();
        move |index: usize| {
            let label = labels.of(trees[side].nodes[index]);
            if own.contains(&index) { marked(&label) } else { label }
        }
    };
    let [left, right] = match [0, 1].map(|side| top_down(&trees[side], WIDTH, label(side), |_| true)) {
        [Some(left), Some(right)] => [left, right],
        _ => [0, 1].map(|side| outline(&trees[side], label(side)).collect()),
    };
    let width = left.iter().map(|line| line.width()).max().unwrap_or(0) + 6;
    let line = |lines: &[String], row: usize| lines.get(row).cloned().unwrap_or_default();
    (0..left.len().max(right.len()))
        .map(|row| (pad(&line(&left, row), width) + &line(&right, row)).trim_end().to_owned())
        .collect()
}

/// A line for each sentential form, with the symbol that is replaced next marked.
pub fn derivation<'a>(
    tree: &'a Tree,
    grammar: &'a Grammar,
    order: Order,
) -> impl Iterator<Item = String> + 'a {
    derivation::forms(tree, order).enumerate().map(|(index, form)| {
        let word = |(at, &symbol): (usize, &Symbol)| {
            if Some(at) == form.replaced {
                marked(&grammar.label(symbol))
            } else {
                grammar.label(symbol).into_owned()
            }
        };
        let words: Vec<_> =
            form.symbols.iter().enumerate().filter(|it| *it.1 != TermId::END.into()).map(word).collect();
        format!(
            "{} {}",
            if index == 0 { ' ' } else { '⇒' },
            if words.is_empty() { EPSILON.into() } else { words.join(" ") }
        )
    })
}
