//! `%soft NAME 'match'`: a word that is a keyword only where the grammar can use it.
//!
//! The scanner always gives the keyword. Each NAME in the rules becomes the group `( NAME | 'match' )`,
//! so that the parser decides, as it decides any other choice.

use indexmap::IndexSet;

use super::draft::{Draft, Helper, Item, Production, Shape, SoftKeywords};
use super::report::{Report, shown};
use super::token::{Kind, Token};
use crate::engine::grammar::Test;

pub fn apply(draft: &mut Draft, report: &mut Report) {
    for SoftKeywords { name, words } in std::mem::take(&mut draft.soft_keywords) {
        let is_name = |it: &Token| it.is_name() && it.text == name.text;
        let mut heads = draft.productions.iter().filter_map(|it| it.head.token());
        if heads.any(is_name) || !draft.symbols().any(is_name) {
            let message = format!("{} is no token that the rules use", shown(&name.text));
            let hint = "name the token for identifiers first, as in %soft NAME 'match'";
            report.error("bad-directive", name.span, message, hint);
            continue;
        }
        let is_used = |word: &&Token| draft.symbols().any(|it| it.text == word.text);
        if let Some(word) = words
            .iter()
            .find(|it| !is_used(it) && it.kind == Kind::Quoted)
        {
            let message = format!("no rule has the keyword {}", shown(&word.text));
            report.warn("bad-directive", word.span, message, "check its spelling");
        }

        // The label of a part lies on its tokens, so each label needs a group of its own.
        let (first, mut labels) = (draft.helpers.len(), IndexSet::new());
        for item in draft.productions.iter_mut().flat_map(|it| &mut it.body) {
            if let Some(token) = item.token().filter(|it| is_name(it)) {
                *item = Item::Helper(first + labels.insert_full(token.label.clone()).0);
            }
        }
        for label in labels {
            let group = Item::Helper(draft.helpers.len());
            draft.helpers.push(Helper {
                owner: name.text.to_string(),
                shape: Shape::SoftName,
                span: name.span,
            });
            for token in [&name].into_iter().chain(&words) {
                let body = vec![Item::Symbol(Token {
                    label: label.clone(),
                    ..token.clone()
                })];
                draft
                    .productions
                    .push(Production::new(group.clone(), body, token.span, None));
            }
        }

        for condition in draft
            .scanning
            .rules
            .iter_mut()
            .flat_map(|it| &mut it.conditions)
        {
            if let Test::After(tokens) = &mut condition.test
                && tokens.iter().flatten().any(is_name)
            {
                tokens.extend(words.iter().cloned().map(Some));
            }
        }
    }
}
