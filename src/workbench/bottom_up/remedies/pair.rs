//! Ranks one production against one terminal.

use super::Remedy;
use super::edit::{Edit, Editor, Rank};
use crate::engine::analysis::operators::usual_infix;
use crate::engine::grammar::{Associativity, ProdId, TermId};
use crate::engine::lr::{Table, Winner};
use crate::engine::sort::StableSort;

/// What stands for the production or for the lookahead in a declaration.
struct Name {
    text: String,
    /// `None` for a name that is made up for a `%prec`.
    terminal: Option<TermId>,
    is_ranked: bool,
    usual_rank: Option<usize>,
    associativity: Associativity,
}

impl Name {
    fn of(editor: &Editor, table: &Table, terminal: TermId) -> Option<Self> {
        let rules = table.rules();
        let meets_itself =
            table
                .conflicts
                .iter()
                .filter(|it| it.1 == terminal)
                .any(|&(state, _)| {
                    let mut reductions = table.automaton.reductions(state).iter();
                    reductions.any(|&it| rules.deciding_terminal(it) == Some(terminal))
                });
        let usual = usual_infix(editor.grammar[terminal].text());
        Some(Self {
            text: editor.spelling(terminal)?,
            terminal: Some(terminal),
            is_ranked: editor.grammar[terminal].precedence.is_some(),
            usual_rank: usual.map(|it| it.0),
            associativity: if meets_itself {
                usual.map_or(Associativity::Left, |it| it.1)
            } else {
                Associativity::Unstated
            },
        })
    }

    fn ranked(&self) -> Option<TermId> {
        self.terminal.filter(|_| self.is_ranked)
    }

    fn line(&self, editor: &Editor, rank: Rank) -> Option<Edit> {
        editor.add_level(rank, self.associativity, &[&self.text])
    }
}

pub fn remedies(
    editor: &Editor,
    table: &Table,
    production: ProdId,
    terminal: TermId,
    takes_prec: bool,
) -> Option<Vec<Remedy>> {
    let token = Name::of(editor, table, terminal)?;
    let (rule, prec) = match table.rules().deciding_terminal(production) {
        Some(deciding) => (Name::of(editor, table, deciding)?, None),
        None if takes_prec => made_up(editor, production)?,
        None => return None,
    };

    let is_one_level = rule.terminal == token.terminal || (rule.is_ranked && token.is_ranked);
    let mut choices = if is_one_level {
        by_associativity(editor, &token)
    } else {
        by_level(editor, &rule, &token)
    };
    choices.retain(|it| !it.edits.is_empty());
    for choice in &mut choices {
        choice.edits.extend(prec.clone());
    }
    Some(choices)
}

fn made_up(editor: &Editor, production: ProdId) -> Option<(Name, Option<Edit>)> {
    let grammar = editor.grammar;
    let head = grammar.name(grammar[production].head);
    let stem: String = head.chars().filter(char::is_ascii_alphanumeric).collect();
    let text = editor.fresh_name(&format!("END_OF_{}", stem.to_uppercase()));
    let prec = editor.add_prec(
        grammar[production].span?,
        &grammar.show_production(production),
        &text,
    );
    let name = Name {
        text,
        terminal: None,
        is_ranked: false,
        usual_rank: None,
        associativity: Associativity::Unstated,
    };
    Some((name, Some(prec)))
}

/// With no edits if one of them has no place.
fn remedy<const N: usize>(winner: Winner, edits: [Option<Edit>; N]) -> Remedy {
    Remedy {
        winner: Some(winner),
        shares_level: false,
        edits: edits.into_iter().collect::<Option<_>>().unwrap_or_default(),
    }
}

fn winner_under(associativity: Associativity) -> Option<Winner> {
    match associativity {
        Associativity::Left => Some(Winner::Reduce),
        Associativity::Right => Some(Winner::Shift),
        Associativity::None => Some(Winner::Neither),
        Associativity::Unstated => None,
    }
}

fn by_associativity(editor: &Editor, token: &Name) -> Vec<Remedy> {
    let mut ways = [
        Associativity::Left,
        Associativity::Right,
        Associativity::None,
    ];
    ways.stable_sort_by_key(|&it| it != token.associativity);
    let choice = |associativity| {
        let edit = match token.ranked() {
            Some(terminal) => editor.set_associativity(terminal, associativity),
            None => editor.add_level(Rank::Tightest, associativity, &[&token.text]),
        };
        Some(remedy(winner_under(associativity)?, [edit]))
    };
    ways.into_iter().filter_map(choice).collect()
}

fn by_level(editor: &Editor, rule: &Name, token: &Name) -> Vec<Remedy> {
    let ordered = |winner, looser: &Name, tighter: &Name| match (looser.ranked(), tighter.ranked())
    {
        (Some(anchor), _) => remedy(winner, [tighter.line(editor, Rank::Over(anchor))]),
        (_, Some(anchor)) => remedy(winner, [looser.line(editor, Rank::Under(anchor))]),
        _ => remedy(
            winner,
            [looser, tighter].map(|it| it.line(editor, Rank::Tightest)),
        ),
    };
    let mut choices = vec![
        ordered(Winner::Shift, rule, token),
        ordered(Winner::Reduce, token, rule),
    ];

    match rule.usual_rank.zip(token.usual_rank) {
        Some((own, other)) if own > other => choices.reverse(),
        Some((own, other)) if own == other => {
            drop(choices.splice(..0, side_by_side(editor, rule, token)));
        }
        _ => {}
    }
    choices
}

/// On one level, as `+` and `-` are.
fn side_by_side(editor: &Editor, rule: &Name, token: &Name) -> Option<Remedy> {
    let (associativity, edit) = match (
        rule.ranked().zip(Some(token)),
        token.ranked().zip(Some(rule)),
    ) {
        (Some((anchor, other)), _) | (_, Some((anchor, other))) => (
            editor.grammar[anchor].precedence?.associativity,
            editor.join_level(anchor, &other.text),
        ),
        _ => (
            token.associativity,
            editor.add_level(
                Rank::Tightest,
                token.associativity,
                &[&rule.text, &token.text],
            ),
        ),
    };
    Some(Remedy {
        shares_level: true,
        ..remedy(winner_under(associativity)?, [edit])
    })
}
