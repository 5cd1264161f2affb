//! The other layers' choices as values of options, so that help and completions list them.

use clap::ValueEnum;
use clap::builder::PossibleValue;

use crate::engine::exercise::Kind;
use crate::engine::generate::Language;
use crate::engine::notation::Notation;
use crate::engine::parse::derivation::Order;
use crate::engine::practice::Goal;
use crate::report::export::{Format, What};
use crate::store::settings::ThemeName;
use crate::workbench::generating::ParserRecovery;
use crate::workbench::parsing::Recovery;
use crate::workbench::{Method, Side};

macro_rules! value_enum {
    ($type:ty $(, also by $alias:ident)? $(; with $help:ident)?) => {
        impl ValueEnum for $type {
            fn value_variants<'a>() -> &'a [Self] {
                &Self::ALL
            }

            fn to_possible_value(&self) -> Option<PossibleValue> {
                Some(PossibleValue::new(self.name())$(.alias(self.$alias()))? $(.help(self.$help()))?)
            }
        }
    };
}

value_enum!(Kind; with title);
value_enum!(Format, also by extension);
value_enum!(Goal; with task);
value_enum!(Language, also by extension);
value_enum!(Method; with help);
value_enum!(Notation);
value_enum!(Order);
value_enum!(ParserRecovery; with help);
value_enum!(Recovery; with help);
value_enum!(Side; with help);
value_enum!(ThemeName; with help);
value_enum!(What);
