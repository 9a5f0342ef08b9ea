//! The thread that writes one file of recent work.

use std::path::PathBuf;
use std::sync::mpsc::{Sender, channel};
use std::thread::JoinHandle;

use crate::explore::Workspace;
use crate::store::recent::{Origin, Slot};
use crate::store::saved;
use crate::tui::events::Wake;

enum Order {
    Save(Box<Workspace>),
    Report(Sender<Result<(), String>>),
}

pub struct Writer {
    orders: Sender<Order>,
    thread: JoinHandle<Option<Origin>>,
}

impl Writer {
    /// `origin` is the file of recent work that the workspace came from.
    pub fn start(data: Option<PathBuf>, mut origin: Option<Origin>, wake: Sender<Wake>) -> Writer {
        let (orders, queue) = channel::<Order>();
        let thread = std::thread::spawn(move || {
            let (mut slot, mut outcome): (Option<Slot>, Result<(), String>) = (None, Ok(()));
            while let Ok(first) = queue.recv() {
                let (mut latest, mut waiting) = (None, None);
                for order in std::iter::once(first).chain(queue.try_iter()) {
                    match order {
                        Order::Save(workspace) => latest = Some(workspace),
                        Order::Report(reply) => waiting = Some(reply),
                    }
                }
                if let Some(workspace) = latest {
                    let claimed = slot.take().map_or_else(|| Slot::claim(data.as_deref(), origin.as_ref()), Ok);
                    let result = claimed.and_then(|claimed| slot.insert(claimed).write(&saved::save(&workspace, true)));
                    let result = result.map(|written| origin = Some(written));
                    if result != outcome && waiting.is_none() {
                        let _ = wake.send(Wake::Saved(result.clone()));
                    }
                    outcome = result;
                }
                if let Some(reply) = waiting {
                    let _ = reply.send(outcome.clone());
                }
            }
            origin
        });
        Writer { orders, thread }
    }

    pub fn save(&self, workspace: &Workspace) {
        let _ = self.orders.send(Order::Save(Box::new(workspace.clone())));
    }

    /// Waits for the last write, and returns its outcome.
    pub fn wait(&self) -> Result<(), String> {
        let (reply, outcome) = channel();
        let _ = self.orders.send(Order::Report(reply));
        outcome.recv().unwrap_or(Ok(()))
    }

    /// Waits until the lock is given up, and returns the file that it was for.
    pub fn finish(self) -> Option<Origin> {
        drop(self.orders);
        self.thread.join().ok().flatten()
    }
}
