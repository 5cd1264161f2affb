//! Moving through a parse, and picking at its conflicts.

use std::collections::BTreeMap;

use crate::engine::grammar::{Grammar, NontermId, ProdId};
use crate::engine::words::grouped;
use crate::tui::action::Action;
use crate::tui::component::{Request, Response};
use crate::tui::dialogs::{Item, Picker, Prompt};
use crate::tui::live::{Change, Run};
use crate::tui::scene::Scene;

pub fn act(action: Action, scene: &Scene) -> Response {
    let awaits_pick =
        || !scene.live.is_parsing() && scene.run().is_some_and(|run| run.awaits_pick(scene.step()));

    Some(match action {
        Action::Step if awaits_pick() => ask_for_pick(scene.run()?, scene.step())?,
        Action::Step => step_by(1, scene),
        Action::Back => step_by(-1, scene),
        Action::StepOver => step_over(scene)?,
        Action::StepOut => step_out(scene)?,
        Action::Continue => to_breakpoint(scene.run()?, scene),
        Action::Restart => Change::Step(0).into(),
        Action::RunToEnd => Change::Step(usize::MAX).into(),
        Action::GoToStep => Prompt::go_to("step", |step| Change::Step(step).into()).into(),
        Action::RunToRule => ask_for_rule(scene.run()?, scene.step()),
        Action::PickForMe => Request::from(Change::Step(scene.step()))
            .then(Change::PickByHand(false))
            .then(Change::Picks(Vec::new()))
            .then(Request::inform("At each conflict the parser looks ahead.")),
        Action::PickByHand => Request::from(Change::PickByHand(true))
            .then(Change::Picks(scene.run()?.picks_before(scene.step())))
            .then(Request::inform(
                "At each conflict the parser stops for your pick.",
            )),
        _ => return None,
    })
}

pub fn obstacle(action: Action, scene: &Scene) -> Option<String> {
    if action.needs_parse() && scene.run().is_none() && !scene.live.is_parsing() {
        return Some(format!(
            "There is no parse yet; {} types an input.",
            scene.keys.name(Action::EditInput)
        ));
    }
    let run = scene.run().filter(|_| !scene.live.is_parsing())?;
    match action {
        Action::NextProblem if scene.has_focus && run.parsed.is_accepted() => {
            Some("The input has no errors.".into())
        }
        Action::StepOver | Action::StepOut if run.written().is_none() => Some(format!(
            "That is for stepping through your own rules, which {} switches to.",
            scene.keys.name(Action::OwnRules)
        )),
        Action::Continue if scene.session.parser.breakpoints.is_empty() => Some(format!(
            "There is no breakpoint; {} sets one.",
            scene.keys.name(Action::Breakpoint)
        )),
        Action::NextTree if run.trees.len() < 2 => {
            Some("No other tree of this input was found.".into())
        }
        Action::PickForMe | Action::PickByHand
            if run.analysis.is_predictive() || run.written().is_some() =>
        {
            Some("This grammar leaves nothing to pick.".into())
        }
        Action::CompareRecovery if run.parsed.is_accepted() => Some(
            "This input has no error to recover from. Make a mistake in it, and ask again.".into(),
        ),
        _ => None,
    }
}

pub fn step_by(steps: isize, scene: &Scene) -> Request {
    let run = scene.live.run.as_ref().filter(|_| !scene.live.is_parsing());
    let clamp = |step| run.map_or(step, |run| run.clamp(step));
    Change::Step(clamp(
        clamp(scene.live.controls.step).saturating_add_signed(steps),
    ))
    .into()
}

pub fn step_over(scene: &Scene) -> Response {
    Some(Change::Step(scene.run()?.written()?.walk.over(scene.step())).into())
}

pub fn step_out(scene: &Scene) -> Response {
    Some(Change::Step(scene.run()?.written()?.walk.out(scene.step())).into())
}

/// A parse that has ended starts again.
fn to_breakpoint(run: &Run, scene: &Scene) -> Request {
    let first = Some(scene.step() + 1).filter(|&it| it <= run.last());
    match run.next_breakpoint(first.unwrap_or(0), &scene.session.parser.breakpoints) {
        Some(step) => Change::Step(step).into(),
        None => Request::from(Change::Step(run.last()))
            .then(Request::inform("No breakpoint was met before the end.")),
    }
}

/// Round the end if need be.
pub fn next_error(run: &Run, current: usize) -> Option<usize> {
    (0..=run.last())
        .filter(|&index| run.is_error(index))
        .min_by_key(|&index| (index <= current, index))
}

fn ask_for_rule(run: &Run, current: usize) -> Request {
    let mut next_uses = BTreeMap::new();
    for (step, (grammar, id)) in
        (current + 1..=run.last()).filter_map(|index| Some((index, run.applied(index)?)))
    {
        next_uses.entry(grammar[id].head).or_insert((step, grammar));
    }

    let item = |(id, (step, grammar)): (NontermId, (usize, &Grammar))| {
        Item::new(grammar.label(id), Change::Step(step))
            .detail(format!("step {}", grouped(step + 1)))
    };
    let items: Vec<_> = next_uses.into_iter().map(item).collect();
    if items.is_empty() {
        Request::inform("No rule is used after this step.")
    } else {
        Picker::new("Run to the next use of", items).into()
    }
}

pub fn ask_for_pick(run: &Run, step: usize) -> Response {
    let (grammar, (row, column)) = (&run.analysis.grammar, run.cell(step)?);
    let earlier = run.picks_before(step);

    let item = |id: ProdId| {
        let picks = Change::Picks([&earlier[..], &[id]].concat());
        Item::new(
            grammar.show_production(id),
            Request::from(Change::Step(step)).then(picks),
        )
    };
    let mut items: Vec<_> = run
        .analysis
        .predictor()
        .options(row, column)
        .map(item)
        .collect();
    items.push(Item::new(
        "Look ahead, here and at every other conflict",
        Action::PickForMe,
    ));
    items.push(Item::new(
        "Stop at every conflict for my pick",
        Action::PickByHand,
    ));

    let question = format!(
        "With {} on top and {} next, the table allows each of these.",
        grammar.label(row),
        grammar.mention(column)
    );
    Some(Picker::question("Pick a production", question, items).into())
}
