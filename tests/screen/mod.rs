//! The screen: driven in memory for most, and as the real program through a pseudo-terminal.

mod bottom_up;
#[cfg(unix)]
mod bursts;
mod driver;
mod editor;
mod files;
mod look;
mod monkey;
mod names;
mod newcomer;
mod notations;
mod own_rules;
mod panes;
#[cfg(unix)]
mod picture;
mod practice;
mod railroad;
#[cfg(unix)]
mod terminal;
mod tokens;
