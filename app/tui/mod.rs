//! The explorer: its state, its commands and keys, and one file for each pane or view.

mod actions;
mod app;
mod chrome;
mod commands;
mod desk;
mod document;
mod events;
mod exportable;
mod input_line;
mod keymap;
mod panes;
mod question;
mod screens;
mod state;
mod task;
mod terminal;
mod views;
mod widgets;

use std::io;
use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};

use app::App;
use commands::Command;
use events::Wake;
pub use keymap::{default_keys, key_problems};
use state::Effect;
use terminal::Screen;

use crate::explore::Workspace;
use crate::settings::Settings;
use crate::store::examples::EXAMPLES;
use crate::store::progress::Progress;
use crate::store::{files, recent};

pub enum Opening {
    Workspace(Box<Workspace>),
    Practice(Box<Progress>),
    /// The latest recent work.
    Latest,
    /// The list of examples.
    Start,
}

pub fn run(settings: Settings, opening: Opening) -> Result<(), String> {
    let ((wake, wakes), mouse, at_start) = (channel(), settings.config.mouse, matches!(opening, Opening::Start));
    let mut remark: Option<String> = None;
    let (workspace, origin) = match opening {
        Opening::Practice(progress) => {
            remark = progress.remark;
            (progress.workspace, progress.origin)
        }
        Opening::Workspace(workspace) => (*workspace, None),
        Opening::Start => {
            let first = |settings: &Settings| settings.opener().open(EXAMPLES[0].source().into());
            (first(&settings).or_else(|_| first(&Settings::default()))?, None)
        }
        Opening::Latest => {
            let latest = recent::list(settings.data_folder.as_deref()).into_iter().next();
            let (_, path) = latest.ok_or("there is no work to resume: it is saved from the first step on")?;
            settings.opener().resume(&path)?
        }
    };
    let mut app = App::new(settings, workspace, origin, wake.clone());
    remark.into_iter().for_each(|remark| app.say(remark));
    if at_start {
        app.perform(Command::Start);
    }
    let failed = |error: io::Error| format!("cannot use the terminal: {}", files::cause(&error));
    let mut screen = Screen::open(mouse, wake).map_err(failed)?;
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
            screen.draw(|frame| app.draw(frame))?;
        }
        let received = queued.map(Ok).unwrap_or_else(|| match app.timeout() {
            Some(timeout) => wakes.recv_timeout(timeout),
            None => wakes.recv().map_err(RecvTimeoutError::from),
        });
        stale |= app.wake(received.ok());
        while let Some(effect) = app.effect() {
            match effect {
                Effect::Quit => return Ok(()),
                Effect::Redraw => screen.forget()?,
                Effect::Suspend => screen.suspend()?,
                Effect::Mouse(on) => screen.set_mouse(on)?,
                Effect::Copy(text) => screen.copy(&text)?,
                Effect::Edit(path) => app.edited(screen.edit(&path)?),
            }
        }
    }
}
