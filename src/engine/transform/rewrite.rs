//! A rewrite as data, and its text form: `kind`, `kind@Rule`, `kind=A/B` or `kind@Rule=A/B`.

use std::fmt;
use std::str::FromStr;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Ll1,
    Precedence,
    LeftRecursion,
    LeftRecursionNoEpsilon,
    LeftRecursionLoop,
    LeftCorner,
    LeftFactor,
    LeftFactorDeep,
    LeftFactorGroups,
    Absorb,
    Commute,
    Substitute,
    Useless,
    Epsilon,
    Unit,
    Merge,
    Redundant,
    Narrow,
    Share,
    Automaton,
    ToEbnf,
    ToBnf,
    Chomsky,
    Greibach,
    Rename,
}

/// In the order of the enum: the name for `--apply`, and what it does.
const KINDS: [(Kind, &str, &str); 25] = [
    (Kind::Ll1, "ll1", "Let the solver reach LL(1)"),
    (
        Kind::Precedence,
        "precedence",
        "Layer operators by precedence",
    ),
    (
        Kind::LeftRecursion,
        "left-recursion",
        "Remove left recursion",
    ),
    (
        Kind::LeftRecursionNoEpsilon,
        "left-recursion-no-epsilon",
        "Remove left recursion, with no ε",
    ),
    (
        Kind::LeftRecursionLoop,
        "left-recursion-loop",
        "Remove left recursion, as a loop",
    ),
    (
        Kind::LeftCorner,
        "left-corner",
        "Apply the left-corner transform",
    ),
    (Kind::LeftFactor, "left-factor", "Left-factor"),
    (
        Kind::LeftFactorDeep,
        "left-factor-deep",
        "Left-factor through nonterminals",
    ),
    (
        Kind::LeftFactorGroups,
        "left-factor-groups",
        "Left-factor into groups",
    ),
    (Kind::Absorb, "absorb", "Pull what follows into the rule"),
    (Kind::Commute, "commute", "Move extra closers to the end"),
    (Kind::Substitute, "substitute", "Substitute"),
    (Kind::Useless, "useless", "Remove useless symbols"),
    (Kind::Epsilon, "epsilon", "Remove ε-rules"),
    (Kind::Unit, "unit", "Remove unit rules and cycles"),
    (Kind::Merge, "merge", "Merge equal rules"),
    (Kind::Redundant, "redundant", "Remove what adds no sentence"),
    (Kind::Narrow, "narrow", "Stop an operand sooner"),
    (Kind::Share, "share", "Say once what is repeated"),
    (
        Kind::Automaton,
        "automaton",
        "Rebuild from the minimal automaton",
    ),
    (Kind::ToEbnf, "ebnf", "Write as loops and options"),
    (Kind::ToBnf, "bnf", "Write loops and options as rules"),
    (Kind::Chomsky, "chomsky", "Put into Chomsky normal form"),
    (Kind::Greibach, "greibach", "Put into Greibach normal form"),
    (Kind::Rename, "rename", "Rename"),
];

impl Kind {
    pub fn all() -> impl Iterator<Item = Kind> {
        KINDS.iter().map(|entry| entry.0)
    }

    pub fn name(self) -> &'static str {
        KINDS[self as usize].1
    }

    pub fn title(self) -> &'static str {
        KINDS[self as usize].2
    }

    pub fn removes_left_recursion(self) -> bool {
        matches!(
            self,
            Kind::LeftRecursion
                | Kind::LeftRecursionNoEpsilon
                | Kind::LeftRecursionLoop
                | Kind::LeftCorner
        )
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rewrite {
    pub kind: Kind,
    /// `None` for the whole grammar.
    pub rule: Option<String>,
    /// The order of nonterminals for left recursion, what to substitute, or the new name.
    pub arguments: Vec<String>,
}

impl From<Kind> for Rewrite {
    fn from(kind: Kind) -> Self {
        Self {
            kind,
            rule: None,
            arguments: Vec::new(),
        }
    }
}

/// `ll1=0.1` is the solver of that release, with its names.
pub const FIRST_EDITION: &str = "0.1";

/// For a plan from release 0.1: the solver stays as it was wherever a later rewrite names a rule
/// that is not `written`, and so may be one of its own.
pub fn keep_first_edition(plan: &mut [Rewrite], is_written: impl Fn(&str) -> bool) {
    let names_new_rule = |it: &Rewrite| {
        let others = it
            .arguments
            .iter()
            .filter(|_| !matches!(it.kind, Kind::Rename | Kind::Ll1));
        it.rule.iter().chain(others).any(|name| !is_written(name))
    };
    let last = plan.iter().rposition(names_new_rule).unwrap_or(0);
    for rewrite in plan[..last].iter_mut().filter(|it| it.kind == Kind::Ll1) {
        rewrite.arguments = vec![FIRST_EDITION.into()];
    }
}

/// The plan that leaves everything to the solver.
pub fn automatic_plan() -> Vec<Rewrite> {
    vec![Kind::Ll1.into()]
}

pub fn is_automatic(plan: &[Rewrite]) -> bool {
    plan == [Kind::Ll1.into()]
}

impl Rewrite {
    pub fn title(&self) -> String {
        let (title, arguments) = (self.kind.title(), self.arguments.join(", "));
        match (self.kind, self.rule.as_deref()) {
            (Kind::Substitute, Some(rule)) if arguments.is_empty() => {
                format!("Substitute {rule} wherever it is used")
            }
            (Kind::Substitute, Some(rule)) => format!("Substitute {arguments} in {rule}"),
            (Kind::Ll1, None) if !arguments.is_empty() => {
                format!("{title}, as in release {arguments}")
            }
            (Kind::Rename, Some(rule)) => format!("Rename {rule} to {arguments}"),
            (_, Some(rule)) => format!("{title}: {rule}"),
            (_, None) if arguments.is_empty() => title.to_owned(),
            (_, None) => format!("{title}: {arguments}"),
        }
    }
}

impl fmt::Display for Rewrite {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}", self.kind.name())?;
        if let Some(rule) = &self.rule {
            write!(out, "@{rule}")?;
        }
        if self.arguments.is_empty() {
            Ok(())
        } else {
            write!(out, "={}", self.arguments.join("/"))
        }
    }
}

impl FromStr for Rewrite {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (text, arguments) = text.trim().split_once('=').unwrap_or((text.trim(), ""));
        let (name, rule) = text
            .split_once('@')
            .map_or((text, None), |(name, rule)| (name, Some(rule.to_owned())));
        let unknown = || {
            format!(
                "the rewrites are {}",
                Kind::all().map(Kind::name).collect::<Vec<_>>().join(", ")
            )
        };
        let kind = Kind::all()
            .find(|kind| kind.name() == name)
            .ok_or_else(unknown)?;
        let arguments: Vec<_> = arguments
            .split('/')
            .filter(|it| !it.is_empty())
            .map(str::to_owned)
            .collect();
        let takes_them = kind.removes_left_recursion()
            || matches!(kind, Kind::Substitute | Kind::Rename)
            || kind == Kind::Ll1 && arguments == [FIRST_EDITION];
        if !arguments.is_empty() && !takes_them {
            return Err(format!(
                "{name} takes nothing after '='; to apply it to one rule, write {name}@RULE"
            ));
        }
        Ok(Self {
            kind,
            rule,
            arguments,
        })
    }
}
