//! Shows on a terminal's standard error that a long command is still at work.

use std::io::{IsTerminal, Write, stderr};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

use crate::calculus::Budget;
use crate::syntax::rich::counted;

const INTERVAL: Duration = Duration::from_millis(400);

/// Runs `work`, showing how many of `noun` its budget reports.
pub fn with_progress<T>(budget: &Budget, noun: &str, work: impl FnOnce() -> T) -> T {
    if !stderr().is_terminal() {
        return work();
    }
    let (running, ended) = channel::<()>();
    std::thread::scope(|threads| {
        threads.spawn(move || {
            let mut width = 0;
            while ended.recv_timeout(INTERVAL) == Err(RecvTimeoutError::Timeout) {
                let text = format!("working: {}", counted(budget.progress(), noun));
                width = width.max(text.len());
                let _ = write!(stderr(), "\r{text:width$}");
            }
            if width > 0 {
                let _ = write!(stderr(), "\r{:width$}\r", "");
            }
        });
        let _running = running;
        work()
    })
}
