//! Removes nonterminals that derive no sentence, and those that the start symbol never leads to.

use super::{Done, Draft, Kind, RewriteError, Scope};
use crate::engine::analysis::useful;
use crate::engine::grammar::{NontermId, Rules};

pub fn require_sentence(draft: &Draft) -> Done {
    if useful::productive(draft).contains(draft.start) {
        Ok(())
    } else {
        Err(RewriteError::EmptyLanguage(draft.list(&[draft.start])))
    }
}

/// In this order, for removing the unproductive can leave more unreachable.
pub fn remove(draft: &mut Draft, scope: Scope) -> Done {
    // Useless rules lean on each other, so naming one of them removes them all.
    if let Some(id) = scope {
        let productive = useful::productive(draft);
        if useful::reachable(draft).contains(id)
            && draft
                .bodies(id)
                .all(|body| productive.has_all_nonterminals(body))
        {
            return Ok(());
        }
    }
    remove_unproductive(draft)?;
    let removed = drop_unreachable(draft)?;
    draft.commit(Kind::Useless, None, |draft| {
        format!(
            "No derivation from {} reaches {}.",
            draft.list(&[draft.start]),
            draft.list(&removed)
        )
    });
    Ok(())
}

pub fn remove_unproductive(draft: &mut Draft) -> Done {
    let productive = useful::productive(draft);
    let removed: Vec<_> = draft
        .live()
        .filter(|&id| !productive.contains(id))
        .collect();
    for id in draft.in_scope(None) {
        if !draft
            .bodies(id)
            .all(|body| productive.has_all_nonterminals(body))
        {
            let kept = draft
                .bodies(id)
                .filter(|body| productive.has_all_nonterminals(body));
            draft.set(id, kept.map(<[_]>::to_vec).collect())?;
        }
    }
    draft.commit(Kind::Useless, None, |draft| {
        format!(
            "No string of terminals derives from {}, so no sentence can use these alternatives.",
            draft.list(&removed)
        )
    });
    Ok(())
}

/// Leaves the change for the caller to commit.
pub fn drop_unreachable(draft: &mut Draft) -> Result<Vec<NontermId>, RewriteError> {
    let reachable = useful::reachable(draft);
    let removed: Vec<_> = draft.live().filter(|&id| !reachable.contains(id)).collect();
    removed
        .iter()
        .try_for_each(|&id| draft.set(id, Vec::new()))?;
    Ok(removed)
}
