//! What the screens share, and what they may ask of the application.

use std::path::PathBuf;
use std::sync::mpsc::Sender;

use crate::calculus::{Budget, Name, Redex, Rule, RuleSet, Scalar, Stop, Term};
use crate::explain::Explainer;
use crate::explain::step::Step;
use crate::explain::values::Combination;
use crate::explore::workspace::Exploration;
use crate::explore::{History, PointId, Workspace};
use crate::settings::Settings;
use crate::store::progress::Progress;
use crate::store::recent::Origin;
use crate::syntax::rich::counted;
use crate::syntax::{Alphabet, Printer, Rich, Source, rich};
use crate::tui::commands::Command;
use crate::tui::desk::Desk;
use crate::tui::events::Wake;
use crate::tui::keymap::Keymap;
use crate::tui::question::Question;
use crate::tui::task::{Label, Task};
use crate::tui::views::View;

/// What to do on the drawing thread once a job is done.
pub type Then = Box<dyn FnOnce(&mut State) + Send>;

/// What only the owner of the terminal can do.
pub enum Effect {
    Quit,
    Redraw,
    Suspend,
    Mouse(bool),
    Copy(String),
    Edit(PathBuf),
}

pub enum Request {
    Push(Box<dyn View>),
    Close,
    /// A command, with what followed its name in the palette.
    Run(Command, String),
    /// Opens the input line on a text, with what was wrong with that.
    Ask(Question, String, Option<Rich>),
    /// Closes the input line.
    Unask,
    /// Work in the background. While it runs, only commands that leave the workspace alone are taken.
    Job(Label, Box<dyn FnOnce(&Budget) -> Then + Send>),
    Effect(Effect),
    Resume(PathBuf),
    /// Opens a text beside the current work.
    VisitText(Source),
    /// Puts another workspace in place of this one.
    Replace(Box<Workspace>, Option<Origin>),
    /// Opens a workspace beside this one, which Esc returns to.
    Visit(Box<Workspace>),
    /// Opens a sheet, beside this workspace for a `visit`.
    Practise {
        progress: Box<Progress>,
        visit: bool,
    },
    Reloaded {
        outcome: Box<Result<(Workspace, usize), String>>,
        resuming: bool,
    },
    SavedElsewhere(Stamp),
}

pub struct State {
    pub workspace: Workspace,
    pub settings: Settings,
    pub keymap: Keymap,
    pub fold: bool,
    /// Whether the types of binders are shown.
    pub annotations: bool,
    pub message: Option<Rich>,
    pub requests: Vec<Request>,
    pub wake: Sender<Wake>,
    /// Counts the times that the workspace was read anew.
    pub reading: usize,
    /// Counts the changes to the work that are neither steps nor moves.
    pub edits: usize,
    /// The rule whose redex is to be selected after a run.
    pub wanted: Option<Rule>,
    /// The parameter last picked for the slider.
    pub picked: Option<Name>,
    pub desk: Desk,
}

/// What a view's content rests on. When it changes, the view is refreshed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Stamp {
    pub reading: usize,
    pub current: usize,
    pub position: PointId,
    pub points: usize,
    pub edits: usize,
    /// How terms and steps are shown.
    pub look: (bool, bool, RuleSet),
}

impl Stamp {
    pub fn same_history(self, other: Stamp) -> bool {
        (self.reading, self.current) == (other.reading, other.current)
    }

    pub fn same_term(self, other: Stamp) -> bool {
        self.same_history(other) && self.position == other.position
    }
}

impl State {
    pub fn stamp(&self) -> Stamp {
        let (position, points) = (self.exploration().position, self.history().len());
        Stamp {
            reading: self.reading,
            current: self.workspace.current,
            position,
            points,
            edits: self.edits,
            look: (self.fold, self.annotations, self.skip()),
        }
    }

    /// The rules whose steps pass by themselves. In practice, each step is answered.
    pub fn skip(&self) -> RuleSet {
        if self.workspace.practice { RuleSet::NONE } else { self.settings.config.skip }
    }

    pub fn exploration(&self) -> &Exploration {
        self.workspace.exploration()
    }

    pub fn history(&self) -> &History {
        &self.exploration().history
    }

    /// The parameter that the slider moves, with its value: the picked one if the term has it, or else its first.
    pub fn parameter(&self) -> Option<(&Name, Option<&Scalar>)> {
        let all = || self.exploration().parameters();
        all().find(|(name, _)| Some(*name) == self.picked.as_ref()).or_else(|| all().next())
    }

    /// A term as a combination, with the present values for its parameters.
    pub fn combination(&self, term: &Term) -> Option<Combination> {
        match self.parameter() {
            Some(_) => Combination::of(&term.with_values(&self.exploration().scope.context.values).ok()?),
            None => Combination::of(term),
        }
    }

    /// A printer that shows about as much as fits in `cells`.
    pub fn printer(&self, cells: usize) -> Printer<'_> {
        Printer::folding(self.fold.then_some(&self.exploration().scope)).bare(!self.annotations).within(cells * 2 / 3)
    }

    /// A step after its rule, in `width` columns.
    pub fn step_line(&self, term: &Term, redex: &Redex, width: usize) -> Rich {
        let named = self.exploration().scope.terms.count() > 0;
        self.spelt_within(width, |width| [Step::new(term, redex).line(self.printer(width), named, width)])[0].clone()
    }

    /// Asks for less until the texts fit as they are spelt, which in ASCII is longer.
    pub fn spelt_within<const N: usize>(&self, width: usize, texts: impl Fn(usize) -> [Rich; N]) -> [Rich; N] {
        let (alphabet, mut asked) = (self.settings.alphabet(), width);
        loop {
            let found = texts(asked);
            let fits = || found.iter().all(|text| text.clone().spell(alphabet).width() <= width);
            if alphabet == Alphabet::Unicode || asked <= width / 2 || fits() {
                return found;
            }
            asked -= asked.div_ceil(10);
        }
    }

    /// The same for the step to a point. A large term is given by its size, since having it means replaying steps.
    pub fn point_line(&self, history: &History, id: PointId, width: usize) -> Rich {
        let text = match &history[id].from {
            Some((parent, redex)) => history.cheap_term(*parent).map(|term| self.step_line(&term, redex, width)),
            None => Some(self.printer(width).fitting(width).term(&history.term(id))),
        };
        text.unwrap_or_else(|| Rich::dim(counted(history[id].weight as usize, "node")))
    }

    pub fn explainer(&self) -> Explainer<'_> {
        Explainer { scope: &self.exploration().scope, rules: self.workspace.system().rules, fold: self.fold }
    }

    pub fn say(&mut self, message: impl Into<Rich>) {
        self.message = Some(message.into());
    }

    pub fn warn(&mut self, message: impl Into<Rich>) {
        self.say(warning(message));
    }

    /// A command's key, to quote in a message.
    pub fn key(&self, command: Command) -> Rich {
        Rich::scoped(self.keymap.label(command), "lca.key")
    }

    /// Shows the text's first warning, if it has one.
    pub fn greet(&mut self) {
        if let Some(warning) = self.workspace.warnings.first() {
            self.warn(warning.located(&self.workspace.source));
        }
    }

    pub fn request(&mut self, request: Request) {
        self.requests.push(request);
    }

    pub fn push(&mut self, view: impl View + 'static) {
        self.request(Request::Push(Box::new(view)));
    }

    pub fn ask(&mut self, question: Question, text: &str) {
        self.request(Request::Ask(question, text.into(), None));
    }

    /// Asks again with the answer kept, and says what was wrong with it.
    pub fn ask_again(&mut self, question: Question, text: &str, reason: impl Into<Rich>) {
        self.request(Request::Ask(question, text.into(), Some(reason.into())));
    }

    pub fn job(&mut self, label: Label, work: impl FnOnce(&Budget) -> Then + Send + 'static) {
        self.request(Request::Job(label, Box::new(work)));
    }

    /// Extends the history in the background.
    pub fn extend(&mut self, work: impl FnOnce(&mut History, &Budget) -> Then + Send + 'static) {
        let mut history = self.history().clone();
        self.job(("Reducing", "step"), move |budget| {
            let then = work(&mut history, budget);
            Box::new(move |state| {
                state.workspace.exploration_mut().history = history;
                then(state);
            })
        });
    }

    pub fn spawn<T: Send + 'static>(
        &self,
        label: Label,
        work: impl FnOnce(&Budget) -> T + Send + 'static,
    ) -> Option<Task<T>> {
        Some(Task::spawn(label, self.settings.budget(), &self.wake, work))
    }

    /// Moves to a point, so that going forward from the root leads there too.
    pub fn go(&mut self, point: PointId) {
        let exploration = self.workspace.exploration_mut();
        exploration.position = point;
        exploration.history.lead_to(point);
    }

    /// Takes a step from a point, and moves to its result.
    pub fn reduce(&mut self, from: PointId, redex: Redex) -> Option<PointId> {
        let (max_size, exploration) = (self.settings.config.max_size, self.workspace.exploration_mut());
        let next = exploration.history.step(from, redex, max_size);
        match next {
            Ok(next) => exploration.position = next,
            Err(stop) => self.warn(too_large(stop)),
        }
        next.ok()
    }
}

pub fn too_large(stop: Stop) -> String {
    let remedy: &str = if stop == Stop::Size { ", which --max-size raises" } else { "" };
    format!("The result would be past the limit on {}{remedy}.", crate::explain::limit(stop).0)
}

pub fn warning(text: impl Into<Rich>) -> Rich {
    rich![Rich::scoped("! ", "error"), text]
}
