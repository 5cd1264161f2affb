//! Starting and ending practice, and fresh exercises.

use std::hash::{BuildHasher, RandomState};

use crate::engine::exercise::{Exercise, Kind};
use crate::store::practice::Practice;
use crate::store::session::Session;
use crate::tui::action::{Action, Scope};
use crate::tui::component::{Destination, FileRequest, Offer, Request};
use crate::tui::dialogs::{Item, Picker};
use crate::tui::live::Change;
use crate::tui::scene::Scene;
use crate::tui::view::{Choice, PaneId};
use crate::workbench::worksheet::Topic;
use crate::workbench::{Method, Side};

/// A seed that is drawn is short enough to be typed again.
const DRAWN_SEEDS: u64 = 100_000;

pub fn drawn_seed() -> u64 {
    RandomState::new().hash_one(()) % DRAWN_SEEDS
}

/// Where the student types.
fn pane_of(topic: Topic) -> PaneId {
    if matches!(topic, Topic::Rewrite(_)) {
        PaneId::Grammar
    } else {
        PaneId::Practice
    }
}

pub fn start(topic: Topic) -> Request {
    Request::from(Change::Practise(Some(topic))).then(Request::Focus(pane_of(topic)))
}

/// Hides the results, or shows those of the grammar that was practised on.
pub fn toggle(scene: &Scene) -> Request {
    if let Some(practice) = scene.practice() {
        let method = match practice.topic() {
            Topic::Items(method) | Topic::Actions(method) => Some(method.into()),
            Topic::Sets | Topic::Table | Topic::Moves => Some(Method::Ll1),
            Topic::Rewrite(_) => None,
        };
        let method = method
            .filter(|&it| it != scene.method())
            .map(|it| Change::Method(it).into());
        return Request::from(Change::Practise(None))
            .then(method.unwrap_or(Request::Nothing))
            .then(Change::Side(Side::Original))
            .then(Request::Focus(PaneId::Analysis));
    }
    let earlier = scene.session.practice.as_ref().map(Practice::topic);
    let stated = stated(scene).map(|it| Topic::of(it.0));
    start(
        earlier
            .or(stated)
            .or(scene.method().lr().map(Topic::Items))
            .unwrap_or_default(),
    )
}

/// Practice has actions of its own, and shuts out those that would give a result away.
pub fn obstacle(action: Action, scene: &Scene) -> Option<String> {
    let (scope, key) = (action.entry().scope, || scene.keys.name(Action::Practise));
    let Some(practice) = scene.practice() else {
        return (scope == Scope::Practice)
            .then(|| format!("That is for practice, which {} starts.", key()));
    };
    let is_of_results = PaneId::owning(scope).is_some_and(|it| !scene.panes().contains(&it));
    if is_of_results
        || scope == Scope::Searches
        || matches!(action, Action::Generate | Action::SwitchSide)
    {
        return Some(format!(
            "The results are hidden while you practise; {} ends that.",
            key()
        ));
    }
    let has_no_other = action == Action::Another && practice.topic().kind().is_none();
    has_no_other.then(|| {
        format!(
            "No exercises are made for this task; {} lists the kinds.",
            key()
        )
    })
}

/// The kind and the seed, if the grammar is an exercise.
fn stated(scene: &Scene) -> Option<(Kind, u64)> {
    let task = scene
        .session
        .practice
        .as_ref()
        .and_then(|it| it.task.as_ref());
    Exercise::stated_in(task.unwrap_or(&scene.session.grammar.text))
}

pub fn menu(scene: &Scene) -> Request {
    let mut items = Vec::new();
    if scene.practice().is_some() {
        items.push(
            Item::new("Stop, and show the results", Action::HideResults)
                .detail("your answers are kept"),
        );
    } else if scene.session.practice.is_some() || stated(scene).is_some() {
        items.push(Item::new("Go on with this exercise", Action::HideResults));
    }

    let on_this = |topic: Topic| Item::new(topic.title(), start(topic)).detail("on this grammar");
    let on_fresh = |title: String, kind: Kind, topic: Topic| {
        Item::new(
            title,
            Request::later(move |scene| fresh(kind, topic, drawn_seed(), scene)),
        )
        .detail("on a fresh exercise")
    };
    let original = scene
        .live
        .analysis(Side::Original)
        .filter(|_| !scene.live.reading.has_errors);
    let suits =
        |topic: &Topic| original.is_some_and(|it| *topic != Topic::Moves || it.is_predictive());

    let method = match scene.practice().map(Practice::topic) {
        Some(Topic::Items(method) | Topic::Actions(method)) => Some(method),
        _ => scene.method().lr(),
    };
    let bottom_up = method
        .into_iter()
        .flat_map(|it| [Topic::Items(it), Topic::Actions(it)]);
    items.extend(bottom_up.filter(suits).map(on_this));

    let (top_down, others) = Topic::all()
        .partition::<Vec<_>, _>(|it| matches!(it, Topic::Sets | Topic::Table | Topic::Moves));
    for topic in top_down {
        items.extend(suits(&topic).then(|| on_this(topic)));
        items.extend(
            topic
                .kind()
                .map(|kind| on_fresh(topic.title(), kind, topic)),
        );
    }
    let kinds = Kind::ALL
        .into_iter()
        .filter(|it| !matches!(it, Kind::Sets | Kind::Table));
    items.extend(kinds.map(|kind| {
        on_fresh(
            kind.title().to_owned() + kind.method().map_or("", |_| " items and table"),
            kind,
            Topic::of(kind),
        )
    }));
    if original.is_some() {
        let more = Picker::new(
            "Practise on this grammar",
            others.into_iter().map(on_this).collect(),
        );
        items
            .push(Item::new("Rewriting, LR items or an LR table…", more).detail("on this grammar"));
    }
    items.push(
        Item::new("A sheet of exercises with its key…", Action::ExportSheet).detail("to hand out"),
    );
    Picker::new("Practise", items)
        .introduced("The results are hidden, and you fill them in.")
        .into()
}

/// The next of the same kind.
pub fn another(scene: &Scene) -> Option<Request> {
    let topic = scene.practice()?.topic();
    let is_of_topic =
        |&(kind, _): &(Kind, u64)| Topic::of(kind) == topic || topic.kind() == Some(kind);
    Some(match (stated(scene), topic.kind()) {
        (Some((kind, seed)), _) if is_of_topic(&(kind, seed)) => {
            fresh(kind, topic, seed.wrapping_add(1), scene)
        }
        (_, kind) => fresh(kind?, topic, drawn_seed(), scene),
    })
}

/// Each exercise has a session of its own. One that was passed over untouched is not kept.
fn fresh(kind: Kind, topic: Topic, seed: u64, scene: &Scene) -> Request {
    let (now, earlier) = (scene.session.clone(), stated(scene));
    Request::work("Making an exercise", move |_| {
        let is_untouched = |(kind, seed)| {
            let made = session_of(kind, topic, seed);
            let has_answers = now
                .practice
                .as_ref()
                .is_none_or(|it| !it.answers.is_empty());
            let has_inputs = now.inputs.iter().any(|it| !it.text.is_empty());
            made.grammar == now.grammar && !has_answers && !has_inputs && now.file.is_none()
        };
        let session = Box::new(session_of(kind, topic, seed));
        FileRequest::Leave(Destination::Exercise {
            session,
            replaces: earlier.is_some_and(is_untouched),
        })
        .into()
    })
}

fn session_of(kind: Kind, topic: Topic, seed: u64) -> Session {
    let text = Exercise::new(kind, seed).text;
    let text = text.trim_end();
    let mut session = Session::new(&format!("{}-{seed}.bnf", kind.name()), text);
    session
        .practice
        .insert(Practice::default())
        .take_up(topic, text);
    session.view.focus = pane_of(topic).name().to_lowercase();
    // In a short pane the rules matter more than the comment above them.
    session.view.cursor = (text.lines().count() - 1, 0);
    session
}

pub fn offer(scene: &Scene) -> Option<Offer> {
    scene
        .practice()
        .and(Some(Offer::Action(Action::Another, "another one")))
}

pub fn menu_offer(scene: &Scene) -> Option<Offer> {
    scene
        .practice()
        .and(Some(Offer::Action(Action::Practise, "menu")))
}
