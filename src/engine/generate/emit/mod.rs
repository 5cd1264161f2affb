//! Spells a model's tables and functions, and sets them into a language's templates.

mod c;
mod emitter;
mod functions;
mod python;
mod repair;
mod rust;
mod syntax;
mod tables;
mod views;

use emitter::Emitter;
use itertools::Itertools;
use syntax::Syntax;

use super::code::{Code, fill};
use super::model::{AFTER_START, Call, Model};
use super::too_large::TooLarge;
use super::{Language, MAX_DEPTH, MAX_ERRORS, scanner};
use crate::engine::analysis::phrases::LISTED;
use crate::engine::grammar::printable;
use crate::engine::limits;
use crate::engine::parse::scanner::automaton::Automaton;
use crate::engine::words::{count, listed};

/// How many of the rules that look further the head of the file names.
const NAMED_RULES: usize = 5;

pub fn source(
    model: &Model,
    automaton: &Automaton,
    language: Language,
) -> Result<String, TooLarge> {
    let syntax: &dyn Syntax = match language {
        Language::Rust => &rust::Rust,
        Language::C => &c::C,
        Language::Python => &python::Python,
    };
    let emitter = Emitter {
        model,
        syntax,
        looks_further: model.lookahead_rules().next().is_some(),
    };
    let functions = Code::block(usize::from(language != Language::C), |code| {
        for function in &model.functions {
            emitter.write_function(code, function);
        }
    });
    let mut prototypes = model.functions.iter().map(|it| emitter.signature(it) + ";");
    let slot_argument = |text: &str| {
        if emitter.looks_further {
            format!(", {text}")
        } else {
            String::new()
        }
    };

    let mut parts = emitter.tables();
    parts.extend(emitter.view_parts(language));
    parts.extend([
        ("version", env!("CARGO_PKG_VERSION").to_owned()),
        ("about", syntax.comment(&about(model))),
        ("max_depth", MAX_DEPTH.to_string()),
        ("steps_per_token", limits::STEPS_PER_TOKEN.to_string()),
        ("max_errors", MAX_ERRORS.to_string()),
        ("listed", LISTED.to_string()),
        ("most_listed", (LISTED + 1).to_string()),
        (
            "unlisted",
            if model.repair.is_some() {
                "more"
            } else {
                "others"
            }
            .into(),
        ),
        ("token_count", model.tokens.len().to_string()),
        ("rule_count", model.rules.len().to_string()),
        ("inline", rust::inline_attribute(model).into()),
        ("start", emitter.function(0)),
        ("start_place", slot_argument(&AFTER_START.to_string())),
        ("last_place", slot_argument("LAST")),
        ("place_type", slot_argument(syntax.slot_type())),
        (
            "scanner",
            scanner::source(automaton, language, &|id| emitter.token(id))?,
        ),
        ("prototypes", prototypes.join("\n")),
        ("functions", functions),
    ]);

    let templates = syntax.templates();
    let include = |whole: String, (name, text)| whole.replace(&format!("@include {name}\n"), text);
    let template = templates
        .sections
        .into_iter()
        .fold(templates.parser.to_owned(), include);
    Ok(fill(&template, &parts, |feature| needs(&emitter, feature)))
}

fn about(model: &Model) -> String {
    let mut about = format!("Grammar: {}", model.title);
    for warning in &model.warnings {
        about += &format!("\nWarning: {}.", printable(warning));
    }
    let looking = model
        .lookahead_rules()
        .map(|it| it.written_label.clone())
        .unique()
        .collect_vec();
    if !looking.is_empty() {
        about += &format!(
            "\nOne token does not always settle the choice in {}, whose functions are marked \"Looks further\":\n{}.",
            count(looking.len(), "rule"),
            listed(looking.into_iter(), NAMED_RULES, "and"),
        );
    }
    about
}

fn needs(emitter: &Emitter, feature: &str) -> Option<bool> {
    let model = emitter.model;
    Some(match feature {
        "looks" => emitter.looks_further,
        "ranks" => model.ranks_exactly,
        "table" => model.lr.is_some(),
        "soft_names" => model.lr.as_ref().is_some_and(|it| it.has_soft_names()),
        "marks" => model.tree_actions.is_some(),
        "threads" => model.has_threads(),
        "phrase" => model.repair.is_some(),
        "brackets" => model
            .repair
            .as_ref()
            .is_some_and(|it| it.header_ends.is_some()),
        "markers" => !model.error_productions.is_empty(),
        "views" => model.views.is_some(),
        "labels" => model.views.as_ref().is_some_and(|it| !it.labels.is_empty()),
        "lexemes" => model.views.is_some() || model.repair.is_some(),
        "small_offsets" => model.has_threads() || model.tree_actions.is_some(),
        "mistakes" => model.repair.is_none() && !model.error_productions.is_empty(),
        "absences" => model.functions.iter().any(|it| model.can_be_absent(it)),
        "links" => model.has_call(|call| matches!(call, Call::ParseTail { .. })),
        "take" => {
            model.lr.is_some()
                || model.has_call(|call| matches!(call, Call::Take(_) | Call::Expect { .. }))
        }
        "expect" => model.has_call(|call| matches!(call, Call::Expect { .. })),
        "endings" => model.has_call(|call| matches!(call, Call::MakeNodeOnLeaving(_))),
        "operators" => model.has_call(|call| matches!(call, Call::BindOperator(_))),
        _ => return None,
    })
}
