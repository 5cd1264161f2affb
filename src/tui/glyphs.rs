//! Which signs the terminal can draw, and what stands in for the others.

use ratatui::symbols::border;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Glyphs {
    Unicode,
    /// The Linux console's own font, which has 256.
    Console,
    Ascii,
}

const IN_CONSOLE_FONT: &str = "─│┌┐└├┤┬┴┼«»·•ε→←↑↓";

const ASCII_FRAME: border::Set = border::Set {
    top_left: "+",
    top_right: "+",
    bottom_left: "+",
    bottom_right: "+",
    vertical_left: "|",
    vertical_right: "|",
    horizontal_top: "-",
    horizontal_bottom: "-",
};

impl Glyphs {
    pub fn frame(self, has_focus: bool) -> border::Set {
        match (self, has_focus) {
            (Self::Unicode, true) => border::THICK,
            (Self::Unicode, false) => border::ROUNDED,
            (Self::Console, true) => border::DOUBLE,
            (Self::Console, false) => border::PLAIN,
            (Self::Ascii, true) => border::Set {
                horizontal_top: "=",
                horizontal_bottom: "=",
                ..ASCII_FRAME
            },
            (Self::Ascii, false) => ASCII_FRAME,
        }
    }

    /// One cell that says that a text was cut.
    pub fn ellipsis(self) -> &'static str {
        if self == Self::Unicode { "…" } else { "~" }
    }

    /// In an LR item, where the usual stand-in would read as a terminal.
    pub fn item_dot(self) -> &'static str {
        if self == Self::Ascii { "." } else { "•" }
    }

    /// One cell each, for up and down.
    pub fn scroll_marks(self) -> (&'static str, &'static str) {
        if self == Self::Ascii {
            ("^", "v")
        } else {
            ("↑", "↓")
        }
    }

    /// `None` if the sign can be drawn, or is not one of the screen's own.
    pub fn stand_in(self, sign: char) -> Option<&'static str> {
        let can_draw =
            self == Self::Unicode || (self == Self::Console && IN_CONSOLE_FONT.contains(sign));
        if can_draw {
            return None;
        }

        Some(match sign {
            '→' => "->",
            '←' => "<-",
            '⇒' => "=>",
            'ε' => "eps",
            '…' => "...",
            '↑' => "Up",
            '↓' => "Down",
            '─' => "-",
            // In an LR item, a dash would read as a minus.
            '·' => ".",
            '│' | '├' | '┤' => "|",
            '┌' | '┐' | '┬' | '┴' | '┼' | '╭' | '╮' | '╰' | '╯' => "+",
            '⟨' => "{",
            '⟩' => "}",
            '●' => "@",
            '○' => "o",
            '✓' => "+",
            '✗' => "x",
            '└' => "`",
            '▶' | '▸' | '›' => ">",
            '◀' | '◂' | '‹' => "<",
            // Angle brackets would make a terminal look like a nonterminal.
            '«' | '»' | '•' => "*",
            _ => return None,
        })
    }
}
