//! The frame round a pane, with its name, a summary and its tabs.

use ratatui::layout::Rect;

use crate::tui::canvas::{Canvas, Spans, Target, split_left, split_top, width_of};
use crate::tui::scene::Scene;
use crate::tui::theme::Role;
use crate::tui::view::{Choice, PaneId};

pub struct Frame {
    pub pane: PaneId,
    /// After the name.
    pub summary: Spans,
    pub footer: Spans,
}

impl Frame {
    pub fn plain(pane: PaneId) -> Self {
        Self {
            pane,
            summary: Vec::new(),
            footer: Vec::new(),
        }
    }

    /// Gives the room inside it.
    pub fn draw(self, canvas: &mut Canvas, area: Rect, scene: &Scene) -> Rect {
        // Two thick frames would run into each other.
        let is_active = scene.has_focus && !scene.is_under_dialog;
        let (name_role, role) = if is_active {
            (Role::Focus, Role::Focus)
        } else {
            (Role::Heading, Role::Border)
        };

        let name = canvas.span(name_role, format!(" {} ", self.pane.name()));
        canvas.frame(area, role, [vec![name], self.summary].concat(), self.footer)
    }

    /// For a pane of results, which go stale with the text.
    pub fn draw_with_tabs<T: Choice>(
        self,
        canvas: &mut Canvas,
        area: Rect,
        scene: &Scene,
        current: T,
    ) -> Rect {
        self.draw_with_some_tabs(canvas, area, scene, current, None)
    }

    /// The `unlisted` tab is named only while it is the current one.
    pub fn draw_with_some_tabs<T: Choice>(
        mut self,
        canvas: &mut Canvas,
        area: Rect,
        scene: &Scene,
        current: T,
        unlisted: Option<T>,
    ) -> Rect {
        if scene.live.is_stale() {
            self.summary
                .insert(0, canvas.span(Role::Warning, "(stale) "));
        }
        self.summary.push(canvas.span(Role::Border, "─ "));

        let used = self.pane.name().len() + 3 + width_of(&self.summary);
        let mut rest = split_left(split_top(area, 1).0, used).1;
        for (tab, label) in labels(current, unlisted, usize::from(rest.width).saturating_sub(1)) {
            let span = canvas.span(
                if tab == current {
                    Role::Heading
                } else {
                    Role::Dim
                },
                label,
            );
            let place;
            (place, rest) = split_left(rest, span.width());

            canvas.targets.push((place, Target::Tab(tab.index())));
            self.summary.push(span);
        }
        self.draw(canvas, area, scene)
    }
}

/// A pane's tab: the one that the user chose, or until then the one that suits the grammar.
#[derive(Default)]
pub struct TabChoice<T> {
    pub shown: T,
    is_chosen: bool,
}

impl<T: Choice + Default> TabChoice<T> {
    /// `stored` is what [`Self::stored`] gave.
    pub fn new(stored: &str) -> Self {
        let chosen = T::named(stored);
        Self {
            shown: chosen.unwrap_or_default(),
            is_chosen: chosen.is_some(),
        }
    }

    pub fn choose(&mut self, tab: T) {
        (self.shown, self.is_chosen) = (tab, true);
    }

    /// `tab` is for when the screen is in the user's own rules.
    pub fn suit(&mut self, tab: T, scene: &Scene) {
        if !self.is_chosen {
            self.shown = Some(tab)
                .filter(|_| scene.is_in_own_rules())
                .unwrap_or_default();
        }
    }

    pub fn stored(&self) -> String {
        let name = self.is_chosen.then(|| self.shown.name().to_lowercase());
        name.unwrap_or_default()
    }
}

/// Where the tabs do not all fit, those around the current one are named, and a sign leads to the next.
fn labels<T: Choice>(current: T, unlisted: Option<T>, room: usize) -> Vec<(T, String)> {
    const SIGNS: usize = 4;
    let label = |&(tab, name): &(T, &str)| {
        (
            tab,
            if tab == current {
                format!("[{name}] ")
            } else {
                format!("{name} ")
            },
        )
    };
    let listed = T::ALL
        .iter()
        .filter(|it| it.0 == current || Some(it.0) != unlisted);
    let all: Vec<_> = listed.map(label).collect();
    let width = |tabs: &[(T, String)]| tabs.iter().map(|it| it.1.len()).sum::<usize>();
    if width(&all) <= room {
        return all;
    }

    let place = all.iter().position(|it| it.0 == current).unwrap_or(0);
    let mut shown = place..place + 1;
    while shown.start > 0 && width(&all[shown.start - 1..shown.end]) + SIGNS <= room {
        shown.start -= 1;
    }
    while shown.end < all.len() && width(&all[shown.start..=shown.end]) + SIGNS <= room {
        shown.end += 1;
    }

    let before = shown
        .start
        .checked_sub(1)
        .map(|index| (all[index].0, "‹ ".into()));
    let after = all.get(shown.end).map(|it| (it.0, "› ".into()));
    before
        .into_iter()
        .chain(all[shown].iter().cloned())
        .chain(after)
        .collect()
}

/// What a pane says before any grammar has been read.
pub fn nothing_yet(canvas: &mut Canvas, area: Rect, scene: &Scene, purpose: &str) {
    if scene.live.document.is_none() && scene.live.reading.has_errors {
        canvas.message(
            area,
            format!("Once the Grammar pane holds a grammar, {purpose}."),
        );
    } else {
        canvas.message(area, "Working…");
    }
}
