//! Gives a nonterminal another name.

use super::{Done, Draft, Kind, RewriteError, Scope};
use crate::engine::grammar::{Origin, Rules, printable};
use crate::engine::notation::{self, ReadOptions};

pub fn apply(draft: &mut Draft, scope: Scope, arguments: &[String]) -> Done {
    let (Some(old), [name]) = (scope, arguments) else {
        return Err(RewriteError::Unsuitable(
            "rename needs a rule and a new name, as in rename@E'=Rest".into(),
        ));
    };
    let probe = notation::read(
        &format!("%notation bnf\n{name} -> '.'"),
        &ReadOptions::default(),
    )
    .grammar;
    if probe.is_none_or(|probe| probe.name(probe.start()) != name) {
        return Err(RewriteError::Unsuitable(format!(
            "\"{}\" is not a name: use letters, digits, _ and inner -",
            printable(name)
        )));
    }
    if draft.find(name).is_ok() || draft.lexicon.find(name).is_some() {
        return Err(RewriteError::Unsuitable(format!(
            "the name {name} is taken"
        )));
    }
    let new = draft.add_named(old, name.clone());
    draft.set_origin(new, Origin::Written);
    draft.set(new, draft.rule(old).to_vec())?;
    draft.set(old, Vec::new())?;
    draft.replace_uses(&|id| if id == old { new } else { id })?;
    draft.commit(Kind::Rename, Some(old), |draft| {
        format!("{} is now called {name}.", draft.list(&[old]))
    });
    Ok(())
}
