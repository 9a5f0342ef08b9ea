//! The application: it routes what wakes it to the input line, the screens and the document.

use std::collections::VecDeque;
use std::sync::mpsc::Sender;
use std::time::{Duration, Instant};

use crossterm::event::{Event, KeyCode, KeyEvent, KeyEventKind, MouseButton, MouseEvent, MouseEventKind};
use ratatui::Frame;
use ratatui::layout::Position;

use crate::calculus::OrderedSet;
use crate::explore::Workspace;
use crate::settings::Settings;
use crate::settings::theme::Theme;
use crate::store::recent::Origin;
use crate::syntax::{Rich, rich};
use crate::tui::actions;
use crate::tui::chrome::Chrome;
use crate::tui::commands::Command;
use crate::tui::document::Document;
use crate::tui::events::Wake;
use crate::tui::input_line::InputLine;
use crate::tui::keymap::{self, Keymap};
use crate::tui::question::Question;
use crate::tui::screens::Screens;
use crate::tui::state::{Effect, Request, State, Then};
use crate::tui::task::{Progress, Task};
use crate::tui::views::View;
use crate::tui::widgets::canvas::{Canvas, Painter};

mod practice;
#[cfg(test)]
mod tests;

/// Work put aside while another text is visited.
struct Shelved {
    workspace: Workspace,
    views: Vec<Box<dyn View>>,
    document: Document,
    /// Why it could not be saved.
    loss: Option<String>,
}

pub struct App {
    state: State,
    screens: Screens,
    line: InputLine,
    document: Document,
    shelf: Vec<Shelved>,
    painter: Painter,
    job: Option<Task<Then>>,
    effects: Vec<Effect>,
    /// Keys typed ahead of a job that may be about to end, and how long they wait for it.
    held: VecDeque<Event>,
    hold_until: Instant,
    /// The digits typed before a command, or 0.
    count: usize,
}

const TYPE_AHEAD: Duration = Duration::from_millis(400);
const HIGHEST_COUNT: usize = 999_999;
const MOST_REPEATS: usize = 500;
const PROGRESS_INTERVAL: Duration = Duration::from_millis(120);

impl App {
    /// `origin` is the file of recent work that the workspace came from.
    pub fn new(mut settings: Settings, workspace: Workspace, origin: Option<Origin>, wake: Sender<Wake>) -> App {
        let mut problems = std::mem::take(&mut settings.problems);
        let painter = Painter::new(Theme::configured(&settings, &mut problems), settings.alphabet());
        let keymap = Keymap::new(&settings.config, &mut problems);
        let (message, requests, reading, edits, wanted, picked, desk) = Default::default();
        let mut state = State {
            workspace,
            settings,
            keymap,
            fold: true,
            annotations: true,
            message,
            requests,
            wake,
            reading,
            edits,
            wanted,
            picked,
            desk,
        };
        let (document, screens) = (Document::open(origin, &mut state), Screens::new(Vec::new(), &state));
        if !problems.is_empty() {
            state.warn(OrderedSet::from_iter(problems).into_iter().collect::<Vec<String>>().join("; "));
        }
        let (line, shelf, job, effects, held) = Default::default();
        App { state, screens, line, document, shelf, painter, job, effects, held, hold_until: Instant::now(), count: 0 }
    }

    pub fn draw(&mut self, frame: &mut Frame<'_>) {
        let stop = self.state.key(Command::Cancel);
        let progress =
            self.progress().map(|progress| rich![Rich::scoped(progress.text(), "info"), "  ", stop, " stops"]);
        let notices = progress.into_iter().chain(self.state.message.clone()).chain(self.document.notices()).collect();
        let mut canvas = Canvas { buffer: frame.buffer_mut(), painter: &mut self.painter };
        let chrome = Chrome { notices, visiting: !self.shelf.is_empty() && !self.state.workspace.practice };
        let cursor = chrome.draw(&mut canvas, &mut self.screens, &mut self.line, &self.state);
        self.painter.finish(frame.buffer_mut());
        cursor.into_iter().for_each(|position| frame.set_cursor_position(position));
    }

    pub fn is_typing(&self) -> bool {
        self.line.question().is_some()
    }

    fn progress(&self) -> Option<&Progress> {
        Task::progress(&self.job).or_else(|| self.screens.view()?.progress())
    }

    /// A reload waits for a job, and for an answer that it would make meaningless.
    fn may_reload(&self) -> bool {
        self.job.is_none() && !self.line.question().is_some_and(Question::is_about_the_work)
    }

    /// How long the program may sleep; `None` when nothing is under way.
    pub fn timeout(&self) -> Option<Duration> {
        let deadline = self.document.deadline(&self.state, self.may_reload());
        let wait = deadline.map(|at| at.saturating_duration_since(Instant::now()));
        wait.into_iter().chain(self.progress().map(|_| PROGRESS_INTERVAL)).min()
    }

    /// Handles what woke the program, or with `None` the passing of time. Returns whether to redraw.
    pub fn wake(&mut self, wake: Option<Wake>) -> bool {
        let (was_running, may_reload) = (self.progress().is_some(), self.may_reload());
        let mut changed = self.document.keep_deadlines(&mut self.state, may_reload);
        changed |= was_running || matches!(wake, Some(Wake::Saved(_) | Wake::Suspend));
        self.settle();
        match wake {
            Some(Wake::Input(event)) if self.must_hold(&event) => self.held.push_back(event),
            Some(Wake::Input(event)) => changed |= self.event(event),
            Some(Wake::Saved(outcome)) => self.document.saved_in_background(outcome),
            Some(Wake::FileChanged) => self.document.file_changed(),
            Some(Wake::Suspend) => self.effects.push(Effect::Suspend),
            Some(Wake::End) => self.effects.push(Effect::Quit),
            Some(Wake::Finished) | None => {}
        }
        self.settle();
        while !self.is_holding()
            && let Some(event) = self.held.pop_front()
        {
            self.event(event);
            self.settle();
        }
        changed
    }

    /// The next thing for the terminal's owner to do. The work is saved before the terminal is lent.
    pub fn effect(&mut self) -> Option<Effect> {
        let effect = self.effects.pop()?;
        if matches!(effect, Effect::Suspend | Effect::Edit(_)) {
            self.document.save_now(&self.state);
        }
        Some(effect)
    }

    pub fn edited(&mut self, outcome: Result<(), String>) {
        self.document.reload(&mut self.state);
        self.settle();
        outcome.unwrap_or_else(|reason| self.state.warn(reason));
    }

    /// The last save.
    pub fn close(mut self) -> Result<(), String> {
        self.stop_job();
        self.document.close(&self.state)
    }

    fn is_holding(&self) -> bool {
        self.job.is_some() && Instant::now() < self.hold_until
    }

    /// A key that would be refused during a job, or would go to the wrong screen, waits a moment.
    fn must_hold(&self, event: &Event) -> bool {
        let urgent = |command: Command| command == Command::Cancel || command.is_about_program();
        match event {
            Event::Key(key) if self.held.is_empty() => {
                self.is_holding() && !self.state.keymap.command(keymap::plain(*key)).is_some_and(urgent)
            }
            Event::Key(_) | Event::Paste(_) => self.is_holding() || !self.held.is_empty(),
            _ => false,
        }
    }

    fn event(&mut self, event: Event) -> bool {
        match event {
            Event::Key(key) if key.kind == KeyEventKind::Release => return false,
            Event::Key(key) => self.key(keymap::plain(key)),
            Event::Paste(text) => {
                if !self.is_typing() {
                    self.perform(Command::Input);
                }
                self.line.paste(&text);
            }
            Event::Mouse(mouse) => return !self.is_typing() && self.job.is_none() && self.mouse(mouse),
            Event::Resize(..) => {}
            Event::FocusGained | Event::FocusLost => return false,
        }
        true
    }

    fn key(&mut self, key: KeyEvent) {
        self.state.message = None;
        let count = std::mem::take(&mut self.count);
        match self.state.keymap.command(key) {
            None if keymap::may_be_two_keys(key) && !self.line.takes_alt(key) => {
                for code in [KeyCode::Esc, key.code] {
                    self.key(code.into());
                    self.settle();
                }
            }
            Some(command @ (Command::Suspend | Command::Redraw)) if !key.modifiers.is_empty() => self.run(command, ""),
            _ if self.is_typing() => match self.line.key(key, &mut self.state) {
                Some((question, text))
                    if self.job.is_some() && !matches!(question, Question::Search | Question::Palette) =>
                {
                    self.state.ask_again(question, &text, "Still at work; try again in a moment.")
                }
                Some((question, text)) => actions::answer(&mut self.state, &mut self.screens, question, text),
                None => {}
            },
            Some(Command::Cancel) if count > 0 => {}
            Some(command) if count > 0 => self.repeat(command, count),
            Some(command) => self.run(command, ""),
            None => {
                let digit = key.code.as_char().and_then(|c| c.to_digit(10)).filter(|_| key.modifiers.is_empty());
                self.count = digit.map_or(0, |digit| (10 * count + digit as usize).min(HIGHEST_COUNT));
                self.state.message = (self.count > 0).then(|| Rich::scoped(self.count.to_string(), "lca.key"));
            }
        }
    }

    fn repeat(&mut self, command: Command, count: usize) {
        let reduces = command == Command::Accept && self.screens.view().is_none() && self.screens.panes.picks();
        let command = if reduces { Command::Step } else { command };
        let repeats =
            command.takes_count() || (command.only_moves() && ![Command::Search, Command::Zoom].contains(&command));
        // A view that has the command takes it once for each count.
        let mut again = || repeats && self.job.is_none() && self.screens.top().command(command, &mut self.state);
        if (0..count.min(MOST_REPEATS)).take_while(|_| again()).count() == 0 {
            self.run(command, &if command.takes_count() { count.to_string() } else { String::new() });
        }
    }

    fn mouse(&mut self, mouse: MouseEvent) -> bool {
        let (position, view, state) = (Position::new(mouse.column, mouse.row), self.screens.top(), &mut self.state);
        match mouse.kind {
            _ if !state.settings.config.mouse => return false,
            MouseEventKind::Down(MouseButton::Left) => {
                state.message = None;
                view.click(position, state);
            }
            MouseEventKind::ScrollUp => view.scroll(position, Command::Up, state),
            MouseEventKind::ScrollDown => view.scroll(position, Command::Down, state),
            MouseEventKind::ScrollLeft => view.scroll(position, Command::PanLeft, state),
            MouseEventKind::ScrollRight => view.scroll(position, Command::PanRight, state),
            _ => return false,
        }
        true
    }

    /// Runs a command, and all that it asks for.
    pub fn perform(&mut self, command: Command) {
        self.run(command, "");
        self.settle();
    }

    fn run(&mut self, command: Command, argument: &str) {
        use Command::*;
        if let (Cancel | Interrupt, Some(progress)) = (command, self.progress()) {
            let asked_before = progress.budget.check().is_err();
            progress.budget.cancel();
            // Work that does not look at its budget is abandoned at the second request.
            if !asked_before || self.job.take().is_some() {
                return;
            }
        }
        if self.job.is_some() && !command.only_moves() && !command.is_about_program() {
            return self.state.warn("That has to wait.");
        }
        if !matches!(command, Quit | Interrupt | Cancel) {
            self.document.stay();
        }
        let practising: bool = self.is_practising();
        let state = &mut self.state;
        match command {
            _ if practising && actions::practice::refuses(command, state, &self.screens) => {
                state.say(actions::practice::hidden(state))
            }
            _ if argument.is_empty() && self.screens.top().command(command, state) => {}
            Cancel if self.screens.close() => {}
            // The results are never one key away.
            Cancel if practising => {}
            Cancel => self.leave_visit(),
            Practice => self.switch_practice(argument),
            _ if practising && actions::practice::run(state, &mut self.screens, command, argument) => {}
            Quit | Interrupt => self.quit(),
            _ if command.is_about_program() => actions::program::run(state, &mut self.painter, command, argument),
            Edit | Reload if self.screens.at_start() => {}
            Edit => match Document::file_to_edit(state) {
                Ok(path) => self.effects.push(Effect::Edit(path)),
                Err(reason) => state.warn(reason),
            },
            Reload if state.workspace.path.is_none() && state.workspace.imports().sought.is_empty() => {
                state.say("This text has no file to read again.")
            }
            Reload => self.document.reload(state),
            _ => actions::run(state, &mut self.screens, command, argument),
        }
    }

    /// Takes finished work, carries out requests, and brings the screens up to date, until all is quiet.
    fn settle(&mut self) {
        loop {
            if let Some(then) = Task::finish(&mut self.job) {
                then(&mut self.state);
            }
            if self.screens.catch_up(&mut self.state) && self.state.requests.is_empty() {
                return;
            }
            std::mem::take(&mut self.state.requests).into_iter().for_each(|request| self.request(request));
        }
    }

    fn request(&mut self, request: Request) {
        let state = &mut self.state;
        match request {
            Request::Push(view) => self.screens.push(view),
            Request::Close => _ = self.screens.close(),
            Request::Run(command, argument) => self.run(command, &argument),
            Request::Ask(question, text, complaint) => {
                self.line.ask(question, &text, complaint, self.screens.at_start(), state)
            }
            Request::Unask => _ = self.line.close(),
            Request::Job(label, work) => {
                (self.hold_until, self.job) = (Instant::now() + TYPE_AHEAD, state.spawn(label, work))
            }
            Request::Effect(effect) => self.effects.push(effect),
            Request::Resume(path) => {
                self.document.release(state);
                actions::workspace::resume(state, path);
            }
            Request::VisitText(source) => actions::workspace::visit(state, source),
            Request::Visit(workspace) => self.open(*workspace, None, true),
            Request::Replace(workspace, origin) => self.open(*workspace, origin, false),
            Request::Practise { progress, visit } => self.practise(*progress, visit),
            Request::Reloaded { outcome, resuming } => {
                if self.document.take_reloaded(*outcome, resuming, state) {
                    self.drop_stale_question();
                }
            }
            Request::SavedElsewhere(stamp) => self.document.saved_elsewhere(stamp),
        }
    }

    fn drop_stale_question(&mut self) {
        if self.line.question().is_some_and(Question::is_about_the_work) {
            self.line.close();
        }
    }

    /// Starts the panes afresh on another workspace. Returns the old one with its views.
    fn show(&mut self, workspace: Workspace, views: Vec<Box<dyn View>>) -> (Workspace, Vec<Box<dyn View>>) {
        let old = std::mem::replace(&mut self.state.workspace, workspace);
        self.state.reading += 1;
        self.drop_stale_question();
        (old, std::mem::replace(&mut self.screens, Screens::new(views, &self.state)).into_views())
    }

    /// The present work is shelved for a `visit`, and when it could not be saved.
    fn open(&mut self, workspace: Workspace, origin: Option<Origin>, visit: bool) {
        let saved = self.document.save_now(&self.state);
        let loss = self.document.loss(&self.state).map(String::from);
        let (workspace, views) = self.show(workspace, Vec::new());
        let document = std::mem::replace(&mut self.document, Document::open(origin, &mut self.state));
        if visit || !saved {
            self.state.say(rich![self.state.key(Command::Cancel), " returns to where you were."]);
            self.shelf.push(Shelved { workspace, views, document, loss });
        }
    }

    fn leave_visit(&mut self) {
        let (own, state) = (&mut self.document, &mut self.state);
        if let Some(Shelved { workspace, views, document, .. }) =
            self.shelf.pop_if(|_| own.may_leave(Command::Cancel, None, state))
        {
            self.show(workspace, views);
            self.document = document;
            self.document.come_back(&self.state);
        }
    }

    fn quit(&mut self) {
        self.stop_job();
        let shelved = self.shelf.iter().find_map(|shelved| shelved.loss.as_deref());
        if self.document.may_leave(Command::Quit, shelved, &mut self.state) {
            self.effects.push(Effect::Quit);
        }
    }

    /// Stops the job, and keeps what it has done if it answers within a second.
    fn stop_job(&mut self) {
        for _ in 0..100 {
            let Some(progress) = Task::progress(&self.job) else { return };
            progress.budget.cancel();
            std::thread::sleep(Duration::from_millis(10));
            self.settle();
        }
    }
}
