//! Why a member belongs in an answer, or does not.

use super::states;
use crate::engine::analysis::why;
use crate::engine::grammar::{NontermId, ProdId, Symbol, TermId};
use crate::engine::practice::slip::{self, Slip};
use crate::engine::practice::{Fault, FaultKind, Mark, Member, Question, Quiz};
use crate::engine::words::count;
use crate::report::explain;
use crate::report::prose::{Prose, Tone};

const FAULTS_EXPLAINED: usize = 6;
/// A longer chain of reasons loses its middle, and is the last to be given.
const LINKS_SHOWN: usize = 40;

/// For one fault, so that the student can find the others.
pub fn reason(quiz: Quiz, mark: &Mark) -> Prose {
    let fault = mark.chief_fault();
    fault.map_or_else(Prose::default, |it| of_fault(quiz, &mark.question, it))
}

pub fn reasons(quiz: Quiz, mark: &Mark) -> Prose {
    let mut prose = Prose::default();
    let mut explained = 0;
    for fault in mark.faults.iter().take(FAULTS_EXPLAINED) {
        let reason = of_fault(quiz, &mark.question, fault);
        let is_long = reason.lines.len() > LINKS_SHOWN;
        prose.append(reason);
        explained += 1;
        if is_long {
            break;
        }
    }
    if let rest @ 1.. = mark.faults.len() - explained {
        prose.push(Tone::Dim, format!("… and {}", count(rest, "more fault")));
    }
    prose
}

fn of_fault(quiz: Quiz, question: &Question, fault: &Fault) -> Prose {
    let grammar = quiz.grammar;
    let (member, title) = (fault.member.mention(grammar), question.title(grammar));
    if let Some(cause) = &fault.follows_from {
        let cause = cause.title(grammar);
        let text = match (question, fault.kind) {
            (Question::Nullable(_), _) => format!("This only follows from your {cause}."),
            (_, FaultKind::Missing) => {
                format!("That {member} is missing only follows from your {cause}.")
            }
            (_, FaultKind::Extra) => {
                format!("That {member} is there only follows from your {cause}.")
            }
        };
        return Prose::line(Tone::Plain, text);
    }

    let rule_asked = match (question, &fault.member) {
        (&Question::Nullable(id), _) | (Question::Nullables, &Member::Rule(id)) => Some(id),
        _ => None,
    };
    let claim = |not: &str| match (rule_asked, question) {
        (Some(id), _) => format!("{} is {not}nullable", grammar.label(id)),
        (None, Question::Move { .. }) => format!("The move is {not}{member}"),
        (None, _) => format!("{member} is {not}in {title}"),
    };
    if let Some(table) = quiz.lr.filter(|_| question.is_bottom_up()) {
        let claim = claim(if fault.kind == FaultKind::Missing {
            ""
        } else {
            "not "
        });
        Prose::line(
            Tone::Plain,
            format!("{claim}: {}.", states::reason(table, question, fault)),
        )
    } else if fault.kind == FaultKind::Missing {
        let mut prose = Prose::line(Tone::Plain, format!("{} because", claim("")));
        prose.append(support(quiz, question, &fault.member));
        prose
    } else {
        let objection = objection(quiz, question, &fault.member);
        Prose::line(Tone::Plain, format!("{}: {objection}.", claim("not ")))
    }
}

fn support(quiz: Quiz, question: &Question, member: &Member) -> Prose {
    let Quiz { grammar, sets, .. } = quiz;
    let links = match (question, member) {
        (&(Question::Nullable(id) | Question::First(id)), Member::Empty)
        | (Question::Nullables, &Member::Rule(id)) => why::nullable(grammar, id),
        (&Question::First(id), &Member::Terminal(it)) => why::first(grammar, sets, id, it),
        (&Question::Follow(id), &Member::Terminal(it)) => why::follow(grammar, sets, id, it),
        (&Question::Predict(id), &Member::Terminal(it))
        | (
            &(Question::Cell(_, it) | Question::Move { lookahead: it, .. }),
            &Member::Production(id),
        ) => why::cell(grammar, sets, id, it),
        _ => {
            return Prose::line(
                Tone::Plain,
                format!("  {}", plain_support(quiz, question, member)),
            );
        }
    };
    if links.len() <= LINKS_SHOWN {
        return explain::chain(grammar, &links);
    }
    let (start, end) = (
        &links[..LINKS_SHOWN / 2],
        &links[links.len() - LINKS_SHOWN / 2..],
    );
    let mut prose = explain::chain(grammar, start);
    prose.push(
        Tone::Dim,
        format!("  … {}", count(links.len() - LINKS_SHOWN, "more step")),
    );
    prose.append(explain::chain(grammar, end));
    prose
}

/// Where no production has a part in it.
fn plain_support(quiz: Quiz, question: &Question, member: &Member) -> String {
    let grammar = quiz.grammar;
    match (question, member) {
        (Question::FirstOfString(string), &Member::Terminal(terminal)) => {
            let begins = |it: &Symbol| quiz.sets.symbol_begins_with(*it, terminal);
            let at = string.iter().position(begins).unwrap_or(0);
            let own = format!("{} can begin with it", grammar.mention(string[at]));
            match at {
                0 => own,
                _ => format!(
                    "{} can be empty, and {own}",
                    grammar.show_body(&string[..at])
                ),
            }
        }
        (&Question::Move { top, lookahead }, _) => situation(quiz, top, lookahead),
        _ => "every symbol of it can be empty".into(),
    }
}

fn situation(quiz: Quiz, top: Symbol, lookahead: TermId) -> String {
    let (name, next) = (quiz.grammar.mention(top), quiz.grammar.mention(lookahead));
    match top {
        Symbol::Nonterm(_) => {
            let right = quiz.right_answer(&Question::Move { top, lookahead });
            let state = if right.has(&Member::Error) {
                "is empty"
            } else {
                "holds a production"
            };
            format!("the rule {name} is on top, and M[{name}, {next}] {state}")
        }
        Symbol::Term(TermId::END) if lookahead == TermId::END => {
            "the stack and the input are both used up".into()
        }
        Symbol::Term(top) if top == lookahead => format!("{name} is on top, and is the next token"),
        Symbol::Term(_) => format!("{name} is on top, but the next token is {next}"),
    }
}

fn objection(quiz: Quiz, question: &Question, member: &Member) -> String {
    let grammar = quiz.grammar;
    match (question, member) {
        (Question::Cell(..) | Question::Move { .. }, Member::Unknown(_)) => {
            "the grammar has no such production".into()
        }
        (_, Member::Unknown(_)) => "the grammar has no such symbol".into(),
        (_, &Member::Rule(id)) if *question != Question::Nullables => {
            format!(
                "{} is a nonterminal, and this is a set of terminals",
                grammar.label(id)
            )
        }
        (&Question::Predict(id), &Member::Terminal(it)) => not_predicted(quiz, id, it),
        (&Question::Cell(row, it), &Member::Production(id))
        | (
            &Question::Move {
                top: Symbol::Nonterm(row),
                lookahead: it,
            },
            &Member::Production(id),
        ) => {
            if grammar[id].head == row {
                not_predicted(quiz, id, it)
            } else {
                format!("it is no production of {}", grammar.label(row))
            }
        }
        (&Question::Move { top, lookahead }, _) => situation(quiz, top, lookahead),
        (Question::Nullables, Member::Terminal(_) | Member::Empty) => "only a rule can be".into(),
        (Question::Follow(_) | Question::Predict(_), Member::Empty) => {
            "this set holds what can come next, which is a terminal or $".into()
        }
        (Question::First(_) | Question::FirstOfString(_), Member::Terminal(TermId::END)) => {
            "no rule derives the end of input, which only FOLLOW can hold".into()
        }
        (Question::FirstOfString(string), Member::Terminal(_) | Member::Empty) => {
            match slip::blocker(quiz, string, 0) {
                Some(at) => format!("it goes only as far as {}", solid(quiz, string[at])),
                None => "no symbol of it can begin with that".into(),
            }
        }
        (
            &(Question::Nullable(id) | Question::First(id) | Question::Follow(id)),
            Member::Terminal(_) | Member::Empty,
        )
        | (Question::Nullables, &Member::Rule(id)) => in_set(quiz, question, id, member),
        _ => "it is a rule, and this set holds terminals".into(),
    }
}

fn in_set(quiz: Quiz, question: &Question, id: NontermId, member: &Member) -> String {
    let (grammar, name) = (quiz.grammar, quiz.grammar.label(id));
    let (is_follow, is_terminal) = (
        matches!(question, Question::Follow(_)),
        member.terminal().is_some(),
    );
    let shown = |production| grammar.show_production(production);
    let symbol = |production: ProdId, at: usize| grammar[production].body[at];

    match slip::behind(quiz, question, member) {
        Some(Slip::Past {
            production,
            blocker,
        }) => {
            let (solid, production) = (solid(quiz, symbol(production, blocker)), shown(production));
            if is_terminal {
                format!("in {production} it comes only after {solid}")
            } else {
                format!("no alternative can be empty as a whole; {production} has {solid}")
            }
        }
        Some(Slip::NotLast {
            production,
            blocker,
        }) => format!(
            "it follows {}, but in {} after {name} there still comes {}",
            grammar.label(grammar[production].head),
            shown(production),
            solid(quiz, symbol(production, blocker))
        ),
        Some(Slip::Backwards { production, at }) => format!(
            "{} passes what follows {name} on to {}, and not the other way",
            shown(production),
            grammar.label(symbol(production, at))
        ),
        Some(Slip::OtherSet) if is_follow => format!("it can begin {name}, but not come after it"),
        Some(Slip::OtherSet) => format!("it can come after {name}, but not begin it"),
        None if is_follow => format!("it can come after none of the uses of {name}"),
        None => format!("no alternative of {name} can begin with it"),
    }
}

fn solid(quiz: Quiz, symbol: Symbol) -> String {
    let name = quiz.grammar.mention(symbol);
    match symbol {
        Symbol::Term(_) => format!("the terminal {name}"),
        Symbol::Nonterm(_) => format!("{name}, which cannot be empty"),
    }
}

fn not_predicted(quiz: Quiz, production: ProdId, terminal: TermId) -> String {
    let grammar = quiz.grammar;
    let (head, body) = (
        grammar.label(grammar[production].head),
        &grammar[production].body,
    );
    let (terminal, shown) = (grammar.mention(terminal), grammar.show_body(body));
    if body.is_empty() {
        format!("{terminal} is not in FOLLOW({head})")
    } else if quiz.sets.nullable.has_all(body) {
        format!("{terminal} is neither in FIRST({shown}) nor in FOLLOW({head})")
    } else {
        format!("{terminal} is not in FIRST({shown}), and that cannot be empty")
    }
}
