//! The application: a stack of views over one workspace, and the routing of events to them.

use std::collections::VecDeque;
use std::path::PathBuf;
use std::sync::mpsc::Sender;
use std::time::{Duration, Instant};

use crossterm::event::{Event, KeyCode, KeyEventKind, MouseButton, MouseEvent, MouseEventKind};
use ratatui::layout::Position;

use crate::calculus::Budget;
use crate::explore::Workspace;
use crate::settings::examples::EXAMPLES;
use crate::settings::theme::Theme;
use crate::settings::{Settings, recent};
use crate::tui::Opening;
use crate::tui::commands::Command;
use crate::tui::document::{self, Storage};
use crate::tui::events::Wake;
use crate::tui::input_line::Prompt;
use crate::tui::keymap::{self, Keymap};
use crate::tui::panes::Panes;
use crate::tui::state::{Request, Stamp, State};
use crate::tui::task::{Label, Progress, Task};
use crate::tui::views::View;
use crate::tui::views::start::Start;
use crate::tui::widgets::canvas::Painter;

/// What only the owner of the terminal can do.
pub enum Effect {
    Quit,
    Redraw,
    Suspend,
    Mouse(bool),
    Copy(String),
    Edit(PathBuf),
}

/// The result of a job, as a change to make on the drawing thread.
pub type Finish = Box<dyn FnOnce(&mut App) + Send>;

/// Work put aside while another text is visited.
pub struct Shelved {
    pub workspace: Workspace,
    pub views: Vec<Box<dyn View>>,
    pub storage: Storage,
}

pub struct App {
    pub state: State,
    pub panes: Panes,
    pub views: Vec<Box<dyn View>>,
    pub prompt: Option<Prompt>,
    /// While it runs, only commands that leave the workspace alone are taken.
    pub job: Option<Task<Finish>>,
    pub painter: Painter,
    pub storage: Storage,
    pub shelf: Vec<Shelved>,
    pub effects: Vec<Effect>,
    /// Earlier answers to prompts, by the prompt's title.
    pub answers: Vec<(&'static str, String)>,
    stamp: Stamp,
    /// Keys typed ahead of a job that may be about to end, and how long they wait for it.
    held: VecDeque<Event>,
    pub hold_until: Instant,
}

const TYPE_AHEAD: Duration = Duration::from_millis(400);
const PROGRESS_INTERVAL: Duration = Duration::from_millis(120);

impl App {
    pub fn new(mut settings: Settings, opening: Opening, wake: Sender<Wake>) -> Result<App, String> {
        let mut problems = std::mem::take(&mut settings.problems);
        let (theme, keymap) =
            (Theme::configured(&settings, &mut problems), Keymap::new(&settings.config, &mut problems));
        let (at_start, mut resumed) = (matches!(opening, Opening::Start), None);
        let workspace = match opening {
            Opening::Workspace(workspace) => *workspace,
            Opening::Start => document::open_source(EXAMPLES[0].source(), &settings)
                .or_else(|_| document::open_source(EXAMPLES[0].source(), &Settings::default()))?,
            Opening::Latest => {
                let latest = recent::list(settings.data_folder.as_deref()).into_iter().next();
                let (_, path) = latest.ok_or("there is no work to resume: it is saved from the first step on")?;
                let (workspace, origin) = document::open_recent(&path, &settings)?;
                resumed = Some(origin);
                workspace
            }
        };
        let painter = Painter::new(theme, settings.alphabet());
        let (message, requests, reading, edits, wanted) = Default::default();
        let mut state =
            State { workspace, settings, keymap, fold: true, message, requests, wake, reading, edits, wanted };
        document::greet(&mut state);
        if !problems.is_empty() {
            state
                .warn(crate::calculus::OrderedSet::from_iter(problems).into_iter().collect::<Vec<String>>().join("; "));
        }
        let views: Vec<Box<dyn View>> = if at_start { vec![Box::new(Start::new(&state))] } else { Vec::new() };
        let (panes, storage, stamp) = (Panes::new(&state), Storage::new(resumed, state.stamp()), state.stamp());
        let (shelf, effects, answers) = Default::default();
        Ok(App {
            state,
            panes,
            views,
            prompt: None,
            job: None,
            painter,
            storage,
            shelf,
            effects,
            answers,
            stamp,
            held: VecDeque::new(),
            hold_until: Instant::now(),
        })
    }

    pub fn top(&mut self) -> (&mut dyn View, &mut State) {
        (self.views.last_mut().map_or(&mut self.panes, |view| view.as_mut()), &mut self.state)
    }

    pub fn at_start(&self) -> bool {
        self.views.iter().any(|view| view.name() == Start::NAME)
    }

    pub fn is_typing(&self) -> bool {
        self.prompt.is_some()
    }

    pub fn progress(&self) -> Option<&Progress> {
        Task::progress(&self.job).or_else(|| self.views.last()?.progress())
    }

    /// How long the program may sleep; `None` when nothing is under way.
    pub fn timeout(&self) -> Option<Duration> {
        let deadlines = [self.reload_due(), self.storage.save_at].into_iter().flatten();
        deadlines
            .map(|at| at.saturating_duration_since(Instant::now()))
            .chain(self.progress().map(|_| PROGRESS_INTERVAL))
            .min()
    }

    /// Handles what woke the program, or with `None` the passing of time. Returns whether to redraw.
    pub fn wake(&mut self, wake: Option<Wake>) -> bool {
        let was_running = self.progress().is_some();
        let changed = match wake {
            Some(Wake::Input(event)) if self.must_hold(&event) => {
                self.held.push_back(event);
                false
            }
            Some(Wake::Input(event)) => self.event(event),
            Some(Wake::Saved(outcome)) => {
                self.storage.unsaved = outcome.err();
                true
            }
            Some(Wake::FileChanged) => {
                self.storage.notice_change();
                false
            }
            Some(Wake::Suspend) => self.effect(Effect::Suspend),
            Some(Wake::End) => self.effect(Effect::Quit),
            Some(Wake::Finished) | None => false,
        };
        let reloaded = self.keep_deadlines();
        self.settle();
        while !self.is_holding()
            && let Some(event) = self.held.pop_front()
        {
            self.event(event);
            self.settle();
        }
        changed || reloaded || was_running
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

    /// Returns true, since the screen is then to be redrawn.
    pub fn effect(&mut self, effect: Effect) -> bool {
        self.effects.push(effect);
        true
    }

    fn event(&mut self, event: Event) -> bool {
        match event {
            Event::Key(key) if key.kind == KeyEventKind::Release => return false,
            Event::Key(key) => {
                let key = keymap::plain(key);
                self.state.message = None;
                match self.state.keymap.command(key) {
                    None if keymap::may_be_two_keys(key)
                        && !self.prompt.as_ref().is_some_and(|_| Prompt::takes_alt(key)) =>
                    {
                        for code in [KeyCode::Esc, key.code] {
                            self.event(Event::Key(code.into()));
                            self.settle();
                        }
                    }
                    Some(command @ (Command::Suspend | Command::Redraw)) if !key.modifiers.is_empty() => {
                        self.run(command, "")
                    }
                    _ if self.prompt.is_some() => self.prompt_key(key),
                    Some(command) => self.run(command, ""),
                    None => {}
                }
            }
            Event::Paste(text) => {
                if self.prompt.is_none() {
                    self.run(Command::Input, "");
                }
                self.paste(&text);
            }
            Event::Mouse(mouse) => return self.prompt.is_none() && self.job.is_none() && self.mouse(mouse),
            Event::Resize(..) => {}
            Event::FocusGained | Event::FocusLost => return false,
        }
        true
    }

    fn mouse(&mut self, mouse: MouseEvent) -> bool {
        let (position, (view, state)) = (Position::new(mouse.column, mouse.row), self.top());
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

    /// Takes finished work, carries out requests, and brings the views up to date, until all is quiet.
    pub fn settle(&mut self) {
        loop {
            if let Some(finish) = Task::finish(&mut self.job) {
                finish(self);
            }
            let old = std::mem::replace(&mut self.stamp, self.state.stamp());
            if old != self.stamp {
                self.panes.refresh(old, &mut self.state);
                self.views.retain_mut(|view| view.refresh(old, &mut self.state));
            }
            self.views.iter_mut().for_each(|view| view.poll(&mut self.state));
            if self.state.requests.is_empty() && self.stamp == self.state.stamp() {
                return;
            }
            std::mem::take(&mut self.state.requests).into_iter().for_each(|request| self.request(request));
        }
    }

    /// Starts the panes afresh on another workspace. Returns the old one with its views.
    pub fn show(&mut self, workspace: Workspace, views: Vec<Box<dyn View>>) -> (Workspace, Vec<Box<dyn View>>) {
        let old = (std::mem::replace(&mut self.state.workspace, workspace), std::mem::replace(&mut self.views, views));
        self.prompt.take_if(|prompt| prompt.question.is_about_the_work());
        self.state.reading += 1;
        (self.panes, self.stamp) = (Panes::new(&self.state), self.state.stamp());
        old
    }

    fn request(&mut self, request: Request) {
        match request {
            Request::Push(view) => {
                self.views.retain(|other| other.name() != view.name());
                self.views.push(view);
            }
            Request::Close => drop(self.views.pop()),
            Request::Open(name) => self.open(name),
            Request::Resume(path) => self.resume(path),
            Request::Visit(source) => self.visit(source),
            Request::Extend(work) => {
                let mut history = self.state.history().clone();
                self.start_job(("Reducing", "step"), move |budget| {
                    let then = work(&mut history, budget);
                    Box::new(move |app| {
                        app.state.workspace.exploration_mut().history = history;
                        then(&mut app.state);
                    })
                });
            }
        }
    }

    pub fn start_job(&mut self, label: Label, work: impl FnOnce(&Budget) -> Finish + Send + 'static) {
        self.hold_until = Instant::now() + TYPE_AHEAD;
        self.job = self.state.spawn(label, work);
    }

    /// Stops the job, and keeps what it has done if it answers within a second.
    pub fn stop_job(&mut self) {
        for _ in 0..100 {
            let Some(progress) = Task::progress(&self.job) else { return };
            progress.budget.cancel();
            std::thread::sleep(Duration::from_millis(10));
            self.settle();
        }
    }
}
