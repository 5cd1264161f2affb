//! The engine against worked cases, and against naive implementations on seeded random grammars.

pub mod cases;
mod listing;
mod lookahead;
mod lua;
mod parsers;
mod patterns;
mod precedence;
mod reach;
mod recovery;
mod rewrites;
mod scale;
mod scanner;
mod searches;
mod sets;
mod solver;
mod sort;
mod term_set;
mod words;
