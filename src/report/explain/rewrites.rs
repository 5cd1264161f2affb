//! Why a step of rewriting was made, with its diff.

use similar::{Algorithm, DiffTag, capture_diff_slices};

use crate::engine::transform::{RuleText, Step};
use crate::report::prose::{Prose, Tone};

/// The reason, then a diff. Where a rule has many alternatives, only those that change are shown.
pub fn step(step: &Step) -> Prose {
    const FEW: usize = 8;
    let mut prose = Prose::line(Tone::Plain, &step.reason);
    let only_changes = |rule: &RuleText, others: &[RuleText]| {
        let other = (rule.alternatives.len() > FEW)
            .then(|| others.iter().find(|it| it.head == rule.head))
            .flatten();
        let Some(other) = other else {
            return rule.to_string();
        };
        let mut shown = Vec::new();
        for (tag, range, _) in
            capture_diff_slices(Algorithm::Patience, &rule.alternatives, &other.alternatives)
                .iter()
                .map(|op| op.as_tag_tuple())
        {
            if tag == DiffTag::Equal {
                shown.push("…");
            } else {
                shown.extend(rule.alternatives[range].iter().map(String::as_str));
            }
        }
        format!("{} → {}", rule.head, shown.join(" | "))
    };
    for rule in &step.before {
        prose.push(
            Tone::Removed,
            format!("- {}", only_changes(rule, &step.after)),
        );
    }
    for rule in &step.after {
        prose.push(
            Tone::Added,
            format!("+ {}", only_changes(rule, &step.before)),
        );
    }
    prose
}

pub fn steps(steps: &[Step]) -> Prose {
    let mut prose = Prose::default();
    for (number, each) in (1..).zip(steps) {
        prose.heading(format!("{number}. {}", each.title()));
        prose.append(step(each));
    }
    prose
}
