//! What can be done with the name at the cursor: go to its rule, list its uses, rename it.

use std::sync::Arc;

use crate::engine::grammar::LineIndex;
use crate::engine::words::{clipped, count};
use crate::report::prose::marked;
use crate::store::session::GrammarText;
use crate::tui::action::Action;
use crate::tui::component::Request;
use crate::tui::dialogs::{Item, Picker, Prompt};
use crate::tui::editor::{Editor, LineColumn};
use crate::tui::message::{Message, Version};
use crate::tui::scene::Scene;
use crate::workbench::Document;
use crate::workbench::names::{Mention, plain_name, renamed_plan};

pub const NO_NAME: &str = "Put the cursor on a name first.";
const MOST_USES: usize = 2000;
/// How much of its line stands before a use in the list.
const LEAD: usize = 40;

/// The name at the cursor, with all its mentions.
struct Subject {
    document: Arc<Document>,
    grammar: GrammarText,
    lines: LineIndex,
    here: Mention,
    mentions: Vec<Mention>,
}

/// A quick guess, for the status bar.
pub fn is_on_name(editor: &Editor) -> bool {
    let (line, column) = editor.cursor();
    let mut around = editor.lines()[line]
        .chars()
        .skip(column.saturating_sub(1))
        .take(1 + column.min(1));
    around.any(|c| c.is_alphanumeric() || "_'<>".contains(c))
}

/// One of [`Action::GoToRule`], [`Action::ListUses`] and [`Action::RenameSymbol`].
pub fn act(action: Action, cursor: LineColumn, scene: &Scene) -> Option<Request> {
    let (document, grammar) = (scene.live.document.clone()?, scene.session.grammar.clone());
    Some(Request::work("Looking for the name", move |_| {
        let Some(subject) = Subject::at(cursor, document, grammar) else {
            return Request::inform(NO_NAME);
        };
        match action {
            Action::GoToRule => subject.go_to_rule(),
            Action::ListUses => subject.list_uses(),
            _ => subject.ask_for_name().into(),
        }
    }))
}

impl Subject {
    fn at(
        (line, column): LineColumn,
        document: Arc<Document>,
        grammar: GrammarText,
    ) -> Option<Self> {
        let (text, lines) = (&grammar.text, LineIndex::new(&grammar.text));
        let bytes = lines.line(text, line + 1);
        let before: usize = text[bytes.clone()]
            .chars()
            .take(column)
            .map(char::len_utf8)
            .sum();
        let cursor = (bytes.start + before) as u32;

        let mut mentions = document.mentions(text);
        let here = mentions
            .iter()
            .rfind(|it| (it.span.start..=it.span.end).contains(&cursor))?
            .clone();
        mentions.retain(|it| document.is_same_name(&it.name, &here.name));
        Some(Self {
            document,
            grammar,
            lines,
            here,
            mentions,
        })
    }

    fn place(&self, mention: &Mention) -> LineColumn {
        self.lines
            .position(&self.grammar.text, mention.span.start)
            .counted_from_zero()
    }

    /// The head of its rule, or else where a token is declared.
    fn definition(&self) -> Option<&Mention> {
        let grammar = &self.document.original.grammar;
        let head = grammar
            .find_nonterminal(&self.here.name)
            .and_then(|id| grammar[id].span);
        let rank = |it: &&Mention| {
            (
                Some(it.span.start) != head.map(|it| it.start),
                !it.heads_line,
            )
        };
        self.mentions
            .iter()
            .filter(|it| it.declares)
            .min_by_key(rank)
    }

    /// From the rule itself, the way leads on to its uses.
    fn go_to_rule(&self) -> Request {
        match self.definition() {
            Some(it) if it.span == self.here.span => self.list_uses(),
            Some(it) => Message::Jump(self.place(it)).into(),
            None if self.grammar.files.is_empty() => {
                Request::inform(format!("{} is a terminal: it has no rule.", self.here.name))
            }
            None => Request::inform(format!("{} is not defined in this file.", self.here.name)),
        }
    }

    fn list_uses(&self) -> Request {
        let (text, name) = (&self.grammar.text, &self.here.name);
        let item = |mention: &Mention| {
            let (place, span) = (self.place(mention), mention.span.range());
            let line = self.lines.line(text, place.0 + 1);
            let before = text[line.start..span.start].trim_start();
            let lead = before
                .char_indices()
                .rev()
                .nth(LEAD)
                .map_or(before.into(), |(at, _)| format!("…{}", &before[at..]));
            let after = clipped(&text[span.end..line.end.max(span.end)], 100);
            let label = format!("{:>4}  {lead}{}{after}", place.0 + 1, marked(&text[span]));
            Item::new(label.replace('\t', " "), Message::Jump(place))
        };

        let uses = Vec::from_iter(self.mentions.iter().filter(|it| !it.declares));
        if uses.is_empty() {
            return Request::inform(format!("No rule uses {name}."));
        }
        let title = format!("{} of {name}", count(uses.len(), "use"));
        Picker::new(title, uses.into_iter().take(MOST_USES).map(item).collect()).into()
    }

    fn ask_for_name(self) -> Prompt {
        let (name, subject) = (self.here.name.clone(), Arc::new(self));
        let title = format!(
            "Rename {name} in {}",
            count(subject.mentions.len(), "place")
        );
        Prompt::new(title, "", &name, move |typed, scene| {
            subject.rename(&plain_name(typed), scene)
        })
    }

    fn rename(&self, new: &str, scene: &Scene) -> Result<Request, String> {
        let (names, mut grammar) = ([&self.here.name[..], new], self.grammar.clone());
        if grammar.start.as_deref().map(plain_name).as_deref() == Some(names[0]) {
            grammar.start = Some(new.into());
        }
        grammar.text = self.document.renamed(
            &grammar.text,
            names,
            &grammar.read_options(),
            &grammar.context(),
        )?;

        let plan = renamed_plan(&scene.session.rewrites, names);
        let reference = format!("${}", names[0]);
        let is_left = |(at, _): (usize, &str)| {
            !grammar.text[at + reference.len()..]
                .starts_with(|c: char| c.is_alphanumeric() || c == '_')
        };
        let reminder = grammar
            .text
            .match_indices(&reference)
            .any(is_left)
            .then(|| format!("Actions are left as they are, and one still says {reference}."));
        Ok(
            Request::from(Message::SwitchTo(Box::new(Version { grammar, plan })))
                .then(Request::mention(reminder)),
        )
    }
}
