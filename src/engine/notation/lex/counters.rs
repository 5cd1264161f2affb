//! A variable that counts how deep a state nests, as for comments inside comments.
//!
//! Such a count is the height of a stack. So adding one becomes a push of the state, taking one away
//! a pop, and the test for zero a condition on the mode below.

use super::c;

#[derive(Clone, PartialEq)]
pub struct Counting {
    pub variable: String,
    pub step: Step,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Step {
    Up,
    /// By `yyleng`.
    UpByLength,
    Down,
    /// To 0 or 1.
    Set(u8),
    /// The path has taken the branch on which it is zero, or the other.
    IsZero(bool),
}

impl Counting {
    /// For a [`test`], in the branch that it does or does not lead to.
    pub fn assuming(&self, holds: bool) -> Self {
        let step = Step::IsZero(holds == (self.step == Step::IsZero(true)));
        Self {
            step,
            ..self.clone()
        }
    }
}

pub fn changes<'w>(words: &'w [&str]) -> impl Iterator<Item = Counting> + 'w {
    (0..words.len()).filter_map(|at| {
        let (variable, step) = match words[at..] {
            ["++", name, ..] | [name, "++", ..] | [name, "+=", "1"] | [name, "=", _, "+", "1"] => {
                (name, Step::Up)
            }
            ["--", name, ..] | [name, "--", ..] | [name, "-=", "1"] | [name, "=", _, "-", "1"] => {
                (name, Step::Down)
            }
            [name, "+=", "yyleng"] => (name, Step::UpByLength),
            [name, "=", value @ ("0" | "1")] => (name, Step::Set(u8::from(value == "1"))),
            _ => return None,
        };
        c::is_name(variable).then(|| Counting {
            variable: variable.into(),
            step,
        })
    })
}

/// What the condition of an `if` says, if it only compares a variable with zero.
pub fn test(condition: &[&str]) -> Option<Counting> {
    let words = Vec::from_iter(
        condition
            .iter()
            .copied()
            .filter(|it| !matches!(*it, "(" | ")")),
    );
    let (variable, is_zero) = match words[..] {
        ["!", name] | ["!", "--", name] | ["0", "==", name] | ["0", "==", "--", name] => {
            (name, true)
        }
        [name, "==" | "<=", "0"] | ["--", name, "==" | "<=", "0"] | [name, "<", "1"] => {
            (name, true)
        }
        [name] | ["--", name] | [name, "!=" | ">", "0"] | ["--", name, "!=" | ">", "0"] => {
            (name, false)
        }
        _ => return None,
    };
    let step = Step::IsZero(is_zero);
    Some(Counting {
        variable: variable.into(),
        step,
    })
}

/// What a path does with one variable.
pub fn steps(counting: &[Counting], variable: &str) -> Vec<Step> {
    counting
        .iter()
        .filter(|it| it.variable == variable)
        .map(|it| it.step)
        .collect()
}

/// Given the steps of the two paths that close a level, the count with which the state must begin.
pub fn first_count(outermost: &[Step], inner: &[Step]) -> Option<u8> {
    match (outermost, inner) {
        ([Step::Down, Step::IsZero(true), ..], [Step::Down, Step::IsZero(false)]) => Some(1),
        ([Step::IsZero(true)], [Step::IsZero(false), Step::Down]) => Some(0),
        _ => None,
    }
}

/// The count after the steps of a path that enters the state, where it was zero.
pub fn count_after(steps: &[Step]) -> Option<u8> {
    match steps {
        [] => Some(0),
        [Step::Up] => Some(1),
        [Step::Set(count)] => Some(*count),
        _ => None,
    }
}
