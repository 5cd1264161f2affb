//! The sizes past which foresee refuses, quickly and by name. docs/limits.md lists them.

pub const GRAMMAR_BYTES: usize = 8 << 20;
pub const GRAMMAR_LINES: usize = 60_000;
/// The other files that a grammar names, and that those name.
pub const GRAMMAR_FILES: usize = 64;
pub const PRODUCTIONS: usize = 100_000;
/// Bounds a rewrite whose productions are few but enormous.
pub const REWRITE_SYMBOLS: usize = 8_000_000;
pub const EBNF_DEPTH: usize = 200;
/// Byte offsets into the input must fit in a `u32`.
pub const INPUT_BYTES: usize = 1 << 30;
pub const SCREEN_INPUT_BYTES: usize = 16 << 20;
/// Thirty rules that each double the last have a shortest sentence of a billion tokens.
pub const SENTENCE_TOKENS: usize = 100_000;
/// The same thirty rules ending in ε take a billion steps to read nothing.
pub const STEPS_PER_TOKEN: usize = 2_000_000;
/// With its input, a tree of this size can still be walked in 4 GiB.
pub const TREE_NODES: usize = 60_000_000;
/// The rules that a parser has open at once.
pub const STACK_RECORDS: usize = 30_000_000;
/// The stack of an LL(1) parser that only gives a verdict.
pub const STACK_SYMBOLS: usize = 250_000_000;
/// Recovery and traces keep every token of the input.
pub const KEPT_TOKENS: usize = 16_000_000;
pub const GLOBAL_REPAIR_TOKENS: usize = 500;
pub const LOOKAHEAD: usize = 16;
/// Nodes of the scanner's NFA, with every part and count written out.
pub const SCANNER_NODES: usize = 4_000_000;
/// How deep one token may nest, as a comment can, and how many ways through it may be open at once.
pub const TOKEN_DEPTH: usize = 250;
pub const TOKEN_WAYS: usize = 10_000;
pub const LR_STATES: usize = 200_000;
/// In all the states of an LR automaton together.
pub const LR_ITEMS: usize = 16_000_000;
/// In one file for `mark`, and the length of a line of it.
pub const ANSWERS: usize = 10_000;
pub const ANSWER_BYTES: usize = 20_000;
/// Its tables are counted apart, and may be as large as an export.
pub const ANSWER_FILE_BYTES: usize = 64 << 20;
pub const ANSWER_ROW_BYTES: usize = 1 << 20;
pub const ANSWER_CELLS: usize = 1_000_000;
pub const ANSWER_MEMBERS: usize = 6_000_000;
/// Below one folder of inputs.
pub const CORPUS_FILES: usize = 200_000;
/// On one sheet.
pub const EXERCISES: usize = 200;
/// CYK takes cubic time.
pub const CYK_TOKENS: usize = 500;
