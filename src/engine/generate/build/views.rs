//! The parts of each rule and labelled alternative, and whether each is one, optional or many.

use indexmap::{IndexMap, IndexSet};
use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::actions::ActionBuilder;
use super::positions::{self, Leaf};
use super::quotes::Quoter;
use super::texts;
use crate::engine::analysis::graph::Graph;
use crate::engine::generate::model::{BodySymbol, Occurrence, Part, PartKey, View, Views};
use crate::engine::generate::names::Namer;
use crate::engine::generate::too_large::TooLarge;
use crate::engine::grammar::{Grammar, NontermId, ProdId, Rules, Symbol};
use crate::engine::sort::StableSorted;

/// The keywords of Rust and Python, and what a node offers in either. A part so named gets an underscore.
const RESERVED: &str = "abstract alternative ancestors and as assert async await become box break \
    case cast children class clone const continue crate def del deref descendants do dyn elif else \
    end end_position enum except extern false final finally fn for from gen global if impl import in \
    input is is_missing kind lambda leading leading_span let lines loop macro mark match mod move mut \
    nonlocal not or override parent pass position priv pub raise ref return rule source span start \
    static struct super symbol text tokens trailing trailing_span trait true try type typeof unsafe \
    unsized use virtual where while with yield adopt";

type Occurrences = IndexMap<PartKey, Occurrence>;

struct PartFinder<'a> {
    grammar: &'a Grammar,
    actions: &'a ActionBuilder<'a>,
    node_rules: FxHashMap<NontermId, usize>,
    labels: IndexSet<&'a str>,
    /// For each group, option and loop, whose children are those of the rule that it stands in.
    inline: FxHashMap<NontermId, Occurrences>,
}

pub fn of(grammar: &Grammar, actions: &ActionBuilder, quoter: &Quoter) -> Result<Views, TooLarge> {
    let finder = PartFinder::new(grammar, actions);
    let (tokens, mut label_namer) = (texts::tokens(grammar), Namer::default());
    label_namer.name("none");
    let key_words = |key: PartKey| match key {
        PartKey::Label(label) => finder.labels[label].to_owned(),
        PartKey::Symbol(BodySymbol::Rule(rule)) => {
            grammar.name(actions.node_rules[rule]).to_owned()
        }
        PartKey::Symbol(BodySymbol::Token(id)) => {
            format!("{} token", tokens[id.index()].name.snake())
        }
    };

    let mut view_namer = Namer::default();
    let rule_names = actions
        .node_rules
        .iter()
        .map(|&it| view_namer.name(grammar.name(it)))
        .collect_vec();
    let (mut views, mut labelled_views) = (Vec::new(), Vec::new());
    let mut starts = vec![Vec::new(); actions.alternatives.len()];
    for ((rule, &head), name) in actions.node_rules.iter().enumerate().zip(rule_names) {
        let (mut unlabelled, mut labelled) = (Vec::new(), IndexMap::<_, Vec<_>>::new());
        for (id, number) in actions
            .useful(grammar, head)
            .filter_map(|it| Some((it, actions.alternative_of(it)?)))
        {
            starts[number].push(id);
            match &actions.alternatives[number].label {
                Some(label) => labelled.entry((number, label)).or_default().push(id),
                None => unlabelled.push(id),
            }
        }

        // Labels are named first, so that none has to take a number.
        let (all, mut part_namer) = (
            finder.among(actions.useful(grammar, head)),
            Namer::default(),
        );
        let keys = all
            .keys()
            .stable_sorted_by_key(|it| !matches!(it, PartKey::Label(_)))
            .into_iter();
        let names: FxHashMap<_, _> = keys
            .map(|&it| (it, part_namer.name(&key_words(it)).snake()))
            .collect();
        let part = |(&key, &occurrence): (&PartKey, &Occurrence)| {
            let is_reserved = RESERVED.split(' ').any(|it| it == names[&key]);
            Part {
                name: names[&key].clone() + if is_reserved { "_" } else { "" },
                key,
                occurrence,
            }
        };

        // The rule's view is of any alternative, but it leaves to the labelled ones what only they have.
        let own = finder.among(unlabelled.into_iter());
        views.push(View {
            name,
            rule,
            alternative: None,
            comment: quoter.rule(head, actions.useful(grammar, head)),
            parts: all
                .iter()
                .filter(|it| own.contains_key(it.0))
                .map(part)
                .collect(),
        });
        labelled_views.extend(labelled.into_iter().map(|((number, label), ids)| View {
            name: view_namer.name_or(label, &format!("{} {label}", grammar.name(head))),
            rule,
            alternative: Some(number),
            comment: quoter.rule(head, ids.iter().copied()),
            parts: finder.among(ids.into_iter()).iter().map(part).collect(),
        }));
    }
    views.append(&mut labelled_views);

    let is_label = |key: &PartKey| matches!(key, PartKey::Label(_));
    for ids in &mut starts {
        if !finder.among(ids.iter().copied()).keys().any(is_label) {
            ids.clear();
        }
    }
    Ok(Views {
        views,
        labels: finder
            .labels
            .iter()
            .map(|it| label_namer.name(it))
            .collect(),
        positions: positions::automaton(grammar, actions, &starts, |id, at| finder.leaf(id, at))?,
    })
}

impl<'a> PartFinder<'a> {
    fn new(grammar: &'a Grammar, actions: &'a ActionBuilder<'a>) -> Self {
        let useful = || {
            grammar
                .nonterminal_ids()
                .flat_map(|it| actions.useful(grammar, it))
        };
        let labels = useful().flat_map(|id| {
            (0..grammar[id].body.len()).filter_map(move |at| grammar.part_label(id, at))
        });
        let mut finder = Self {
            grammar,
            actions,
            node_rules: actions.node_rules.iter().copied().zip(0..).collect(),
            labels: labels.collect(),
            inline: FxHashMap::default(),
        };

        let is_inline = |id: &NontermId| !finder.node_rules.contains_key(id);
        let uses = useful()
            .filter(|&id| is_inline(&grammar[id].head))
            .flat_map(|id| {
                let used = grammar[id].body.iter().filter_map(|it| it.nonterminal());
                used.filter(is_inline).map(move |it| (grammar[id].head, it))
            });
        let uses = Graph::new(grammar.nonterminal_count(), uses.collect());
        for members in uses.components().iter() {
            if finder.node_rules.contains_key(&members[0]) {
                continue;
            }
            let mut found = finder.among(
                members
                    .iter()
                    .flat_map(|&it| finder.actions.useful(grammar, it)),
            );
            if members.len() > 1 || uses.of(members[0]).contains(&members[0]) {
                for occurrence in found.values_mut() {
                    (occurrence.is_required, occurrence.can_repeat) = (false, true);
                }
            }
            finder
                .inline
                .extend(members.iter().map(|&it| (it, found.clone())));
        }
        finder
    }

    /// `None` for a group, an option or a loop.
    fn leaf(&self, id: ProdId, at: usize) -> Option<Leaf> {
        let symbol = match self.grammar[id].body[at] {
            Symbol::Term(token) => BodySymbol::Token(
                self.grammar[self.grammar[id].head]
                    .soft_name
                    .unwrap_or(token),
            ),
            Symbol::Nonterm(id) => BodySymbol::Rule(*self.node_rules.get(&id)?),
        };
        let label = self.grammar.part_label(id, at);
        Some((symbol, label.and_then(|it| self.labels.get_index_of(it))))
    }

    fn within(&self, id: ProdId) -> Occurrences {
        let mut found = Occurrences::new();
        let mut append = |key: PartKey, later: Occurrence| {
            let both = found.get(&key).map_or(later, |&it| Occurrence {
                is_required: it.is_required || later.is_required,
                can_repeat: true,
                ..either(it, later)
            });
            found.insert(key, both);
        };
        for (at, &written) in self.grammar[id].body.iter().enumerate() {
            if written
                .terminal()
                .is_some_and(|it| self.grammar[it].mistake().is_some())
            {
                continue;
            }
            if let Some((symbol, label)) = self.leaf(id, at) {
                let once = Occurrence {
                    is_required: true,
                    can_repeat: false,
                    symbol,
                    has_other_symbols: false,
                };
                for key in label
                    .map(PartKey::Label)
                    .into_iter()
                    .chain([PartKey::Symbol(symbol)])
                {
                    append(key, once);
                }
            } else if let Some(inner) = written.nonterminal().and_then(|it| self.inline.get(&it)) {
                inner.iter().for_each(|(&key, &it)| append(key, it));
            }
        }
        found
    }

    fn among(&self, alternatives: impl Iterator<Item = ProdId>) -> Occurrences {
        let (mut found, mut count) = (IndexMap::<_, (Occurrence, usize)>::new(), 0);
        for id in alternatives {
            count += 1;
            for (key, occurrence) in self.within(id) {
                let entry = found.entry(key).or_insert((occurrence, 0));
                *entry = (either(entry.0, occurrence), entry.1 + 1);
            }
        }
        let settle = |(key, (it, seen)): (_, (Occurrence, _))| {
            (
                key,
                Occurrence {
                    is_required: it.is_required && seen == count,
                    ..it
                },
            )
        };
        found.into_iter().map(settle).collect()
    }
}

fn either(a: Occurrence, b: Occurrence) -> Occurrence {
    Occurrence {
        is_required: a.is_required && b.is_required,
        can_repeat: a.can_repeat || b.can_repeat,
        symbol: a.symbol,
        has_other_symbols: a.has_other_symbols || b.has_other_symbols || a.symbol != b.symbol,
    }
}
