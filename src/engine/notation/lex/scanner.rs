//! From the rules of a Lex file to those of our scanner. Start conditions become modes.

use itertools::Itertools;

use super::Problem;
use super::actions::{Actions, Path};
use super::c::Definitions;
use super::counters::{self, Step};
use super::file::{File, INITIAL, Rule};
use super::regex::{self, Regex};
use super::returns::{Ending, Returns};
use super::tokens::Tokens;
use crate::engine::grammar::pattern::Pattern;
use crate::engine::grammar::{
    Condition, DEFAULT_MODE, Lexeme, Matched, Move, ScanRule, Span, Test, printable,
};
use crate::engine::limits;
use crate::engine::notation::report::shown;
use crate::engine::notation::tree::lowering::{Symbol, name};
use crate::engine::notation::tree::patterns::{pattern, single_characters};
use crate::engine::notation::tree::{Count, Expr, Form};

/// Bison's name for what the scanner returns and the grammar does not have.
const INVALID: &str = "invalid token";
/// After an action has ended the input, this mode skips the rest.
const ENDED: &str = "input ended";
/// A larger pattern is not split by its first character.
const MOST_PIECES: usize = 500;
const FOLLOWED: &str = "foresee runs no code: it follows return, BEGIN, yy_push_state, yy_pop_state, yymore and yyless(0)";

type Rules = Vec<ScanRule<Symbol>>;
/// A pattern, what its match does, and where it may match.
type Way<'r> = (&'r Expr, Path, Vec<Condition<Symbol>>);

struct Builder<'a> {
    file: &'a File<'a>,
    tokens: &'a Tokens,
    /// By rule.
    paths: Vec<Vec<Path>>,
    problems: &'a mut Vec<Problem>,
    first_guess: Option<usize>,
}

/// Also gives the index of the first rule whose token is only a guess; else 0.
pub fn rules(file: &File, tokens: &Tokens, problems: &mut Vec<Problem>) -> (Rules, usize) {
    let definitions = &Definitions::new(&file.code, &|it| tokens.named(it).is_some());
    let actions = Actions::new(
        Returns {
            tokens,
            definitions,
        },
        &file.conditions,
    );
    let first_rule = file.rules.first().map_or(0, |it| it.pattern_at);
    let hooks = ["YY_USER_ACTION", "YY_USER_INIT"].map(|it| (first_rule, it));
    for &(at, code) in file.prologue.iter().chain(&hooks) {
        if actions
            .paths(code)
            .iter()
            .any(|it| it.doubt.is_some() || !it.scans_like(&Path::default()))
        {
            let message = "the code that runs before the rules steers the scanner, and is left out";
            problems.push(Problem::warning(at, message, FOLLOWED));
        }
    }

    let paths = file
        .rules
        .iter()
        .map(|it| actions.paths(it.action))
        .collect();
    let mut builder = Builder {
        file,
        tokens,
        paths,
        problems,
        first_guess: None,
    };
    let mut rules = Vec::new();
    for &(condition, is_inclusive) in file.conditions.iter().unique_by(|it| it.0) {
        rules.extend(builder.rules_in(condition, is_inclusive));
        if rules.len() > limits::PRODUCTIONS {
            let message = "with a copy for each start condition, there are too many rules";
            problems.push(Problem::error(
                first_rule,
                message,
                "make the conditions exclusive",
            ));
            return (Vec::new(), 0);
        }
    }
    if rules
        .iter()
        .flat_map(|it| &it.moves)
        .any(|it| it.target().is_some_and(|it| it == ENDED))
    {
        rules.push(skipping(r"[\s\S]+", ENDED));
    }
    (rules, builder.first_guess.unwrap_or(0))
}

fn mode(condition: &str) -> String {
    if condition == INITIAL {
        DEFAULT_MODE
    } else {
        condition
    }
    .into()
}

fn skipping(source: &str, condition: &str) -> ScanRule<Symbol> {
    ScanRule {
        mode: mode(condition),
        ..ScanRule::new(Matched::Pattern(source.into()), Lexeme::Skip, None)
    }
}

fn names(rule: &Rule, condition: &str) -> bool {
    rule.conditions
        .iter()
        .any(|&it| it == condition || it == "*")
}

fn invalid() -> Lexeme<Symbol> {
    Lexeme::Token(name(INVALID, Span::default()))
}

impl Builder<'_> {
    fn rules_in(&mut self, condition: &str, is_inclusive: bool) -> Rules {
        let applies =
            |it: &Rule| names(it, condition) || (is_inclusive && it.conditions.is_empty());
        let own = self
            .file
            .rules
            .iter()
            .positions(|it| applies(it) && it.regex.is_some())
            .collect_vec();
        let counter = own.iter().find_map(|&it| self.counter(it, condition, &own));

        let mut rules = Vec::new();
        for &index in &own {
            let Some(regex) = &self.file.rules[index].regex else {
                continue;
            };
            let counted = counter
                .as_ref()
                .and_then(|it| self.counted(index, regex, it, condition));
            match counted {
                Some(ways) => {
                    for (head, path, conditions) in ways {
                        let own = self.translated(index, regex, head, &path);
                        rules.extend(own.into_iter().map(|it| ScanRule {
                            conditions: conditions.clone(),
                            ..it
                        }));
                    }
                }
                None => {
                    let (warnings, path) = (self.problems.len(), self.usual_path(index));
                    if condition == INITIAL
                        && self.problems.len() > warnings
                        && *path.ending() != Ending::Skip
                    {
                        self.first_guess.get_or_insert(rules.len());
                    }
                    rules.extend(self.translated(index, regex, &regex.head, &path));
                }
            }
        }
        for rule in &mut rules {
            rule.mode = mode(condition);
        }
        // Lex's default rule prints a character and goes on. Every mode needs some rule.
        if !self.file.has_no_default {
            rules.push(skipping(r"[\s\S]", condition));
        } else if rules.is_empty() {
            rules.push(ScanRule {
                lexeme: invalid(),
                ..skipping(r"[\s\S]", condition)
            });
        }
        rules.extend(self.end_token(condition).map(|lexeme| ScanRule {
            mode: mode(condition),
            conditions: vec![Condition::when(Test::In(vec![mode(condition)]))],
            ..ScanRule::new(Matched::End, lexeme, None)
        }));
        rules
    }

    fn warn(&mut self, index: usize, message: String) {
        self.problems.push(Problem::warning(
            self.file.rules[index].action_at,
            message,
            FOLLOWED,
        ));
    }

    /// The path that foresee takes, with a warning if the action may do otherwise.
    fn usual_path(&mut self, index: usize) -> Path {
        let paths = &self.paths[index];
        let rank = |it: &&Path| match it.ending() {
            Ending::Invalid => 0,
            _ if it.reports_error => 1,
            Ending::EndOfInput => 2,
            Ending::Skip => 3,
            _ => 4,
        };
        let path = paths.iter().max_by_key(rank).cloned().unwrap_or_default();
        let only_skips = path.scans_like(&Path::default());
        let doubt = paths.iter().find_map(|it| it.doubt.clone());
        let mut rivals = paths.iter().filter(|it| !it.scans_like(&path));
        let doubt = doubt.or_else(|| rivals.next().map(|_| "decides as it runs".into()));
        let doubt = doubt.or_else(|| {
            (only_skips && path.reports_error).then(|| "reports an error and goes on".into())
        });
        let doubt = doubt.or_else(|| {
            path.unknown_call
                .as_ref()
                .filter(|_| only_skips)
                .map(|it| format!("calls {it}, which is not in this file"))
        });

        if let Some(doubt) = doubt {
            let taken = match path.ending() {
                Ending::Skip => "skips the text".into(),
                Ending::Named(name) => format!("takes it to return {}", shown(name)),
                Ending::Character(c) => format!("takes it to return {}", shown(&c.to_string())),
                Ending::FirstCharacter => "takes it to return its first character".into(),
                Ending::EndOfInput => "takes it to end the input".into(),
                Ending::Invalid => "rejects the text".into(),
            };
            self.warn(index, format!("this action {doubt}; foresee {taken}"));
        }
        path
    }

    fn lexeme(&mut self, index: usize, path: &Path) -> Lexeme<Symbol> {
        let known = match path.ending() {
            Ending::Skip if path.keeps_text => return Lexeme::More,
            Ending::Skip | Ending::EndOfInput => return Lexeme::Skip,
            Ending::Invalid | Ending::FirstCharacter => None,
            Ending::Character(c) => self
                .tokens
                .characters
                .iter()
                .find(|it| it.0 == *c)
                .map(|it| &it.1),
            Ending::Named(returned) => self.tokens.named(returned).or_else(|| {
                let message = format!(
                    "this action returns {}, which is no token of the grammar",
                    shown(returned)
                );
                let hint =
                    "an input with this text is rejected; check that the two files belong together";
                self.problems.push(Problem::warning(
                    self.file.rules[index].action_at,
                    message,
                    hint,
                ));
                None
            }),
        };
        known.map_or_else(invalid, |it| Lexeme::Token(it.clone()))
    }

    fn translated(&mut self, index: usize, regex: &Regex, head: &Expr, path: &Path) -> Rules {
        let mut ways = Vec::new();
        if *path.ending() == Ending::FirstCharacter && head.walk().count() > MOST_PIECES {
            self.warn(index, "this pattern is too large to tell its first characters apart; foresee rejects the text".into());
        } else if *path.ending() == Ending::FirstCharacter {
            let way = |(c, token): &(char, Symbol)| {
                Some((
                    regex::starting_with(head, *c)?,
                    Lexeme::Token(token.clone()),
                ))
            };
            ways.extend(self.tokens.characters.iter().filter_map(way));
        }
        ways.push((head.clone(), self.lexeme(index, path)));

        let moves = path.moves.iter().map(|change| match change {
            Move::Push(name) => Move::Push(mode(name)),
            Move::Switch(name) => Move::Switch(mode(name)),
            other => other.clone(),
        });
        let ends = (*path.ending() == Ending::EndOfInput).then(|| Move::Switch(ENDED.into()));
        let moves = moves.chain(ends).collect_vec();
        if path.gives_text_back && moves.is_empty() {
            self.warn(
                index,
                "this action gives its text back and stays in its state; foresee takes the text"
                    .into(),
            );
        }
        let gives_back = path.gives_text_back && !moves.is_empty();

        let mut rules = Vec::new();
        for (mut head, lexeme) in ways {
            let mut trailing = regex.trailing.clone();
            if gives_back {
                let pieces = [std::mem::replace(&mut head, Expr::empty(Span::default()))];
                trailing = Some(Expr::sequence(
                    pieces.into_iter().chain(trailing).collect(),
                    head.span,
                ));
            }
            if regex.starts_line {
                head = Expr::sequence(
                    vec![Expr::new(Form::Pattern("^".into()), head.span), head],
                    Span::default(),
                );
            }
            let (source, trailing) = (pattern(&head), trailing.as_ref().map(pattern));
            if let Some(malformed) = trailing
                .iter()
                .chain([&source])
                .find_map(|it| Pattern::parse(it).err())
            {
                let message = format!("bad pattern: {}", printable(&malformed.cause));
                self.problems.push(Problem::error(
                    self.file.rules[index].pattern_at,
                    message,
                    "make it simpler",
                ));
            }
            rules.push(ScanRule {
                moves: moves.clone(),
                trailing,
                ..ScanRule::new(Matched::Pattern(source), lexeme, None)
            });
        }
        rules
    }

    /// What `<<EOF>>` returns. An action that only changes the state leads to that state's rule.
    fn end_token(&mut self, condition: &str) -> Option<Lexeme<Symbol>> {
        let mut condition = condition.to_owned();
        for _ in 0..self.file.conditions.len() {
            let rules = || {
                self.file
                    .rules
                    .iter()
                    .enumerate()
                    .filter(|it| it.1.regex.is_none())
            };
            let own = rules().find(|it| names(it.1, &condition));
            let (index, _) = own.or_else(|| rules().find(|it| it.1.conditions.is_empty()))?;
            let path = self.usual_path(index);
            match (self.lexeme(index, &path), path.ending()) {
                (token @ Lexeme::Token(_), _) => return Some(token),
                (_, Ending::Skip) => condition = path.moves.last()?.target()?.clone(),
                _ => break,
            }
        }
        None
    }

    /// The paths of a rule that tests a count: where it closes the outermost level, and an inner one.
    fn closing_paths(&self, index: usize, variable: &str) -> Option<[&Path; 2]> {
        let with = |is_zero| {
            let paths = self.paths[index].iter();
            let mut paths = paths.filter(move |it| {
                counters::steps(&it.counting, variable).contains(&Step::IsZero(is_zero))
            });
            let first = paths.next()?;
            (first.doubt.is_none() && paths.all(|it| it.scans_like(first) && it.doubt.is_none()))
                .then_some(first)
        };
        let is_tested = |it: &Path| {
            counters::steps(&it.counting, variable)
                .iter()
                .any(|it| matches!(it, Step::IsZero(_)))
        };
        Some([with(true)?, with(false)?]).filter(|_| self.paths[index].iter().all(is_tested))
    }

    /// The variable by which this rule tells that it leaves the state, if that counts levels.
    fn counter(&self, index: usize, condition: &str, own: &[usize]) -> Option<String> {
        let tested = self.paths[index][0]
            .counting
            .iter()
            .find(|it| matches!(it.step, Step::IsZero(_)))?;
        let steps = |path: &Path| counters::steps(&path.counting, &tested.variable);
        let [outermost, inner] = self.closing_paths(index, &tested.variable)?;
        let first_count = counters::first_count(&steps(outermost), &steps(inner))?;

        let is_inside =
            |index: usize| own.contains(&index) && self.file.rules[index].conditions == [condition];
        let entering = (0..self.paths.len())
            .filter(|&it| !is_inside(it))
            .flat_map(|it| &self.paths[it]);
        let mut entering = entering
            .filter(|it| it.moves.last() == Some(&Move::Switch(condition.into())))
            .peekable();
        let begins_rightly = entering.peek().is_some()
            && entering.all(|it| counters::count_after(&steps(it)) == Some(first_count));
        (begins_rightly && !outermost.moves.is_empty() && inner.moves.is_empty())
            .then(|| tested.variable.clone())
    }

    /// `None` for a rule that does not use the counter.
    fn counted<'r>(
        &self,
        index: usize,
        regex: &'r Regex,
        variable: &str,
        condition: &str,
    ) -> Option<Vec<Way<'r>>> {
        let moving = |path: &Path, change| {
            let mut path = path.clone();
            path.moves = vec![change];
            path
        };
        if let Some([outermost, inner]) = self.closing_paths(index, variable) {
            let is_inner = Condition::when(Test::From(vec![mode(condition)]));
            return Some(vec![
                (&regex.head, moving(inner, Move::Pop), vec![is_inner]),
                (&regex.head, outermost.clone(), Vec::new()),
            ]);
        }
        let path = &self.paths[index][0];
        let steps = counters::steps(&path.counting, variable);
        let is_alike = |it: &Path| {
            it.scans_like(path)
                && it.doubt.is_none()
                && counters::steps(&it.counting, variable) == steps
        };
        let stays = path
            .moves
            .iter()
            .all(|it| *it == Move::Switch(condition.into()));
        let head = match (&steps[..], &regex.head.form) {
            _ if !stays || !self.paths[index].iter().all(is_alike) => return None,
            ([Step::Up], _) => &regex.head,
            ([Step::UpByLength], Form::Repeat(one, Count::PLUS))
                if single_characters(one).is_some() && *path.ending() == Ending::Skip =>
            {
                one
            }
            _ => return None,
        };
        Some(vec![(
            head,
            moving(path, Move::Push(condition.into())),
            Vec::new(),
        )])
    }
}
