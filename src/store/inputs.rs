//! A session's list of inputs, of which one is in use.

use super::file;
use super::session::{Input, Session};
use crate::engine::limits;

impl Session {
    /// Makes sure that there is an input in use, which the other methods here count on.
    pub fn settle_inputs(&mut self) {
        if self.inputs.is_empty() {
            self.inputs.push(Input::blank());
        }
        self.parser.input = self.parser.input.min(self.inputs.len() - 1);
    }

    pub fn input(&self) -> &Input {
        &self.inputs[self.parser.input]
    }

    pub fn input_mut(&mut self) -> &mut Input {
        &mut self.inputs[self.parser.input]
    }

    /// Makes `text` the input in use. Nothing that the user typed is replaced.
    pub fn use_input(&mut self, name: &str, text: String) {
        self.inputs.retain(|input| *input != Input::blank());
        if let Some(index) = self.inputs.iter().position(|input| input.text == text) {
            self.parser.input = index;
            return;
        }

        let is_free = |name: &String| self.inputs.iter().all(|input| input.name != *name);
        let numbered = (2..).map(|number| format!("{name} {number}"));
        let name = [name.to_owned()]
            .into_iter()
            .chain(numbered)
            .find(is_free)
            .unwrap_or_default();

        self.parser.input = self.inputs.len();
        self.inputs.push(Input {
            name,
            text,
            ..Input::default()
        });
    }

    /// Makes a file of one of the folders the input in use, in place of any that was before.
    pub fn use_input_file(&mut self, input: Input) {
        self.inputs.retain(Input::is_typed);
        self.parser.input = self.inputs.len();
        self.inputs.push(input);
    }

    /// A file that is gone is no input any longer.
    pub(super) fn read_input_files(&mut self) {
        self.inputs.retain_mut(|input| {
            let Some(path) = &input.file else { return true };
            let read = file::read_text(path, limits::SCREEN_INPUT_BYTES);
            read.map(|it| input.text = it.text).is_ok()
        });
    }

    pub fn drop_inputs(&mut self, unwanted: &[Input]) {
        self.inputs.retain(|input| !unwanted.contains(input));
        self.settle_inputs();
    }
}
