//! Work that runs off the drawing thread, reports progress, and can be cancelled.

use std::any::Any;
use std::marker::PhantomData;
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

/// A channel and a thread are much code to compile, so all tasks share those of one type of result.
type Outcome = Box<dyn Any + Send>;
type Work = Box<dyn FnOnce(&Budget) -> Outcome + Send>;

struct Running {
    progress: Progress,
    results: Receiver<Outcome>,
    early: Option<Outcome>,
}

impl Running {
    fn spawn(label: Label, budget: Budget, wake: &Sender<Wake>, work: Work) -> Running {
        let (sender, results) = channel();
        let (wake, shared) = (wake.clone(), budget.clone());
        std::thread::spawn(move || {
            if sender.send(work(&shared)).is_ok() {
                let _ = wake.send(Wake::Finished);
            }
        });
        let early = results.recv_timeout(GRACE).ok();
        Running { progress: Progress { budget, label }, results, early }
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        self.progress.budget.cancel();
    }
}

pub struct Task<T>(Running, PhantomData<T>);

impl<T: Send + 'static> Task<T> {
    pub fn spawn(
        label: Label,
        budget: Budget,
        wake: &Sender<Wake>,
        work: impl FnOnce(&Budget) -> T + Send + 'static,
    ) -> Task<T> {
        Task(Running::spawn(label, budget, wake, Box::new(|budget| Box::new(work(budget)))), PhantomData)
    }

    /// Takes the result of the task in `slot` once there is one, and empties the slot.
    pub fn finish(slot: &mut Option<Task<T>>) -> Option<T> {
        let Task(task, _) = slot.as_mut()?;
        let result = task.early.take().map_or_else(|| task.results.try_recv(), Ok);
        if !matches!(result, Err(TryRecvError::Empty)) {
            *slot = None;
        }
        result.ok()?.downcast().ok().map(|result| *result)
    }

    pub fn progress(slot: &Option<Task<T>>) -> Option<&Progress> {
        slot.as_ref().map(|task| &task.0.progress)
    }
}
