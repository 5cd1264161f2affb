//! What can be learnt about a grammar without changing it: one calculation a file.

pub mod ambiguity;
pub mod begins_with;
pub mod causes;
pub mod compare;
pub mod conflicts;
pub mod coverage;
pub mod dangling;
pub mod diagram;
pub mod example;
pub mod graph;
pub mod lookahead;
pub mod openings;
pub mod operators;
pub mod phrases;
pub mod purdom;
pub mod railroad;
pub mod reach;
pub mod recursion;
pub mod rounds;
pub mod sentences;
pub mod sets;
pub mod shortest;
pub mod table;
pub mod useful;
pub mod why;
