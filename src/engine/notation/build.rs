//! Resolves the spellings of a draft into the symbols of a grammar.

use std::sync::Arc;

use super::draft::{Draft, Item, Shape};
use super::report::Report;
use super::symbols::Symbols;
use super::token::{Token, joined};
use super::{end_marker, error_token, lint, scan_lint};
use crate::engine::grammar::{Grammar, Lexicon, ProdId, Production, Span, TermId, YaccFacts};
use crate::engine::limits;
use crate::engine::words::grouped;

pub fn build(mut draft: Draft, report: &mut Report) -> Option<Grammar> {
    if let Some(first_too_many) = draft.productions.get(limits::PRODUCTIONS) {
        let message = format!(
            "the grammar passes the limit of {} productions",
            grouped(limits::PRODUCTIONS)
        );
        report.error(
            "too-large",
            first_too_many.span,
            message,
            "leave out the rules you do not need",
        );
        return None;
    }
    if draft.productions.is_empty() {
        if !report.has_errors() {
            report.error(
                "no-rules",
                Span::default(),
                "there are no rules",
                "type one, such as: S -> a S b | ε",
            );
        }
        return None;
    }
    end_marker::drop_from_start_rule(&mut draft, report);
    scan_lint::check_tokens(&draft, report);
    let mut symbols = Symbols::new(&draft);
    let heads: Vec<_> = draft
        .productions
        .iter()
        .map(|it| symbols.define(&it.head))
        .collect();
    symbols.note_patterns(report);

    let bodies = symbols.bodies();
    symbols.rank(report);

    let productions = draft
        .productions
        .iter()
        .zip(heads.into_iter().zip(bodies))
        .map(|(production, (head, body))| Production {
            head,
            body,
            span: Some(production.span),
            precedence: production
                .precedence
                .as_deref()
                .and_then(|it| symbols.ranked(it, report)),
        });
    let productions: Vec<_> = productions.collect();
    let start = symbols.start(report)?;
    let scanning = draft
        .scanning
        .map_terminals(|it| symbols.symbol(it).terminal().unwrap_or(TermId::END));
    let suspects = std::mem::take(&mut symbols.suspects);
    let (terminals, mut nonterminals) = symbols.into_named();
    for (drafted, production) in draft.productions.iter().zip(&productions) {
        if matches!(drafted.head, Item::Helper(it) if draft.helpers[it].shape == Shape::SoftName) {
            let name = &mut nonterminals[production.head.index()].soft_name;
            *name = name.or(production.body.first().and_then(|it| it.terminal()));
        }
    }
    let mut lexicon = Lexicon {
        terminals,
        skips: draft.skips.clone(),
        scanning,
    };
    scan_lint::check(&lexicon, report);
    if draft.yacc.has_error_token && !report.has_errors() {
        error_token::give_up_its_word(&mut lexicon, &productions);
    }
    let labels = draft.productions.iter().enumerate();
    let labels =
        labels.filter_map(|(index, it)| Some((ProdId::new(index), it.label.as_deref()?.into())));
    let part_labels = draft
        .productions
        .iter()
        .enumerate()
        .flat_map(|(index, production)| {
            let items = production.body.iter().enumerate();
            items.filter_map(move |(at, it)| {
                Some((
                    (ProdId::new(index), at),
                    it.token()?.label.as_deref()?.into(),
                ))
            })
        });
    let extent = |members: &[Token]| Some(joined(members.first()?.span, members.last()?.span));
    let yacc = YaccFacts {
        levels: draft.levels.iter().map(|it| extent(&it.1)).collect(),
        ..draft.yacc.clone()
    };
    let items = draft.productions.iter().flat_map(|it| &it.body);
    let symbol_spans = items.map(|item| match item {
        Item::Symbol(token) => token.span,
        Item::Helper(index) => draft.helpers[*index].span,
    });
    let grammar = Grammar::new(Arc::new(lexicon), nonterminals, productions, start)
        .with_labels(labels.collect())
        .with_symbol_spans(symbol_spans.collect())
        .with_part_labels(part_labels.collect())
        .with_order(draft.is_ordered)
        .with_yacc(yacc);
    if !report.has_errors() {
        lint::check(&grammar, &suspects, report);
    }
    Some(grammar)
}
