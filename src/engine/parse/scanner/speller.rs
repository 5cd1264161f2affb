//! Text for a sentence: something that scans back to it.

use std::collections::VecDeque;
use std::sync::OnceLock;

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
        let end_token = self.scanner.rules.end_token;
        let wanted = sentence.strip_suffix(end_token.as_slice());
        let wanted = wanted.unwrap_or(sentence).iter().copied();
        let scans_back = |text: &String| {
            let mut tokens = self.scanner.tokens(text);
            let mut wanted = wanted.clone().chain(end_token).chain([TermId::END]);
            wanted.all(|id| tokens.next_token().is_ok_and(|it| it.terminal == id))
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

        let (mut text, mut modes) = (String::new(), vec![0]);
        let is_written = |id: &&TermId| Some(**id) != self.scanner.rules.end_token;
        for (index, &terminal) in sentence.iter().filter(is_written).enumerate() {
            if index > 0 {
                text += &pick(&self.separators[top(&modes)], seed as usize);
            }
            let Some((route, after)) = self.route(terminal, &modes) else {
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

    /// The fewest rules that lead from these modes to the token, and the modes after them.
    fn route(&self, terminal: TermId, modes: &[ModeId]) -> Option<(Vec<RuleId>, Vec<ModeId>)> {
        let yielding = self.rules_of.get(&terminal)?;
        let mut seen = FxHashSet::default();
        let mut queue = VecDeque::from([(Vec::new(), modes.to_vec())]);
        while let Some((route, modes)) = queue.pop_front() {
            let extended = |&rule: &RuleId| {
                let after = self.modes_after(rule, &modes)?;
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
    fn modes_after(&self, rule: RuleId, modes: &[ModeId]) -> Option<Vec<ModeId>> {
        if self.mode_of(rule) != top(modes) || self.words_of(rule).is_empty() {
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

    fn winner(&self, text: &str, mode: ModeId) -> Option<RuleId> {
        let found = Search::new(&self.scanner).longest(text, 0, mode).ok()??;
        (found.end == text.len()).then_some(found.rule)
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
            let wins = |text: &String| self.winner(text, it.mode) == Some(rule);
            candidates.filter(wins).take(WORDS_OF_A_RULE).collect()
        })
    }

    fn separators_in(&self, mode: ModeId) -> Vec<String> {
        let rules = &self.scanner.rules;
        let only_skips = |rule: &RuleId| {
            let action = rules.action(*rule);
            action.lexeme == Lexeme::Skip && action.moves.is_empty()
        };
        let is_skipped = |text: &String| self.winner(text, mode).as_ref().is_some_and(only_skips);
        let blanks = [" ", "\t", "  ", "\n"].map(str::to_owned);
        let mut separators: Vec<_> = blanks.into_iter().filter(is_skipped).collect();
        separators.push(String::new());

        let skips = rules.pattern_rules();
        let skips = skips.filter(|(rule, it)| it.mode == mode && only_skips(rule));
        separators.extend(skips.filter_map(|(rule, _)| self.words_of(rule).first().cloned()));
        separators
    }
}

fn top(modes: &[ModeId]) -> ModeId {
    modes.last().copied().unwrap_or_default()
}
