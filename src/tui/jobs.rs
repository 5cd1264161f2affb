//! Work off the drawing thread. Each kind of job has a slot, and a newer job cancels the one in it.

use std::panic::{self, AssertUnwindSafe};
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread;

use crossterm::event::Event;

use super::App;
use crate::engine::budget::Monitor;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Slot {
    Read,
    Rewrite,
    Obstacles,
    Parse,
    Inputs,
    Reference,
    Detail,
    /// What the user asked for, and waits for.
    Request,
    Save,
}

const SLOTS: usize = Slot::Save as usize + 1;

/// What a job's result does to the app, back on the drawing thread.
pub type Effect = Box<dyn FnOnce(&mut App) + Send>;
type Job = Box<dyn FnOnce(&Monitor) -> Effect + Send>;

pub enum Message {
    Input(Event),
    Finished(Slot, Effect),
    Suspend,
    Resume,
    Terminate,
}

pub struct Jobs {
    sender: Sender<Message>,
    pub inbox: Receiver<Message>,
    running: [Option<Monitor>; SLOTS],
    /// A job waits for the cancelled one to end, so that fast typing never piles up threads.
    waiting: [Option<Job>; SLOTS],
}

impl Default for Jobs {
    fn default() -> Self {
        let (sender, inbox) = mpsc::channel();
        Self {
            sender,
            inbox,
            running: Default::default(),
            waiting: Default::default(),
        }
    }
}

impl Jobs {
    pub fn sender(&self) -> Sender<Message> {
        self.sender.clone()
    }

    /// Does `work` in the background, then `then` with its result, unless it was cancelled.
    pub fn start<T: Send + 'static>(
        &mut self,
        slot: Slot,
        work: impl FnOnce(&Monitor) -> T + Send + 'static,
        then: impl FnOnce(&mut App, T) + Send + 'static,
    ) {
        self.cancel(slot);
        self.waiting[slot as usize] = Some(Box::new(|monitor| {
            let result = work(monitor);
            Box::new(|app| then(app, result))
        }));
        self.launch(slot);
    }

    pub fn cancel(&mut self, slot: Slot) {
        self.waiting[slot as usize] = None;
        if let Some(monitor) = &self.running[slot as usize] {
            monitor.cancel();
        }
    }

    fn launch(&mut self, slot: Slot) {
        let is_free = self.running[slot as usize].is_none();
        let Some(job) = self.waiting[slot as usize].take_if(|_| is_free) else {
            return;
        };
        let (monitor, sender) = (
            self.running[slot as usize]
                .insert(Monitor::default())
                .clone(),
            self.sender(),
        );
        thread::spawn(move || {
            let effect =
                panic::catch_unwind(AssertUnwindSafe(|| job(&monitor))).unwrap_or_else(|cause| {
                    let text = cause
                        .downcast_ref::<String>()
                        .map(String::as_str)
                        .or(cause.downcast_ref::<&str>().copied());
                    let message = format!(
                        "Internal error ({slot:?}): {}. Your work is safe.",
                        text.unwrap_or("no cause given")
                    );
                    Box::new(|app| app.complain(message))
                });
            _ = sender.send(Message::Finished(slot, effect));
        });
    }

    /// Frees the slot, and says whether its result is still wanted.
    pub fn finish(&mut self, slot: Slot) -> bool {
        let is_wanted = self.running[slot as usize]
            .take()
            .is_some_and(|monitor| !monitor.is_cancelled());
        self.launch(slot);
        is_wanted
    }

    /// How much of its budget the slot's job has used; `None` if no result is on its way.
    pub fn progress(&self, slot: Slot) -> Option<u8> {
        let running = self.running[slot as usize]
            .as_ref()
            .filter(|monitor| !monitor.is_cancelled());
        running
            .map(Monitor::percent)
            .or(self.waiting[slot as usize].as_ref().map(|_| 0))
    }

    pub fn is_idle(&self) -> bool {
        self.running.iter().all(Option::is_none)
    }
}
