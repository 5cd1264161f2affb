//! The engine against worked cases, and against naive implementations on seeded random grammars.

#[path = "../support/language.rs"]
mod language;
#[path = "../support/random.rs"]
mod random;

mod cases;
mod lookahead;
mod lua;
mod parsers;
mod patterns;
mod precedence;
#[path = "../support/patterns.rs"]
mod random_patterns;
mod reach;
mod recovery;
mod rewrites;
mod scale;
mod scanner;
mod searches;
mod sets;
mod solver;
