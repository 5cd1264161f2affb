//! Work off the drawing thread. Whoever wants a result keeps a [`Job`] for it, and newer work
//! cancels what that job was doing.

use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe};
use std::sync::mpsc::{self, Receiver, Sender};
use std::sync::{Arc, Mutex};
use std::thread;
use std::time::Instant;

use crossterm::event::Event;

use super::burst::Burst;
use crate::engine::budget::Monitor;

/// What ends the drawing thread's sleep.
pub enum Wakeup {
    Input(Event),
    Burst(Burst),
    /// Some job's thread has ended; with the cause, if it panicked.
    Finished(Option<String>),
    /// The terminal has said what its background is.
    Background {
        is_light: bool,
    },
    Suspend,
    Resume,
    Terminate,
}

pub struct Workers {
    sender: Sender<Wakeup>,
    inbox: Receiver<Wakeup>,
    running: Cell<usize>,
}

impl Default for Workers {
    fn default() -> Self {
        let (sender, inbox) = mpsc::channel();
        Self {
            sender,
            inbox,
            running: Cell::new(0),
        }
    }
}

impl Workers {
    pub fn sender(&self) -> Sender<Wakeup> {
        self.sender.clone()
    }

    pub fn is_idle(&self) -> bool {
        self.running.get() == 0
    }

    /// `None` if the deadline comes first.
    pub fn wait(&self, deadline: Option<Instant>) -> Option<Wakeup> {
        let wakeup = match deadline {
            Some(deadline) => self
                .inbox
                .recv_timeout(deadline.saturating_duration_since(Instant::now()))
                .ok()?,
            None => self.inbox.recv().ok()?,
        };
        if let Wakeup::Finished(_) = wakeup {
            self.running.update(|it| it - 1);
        }
        Some(wakeup)
    }

    fn spawn(&self, work: Box<dyn FnOnce() + Send>) {
        let sender = self.sender();
        self.running.update(|it| it + 1);

        thread::spawn(move || {
            let panic = panic::catch_unwind(AssertUnwindSafe(work))
                .err()
                .map(|cause| {
                    let text = cause
                        .downcast_ref::<String>()
                        .map(String::as_str)
                        .or(cause.downcast_ref::<&str>().copied());
                    text.unwrap_or("no cause given").to_owned()
                });
            _ = sender.send(Wakeup::Finished(panic));
        });
    }
}

type Work<T> = Box<dyn FnOnce(&Monitor) -> T + Send>;

/// Where a thread leaves its result. A channel would be compiled anew for each type of result.
type Slot<T> = Arc<Mutex<Option<T>>>;

pub struct Job<T> {
    running: Option<(Monitor, Slot<T>)>,
    /// New work waits for the cancelled to end, so that fast typing never piles up threads.
    waiting: Option<Work<T>>,
}

impl<T> Default for Job<T> {
    fn default() -> Self {
        Self {
            running: None,
            waiting: None,
        }
    }
}

impl<T> Drop for Job<T> {
    fn drop(&mut self) {
        self.cancel();
    }
}

impl<T> Job<T> {
    pub fn cancel(&mut self) {
        self.waiting = None;
        if let Some((monitor, _)) = &self.running {
            monitor.cancel();
        }
    }

    /// How much of its budget it has used; `None` if no result is on its way.
    pub fn progress(&self) -> Option<u8> {
        let running = self.running.as_ref().filter(|it| !it.0.is_cancelled());
        running
            .map(|it| it.0.percent())
            .or(self.waiting.as_ref().map(|_| 0))
    }

    pub fn is_busy(&self) -> bool {
        self.progress().is_some()
    }
}

impl<T: Send + 'static> Job<T> {
    pub fn start(&mut self, workers: &Workers, work: impl FnOnce(&Monitor) -> T + Send + 'static) {
        self.cancel();
        self.waiting = Some(Box::new(work));
        self.launch(workers);
    }

    /// The result, once it is there and unless it was cancelled. Call it after each [`Wakeup::Finished`].
    pub fn poll(&mut self, workers: &Workers) -> Option<T> {
        let (monitor, slot) = self.running.as_mut()?;
        // The thread shares the slot until its work has returned or panicked.
        let result = Arc::get_mut(slot)?.get_mut().ok().and_then(Option::take);
        let result = result.filter(|_| !monitor.is_cancelled());

        self.running = None;
        self.launch(workers);
        result
    }

    fn launch(&mut self, workers: &Workers) {
        let Some(work) = self.waiting.take_if(|_| self.running.is_none()) else {
            return;
        };
        let (monitor, slot) = (Monitor::default(), Slot::default());

        self.running = Some((monitor.clone(), slot.clone()));
        workers.spawn(Box::new(move || {
            let result = work(&monitor);
            *slot.lock().expect("no other thread locks it") = Some(result);
        }));
    }
}
