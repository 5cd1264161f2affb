//! The words and phrases of the little languages.
//!
//! In a phrase, `L` is a list of commands, `C` a command, `V` a value, `A` an atom and `R` a row of
//! values. `<Name:a_b>` is the optional part `a b`, whose rule would be called `Name`.

pub struct Theme {
    /// For the whole, `L`, `C`, `V`, `T`, `A` and `R`.
    pub names: [&'static str; 7],
    pub frames: &'static [&'static str],
    pub separators: &'static [&'static str],
    pub commands: &'static [&'static str],
    /// Looser, then tighter.
    pub operators: [&'static [&'static str]; 2],
    /// Each is one terminal.
    pub leaves: &'static [&'static str],
    pub atoms: &'static [&'static str],
    pub twins: Twins,
}

/// Two rules that read alike, with the verbs and the words that tell them apart.
pub struct Twins {
    pub names: [&'static str; 2],
    pub verbs: [&'static str; 2],
    pub joints: [&'static str; 2],
}

#[rustfmt::skip]
pub const THEMES: [Theme; 6] = [
    Theme {
        names: ["Program", "Stmts", "Stmt", "Expr", "Term", "Factor", "Args"],
        frames: &["begin L end", "program id L end", "<Header:module_id> begin L end", "L stop"],
        separators: &[";"],
        commands: &[
            "id = V", "<Scope:global> let id <Init:=_V>", "print V", "read id", "while V do C",
            "if V then L <Else:else_L> fi", "repeat L until V", "for id in V <Step:by_V> do C",
            "call id ( R )", "return <Result:with_V>", "do L od", "skip",
        ],
        operators: [&["+", "-"], &["*", "/", "mod"]],
        leaves: &["id", "num"],
        atoms: &["( V )", "- A", "abs ( V )", "max ( R )", "id <Call:(_R_)>"],
        twins: Twins { names: ["Var", "Const"], verbs: ["set", "get"], joints: ["to", "from"] },
    },
    Theme {
        names: ["Tour", "Moves", "Move", "Amount", "Part", "Unit", "Points"],
        frames: &["start L finish", "tour id : L done", "<Home:from_id> go L halt"],
        separators: &["then", ";"],
        commands: &[
            "<Pace:slowly> forward V", "turn V <Side:left>", "goto V , V", "repeat V times C",
            "wait <Time:for_V>", "draw id <Place:at_V>", "( L )", "visit R now", "jump",
            "try C else C", "pen id",
        ],
        operators: [&["plus", "minus"], &["by", "over"]],
        leaves: &["num", "random", "id"],
        atoms: &["( V )", "half A", "num <Scale:cm>", "sum ( R )", "distance id id"],
        twins: Twins { names: ["Spot", "Path"], verbs: ["mark", "erase"], joints: ["here", "there"] },
    },
    Theme {
        names: ["Script", "Queries", "Query", "Test", "Clause", "Fact", "Tests"],
        frames: &["open id L close", "begin L commit", "<Login:user_id> run L end"],
        separators: &[";"],
        commands: &[
            "select <Mode:distinct> id from id <Where:where_V>", "count V", "drop id",
            "delete id <Filter:when_V>", "explain C", "check ( R )", "view id as C",
            "sort id <Order:down>", "atomic ( L )", "keep V in id",
        ],
        operators: [&["or", "xor"], &["and"]],
        leaves: &["id", "true", "false"],
        atoms: &["( V )", "not A", "id <Bound:=_num>", "any ( R )", "has id"],
        twins: Twins { names: ["Table", "View"], verbs: ["load", "store"], joints: ["from", "into"] },
    },
    Theme {
        names: ["Module", "Decls", "Decl", "Type", "Product", "Base", "Types"],
        frames: &["module id L end", "<Uses:import_id> interface L end", "sig L end"],
        separators: &[";", ","],
        commands: &[
            "<Access:public> var id : V", "type id = V", "const id <Kind::_V> = num",
            "proc id ( R ) <Returns:gives_V>", "record id L end", "use id <Alias:as_id>",
            "hidden C", "local L in C", "exception id <Carries:of_V>",
        ],
        operators: [&["or", "to"], &["*", "with"]],
        leaves: &["int", "bool", "id"],
        atoms: &["( V )", "list A", "array num of A", "tuple ( R )", "id <Params:(_R_)>"],
        twins: Twins { names: ["Field", "Param"], verbs: ["in", "out"], joints: [":", "of"] },
    },
    Theme {
        names: ["Recipe", "Steps", "Step", "Mix", "Blend", "Food", "Foods"],
        frames: &["recipe id L serve", "<Oven:preheat_num> cook L serve", "L enjoy"],
        separators: &["then", ","],
        commands: &[
            "add V <Into:to_id>", "<Care:gently> stir V", "bake V <Span:for_num>", "rest num",
            "twice C", "meanwhile ( L )", "layer ( R )", "pour V on V", "taste", "until id do C",
        ],
        operators: [&["and", "or"], &["with", "in"]],
        leaves: &["id", "salt", "water"],
        atoms: &["( V )", "num id", "chopped A", "id <Weight:of_num>", "either ( R )"],
        twins: Twins { names: ["Solid", "Liquid"], verbs: ["heat", "chill"], joints: ["in", "on"] },
    },
    Theme {
        names: ["Song", "Bars", "Bar", "Tune", "Chord", "Sound", "Voices"],
        frames: &["song id L end", "<Tempo:tempo_num> intro L coda", "key id L fine"],
        separators: &[";", "then"],
        commands: &[
            "<Volume:loud> play V", "rest <Beats:for_num>", "loop num C", "verse id ( L )",
            "sing V <Words:to_id>", "duet V against V", "choir ( R )", "name id = V", "pause",
        ],
        operators: [&["-", "tie"], &["+", "over"]],
        leaves: &["note", "drum", "id"],
        atoms: &["( V )", "sharp A", "note <Length:/_num>", "trill note note", "round ( R )"],
        twins: Twins { names: ["Riff", "Motif"], verbs: ["raise", "lower"], joints: ["by", "to"] },
    },
];
