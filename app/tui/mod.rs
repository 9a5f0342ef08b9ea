//! The explorer: its state, its commands and keys, and one file for each pane or view.

mod actions;
mod app;
mod chrome;
mod commands;
mod document;
mod events;
mod exportable;
mod input_line;
mod keymap;
mod panes;
mod state;
mod task;
mod terminal;
#[cfg(test)]
mod tests;
mod views;
mod widgets;

use std::io;
use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};

use app::{App, Effect};
use events::Wake;
pub use keymap::{default_keys, key_problems};
use terminal::Screen;

use crate::explore::Workspace;
use crate::settings::{Settings, files};

pub enum Opening {
    Workspace(Box<Workspace>),
    /// The latest recent work.
    Latest,
    /// The list of examples.
    Start,
}

pub fn run(settings: Settings, opening: Opening) -> Result<(), String> {
    let (wake, wakes) = channel();
    let mut app = App::new(settings, opening, wake.clone())?;
    let failed = |error: io::Error| format!("cannot use the terminal: {}", files::cause(&error));
    let mut screen = Screen::open(app.state.settings.config.mouse, wake).map_err(failed)?;
    let outcome = serve(&mut app, &mut screen, &wakes);
    drop(screen);
    let saved = app.close();
    outcome.map_err(failed)?;
    saved.map_err(|reason| format!("the work was not saved: {reason}"))
}

fn serve(app: &mut App, screen: &mut Screen, wakes: &Receiver<Wake>) -> io::Result<()> {
    let mut stale = true;
    loop {
        // Text that is pasted as keys is drawn once, and not after each letter.
        let queued = app.is_typing().then(|| wakes.try_recv().ok()).flatten();
        if queued.is_none() && std::mem::take(&mut stale) {
            app.watch_source();
            screen.draw(|frame| app.draw(frame))?;
            app.plan_save();
        }
        let received = queued.map(Ok).unwrap_or_else(|| match app.timeout() {
            Some(timeout) => wakes.recv_timeout(timeout),
            None => wakes.recv().map_err(RecvTimeoutError::from),
        });
        stale |= app.wake(received.ok());
        while let Some(effect) = app.effects.pop() {
            match effect {
                Effect::Quit => return Ok(()),
                Effect::Redraw => screen.forget()?,
                Effect::Suspend => {
                    app.save_now();
                    screen.suspend()?;
                }
                Effect::Mouse(on) => screen.set_mouse(on)?,
                Effect::Copy(text) => screen.copy(&text)?,
                Effect::Edit(path) => {
                    app.save_now();
                    app.edited(screen.edit(&path)?);
                }
            }
        }
    }
}
