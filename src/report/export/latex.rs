//! Blocks as a whole LaTeX document, which needs only the packages and fonts of a basic TeX.
//!
//! Tables are set in a fixed-width font and their cells are wrapped here, a table row for each
//! line. So no table is wider than the page, and a page can break even within the tallest cell.

use super::Block;
use super::bands::{self, FEW_COLUMNS, GAP};
use crate::report::grid::Grid;

/// The characters that fit across the page.
const PORTRAIT: usize = 106;
const LANDSCAPE: usize = 158;
const WIDEST_BAND_CELL: usize = 32;
/// A word may be broken this often, which also keeps the lines of the source within TeX's buffer.
const BREAK_EVERY: usize = 40;

const PREAMBLE: &str = r"\usepackage[utf8]{inputenc}
\usepackage{array,longtable}
% A character that means something to TeX, and one that its standard fonts lack.
\newcommand{\ascii}[1]{{\normalfont\ttfamily\char#1\relax}}
\newcommand{\unicode}[1]{{\normalfont\ttfamily\char60 U+#1\char62}}
\newcommand{\codeline}[1]{{\small\ttfamily\hangindent=4em\mbox{}#1\par}}
\setlength{\parindent}{0pt}
\setlength{\tabcolsep}{4pt}
\setlength{\LTleft}{0pt}
\begin{document}
\raggedright\frenchspacing
";

#[rustfmt::skip]
const MATH: [(char, &str); 58] = [
    ('→', r"\rightarrow"), ('⇒', r"\Rightarrow"), ('←', r"\leftarrow"), ('↔', r"\leftrightarrow"),
    ('…', r"\ldots"), ('«', r"\langle"), ('»', r"\rangle"), ('⟨', r"\langle"), ('⟩', r"\rangle"),
    ('×', r"\times"), ('÷', r"\div"), ('·', r"\cdot"), ('¬', r"\neg"), ('∧', r"\wedge"), ('∨', r"\vee"),
    ('≤', r"\leq"), ('≥', r"\geq"), ('≠', r"\neq"), ('∈', r"\in"), ('∪', r"\cup"), ('∩', r"\cap"),
    ('∀', r"\forall"), ('∃', r"\exists"), ('α', r"\alpha"), ('β', r"\beta"), ('γ', r"\gamma"),
    ('δ', r"\delta"), ('ε', r"\varepsilon"), ('ζ', r"\zeta"), ('η', r"\eta"), ('θ', r"\theta"),
    ('ι', r"\iota"), ('κ', r"\kappa"), ('λ', r"\lambda"), ('μ', r"\mu"), ('ν', r"\nu"), ('ξ', r"\xi"),
    ('ο', "o"), ('π', r"\pi"), ('ρ', r"\rho"), ('σ', r"\sigma"), ('ς', r"\varsigma"), ('τ', r"\tau"),
    ('υ', r"\upsilon"), ('φ', r"\varphi"), ('χ', r"\chi"), ('ψ', r"\psi"), ('ω', r"\omega"),
    ('Γ', r"\Gamma"), ('Δ', r"\Delta"), ('Θ', r"\Theta"), ('Λ', r"\Lambda"), ('Ξ', r"\Xi"),
    ('Π', r"\Pi"), ('Σ', r"\Sigma"), ('Φ', r"\Phi"), ('Ψ', r"\Psi"), ('Ω', r"\Omega"),
];

pub(super) fn document(title: &str, blocks: &[Block]) -> String {
    let is_wide = |block: &Block| matches!(block, Block::Table(grid) if total(&bands::column_widths(grid, width)) > PORTRAIT);
    let (option, page) = if blocks.iter().any(is_wide) {
        (",landscape", LANDSCAPE)
    } else {
        ("", PORTRAIT)
    };
    let has_sections = blocks
        .iter()
        .any(|block| matches!(block, Block::Section(_)));
    let part = |block: &Block| match block {
        Block::Subsection(text) if has_sections => {
            format!("\\subsubsection*{{{}}}\n", escape(text))
        }
        Block::Section(text) | Block::Subsection(text) => {
            format!("\\subsection*{{{}}}\n", escape(text))
        }
        Block::Paragraph(text) => format!("{}\\par\\smallskip\n", escape(text)),
        Block::Picture { lines, .. } => {
            lines
                .iter()
                .map(|line| format!("\\codeline{{{}}}\n", drawing_line(line)))
                .collect::<String>()
                + "\\medskip\n"
        }
        Block::Listing(lines) => lines
            .iter()
            .map(|line| format!("\\codeline{{{}}}\n", listing_line(line)))
            .collect(),
        Block::Table(grid) => {
            let bands = bands::split(grid, |cell| width(cell).min(WIDEST_BAND_CELL), page);
            bands.iter().map(|band| table(band, page)).collect()
        }
    };
    format!(
        "\\documentclass{{article}}\n\\usepackage[a4paper,margin=15mm,includefoot{option}]{{geometry}}\n\
         {PREAMBLE}\\section*{{{}}}\n{}\\end{{document}}\n",
        escape(title),
        blocks.iter().map(part).collect::<String>()
    )
}

/// The bar under an arrow takes the arrow's width, so that the alternatives line up.
fn listing_line(line: &str) -> String {
    let Some((indent, rest)) = line.split_once("| ").filter(|it| it.0.trim().is_empty()) else {
        return escape(line);
    };
    format!(
        "{}\\makebox[1em]{{\\ascii{{124}}}} {}",
        "~".repeat(indent.len()),
        escape(rest)
    )
}

/// Spaces never break, and a sign from the mathematics font takes one column, so that lines join up.
fn drawing_line(line: &str) -> String {
    let piece = |c: char| match c {
        ' ' => "~".into(),
        _ if math(c).is_some() => format!("\\makebox[0.5em]{{{}}}", escape(&c.to_string())),
        '-' | '─' => "{-}".into(),
        _ => escape(&c.to_string()),
    };
    line.chars().map(piece).collect()
}

/// The standard fonts have no box-drawing characters.
fn without_lines(c: char) -> char {
    match c {
        '─' => '-',
        '│' => '|',
        '┌' | '┐' | '└' | '├' | '┬' | '┴' | '┼' => '+',
        '▶' => '>',
        _ => c,
    }
}

fn total(widths: &[usize]) -> usize {
    widths.iter().map(|width| width + GAP).sum()
}

fn table(grid: &Grid, page: usize) -> String {
    let natural = bands::column_widths(grid, width);
    let capped = |cap: usize| {
        natural
            .iter()
            .map(|&width| width.min(cap))
            .collect::<Vec<_>>()
    };
    let least = if natural.len() > FEW_COLUMNS {
        WIDEST_BAND_CELL
    } else {
        1
    };
    let widths = capped(
        (least..=page)
            .rev()
            .find(|&cap| total(&capped(cap)) <= page)
            .unwrap_or(least),
    );
    // With its widths given, longtable lines up in one run. A character is half an em wide.
    let columns: String = widths
        .iter()
        .map(|&width| format!("w{{l}}{{{}em}}|", width as f32 / 2.0))
        .collect();
    let row = |cells: &Vec<String>| {
        let wrapped: Vec<_> = cells
            .iter()
            .zip(&widths)
            .map(|(cell, &most)| wrap(cell, most))
            .collect();
        let line = |index: usize| {
            let pieces = wrapped
                .iter()
                .map(|lines| lines.get(index).map_or(String::new(), |it| escape(it)));
            pieces.collect::<Vec<_>>().join(" & ") + " \\\\\n"
        };
        (0..wrapped.iter().map(Vec::len).max().unwrap_or(0))
            .map(line)
            .collect::<String>()
            + "\\hline\n"
    };
    format!(
        "{{\\small\\ttfamily\n\\begin{{longtable}}{{|{}}}\n\\hline\n{}\\hline\n\\endhead\n{}\\end{{longtable}}}}\n",
        columns,
        row(&grid.header),
        grid.rows.iter().map(row).collect::<String>()
    )
}

/// Between words where it can, and within one where it must.
fn wrap(text: &str, most: usize) -> Vec<&str> {
    let (mut lines, mut rest) = (Vec::new(), text);
    loop {
        let mut used = 0;
        let overflows = |&(at, c): &(usize, char)| {
            used += char_width(c);
            used > most && at > 0
        };
        let Some((end, c)) = rest.char_indices().find(overflows) else {
            break;
        };
        let cut = rest[..end + c.len_utf8()]
            .rfind(' ')
            .filter(|&at| at > 0)
            .unwrap_or(end);
        lines.push(&rest[..cut]);
        rest = rest[cut..].trim_start();
    }
    lines.push(rest);
    lines
}

fn math(c: char) -> Option<&'static str> {
    MATH.iter().find(|it| it.0 == c).map(|it| it.1)
}

/// The letters that TeX's own fonts have, or can build with an accent.
fn is_latin(c: char) -> bool {
    c.is_ascii()
        || (('À'..='ÿ').contains(&c) && !"ÐðÞþ×÷".contains(c))
        || "ČčĆćĚěŃńŇňŘřŚśŠšŽžŹźŒœ".contains(c)
}

fn char_width(c: char) -> usize {
    match c {
        _ if is_latin(without_lines(c)) => 1,
        _ if math(c).is_some() => 2,
        _ => format!("<U+{:04X}>", u32::from(c)).len(),
    }
}

fn width(text: &str) -> usize {
    text.chars().map(char_width).sum()
}

fn escape(text: &str) -> String {
    let (mut escaped, mut previous, mut unbroken, mut line_start) = (String::new(), ' ', 0, 0);
    for c in text.chars().map(without_lines) {
        unbroken = if c == ' ' {
            0
        } else {
            unbroken + char_width(c)
        };
        if unbroken > BREAK_EVERY {
            escaped += "\\allowbreak{}";
            unbroken = 0;
        }
        if escaped.len() - line_start > 10 * BREAK_EVERY && c != ' ' {
            escaped += "%\n";
            line_start = escaped.len();
        }
        match (c, math(c)) {
            (_, Some(name)) => escaped += &format!("\\ensuremath{{{name}}}"),
            (' ', _) if previous == ' ' => escaped.push('~'),
            ('-', _) if previous == '-' => escaped += "{}-",
            // Where the typewriter font keeps its upright quotes.
            ('\'', _) => escaped += "\\ascii{13}",
            ('`', _) => escaped += "\\ascii{18}",
            // A star or a bracket would be read as part of the `\\` before it.
            _ if "\\{}$&#^_%~<>|\"*[".contains(c) => {
                escaped += &format!("\\ascii{{{}}}", u32::from(c));
            }
            _ if is_latin(c) => escaped.push(c),
            _ => escaped += &format!("\\unicode{{{:04X}}}", u32::from(c)),
        }
        previous = c;
    }
    escaped
}
