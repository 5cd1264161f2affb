//! A session's list of inputs, of which one is in use.

use super::session::{Input, Session};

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
            expect: None,
            text,
        });
    }

    pub fn drop_inputs(&mut self, unwanted: &[Input]) {
        self.inputs.retain(|input| !unwanted.contains(input));
        self.settle_inputs();
    }
}
