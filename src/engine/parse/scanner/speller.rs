//! Text for a sentence: something that scans back to it.

use std::collections::VecDeque;
use std::sync::OnceLock;

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Scanner;
use super::longest::Search;
use super::rules::{ModeId, RuleId};
use super::sample::sample;
use crate::engine::grammar::{Lexeme, Lexicon, Move, TermId};

const SEEDS: u64 = 160;
const WORDS_OF_A_RULE: usize = 6;
/// Spellings of one sentence that are tried.
const ATTEMPTS: u64 = 48;
/// Stacks of modes that are tried on the way to one token.
const MOST_DETOURS: usize = 200;
const INDENTATION: &str = "    ";

pub struct Speller {
    scanner: Scanner,
    /// For a terminal that no text matches.
    names: Vec<String>,
    rules_of: FxHashMap<TermId, Vec<RuleId>>,
    /// The rules that yield no token, but lead to another mode.
    detours: Vec<RuleId>,
    /// By rule: texts that it matches and wins, the plainest first.
    words: Vec<OnceLock<Vec<String>>>,
    /// By mode: what may stand between tokens, the plainest first.
    separators: Vec<Vec<String>>,
}

impl Speller {
    pub fn new(lexicon: &Lexicon, scanner: &Scanner) -> Self {
        let mut speller = Self {
            scanner: scanner.clone(),
            names: lexicon.ids().map(|id| lexicon[id].text().into()).collect(),
            rules_of: FxHashMap::default(),
            detours: Vec::new(),
            words: vec![OnceLock::new(); scanner.rules.actions.len()],
            separators: Vec::new(),
        };
        for (rule, action) in (0..).zip(&scanner.rules.actions) {
            match action.lexeme {
                Lexeme::Token(id) => speller.rules_of.entry(id).or_default().push(rule),
                _ if action.moves.is_empty() => {}
                _ => speller.detours.push(rule),
            }
        }
        speller.separators = (0..scanner.rules.modes.len())
            .map(|mode| speller.separators_in(mode))
            .collect();
        speller
    }

    pub fn word(&self, terminal: TermId) -> &str {
        let rules = self.rules_of.get(&terminal).into_iter().flatten();
        let word = rules.flat_map(|&rule| self.words_of(rule)).next();
        word.unwrap_or(&self.names[terminal.index()])
    }

    /// Where no text scans as the sentence, its words side by side.
    pub fn spell(&self, sentence: &[TermId]) -> String {
        self.spell_exactly(sentence)
            .unwrap_or_else(|| self.attempt(sentence, 0))
    }

    pub fn spell_exactly(&self, sentence: &[TermId]) -> Option<String> {
        let is_written = |id: &TermId| !self.scanner.rules.is_end_token(*id);
        let wanted = match sentence {
            [rest @ .., last] if !is_written(last) => rest,
            _ => sentence,
        };
        let scans_back = |text: &String| {
            let mut tokens = self.scanner.tokens(text);
            let mut next = || tokens.next_token().ok().map(|it| it.terminal);
            wanted.iter().all(|&id| next() == Some(id))
                && std::iter::from_fn(next).find(is_written) == Some(TermId::END)
        };
        (0..ATTEMPTS)
            .map(|seed| self.attempt(sentence, seed))
            .find(scans_back)
    }

    /// The first attempts take the plainest words with one separator throughout; the rest vary both.
    fn attempt(&self, sentence: &[TermId], seed: u64) -> String {
        const UNIFORM_ATTEMPTS: u64 = 8;
        let mut rng = fastrand::Rng::with_seed(seed);
        let mut pick = |choices: &[String], plain: usize| {
            let is_uniform = seed < UNIFORM_ATTEMPTS;
            let index = if is_uniform {
                plain
            } else {
                rng.u16(..).into()
            };
            let choice = choices.get(index % choices.len().max(1));
            choice.cloned().unwrap_or_default()
        };

        let rules = &self.scanner.rules;
        let (mut text, mut modes, mut last) = (String::new(), vec![0], TermId::END);
        let (mut depth, mut starts_line) = (0_usize, false);
        for &terminal in sentence.iter().filter(|&&it| !rules.is_end_token(it)) {
            if let Some(change) = self.change_of_depth(terminal) {
                (depth, starts_line) = (depth.saturating_add_signed(change), true);
                last = if change == 0 { terminal } else { last };
                continue;
            }
            if std::mem::take(&mut starts_line) {
                text.extend((!text.is_empty()).then_some('\n'));
                text += &INDENTATION.repeat(depth);
            } else if last != TermId::END {
                text += &pick(&self.separators[top(&modes)], seed as usize);
            }
            let route = self.route(terminal, &modes, std::mem::replace(&mut last, terminal));
            let Some((route, after)) = route else {
                text += &self.names[terminal.index()];
                continue;
            };
            for rule in route {
                text += &pick(self.words_of(rule), 0);
            }
            modes = after;
        }
        text
    }

    /// For a token of the layout: by how many levels it indents the next line.
    fn change_of_depth(&self, terminal: TermId) -> Option<isize> {
        let layout = self.scanner.rules.layout.as_ref()?;
        let changes = [
            (layout.newline, 0),
            (Some(layout.indent), 1),
            (Some(layout.dedent), -1),
        ];
        changes
            .iter()
            .find(|it| it.0 == Some(terminal))
            .map(|it| it.1)
    }

    /// The fewest rules that lead from these modes to the token, and the modes after them.
    fn route(
        &self,
        terminal: TermId,
        modes: &[ModeId],
        last: TermId,
    ) -> Option<(Vec<RuleId>, Vec<ModeId>)> {
        let yielding = self.rules_of.get(&terminal)?;
        let mut seen = FxHashSet::default();
        let mut queue = VecDeque::from([(Vec::new(), modes.to_vec())]);
        while let Some((route, modes)) = queue.pop_front() {
            let extended = |&rule: &RuleId| {
                let after = self.modes_after(rule, &modes, last)?;
                Some(([&route[..], &[rule]].concat(), after))
            };
            if let Some(found) = yielding.iter().find_map(extended) {
                return Some(found);
            }
            for next in self.detours.iter().filter_map(extended) {
                if seen.len() < MOST_DETOURS && seen.insert(next.1.clone()) {
                    queue.push_back(next);
                }
            }
        }
        None
    }

    /// `None` if the rule cannot match in these modes.
    fn modes_after(&self, rule: RuleId, modes: &[ModeId], last: TermId) -> Option<Vec<ModeId>> {
        let contexts = &self.scanner.rules.contexts;
        let row = contexts.row(top(modes), modes.iter().rev().nth(1).copied());
        let context = &contexts.all[row[contexts.last_tokens.of[last.index()]]];
        if !context.admits(rule, self.mode_of(rule)) || self.words_of(rule).is_empty() {
            return None;
        }
        let mut modes = modes.to_vec();
        for change in &self.scanner.rules.action(rule).moves {
            let stays = *change == Move::Leave && modes.len() == 1;
            if !stays && !matches!(change, Move::Push(_)) {
                modes.pop();
            }
            modes.extend(change.target());
        }
        (!modes.is_empty()).then_some(modes)
    }

    fn mode_of(&self, rule: RuleId) -> ModeId {
        self.scanner
            .rules
            .pattern_rule(rule)
            .map_or(0, |it| it.mode)
    }

    /// The rule that takes the whole text, in each context of the mode where one does.
    fn winners(&self, text: &str, mode: ModeId) -> impl Iterator<Item = RuleId> {
        let contexts = self.scanner.rules.contexts.all.iter();
        contexts
            .positions(move |it| it.mode == mode)
            .filter_map(|context| {
                let found = Search::new(&self.scanner)
                    .longest(text, 0, context)
                    .ok()??;
                (found.end == text.len()).then_some(found.rule)
            })
    }

    fn words_of(&self, rule: RuleId) -> &[String] {
        let rules = &self.scanner.rules;
        self.words[rule as usize].get_or_init(|| {
            let Some(it) = rules.pattern_rule(rule) else {
                return vec![rules.literals[rule as usize].clone()];
            };
            let own_name = match rules.action(rule).lexeme {
                Lexeme::Token(id) if it.source.starts_with("(?i)") => Some(&self.names[id.index()]),
                _ => None,
            };
            let samples = (0..SEEDS).map(|seed| sample(rules, &it.pattern, seed));
            let candidates = own_name.cloned().into_iter().chain(samples);
            // Whether a rule that looks ahead wins is only seen in the whole sentence.
            let wins = |text: &String| {
                !it.lookaheads.is_empty() || self.winners(text, it.mode).contains(&rule)
            };
            candidates.filter(wins).take(WORDS_OF_A_RULE).collect()
        })
    }

    fn separators_in(&self, mode: ModeId) -> Vec<String> {
        let rules = &self.scanner.rules;
        let only_skips = |rule: &RuleId| {
            let action = rules.action(*rule);
            action.lexeme == Lexeme::Skip && action.moves.is_empty()
        };
        let is_skipped = |text: &String| self.winners(text, mode).any(|it| only_skips(&it));
        let blanks = [" ", "\t", "  ", "\n"].map(str::to_owned);
        let mut separators: Vec<_> = blanks.into_iter().filter(is_skipped).collect();
        separators.push(String::new());

        let skips = rules.pattern_rules();
        let skips = skips.filter(|(rule, it)| it.mode == mode && only_skips(rule));
        separators.extend(skips.filter_map(|(rule, _)| self.words_of(rule).first().cloned()));
        separators.retain(|it| rules.layout.is_none() || !it.contains(['\n', '\r']));
        separators
    }
}

fn top(modes: &[ModeId]) -> ModeId {
    modes.last().copied().unwrap_or_default()
}
