//! Everything that wakes the explorer arrives on one channel, so that it sleeps when idle.

use crossterm::event::Event;

pub enum Wake {
    Input(Event),
    /// A background task has a result.
    Finished,
    FileChanged,
    /// The outcome of saving in the background.
    Saved(Result<(), String>),
    Suspend,
    /// The terminal is gone, or a signal asks the program to end.
    End,
}
