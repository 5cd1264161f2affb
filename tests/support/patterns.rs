//! Seeded random patterns, and texts to try them on.

use fastrand::Rng;

const ATOMS: [&str; 10] = [
    "a", "a", "b", "é", " ", "[ab]", "[^a]", ".", r"\w", "(?i:B)",
];
const LOOKS: [&str; 7] = [r"\b", r"\B", r"(?-u:\b)", "^", "$", r"\A", r"\z"];

/// `repeats` are the operators to use, and `extras` more atoms.
pub fn pattern(rng: &mut Rng, depth: usize, repeats: &[&str], extras: &[&str]) -> String {
    let part = |rng: &mut Rng| pattern(rng, depth - 1, repeats, extras);
    match if depth == 0 { 0 } else { rng.u8(..6) } {
        0 if rng.u8(..8) == 0 => LOOKS[rng.usize(..LOOKS.len())].into(),
        0 => rng.choice([&ATOMS[..], extras].concat()).unwrap().into(),
        1 => format!("({}|{})", part(rng), part(rng)),
        2 => format!("({}){}", part(rng), rng.choice(repeats).unwrap()),
        _ => part(rng) + &part(rng),
    }
}

/// Some are long, so that dead ends are remembered.
pub fn text(rng: &mut Rng) -> String {
    let characters = ['a', 'b', 'B', 'é', ' ', '€', '\n', '\r'];
    let (length, variety) = (*rng.choice(&[5, 12, 300]).unwrap(), rng.usize(2..=8));
    (0..length)
        .map(|_| characters[rng.usize(..variety)])
        .collect()
}
