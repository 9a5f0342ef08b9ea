//! Work that runs off the drawing thread, reports progress, and can be cancelled.

use std::sync::mpsc::{Receiver, Sender, TryRecvError, channel};
use std::time::Duration;

use crate::calculus::Budget;
use crate::syntax::rich::counted;
use crate::tui::events::Wake;

/// Quick work ends within this, and so never shows as running.
const GRACE: Duration = Duration::from_millis(25);

/// What a task is doing, and the noun that its budget counts.
pub type Label = (&'static str, &'static str);

pub struct Progress {
    pub budget: Budget,
    label: Label,
}

impl Progress {
    pub fn text(&self) -> String {
        match self.budget.progress() {
            0 => format!("{}…", self.label.0),
            done => format!("{}… {}", self.label.0, counted(done, self.label.1)),
        }
    }
}

pub struct Task<T> {
    progress: Progress,
    results: Receiver<T>,
    early: Option<T>,
}

impl<T: Send + 'static> Task<T> {
    pub fn spawn(
        label: Label,
        budget: Budget,
        wake: &Sender<Wake>,
        work: impl FnOnce(&Budget) -> T + Send + 'static,
    ) -> Task<T> {
        let (sender, results) = channel();
        let (wake, shared) = (wake.clone(), budget.clone());
        std::thread::spawn(move || {
            if sender.send(work(&shared)).is_ok() {
                let _ = wake.send(Wake::Finished);
            }
        });
        let early = results.recv_timeout(GRACE).ok();
        Task { progress: Progress { budget, label }, results, early }
    }

    /// Takes the result of the task in `slot` once there is one, and empties the slot.
    pub fn finish(slot: &mut Option<Task<T>>) -> Option<T> {
        let task = slot.as_mut()?;
        let result = task.early.take().map_or_else(|| task.results.try_recv(), Ok);
        if !matches!(result, Err(TryRecvError::Empty)) {
            *slot = None;
        }
        result.ok()
    }

    pub fn progress(slot: &Option<Task<T>>) -> Option<&Progress> {
        slot.as_ref().map(|task| &task.progress)
    }
}

impl<T> Drop for Task<T> {
    fn drop(&mut self) {
        self.progress.budget.cancel();
    }
}
