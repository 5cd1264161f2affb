//! What an action does to the scanning: each path through its C is followed, and none is run.

use rustc_hash::FxHashSet;

use super::c::{self, Definitions};
use super::counters::{self, Counting};
use super::file::INITIAL;
use super::returns::{Ending, Returns};
use crate::engine::grammar::Move;
use crate::engine::notation::report::shown;

/// They move the scanner through the input, or to another one.
const UNFOLLOWED: [&str; 13] = [
    "REJECT",
    "unput",
    "yyunput",
    "input",
    "yyinput",
    "yyless",
    "yyrestart",
    "yy_switch_to_buffer",
    "yypush_buffer_state",
    "yypop_buffer_state",
    "yy_scan_string",
    "yy_scan_bytes",
    "goto",
];
const CHANGE_THE_STATE: [&str; 4] = ["BEGIN", "yy_push_state", "yy_pop_state", "yymore"];
const STOP_THE_PROGRAM: [&str; 5] = ["exit", "_exit", "abort", "throw", "YY_FATAL_ERROR"];
/// How the functions of C's library begin that only keep count, copy text or print it.
const HARMLESS: [&str; 19] = [
    "str", "mem", "print", "fprint", "sprint", "snprint", "put", "fput", "fflush", "sscanf", "ato",
    "free", "malloc", "calloc", "realloc", "assert", "sizeof", "tolower", "toupper",
];
const MOST_PATHS: usize = 64;
const DEEPEST: usize = 100;

#[derive(Clone, Default, PartialEq)]
pub struct Path {
    /// `None` while it runs.
    ending: Option<Ending>,
    pub moves: Vec<Move>,
    /// From `yymore()`.
    pub keeps_text: bool,
    /// From `yyless(0)`.
    pub gives_text_back: bool,
    pub reports_error: bool,
    /// The first function that it calls and the file does not have.
    pub unknown_call: Option<String>,
    /// Completes "this action …", if it does something that is not followed.
    pub doubt: Option<String>,
    pub counting: Vec<Counting>,
    saves_state: bool,
}

impl Path {
    pub fn ending(&self) -> &Ending {
        self.ending.as_ref().unwrap_or(&Ending::Skip)
    }

    pub fn scans_like(&self, other: &Path) -> bool {
        (
            self.ending(),
            &self.moves,
            self.keeps_text,
            self.gives_text_back,
        ) == (
            other.ending(),
            &other.moves,
            other.keeps_text,
            other.gives_text_back,
        )
    }

    fn doubt(&mut self, what: impl Into<String>) {
        self.doubt.get_or_insert_with(|| what.into());
    }
}

pub struct Actions<'a> {
    returns: Returns<'a>,
    conditions: &'a [(&'a str, bool)],
    /// The file's functions that use the scanner, or call one that does.
    meddlers: FxHashSet<&'a str>,
}

impl<'a> Actions<'a> {
    pub fn new(returns: Returns<'a>, conditions: &'a [(&'a str, bool)]) -> Self {
        let Definitions { functions, .. } = returns.definitions;
        let bodies = functions.iter().map(|(&name, it)| {
            (
                name,
                returns
                    .definitions
                    .expanded_words(&it.body)
                    .unwrap_or_default(),
            )
        });
        let (bodies, mut meddlers) = (Vec::from_iter(bodies), FxHashSet::default());
        for _ in 0..DEEPEST {
            let meddles = |pair: &[String]| {
                let name = pair[0].as_str();
                name == "BEGIN"
                    || (pair[1] == "("
                        && (UNFOLLOWED.contains(&name)
                            || CHANGE_THE_STATE.contains(&name)
                            || meddlers.contains(name)))
            };
            let found: FxHashSet<_> = bodies
                .iter()
                .filter(|it| it.1.windows(2).any(meddles))
                .map(|it| it.0)
                .collect();
            if std::mem::replace(&mut meddlers, found).len() == meddlers.len() {
                break;
            }
        }
        Self {
            returns,
            conditions,
            meddlers,
        }
    }

    /// At least one.
    pub fn paths(&self, code: &'a str) -> Vec<Path> {
        let mut paths = vec![Path::default()];
        let Some(words) = self.returns.definitions.expanded(code) else {
            paths[0].doubt("has macros that are too long to follow");
            return paths;
        };
        let words: Vec<_> = words.iter().map(String::as_str).collect();
        let mut walk = Walk {
            actions: self,
            words: &words,
            loops: 0,
            depth: 0,
        };
        while !walk.words.is_empty() {
            walk.statement(&mut paths);
        }
        paths
    }

    fn follow(&self, words: &[&str], path: &mut Path) {
        path.counting.extend(counters::changes(words));
        for at in 0..words.len() {
            let is_member = at > 0
                && matches!(words[at - 1], "." | "->")
                && !words[..at].ends_with(&["this", "->"]);
            match &words[at..] {
                _ if is_member => path.reports_error |= words[at] == "error",
                ["BEGIN", "(", state, ..] | ["BEGIN", state, ..] => self.begin(state, path),
                ["yy_push_state", "(", state, ..] => match self.condition(state) {
                    Some(name) => path.moves.push(Move::Push(name)),
                    None => path.doubt("computes the state that it pushes"),
                },
                ["yy_pop_state", ..] => path.moves.push(Move::Pop),
                ["=", "YY_START" | "YYSTATE", ..] => path.saves_state = true,
                ["yymore", ..] => path.keeps_text = true,
                ["yyless", "(", "0", ")", ..] => path.gives_text_back = true,
                ["yyterminate", ..] => path.ending = Some(Ending::EndOfInput),
                ["stderr" | "cerr", ..] => path.reports_error = true,
                [name, ..] if self.stops_the_program(name) => path.ending = Some(Ending::Invalid),
                [name @ ("REJECT" | "goto"), ..] | [name, "(", ..] if UNFOLLOWED.contains(name) => {
                    path.doubt(format!("uses {}", shown(name)));
                }
                [name, "(", ..] if self.meddlers.contains(name) => path.doubt(format!(
                    "calls {}, which reads input or changes the state",
                    shown(name)
                )),
                [name, "(", ..] if name.to_ascii_lowercase().contains("error") => {
                    path.reports_error = true;
                }
                [name, "(", ..] if c::is_name(name) && !self.is_harmless(name) => {
                    path.unknown_call.get_or_insert_with(|| shown(name));
                }
                _ => {}
            }
        }
    }

    fn stops_the_program(&self, name: &str) -> bool {
        let function = self.returns.definitions.functions.get(name);
        STOP_THE_PROGRAM.contains(&name)
            || function.is_some_and(|it| it.always_calls(&STOP_THE_PROGRAM))
    }

    fn is_harmless(&self, function: &str) -> bool {
        HARMLESS.iter().any(|it| function.starts_with(it))
            || self.returns.definitions.functions.contains_key(function)
    }

    fn condition(&self, word: &str) -> Option<String> {
        let name = if word == "0" { INITIAL } else { word };
        self.conditions
            .iter()
            .any(|it| it.0 == name)
            .then(|| name.into())
    }

    /// A state that is kept in a variable is taken for one that is pushed, and later popped.
    fn begin(&self, state: &str, path: &mut Path) {
        let change = match self.condition(state) {
            Some(name) if path.saves_state => Move::Push(name),
            Some(name) => Move::Switch(name),
            None => {
                path.doubt("computes its next state");
                Move::Leave
            }
        };
        path.moves.push(change);
    }
}

struct Walk<'w> {
    actions: &'w Actions<'w>,
    words: &'w [&'w str],
    /// Inside one, `break` and `continue` do not end the action.
    loops: usize,
    depth: usize,
}

fn running(paths: &mut [Path]) -> impl Iterator<Item = &mut Path> {
    paths.iter_mut().filter(|it| it.ending.is_none())
}

impl<'w> Walk<'w> {
    fn eat(&mut self, word: &str) -> bool {
        self.words.first() == Some(&word) && self.words.split_off_first().is_some()
    }

    /// Follows what stands in the brackets that come next, and gives it.
    fn bracketed(&mut self, paths: &mut [Path]) -> &'w [&'w str] {
        let (inside, rest) = self.words.split_at(c::closer(self.words));
        self.words = rest.get(1..).unwrap_or_default();
        for path in running(paths) {
            self.actions.follow(inside, path);
        }
        inside.get(1..).unwrap_or_default()
    }

    /// Takes at least one word, if there is one.
    fn statement(&mut self, paths: &mut Vec<Path>) {
        self.depth += 1;
        if self.depth > DEEPEST || paths.len() > MOST_PATHS {
            self.words = &[];
            paths.truncate(1);
            paths[0].doubt("is too involved to follow");
        } else if self.eat("{") {
            while !self.words.is_empty() && !self.eat("}") {
                self.statement(paths);
            }
        } else if self.eat("if") {
            let test = counters::test(self.bracketed(paths));
            let mut others = paths.clone();
            for (branch, is_taken) in [(&mut *paths, true), (&mut others, false)] {
                for path in running(branch) {
                    path.counting
                        .extend(test.iter().map(|it| it.assuming(is_taken)));
                }
                if is_taken || self.eat("else") {
                    self.statement(branch);
                }
            }
            join(paths, others);
        } else if ["while", "for", "switch", "catch"]
            .iter()
            .any(|it| self.eat(it))
        {
            self.bracketed(paths);
            let others = paths.clone();
            self.repeated(paths);
            join(paths, others);
        } else if self.eat("do") {
            self.repeated(paths);
            self.eat("while");
            self.simple_statement(paths);
        } else if self.eat("try") {
            self.statement(paths);
        } else if self.eat("case") || self.eat("default") {
            let label = self.words.iter().position(|it| *it == ":");
            self.words = &self.words[label.map_or(0, |it| it + 1)..];
        } else if !self.eat("}") {
            self.simple_statement(paths);
        }
        self.depth -= 1;
    }

    fn repeated(&mut self, paths: &mut Vec<Path>) {
        self.loops += 1;
        self.statement(paths);
        self.loops -= 1;
    }

    fn simple_statement(&mut self, paths: &mut [Path]) {
        let mut depth = 0;
        // A macro of a header may stand for a whole statement, with no semicolon after it.
        let ends = |(at, word): (usize, &&str)| {
            depth += c::nesting(word);
            (depth <= 0 && (*word == ";" || (at > 0 && matches!(*word, "return" | "if"))))
                || (depth < 0 && at > 0)
        };
        let length = self.words.iter().enumerate().position(ends);
        let words;
        (words, self.words) = self.words.split_at(length.unwrap_or(self.words.len()));
        self.eat(";");

        for path in running(paths) {
            self.actions.follow(words, path);
            match words {
                ["return", value @ ..] => {
                    let (ending, is_certain) = self
                        .actions
                        .returns
                        .of(value)
                        .unwrap_or((Ending::Invalid, false));
                    path.ending = Some(ending);
                    if !is_certain {
                        path.doubt("computes the token that it returns");
                    }
                }
                ["break" | "continue"] if self.loops == 0 => path.ending = Some(Ending::Skip),
                _ => {}
            }
        }
    }
}

fn join(paths: &mut Vec<Path>, others: Vec<Path>) {
    for path in others {
        if !paths.contains(&path) {
            paths.push(path);
        }
    }
}
