//! What was last copied. Every copy passes through here, so none can pass the terminal's limit.

/// Terminals drop a longer OSC 52 sequence without a word.
const MOST_BYTES: usize = 750_000;

#[derive(Default)]
pub struct Clipboard {
    text: String,
    is_outgoing: bool,
}

impl Clipboard {
    /// False if the text is too long for the terminal. It can still be pasted here.
    pub fn copy(&mut self, text: String) -> bool {
        self.is_outgoing = text.len() <= MOST_BYTES;
        self.text = text;
        self.is_outgoing
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// What the terminal has yet to be sent.
    pub fn take_outgoing(&mut self) -> Option<&str> {
        std::mem::take(&mut self.is_outgoing).then_some(&self.text)
    }
}
