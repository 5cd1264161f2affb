//! The Transformed pane of the bottom-up methods: the augmented grammar or the Chomsky form, a
//! numbered production a row; and the railroad diagrams.

use ratatui::layout::{Position, Rect};

use super::frame::{Frame, TabChoice, nothing_yet};
use super::railroad::{self, RailroadTab};
use crate::engine::grammar::{Grammar, ProdId};
use crate::engine::words::count;
use crate::report::explain;
use crate::report::grid::pad;
use crate::report::lr::states;
use crate::store::session::Session;
use crate::tui::action::Action;
use crate::tui::canvas::{Canvas, Spans, Target, row, split_left, width_of};
use crate::tui::component::{Component, Offer, Pane, Request, Response, Room};
use crate::tui::cursor::{Cursor, Motion};
use crate::tui::dialogs::Reader;
use crate::tui::message::Message;
use crate::tui::scene::Scene;
use crate::tui::theme::Role;
use crate::tui::view::{Choice, PaneId};
use crate::workbench::Method;

const WIDEST_HEAD: usize = 18;
/// So many productions are measured for the room that the pane wants.
const MEASURED: usize = 60;

/// What the pane's name and its tabs take of the title.
const TITLE_WIDTH: usize = 36;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Tab {
    #[default]
    Rules,
    Railroad,
}

impl Choice for Tab {
    const ALL: &'static [(Self, &'static str)] =
        &[(Self::Rules, "Rules"), (Self::Railroad, "Railroad")];
}

#[derive(Default)]
pub struct NumberedPane {
    tab: TabChoice<Tab>,
    productions: ProductionsTab,
    railroad: RailroadTab,
}

#[derive(Default)]
struct ProductionsTab {
    cursor: Cursor,
}

fn grammar<'a>(scene: &Scene<'a>) -> Option<&'a Grammar> {
    let rewriting = scene.live.rewriting.as_ref()?;
    let rewritten =
        (rewriting.method == Method::Cyk).then_some(&rewriting.transformed.analysis.grammar);
    scene.bottom_up().map(|lr| lr.grammar()).or(rewritten)
}

/// The production that the parser's step uses.
fn lit(scene: &Scene) -> Option<ProdId> {
    let (used, production) = scene.run()?.rule(scene.step())?;
    std::ptr::eq(used, grammar(scene)?).then_some(production)
}

fn summary(scene: &Scene) -> String {
    match &scene.live.rewriting {
        Some(it) if it.method != Method::Cyk => "augmented ".into(),
        Some(it) if it.transformed.failure.is_none() => format!(
            "Chomsky form in {} ",
            count(it.transformed.steps.len(), "step")
        ),
        _ => "Chomsky form ".into(),
    }
}

fn spans(
    canvas: &Canvas,
    grammar: &Grammar,
    id: ProdId,
    head_width: usize,
    scene: &Scene,
) -> Spans {
    let digits = (grammar.productions().len() - 1).to_string().len();
    let mut spans = vec![
        canvas.span(Role::Dim, format!(" {:>digits$}  ", id.index())),
        canvas.span(
            Role::Nonterminal,
            pad(&grammar.label(grammar[id].head), head_width),
        ),
        canvas.span(Role::Text, " → "),
    ];
    spans.extend(canvas.body(grammar, &grammar[id].body));

    let remark = scene
        .bottom_up()
        .map(|lr| states::remark(lr.rules(), id))
        .filter(|it| !it.is_empty());
    spans.extend(remark.map(|it| canvas.span(Role::Dim, format!("   {it}"))));
    spans
}

impl Component for ProductionsTab {
    fn draw(&mut self, canvas: &mut Canvas, inner: Rect, scene: &Scene) {
        let Some(rewriting) = &scene.live.rewriting else {
            return nothing_yet(
                canvas,
                inner,
                scene,
                "it is shown here with its productions numbered",
            );
        };
        let failure = rewriting
            .transformed
            .failure
            .as_ref()
            .map(|it| it.1.to_string());
        let Some(grammar) = grammar(scene).filter(|_| failure.is_none()) else {
            let reason = failure.map_or(
                "There is no table to number the productions for.".into(),
                |it| format!("There is no Chomsky form: {it}."),
            );
            return canvas.message(inner, reason);
        };

        let window = self
            .cursor
            .window(grammar.productions().len(), inner.height);
        canvas.scroll_marks(inner, window.clone(), grammar.productions().len());
        let heads = window.clone().map(|it| {
            scene
                .theme
                .width(&grammar.label(grammar[ProdId::new(it)].head))
        });
        let (head_width, lit) = (
            heads.filter(|&it| it <= WIDEST_HEAD).max().unwrap_or(0),
            lit(scene),
        );

        for (line, index) in window.enumerate() {
            let (place, id, is_selected) = (
                row(inner, line),
                ProdId::new(index),
                index == self.cursor.selected,
            );
            let spans = spans(canvas, grammar, id, head_width, scene);
            let width = 1 + width_of(&spans);
            canvas.item(place, index, scene.selection(is_selected), spans);
            if lit == Some(id) {
                canvas.text(place, Role::Mark, "▶");
                canvas.highlight(split_left(split_left(place, width).0, 2).1, Role::Lit);
            }
        }
    }

    fn offers(&self, scene: &Scene) -> Vec<Offer> {
        let enter = if scene.method() == Method::Cyk {
            "the steps"
        } else {
            "go to the rule"
        };
        Offer::all(&[
            (Action::Activate, enter),
            (Action::Method, "method"),
            (Action::NextPane, "next pane"),
        ])
    }

    fn act(&mut self, action: Action, scene: &Scene) -> Response {
        let rewriting = scene
            .live
            .rewriting
            .as_ref()
            .filter(|_| action == Action::Activate)?;
        if rewriting.method == Method::Cyk {
            return Some(
                Reader::new(
                    "To Chomsky normal form",
                    explain::steps(&rewriting.transformed.steps),
                )
                .into(),
            );
        }

        let production = grammar(scene)?.productions().get(self.cursor.selected)?;
        let Some(span) = production
            .span
            .filter(|_| scene.live.matches_text() && !scene.live.is_catching_up())
        else {
            return Some(Request::inform(
                "This production was added, so that the parser knows when to accept.",
            ));
        };
        let place = scene.stretch(span).0;
        Some(Request::Focus(PaneId::Grammar).then(Message::GoTo(place)))
    }

    fn go(&mut self, motion: Motion, _: &Scene) -> Response {
        self.cursor.go(motion);
        None
    }

    fn click(&mut self, target: Target, _: Position, _: &Scene) -> Response {
        target.select_in(&mut self.cursor);
        None
    }

    fn hear(&mut self, message: &Message, scene: &Scene) -> Response {
        match message {
            Message::Stepped => self.cursor.selected = lit(scene)?.index(),
            Message::ShowProduction(id) => self.cursor.selected = id.index(),
            _ => {}
        }
        None
    }
}

impl NumberedPane {
    pub fn new(session: &Session) -> Self {
        Self {
            tab: TabChoice::new(&session.view.transformed_tab),
            ..Self::default()
        }
    }

    fn current(&mut self) -> &mut dyn Component {
        match self.tab.shown {
            Tab::Rules => &mut self.productions,
            Tab::Railroad => &mut self.railroad,
        }
    }
}

impl Component for NumberedPane {
    fn draw(&mut self, canvas: &mut Canvas, area: Rect, scene: &Scene) {
        let (mut frame, summary) = (Frame::plain(PaneId::Transformed), summary(scene));
        if self.tab.shown == Tab::Rules && summary.len() + TITLE_WIDTH <= area.width.into() {
            frame.summary = vec![
                canvas.span(Role::Border, "─ "),
                canvas.span(Role::Text, summary),
            ];
        }
        let inner = frame.draw_with_tabs(canvas, area, scene, self.tab.shown);
        self.current().draw(canvas, inner, scene);
    }

    fn offers(&self, scene: &Scene) -> Vec<Offer> {
        match self.tab.shown {
            Tab::Rules => self.productions.offers(scene),
            Tab::Railroad => self.railroad.offers(scene),
        }
    }

    fn act(&mut self, action: Action, scene: &Scene) -> Response {
        if action == Action::RailroadBack {
            self.tab.choose(Tab::Railroad);
        }
        self.current().act(action, scene)
    }

    fn obstacle(&self, action: Action, scene: &Scene) -> Option<String> {
        self.railroad.obstacle(action, scene)
    }

    fn go(&mut self, motion: Motion, scene: &Scene) -> Response {
        self.current().go(motion, scene)
    }

    fn click(&mut self, target: Target, position: Position, scene: &Scene) -> Response {
        self.current().click(target, position, scene)
    }

    fn hear(&mut self, message: &Message, scene: &Scene) -> Response {
        self.railroad.hear(message, scene);
        self.productions.hear(message, scene)
    }

    fn keep_up(&mut self, scene: &Scene) {
        self.tab.suit(Tab::Railroad, scene);
        self.current().keep_up(scene);
    }
}

impl Pane for NumberedPane {
    fn store(&mut self, session: &mut Session) {
        session.view.transformed_tab = self.tab.stored();
    }

    fn views(&self) -> &'static [&'static str] {
        &["Show the numbered productions", railroad::VIEW]
    }

    fn change_tab(&mut self, to: &dyn Fn(isize) -> isize) {
        self.tab.choose(self.tab.shown.changed(to));
    }

    fn wants(&mut self, scene: &Scene) -> Room {
        if self.tab.shown == Tab::Railroad {
            return railroad::ROOM;
        }
        let Some(grammar) = grammar(scene) else {
            return Room::default();
        };
        let widths = grammar
            .production_ids()
            .take(MEASURED)
            .map(|id| scene.theme.width(&grammar.show_production(id)));
        Room {
            columns: (widths.max().unwrap_or(0) + WIDEST_HEAD)
                .max(summary(scene).len() + TITLE_WIDTH),
            rows: grammar.productions().len(),
        }
    }
}
