//! What is amiss with a grammar that reads well: useless rules, cycles and left recursion.

use super::Analysis;
use crate::engine::analysis::recursion::{RecursionKind, Relation};
use crate::engine::grammar::{Diagnostic, NontermId, Origin, Rules, Severity};
use crate::engine::sort::StableSort;

impl Analysis {
    /// At most `most` of each kind, for each needs a search of its own.
    pub fn findings(&self, most: usize) -> Vec<Diagnostic> {
        let recursive = self.left_recursive.iter().take(most);
        let mut findings = self.defects(most);
        findings.extend(recursive.filter_map(|&id| self.left_recursion(id)));
        findings
    }

    /// The findings that matter to every method: all but left recursion.
    pub fn defects(&self, most: usize) -> Vec<Diagnostic> {
        let (grammar, nullable) = (&self.grammar, &self.sets.nullable);
        let about = |severity, code, id: NontermId, text: String| {
            Diagnostic::new(
                severity,
                code,
                grammar[id].span,
                format!("{} {text}", grammar.label(id)),
            )
        };
        let mut findings = Vec::new();
        for &id in self.unproductive.iter().take(most) {
            let result = if id == grammar.start() {
                ", so the language is empty"
            } else {
                ""
            };
            let finding = about(
                Severity::Warning,
                "unproductive",
                id,
                format!("derives no sentence{result}"),
            );
            findings.push(
                finding.with_hint(
                    "every alternative needs itself or another such rule; add a base case",
                ),
            );
        }
        // The rule that a construct stands in is unreachable too, and is the one to name.
        let is_written = |id: &&NontermId| grammar[**id].origin != Origin::Inline;
        let unreachable = self.unreachable.iter().filter(|_| !self.has_doubtful_start);
        for &id in unreachable.filter(is_written).take(most) {
            let finding = about(
                Severity::Warning,
                "unreachable",
                id,
                format!("is unreachable from {}", grammar.label(grammar.start())),
            );
            findings.push(finding.with_hint(
                "use it in another rule, or name the start symbol with %start or --start",
            ));
        }
        let mut cycles = Relation::Derives.groups(grammar, nullable);
        cycles.stable_sort();
        for id in cycles.iter().take(most).map(|group| group[0]) {
            if let Some(path) = Relation::Derives.path(grammar, nullable, id) {
                let finding = about(
                    Severity::Warning,
                    "cycle",
                    id,
                    format!("derives itself, a cycle: {}", path.show(grammar)),
                );
                findings.push(finding.with_hint("a cycle gives a sentence endlessly many trees"));
            }
        }
        findings
    }

    pub fn left_recursion(&self, id: NontermId) -> Option<Diagnostic> {
        let grammar = &self.grammar;
        let path = Relation::BeginsWith.path(grammar, &self.sets.nullable, id)?;
        let manner = match path.kind() {
            RecursionKind::Immediate => "left-recursive".into(),
            RecursionKind::Indirect => "indirectly left-recursive".into(),
            RecursionKind::Hidden => format!(
                "left-recursive behind the nullable {}",
                grammar.show_body(&path.hidden_behind(grammar))
            ),
        };
        let message = format!("{} is {manner}: {}", grammar.label(id), path.show(grammar));
        Some(Diagnostic::new(
            Severity::Note,
            "left-recursion",
            grammar[path.hops[0].0].span.or(grammar[id].span),
            message,
        ))
    }
}
