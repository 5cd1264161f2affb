//! The dialect that a text was read in.

use itertools::Itertools;
use serde_json::{Map, Value};

use crate::engine::grammar::printable;
use crate::engine::notation::{Dialect, Setting};

/// Each setting with its value, as `%dialect` names them.
pub fn json(dialect: &Dialect) -> Value {
    let member = |it: Setting| (it.key().to_owned(), it.describe(&dialect[it]).0.into());
    Map::from_iter(Setting::all().map(member)).into()
}

fn is_default(dialect: &Dialect, setting: Setting) -> bool {
    let value = &dialect[setting];
    match setting {
        Setting::Arrow => ["->", "→"].contains(&&*setting.describe(value).0),
        // This one is on until it is turned off, so it says nothing of the text.
        Setting::Regex => !dialect.is_chosen(setting),
        _ => *value == setting.values()[0],
    }
}

/// Whether there is more to say than the name of the notation, for a textbook's grammar.
pub fn is_remarkable(dialect: &Dialect) -> bool {
    Setting::all().any(|it| it != Setting::Symbols && !is_default(dialect, it))
}

/// The main settings and any that is unusual, as `--dialect` takes them.
pub fn summary(dialect: &Dialect) -> String {
    use Setting::{Angle, Arrow, Curly, Empty, Round, Square};
    let is_main = |it| matches!(it, Arrow | Empty | Round | Square | Curly | Angle);
    let shown = Setting::all().filter(|&it| is_main(it) || !is_default(dialect, it));
    printable(&shown.map(|it| it.written(&dialect[it])).join(" ")).into()
}
