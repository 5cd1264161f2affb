//! One choice in a list, and how well it matches what is typed.

use nucleo_matcher::pattern::{AtomKind, CaseMatching, Normalization, Pattern};
use nucleo_matcher::{Matcher, Utf32Str};

use crate::report::prose::Prose;
use crate::tui::component::Request;

#[derive(Default)]
pub struct Item {
    pub(super) label: String,
    pub(super) detail: String,
    pub(super) is_unavailable: bool,
    /// Further words that find it.
    keywords: &'static str,
    pub(super) preview: Prose,
    pub(super) request: Request,
    pub(super) on_rename: Option<Request>,
    pub(super) on_delete: Option<Request>,
}

/// The best first. Among equals the written order is the best guide.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Rank {
    Typed,
    Leading,
    Phrase,
    InLabel,
    Elsewhere,
    Unavailable,
}

impl Item {
    pub fn new(label: impl Into<String>, request: impl Into<Request>) -> Self {
        Self {
            label: label.into(),
            request: request.into(),
            ..Self::default()
        }
    }

    pub fn detail(self, detail: impl Into<String>) -> Self {
        Self {
            detail: detail.into(),
            ..self
        }
    }

    /// It is listed only for one who searches, last, and with the reason.
    pub fn unavailable(self, reason: String) -> Self {
        Self {
            is_unavailable: true,
            ..self.detail(reason)
        }
    }

    pub fn keywords(self, keywords: &'static str) -> Self {
        Self { keywords, ..self }
    }

    pub fn preview(self, preview: Prose) -> Self {
        Self { preview, ..self }
    }

    pub fn on_rename(self, request: impl Into<Request>) -> Self {
        Self {
            on_rename: Some(request.into()),
            ..self
        }
    }

    pub fn on_delete(self, request: impl Into<Request>) -> Self {
        Self {
            on_delete: Some(request.into()),
            ..self
        }
    }
}

/// The items that match, each with its index.
pub fn matches(items: &[Item], query: &str, kind: AtomKind) -> Vec<(Rank, usize)> {
    let pattern = Pattern::new(query, CaseMatching::Ignore, Normalization::Smart, kind);
    let (mut matcher, mut buffer, lead) = (Matcher::default(), Vec::new(), query.to_lowercase());
    let mut is_in = |text: &str| {
        pattern
            .score(Utf32Str::new(text, &mut buffer), &mut matcher)
            .is_some()
    };

    let mut rank = |item: &Item| {
        if item.is_unavailable {
            let is_sought =
                !query.is_empty() && is_in(&format!("{} {}", item.label, item.keywords));
            return is_sought.then_some(Rank::Unavailable);
        }
        if !is_in(&item.label) {
            let everything = format!("{} {} {}", item.label, item.detail, item.keywords);
            return is_in(&everything).then_some(Rank::Elsewhere);
        }
        Some(match item.label.to_lowercase().find(&lead) {
            Some(0) => Rank::Leading,
            Some(_) if lead.contains(' ') => Rank::Phrase,
            _ => Rank::InLabel,
        })
    };
    items
        .iter()
        .enumerate()
        .filter_map(|(index, item)| Some((rank(item)?, index)))
        .collect()
}
