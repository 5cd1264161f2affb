//! What a scanner looks for: a lexicon's literals and patterns, in order of priority.

use rustc_hash::{FxHashMap, FxHashSet};

use super::PatternError;
use super::contexts::{Context, ContextId, Contexts, Guarded};
pub use super::contexts::{ModeId, RuleId};
use super::layout::LayoutRules;
use crate::engine::grammar::pattern::Pattern;
use crate::engine::grammar::{
    Cut, DEFAULT_MODE, Lexeme, Lexicon, Matched, Matcher, Move, ScanRule, Span, Spelling, TermId,
    Test,
};
use crate::engine::sort::StableSort;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Action {
    pub lexeme: Lexeme,
    pub moves: Vec<Move<ModeId>>,
}

pub struct PatternRule {
    pub name: Option<String>,
    pub source: String,
    pub pattern: Pattern,
    pub mode: ModeId,
    pub cut: Cut,
    pub lookaheads: Vec<Lookahead>,
    pub span: Option<Span>,
}

/// A pattern that is tried on the text after a match. It is the one rule of a context of its own.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Lookahead {
    pub context: ContextId,
    pub kind: LookaheadKind,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum LookaheadKind {
    Required,
    Forbidden,
    /// Required, and its text counts for the longest match.
    Trailing,
}

pub struct Rules {
    /// Sorted. They belong to the default mode.
    pub literals: Vec<String>,
    pub patterns: Vec<PatternRule>,
    /// By [`RuleId`].
    pub actions: Vec<Action>,
    pub parts: Vec<Pattern>,
    pub part_numbers: FxHashMap<String, usize>,
    pub modes: Vec<String>,
    pub contexts: Contexts,
    pub layout: Option<LayoutRules>,
    /// A final `$` that nothing matches is the end of input.
    pub takes_end_mark: bool,
}

impl Rules {
    pub fn new(lexicon: &Lexicon, used: &[TermId]) -> Result<Self, PatternError> {
        let scanning = &lexicon.scanning;
        let terminal_count = lexicon.terminals.len();
        let indentation = scanning.indentation.as_ref();
        let parts = scanning.parts.iter().map(|it| parse(&it.pattern));
        let part_names = scanning.parts.iter().map(|it| it.name.clone());
        let mut rules = Self {
            literals: Vec::new(),
            patterns: Vec::new(),
            actions: Vec::new(),
            parts: parts.collect::<Result<_, _>>()?,
            part_numbers: part_names.zip(0..).collect(),
            modes: vec![DEFAULT_MODE.into()],
            contexts: Contexts::default(),
            layout: indentation.map(|it| LayoutRules::new(it, terminal_count, used)),
            takes_end_mark: !lexicon.has_real_scanner(),
        };

        let (mut exact, caseless) = literals(lexicon, used);
        exact.stable_sort_by_key(|&id| (lexicon[id].text(), id));
        for id in exact {
            rules.literals.push(lexicon[id].text().to_owned());
            rules.actions.push(Action {
                lexeme: Lexeme::Token(id),
                moves: Vec::new(),
            });
        }

        let own_texts = caseless
            .into_iter()
            .map(|id| ScanRule::new(Matched::OwnText, Lexeme::Token(id), lexicon[id].span));
        let written = scanning.rules.iter().cloned();
        let mut mode_numbers = FxHashMap::from_iter([(DEFAULT_MODE.to_owned(), 0)]);
        let (mut guarded, mut ends, mut lookaheads) = (Vec::new(), Vec::new(), Vec::new());
        for rule in own_texts.chain(written).chain(declared(lexicon, used)) {
            let terminal = rule.terminal().copied();
            let own_lookaheads = lookaheads_of(&rule);
            let source = match (rule.text, terminal) {
                (Matched::Pattern(source), _) => source,
                (Matched::OwnText, Some(id)) => own_text(lexicon, id),
                (Matched::End, _) => {
                    // With a condition, one that no rule uses makes that ending an error.
                    ends.extend(
                        terminal
                            .filter(|id| used.contains(id) || !rule.conditions.is_empty())
                            .map(|id| (id, rule.conditions)),
                    );
                    continue;
                }
                (Matched::OwnText | Matched::Nothing, _) => continue,
            };

            let mut number = |name: String| {
                *mode_numbers.entry(name).or_insert_with_key(|name| {
                    rules.modes.push(name.clone());
                    rules.modes.len() - 1
                })
            };
            let mode = number(rule.mode);
            let moves = rule.moves.into_iter().map(|it| match it {
                Move::Push(name) => Move::Push(number(name)),
                Move::Switch(name) => Move::Switch(number(name)),
                Move::Pop => Move::Pop,
                Move::Leave => Move::Leave,
            });
            // What a rule takes for a line end or an indentation is left to the layout.
            let is_layout = terminal
                .zip(indentation)
                .is_some_and(|(id, it)| it.tokens.contains(&id));
            let lexeme = if is_layout { Lexeme::Skip } else { rule.lexeme };
            let moves = moves.collect();
            if !rule.conditions.is_empty() {
                let (rule, conditions) = (rules.actions.len() as RuleId, rule.conditions);
                guarded.push(Guarded {
                    rule,
                    mode,
                    conditions,
                });
            }
            lookaheads.extend(
                own_lookaheads
                    .into_iter()
                    .map(|it| (rules.patterns.len(), it)),
            );
            rules.actions.push(Action { lexeme, moves });
            rules.patterns.push(PatternRule {
                name: rule.name,
                pattern: parse(&source)?,
                source,
                mode,
                cut: rule.cut,
                lookaheads: Vec::new(),
                span: rule.span,
            });
        }

        let contexts = Contexts::new(&rules.modes, terminal_count, &guarded, &ends);
        rules.contexts = contexts.ok_or_else(|| {
            let last = guarded.last().and_then(|it| rules.pattern_rule(it.rule));
            let cause = "the conditions tell too many tokens and modes apart";
            PatternError::new(last.map_or("", |it| &it.source), cause)
        })?;
        let mut known = FxHashMap::default();
        for (owner, (source, kind)) in lookaheads {
            let context = match known.get(&source) {
                Some(&context) => context,
                None => rules.add_lookahead(&source)?,
            };
            known.insert(source, context);
            rules.patterns[owner]
                .lookaheads
                .push(Lookahead { context, kind });
        }
        Ok(rules)
    }

    fn add_lookahead(&mut self, source: &str) -> Result<ContextId, PatternError> {
        let context = self.contexts.all.len();
        // No move leads to a mode of this number.
        let mode = self.modes.len() + context;
        self.contexts.all.push(Context {
            mode,
            barred: Vec::new(),
            end_token: None,
        });
        self.actions.push(Action {
            lexeme: Lexeme::Skip,
            moves: Vec::new(),
        });
        self.patterns.push(PatternRule {
            name: None,
            source: source.into(),
            pattern: parse(source)?,
            mode,
            cut: Cut::default(),
            lookaheads: Vec::new(),
            span: None,
        });
        Ok(context)
    }

    pub fn is_lookahead(&self, rule: RuleId) -> bool {
        self.pattern_rule(rule)
            .is_some_and(|it| it.mode >= self.modes.len())
    }

    pub fn lookaheads(&self, rule: RuleId) -> &[Lookahead] {
        self.pattern_rule(rule).map_or(&[], |it| &it.lookaheads)
    }

    pub fn has_trailing_context(&self, rule: RuleId) -> bool {
        self.lookaheads(rule)
            .iter()
            .any(|it| it.kind == LookaheadKind::Trailing)
    }

    pub fn is_end_token(&self, terminal: TermId) -> bool {
        self.contexts
            .all
            .iter()
            .any(|it| it.end_token == Some(terminal))
    }

    pub fn pattern_rules(&self) -> impl Iterator<Item = (RuleId, &PatternRule)> {
        (self.literals.len() as RuleId..).zip(&self.patterns)
    }

    /// `None` for a literal.
    pub fn pattern_rule(&self, rule: RuleId) -> Option<&PatternRule> {
        self.patterns
            .get((rule as usize).checked_sub(self.literals.len())?)
    }

    pub fn action(&self, rule: RuleId) -> &Action {
        &self.actions[rule as usize]
    }

    /// An empty match would be found again for ever, unless it changes the mode.
    pub fn may_match_nothing(&self, rule: RuleId) -> bool {
        !self.action(rule).moves.is_empty() || self.is_lookahead(rule)
    }
}

fn parse(source: &str) -> Result<Pattern, PatternError> {
    Pattern::parse(source).map_err(|malformed| PatternError::new(source, malformed.cause))
}

fn lookaheads_of(rule: &ScanRule) -> Vec<(String, LookaheadKind)> {
    let tested = rule.conditions.iter().filter_map(|it| match &it.test {
        Test::Before(source) if it.is_negated => Some((source.clone(), LookaheadKind::Forbidden)),
        Test::Before(source) => Some((source.clone(), LookaheadKind::Required)),
        _ => None,
    });
    let trailing = rule
        .trailing
        .clone()
        .map(|it| (it, LookaheadKind::Trailing));
    tested.chain(trailing).collect()
}

/// The terminals that match their own text: exactly, and in any letter case.
fn literals(lexicon: &Lexicon, used: &[TermId]) -> (Vec<TermId>, Vec<TermId>) {
    let scanning = &lexicon.scanning;
    let ruled: FxHashSet<_> = scanning.yielded().collect();
    let takes_names = !lexicon.has_real_scanner();
    let has_own_text = |id: &TermId| match lexicon[*id].matcher {
        _ if ruled.contains(id) => false,
        Matcher::Usual(_) => takes_names,
        ref matcher => matches!(matcher, Matcher::Literal(_)),
    };
    let is_exact = |id: &TermId| {
        let has_case = lexicon[*id].text().contains(char::is_alphabetic);
        let is_keyword = matches!(lexicon[*id].matcher, Matcher::Literal(_)) && has_case;
        !(scanning.ignores_case && is_keyword)
    };
    used.iter()
        .copied()
        .filter(has_own_text)
        .partition(is_exact)
}

fn own_text(lexicon: &Lexicon, id: TermId) -> String {
    let flags = if lexicon.scanning.ignores_case {
        "(?i)"
    } else {
        ""
    };
    format!("{flags}{}", regex_syntax::escape(lexicon[id].text()))
}

/// The `%token` patterns in written order, then the usual spellings, and last what is skipped.
fn declared(lexicon: &Lexicon, used: &[TermId]) -> Vec<ScanRule> {
    let rule = |source: String, lexeme, span| ScanRule::new(Matched::Pattern(source), lexeme, span);
    let mut rules = Vec::new();
    for id in lexicon.ids() {
        if let Matcher::Pattern(source) = &lexicon[id].matcher {
            rules.push(rule(source.clone(), Lexeme::Token(id), lexicon[id].span));
        }
    }
    rules.stable_sort_by_key(|rule| rule.span);

    for &id in used {
        if let Matcher::Usual(spelling) = lexicon[id].matcher {
            rules.push(rule(usual_pattern(spelling), Lexeme::Token(id), None));
        }
    }

    let skips_white_space = lexicon.skips.is_empty() && !lexicon.scanning.is_exact();
    let default_skip = skips_white_space.then(|| r"\s+".to_owned());
    // One character, so that any other rule comes first.
    let for_layout = lexicon
        .scanning
        .indentation
        .as_ref()
        .map(|_| r"[ \t\r\n]".to_owned());
    let skips = lexicon
        .skips
        .iter()
        .cloned()
        .chain(default_skip.or(for_layout));
    rules.extend(skips.map(|source| rule(source, Lexeme::Skip, None)));
    rules
}

fn usual_pattern(spelling: Spelling) -> String {
    // Broad ranges in place of `\p{L}`, which would give every generated scanner a long table.
    const LETTER: &str =
        r"A-Za-z_\xC0-\xD6\xD8-\xF6\xF8-\x{167F}\x{1681}-\x{1FFF}\x{3040}-\x{D7FF}";
    match spelling {
        Spelling::Identifier => format!("[{LETTER}][{LETTER}0-9]*"),
        Spelling::Number => r"[0-9]+(\.[0-9]+)?([eE][+-]?[0-9]+)?".into(),
        Spelling::String => r#""([^"\\\n]|\\.)*""#.into(),
    }
}
