//! The last touch to an answer: names with no gaps in their numbers and primes, and a rule that
//! only comes after one symbol is called so, as `Stmt_after_name`.

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::engine::grammar::{NontermId, Origin, Rules, Symbol};
use crate::engine::sort::{StableSort, StableSorted};
use crate::engine::transform::{Done, Draft, Kind};
use crate::engine::words::listed;

pub const MOST_PRIMES: usize = 2;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Wording {
    /// Only primes and numbers.
    Textbook,
    Descriptive,
}

struct Namer<'d> {
    draft: &'d Draft,
    taken: FxHashSet<String>,
    chosen: FxHashMap<NontermId, String>,
}

/// Only the rules from number `first_own` on are the solver's to rename.
pub fn settle(draft: &mut Draft, first_own: usize, wording: Wording) -> Done {
    let (added, kept): (Vec<_>, Vec<_>) = draft.live().partition(|&id| id.index() >= first_own);
    let terminals = draft.lexicon.terminals.iter().map(|it| it.name.clone());
    let mut namer = Namer {
        draft,
        taken: terminals
            .chain(kept.iter().map(|&id| draft.name(id).to_owned()))
            .collect(),
        chosen: FxHashMap::default(),
    };
    if wording == Wording::Descriptive {
        namer.describe(&added);
    }
    namer.count(&added);

    let renamed = namer
        .chosen
        .into_iter()
        .filter(|(id, name)| draft.name(*id) != name);
    let renamed = renamed.stable_sorted();
    let mut successors = draft.nonterminal_ids().collect_vec();
    for (old, name) in &renamed {
        let new = draft.add_named(*old, name.clone());
        draft.set(new, draft.rule(*old).to_vec())?;
        draft.set(*old, Vec::new())?;
        successors[old.index()] = new;
    }
    draft.replace_uses(&|id| successors.get(id.index()).copied().unwrap_or(id))?;
    draft.commit(Kind::Rename, None, |draft| {
        const SHOWN: usize = 8;
        let pairs = renamed
            .iter()
            .map(|(old, name)| format!("{} becomes {name}", draft.list(&[*old])));
        let pairs = listed(pairs, SHOWN, "and");
        format!("The new rules get plainer names: {pairs}.")
    });
    Ok(())
}

impl Namer<'_> {
    fn choose(&mut self, id: NontermId, name: String) -> bool {
        let is_free = self.taken.insert(name.clone());
        if is_free {
            self.chosen.insert(id, name);
        }
        is_free
    }

    /// One prime is plain enough, if the rule has no other primed helper.
    fn describe(&mut self, added: &[NontermId]) {
        let draft = self.draft;
        let mut places: FxHashMap<NontermId, Vec<_>> = FxHashMap::default();
        for (head, body) in draft.all_bodies() {
            for (at, symbol) in body.iter().enumerate() {
                if let Some(id) = symbol.nonterminal() {
                    places
                        .entry(id)
                        .or_default()
                        .push((head, body[..at].last().copied()));
                }
            }
        }
        let helpers = added.iter().counts_by(|&id| stem(draft.name(id)));

        for &id in added {
            let (name, places) = (draft.name(id), places.remove(&id).unwrap_or_default());
            let is_plain = helpers[stem(name)] == 1
                && name.ends_with('\'')
                && draft.name(draft.family(id)) == stem(name)
                && places.iter().any(|it| it.0 == draft.family(id));
            let is_loop = places.iter().any(|it| it.0 == id);
            let has_family = draft.is_live(draft.family(id));
            let before = places
                .iter()
                .map(|it| it.1)
                .all_equal_value()
                .ok()
                .flatten();
            let (Some(word), false) = (
                before.and_then(|it| self.word(it)),
                is_loop || is_plain && has_family,
            ) else {
                continue;
            };
            let users = places.iter().map(|it| draft.family(it.0)).all_equal_value();
            let owner = draft.name(users.unwrap_or(draft.family(id)));
            if owner != word {
                self.choose(id, format!("{}_after_{word}", stem(owner)));
            }
        }
    }

    /// The symbol as part of a name, if it is the user's and can be one.
    fn word(&self, symbol: Symbol) -> Option<String> {
        #[rustfmt::skip]
        const MARKS: [(&str, &str); 12] = [
            (",", "comma"), (".", "dot"), (";", "semicolon"), (":", "colon"), ("=", "equals"), (":=", "assign"),
            ("(", "open"), (")", "close"), ("[", "bracket"), ("{", "brace"), ("-", "minus"), ("*", "star"),
        ];
        let name = match symbol {
            Symbol::Term(id) => self.draft.lexicon[id].text(),
            Symbol::Nonterm(id) if self.draft.origin(id) == Origin::Written => self.draft.name(id),
            Symbol::Nonterm(_) => return None,
        };
        let is_word = name.starts_with(char::is_alphabetic)
            && name
                .chars()
                .all(|c| c.is_alphanumeric() || c == '_' || c == '-');
        let mark = MARKS.iter().find(|it| it.0 == name).map(|it| it.1);
        mark.or(is_word.then_some(name))
            .filter(|it| it.ends_with(char::is_alphabetic))
            .map(str::to_owned)
    }

    /// The others keep their order. `E3'` stays with `E3`, whatever number that gets.
    fn count(&mut self, added: &[NontermId]) {
        let draft = self.draft;
        let rest = added
            .iter()
            .copied()
            .filter(|id| !self.chosen.contains_key(id));
        let mut rest = rest.collect_vec();
        rest.stable_sort_by_cached_key(|&id| draft.print_order(id));
        let written: FxHashSet<String> = self.taken.iter().map(|it| stem(it).to_owned()).collect();
        let mut numbers: FxHashMap<NontermId, usize> = FxHashMap::default();

        for alike in rest.chunk_by(|&a, &b| stem(draft.name(a)) == stem(draft.name(b))) {
            let (family, own) = (draft.family(alike[0]), stem(draft.name(alike[0])));
            let is_numbered = own != stem(draft.name(family)) && !written.contains(own);
            let mut current = (!is_numbered).then(|| own.to_owned());
            for &id in alike {
                let primed = |count| Some(format!("{}{}", current.as_ref()?, "'".repeat(count)));
                if (1..=MOST_PRIMES)
                    .filter_map(primed)
                    .any(|name| self.choose(id, name))
                {
                    continue;
                }

                let number = numbers.entry(family).or_default();
                loop {
                    *number += 1;
                    if self.choose(id, draft.numbered(family, *number)) {
                        break;
                    }
                }
                if is_numbered && current.is_none() {
                    current = Some(self.chosen[&id].clone());
                }
            }
        }
    }
}

fn stem(name: &str) -> &str {
    name.trim_end_matches('\'')
}
