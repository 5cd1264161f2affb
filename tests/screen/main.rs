//! The screen: driven in memory for most, and as the real program through a pseudo-terminal.

mod driver;
mod files;
mod monkey;
mod newcomer;
mod panes;
#[cfg(unix)]
mod picture;
#[cfg(unix)]
mod terminal;
