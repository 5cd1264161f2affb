//! Everything that the user can do. This one table gives the keys, the palette, the help and the
//! names for `config.toml`.

use super::cursor::Motion;
use crate::workbench::Method;

/// Where an action's keys work.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scope {
    Anywhere,
    Text,
    Names,
    Lists,
    Searches,
    Transformed,
    Analysis,
    Parser,
    Practice,
}

impl Scope {
    pub const ALL: [Scope; 9] = [
        Self::Anywhere,
        Self::Text,
        Self::Names,
        Self::Lists,
        Self::Transformed,
        Self::Analysis,
        Self::Parser,
        Self::Searches,
        Self::Practice,
    ];

    pub fn title(self) -> &'static str {
        match self {
            Self::Anywhere => "Anywhere",
            Self::Text => "Editing",
            Self::Names => "Grammar pane",
            Self::Lists => "Moving",
            Self::Searches => "Questions about the grammar",
            Self::Transformed => "Transformed pane",
            Self::Analysis => "Analysis pane",
            Self::Practice => "While practising",
            Self::Parser => "Parser pane",
        }
    }
}

pub struct Entry {
    pub action: Action,
    pub scope: Scope,
    pub name: &'static str,
    /// Separated by spaces.
    pub keys: &'static str,
    pub title: &'static str,
}

macro_rules! actions {
    ($($scope:ident { $($action:ident $name:literal $keys:literal $title:literal,)* })*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Action { $($($action,)*)* }

        pub const TABLE: &[Entry] = &[$($(
            Entry { action: Action::$action, scope: Scope::$scope, name: $name, keys: $keys, title: $title },
        )*)*];
    };
}

actions! {
    Anywhere {
        Open "open" "ctrl+o" "Open a file, session or example",
        Save "save" "ctrl+s" "Save",
        Export "export" "ctrl+e" "Export the solution, or a part of it",
        Generate "generate" "ctrl+g" "Generate a parser in Rust, C or Python",
        Practise "practise" "ctrl+t" "Practise, on this grammar or on a fresh exercise",
        HideResults "hide-results" "" "Hide the results and fill them in, or show them again",
        ExportSheet "export-sheet" "" "Export a sheet of exercises, and its key",
        New "new" "" "Start a new grammar",
        SaveGrammarAs "save-grammar-as" "" "Save the grammar to a file",
        SaveSessionAs "save-session-as" "" "Save the session under another name or path",
        Reload "reload" "" "Reload the grammar from its file",
        Notation "notation" "" "Choose the notation that the grammar is read as",
        Dialect "dialect" "" "Change the dialect: what each mark of the text means",
        StartRule "start-rule" "" "Choose the start rule",
        Scanner "scanner" "" "Choose a Lex file for the scanner",
        SettleCode "settle-code" "" "Say what the predicates and lexer actions of an ANTLR grammar do",
        Review "review" "ctrl+d" "Review how the text was read, and settle its doubts",
        Restate "restate" "" "Replace the text with the grammar as it was read",
        DeclareTokens "declare-tokens" "" "Make tokens of the rules that spell words letter by letter",
        Undo "undo" "ctrl+z" "Undo an edit; in the Transformed pane, a rewrite",
        Redo "redo" "ctrl+y" "Redo",
        Find "find" "ctrl+f" "Find in the grammar; in the Parser pane, in a long input",
        GoToLine "go-to-line" "ctrl+l" "Go to a line of the grammar",
        NextProblem "next-problem" "ctrl+n" "Go to the next problem in the grammar, or error in the input",
        NextPane "next-pane" "tab" "Go to the next pane",
        PreviousPane "previous-pane" "shift+tab" "Go to the previous pane",
        Zoom "zoom" "z" "Zoom the pane",
        SwitchSide "switch-side" "o" "Analyse the original or the transformed grammar",
        OwnRules "own-rules" "O f5" "Step through your own rules, or through the LL(1) parser",
        Method "method" "M f4" "Choose the method: LL(1), an LR method or CYK",
        ShowConflicts "show-conflicts" "f6" "Go to the conflicts of the table",
        Breakpoint "breakpoint" "B f9" "Set or clear a breakpoint on a rule",
        AddFolder "add-folder" "F" "Add a folder of inputs",
        Theme "theme" "" "Choose a theme",
        Ascii "ascii" "" "Draw with ASCII only, or with Unicode",
        Cancel "cancel" "esc" "Cancel a search, leave the input field, or end the zoom",
        Palette "palette" "ctrl+p" "List every command",
        Help "help" "? f1" "Help",
        Quit "quit" "ctrl+q" "Quit",
    }
    Text {
        SelectAll "select-all" "ctrl+a" "Select all",
        Copy "copy" "ctrl+c" "Copy",
        Cut "cut" "ctrl+x" "Cut",
        Paste "paste" "ctrl+v" "Paste what was last copied here",
    }
    Names {
        GoToRule "go-to-rule" "ctrl+] f12" "Go to the rule of the name at the cursor",
        GoBack "go-back" "ctrl+b" "Go back to where the cursor was before",
        ListUses "list-uses" "" "List the uses of the name at the cursor",
        RenameSymbol "rename-symbol" "f2" "Rename the name at the cursor, everywhere",
        Complete "complete" "ctrl+space" "Complete the name",
    }
    Lists {
        Up "up" "up k" "Move up",
        Down "down" "down j" "Move down",
        Left "left" "left h" "Move left",
        Right "right" "right l" "Move right",
        PageUp "page-up" "pageup" "Move up a page",
        PageDown "page-down" "pagedown" "Move down a page",
        First "first" "home" "Move to the top",
        Last "last" "end" "Move to the bottom",
        Activate "activate" "enter" "Explain or apply what is selected",
        NextTab "next-tab" "]" "Show the pane's next tab",
        PreviousTab "previous-tab" "[" "Show the pane's previous tab",
    }
    Transformed {
        ByHand "by-hand" "m" "Rewrite by hand (manual mode), or hand back to the solver",
        RewriteAll "rewrite-all" "w" "Choose a rewrite for the whole grammar",
        Hint "hint" "n" "Get a hint for the next rewrite",
        Finish "finish" "f" "Let the solver finish",
        Rename "rename" "r" "Rename the selected nonterminal",
        RecursionOrder "recursion-order" "" "Remove left recursion in an order of your own",
        CopyToEditor "copy-to-editor" "c" "Copy the rewritten grammar into the editor",
        RailroadBack "railroad-back" "backspace" "Go back to the railroad diagram before",
    }
    Analysis {
        TryConflict "try-conflict" "x" "Load an example of the selected conflict into the parser",
        Numbers "numbers" "#" "Fill the table with production numbers, or with rules",
        Synch "synch" "s" "Show or hide the synch cells of panic mode",
        Settle "settle" "D" "Settle the selected LR conflict with a precedence declaration",
        Follow "follow" ">" "Follow the selected shift or goto to its state",
        FollowBack "follow-back" "< backspace" "Go back to the state before",
        GoToState "go-to-state" "J" "Jump to a state by its number",
    }
    Parser {
        Step "step" "right space l" "Step forward",
        Back "back" "left h" "Step back",
        StepOver "step-over" "f10" "Step over the rule that is called here",
        StepOut "step-out" "U" "Step out of the open rule",
        Continue "continue" "f8 P" "Run to the next breakpoint",
        RunToCursor "run-to-cursor" "f7 W" "Run to the word at the input's cursor",
        Restart "restart" "home" "Restart the parse",
        RunToEnd "run-to-end" "end" "Run to the end",
        Play "play" "p" "Play or pause",
        Faster "faster" "+ =" "Play faster",
        Slower "slower" "-" "Play slower",
        RunToRule "run-to-rule" "u" "Run to the next use of a rule",
        GoToStep "go-to-step" "g" "Go to a step by its number",
        PickForMe "pick-for-me" "a" "Pick for me at every conflict, by looking ahead",
        PickByHand "pick-by-hand" "b" "Stop at every conflict, to pick by hand",
        EditInput "edit-input" "i" "Edit the input",
        LoadInput "load-input" "L" "Load an input from a file",
        AddInput "add-input" "I" "Add an input",
        RenameInput "rename-input" "N" "Name the input",
        DeleteInput "delete-input" "delete" "Delete the input",
        Expect "expect" "e" "Mark the input as should-accept or should-reject",
        Skipped "skipped" "H" "Show or hide the white space and comments among the tokens",
        TreeRules "tree-rules" "t" "Show the tree in your own rules or the transformed ones",
        TreeShape "tree-shape" "d" "Draw the tree top-down or as an outline",
        NextTree "next-tree" "T" "Show the next tree of an ambiguous input",
        Recovery "recovery" "v" "Choose the error recovery mode",
        CompareRecovery "compare-recovery" "V" "Compare the recovery modes on this input",
        MaxErrors "max-errors" "" "Set how many errors stop the parse",
    }
    Practice {
        GiveHelp "give-help" "ctrl+g" "Give me a hint, then the reason, then the answer",
        Another "another" "ctrl+n" "Another exercise of this kind",
    }
    Searches {
        Ambiguity "ambiguity" "A" "Is it ambiguous? Look for a sentence with two trees",
        Lookahead "lookahead" "K" "Is it LL(k)? Find the least k",
        Classify "classify" "G" "What class is it? LL(1), LL(k), LR(0), SLR(1), LALR(1), LR(1)",
        Chomsky "chomsky" "" "Show the Chomsky normal form, and the steps to it",
        Greibach "greibach" "" "Show the Greibach normal form, and the steps to it",
        Sentences "sentences" "S" "List the shortest sentences",
        RandomSentences "random-sentences" "R" "Draw random sentences",
        Cover "cover" "" "Make inputs for the alternatives that no input uses",
        Pin "pin" "ctrl+r" "Check my own rewrite: pin the grammar, then edit it",
        Compare "compare" "C" "Compare with the pinned grammar in depth",
    }
}

impl Action {
    pub fn entry(self) -> &'static Entry {
        &TABLE[self as usize]
    }

    /// What else a user might type in the palette to find it.
    pub(super) fn keywords(self) -> &'static str {
        match self {
            Action::Pin | Action::Compare => {
                "homework exercise answer verify equivalent same language unpin"
            }
            Action::Export => {
                "homework hand in print html markdown latex csv dot svg yacc railroad"
            }
            Action::Generate => "code recursive descent",
            Action::New => "empty blank clear",
            Action::Theme => "colours colors dark light",
            Action::CopyToEditor | Action::Finish => "fix solve ll(1) ll1",
            Action::ByHand | Action::RewriteAll => "left recursion factor epsilon unit useless",
            Action::Ambiguity => "ambiguity",
            Action::Method => "bottom-up top-down shift reduce lr0 slr lalr lr1 cyk yacc bison",
            Action::Classify => "classify classes",
            Action::Chomsky => "cnf",
            Action::Greibach => "gnf",
            Action::Settle => "fix left right nonassoc",
            Action::Lookahead => "lookahead",
            Action::Review => "warning problems understood fix",
            Action::StartRule => "symbol entry",
            Action::Dialect => "arrow epsilon brackets markdown",
            Action::DeclareTokens => "lexical identifier number scanner",
            Action::GoToRule => "definition jump symbol",
            Action::ListUses => "references symbol",
            Action::Practise => "practice quiz test myself exam learn",
            Action::HideResults => "practice stop quiz",
            Action::ExportSheet => "teacher worksheet homework practice",
            Action::OwnRules | Action::Breakpoint | Action::Continue => "debug debugger written",
            Action::AddFolder | Action::Cover => "corpus coverage examples directory test",
            Action::Skipped => "skipped scanner lexer hidden",
            Action::Quit => "exit close",
            _ => "",
        }
    }

    /// Whether it works on the grammar, and so must wait until that has caught up with the text.
    pub(super) fn needs_grammar(self) -> bool {
        use Action::*;
        self.entry().scope == Scope::Searches
            || matches!(
                self,
                Export
                    | Generate
                    | Restate
                    | DeclareTokens
                    | GoToRule
                    | ListUses
                    | RenameSymbol
                    | RewriteAll
                    | Hint
                    | Rename
                    | RecursionOrder
                    | CopyToEditor
                    | TryConflict
                    | Settle
                    | ShowConflicts
            )
    }

    /// Whether it means anything with that method.
    pub(super) fn suits(self, method: Method) -> bool {
        use Action::{
            CompareRecovery, Follow, FollowBack, GoToState, NextTree, Numbers, PickByHand,
            PickForMe, Settle, ShowConflicts, SwitchSide, Synch, TryConflict,
        };
        match self {
            Settle | Follow | FollowBack | GoToState => method.lr().is_some(),
            Action::OwnRules | Action::StepOver | Action::StepOut => method == Method::Ll1,
            TryConflict | ShowConflicts => method != Method::Cyk,
            Action::RailroadBack => true,
            SwitchSide | Numbers | Synch | PickForMe | PickByHand | NextTree | CompareRecovery => {
                method == Method::Ll1
            }
            _ => self.entry().scope != Scope::Transformed || method == Method::Ll1,
        }
    }

    pub(super) fn needs_parse(self) -> bool {
        use Action::*;
        let is_stepping = matches!(
            self,
            Step | Back | Restart | RunToEnd | Play | RunToRule | GoToStep
        );
        let is_debugging = matches!(self, StepOver | StepOut | Continue | RunToCursor);
        is_stepping
            || is_debugging
            || matches!(self, PickForMe | PickByHand | NextTree | CompareRecovery)
    }

    pub(super) fn motion(self) -> Option<Motion> {
        Some(match self {
            Action::Up => Motion::Rows(-1),
            Action::Down => Motion::Rows(1),
            Action::Left => Motion::Columns(-1),
            Action::Right => Motion::Columns(1),
            Action::PageUp => Motion::Pages(-1),
            Action::PageDown => Motion::Pages(1),
            Action::First => Motion::First,
            Action::Last => Motion::Last,
            _ => return None,
        })
    }
}
