//! When the work is saved as it goes, and how that went.

use std::time::{Duration, Instant};

use super::writer::Writer;
use crate::store::recent::Origin;
use crate::tui::state::{Stamp, State};

/// A change is saved at once, and further ones no more often than this.
const INTERVAL: Duration = Duration::from_millis(100);

pub struct Autosave {
    writer: Option<Writer>,
    origin: Option<Origin>,
    saved: Option<Stamp>,
    not_before: Instant,
    failure: Option<String>,
}

impl Autosave {
    /// `saved` is the state that needs no saving, if there is one.
    pub fn new(origin: Option<Origin>, saved: Option<Stamp>) -> Autosave {
        Autosave { writer: None, origin, saved, not_before: Instant::now(), failure: None }
    }

    pub fn take_as_saved(&mut self, stamp: Stamp) {
        self.saved = Some(stamp);
    }

    pub fn failure(&self) -> Option<&str> {
        self.failure.as_deref()
    }

    pub fn report(&mut self, outcome: Result<(), String>) {
        self.failure = outcome.err();
    }

    pub fn deadline(&self, state: &State) -> Option<Instant> {
        (self.saved != Some(state.stamp())).then_some(self.not_before)
    }

    pub fn save_when_due(&mut self, state: &State) {
        if self.deadline(state).is_some_and(|at| at <= Instant::now()) {
            self.save(state);
        }
    }

    fn save(&mut self, state: &State) {
        self.saved = Some(state.stamp());
        if state.workspace.has_work() {
            let start = || Writer::start(state.settings.data_folder.clone(), self.origin.take(), state.wake.clone());
            self.writer.get_or_insert_with(start).save(&state.workspace);
            self.not_before = Instant::now() + INTERVAL;
        }
    }

    /// Writes what is pending, and waits for it.
    pub fn flush(&mut self, state: &State) -> Result<(), String> {
        if self.deadline(state).is_some() || self.failure.is_some() {
            self.save(state);
        }
        self.failure = self.writer.as_ref().and_then(|writer| writer.wait().err());
        self.failure.clone().map_or(Ok(()), Err)
    }

    /// Waits until the lock on the file is given up.
    pub fn release(&mut self) {
        self.origin = self.writer.take().map_or(self.origin.take(), Writer::finish);
    }
}

impl Drop for Autosave {
    fn drop(&mut self) {
        self.release();
    }
}
