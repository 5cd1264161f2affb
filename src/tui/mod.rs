//! The screen. Events become [`action::Action`]s, which [`App`] routes to a [`component`]. That asks
//! for changes, [`live`] recomputes in the background what they outdate, and each component draws
//! its part of the [`scene`]. docs/architecture.md says where a change belongs.

pub mod action;
mod app;
mod burst;
mod canvas;
mod clipboard;
mod commands;
mod component;
mod cursor;
mod derived;
mod dialogs;
pub mod editor;
mod event_loop;
mod files;
mod find_bar;
mod glyphs;
mod jobs;
pub mod keys;
mod live;
mod message;
mod panes;
mod scene;
mod startup;
mod status_bar;
pub mod terminal;
mod text_field;
mod theme;
mod view;

pub use app::App;
pub use event_loop::run;
pub use startup::Options;
