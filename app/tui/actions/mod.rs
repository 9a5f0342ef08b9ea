//! What each command does when the view on top does not take it.

mod answers;

use crate::calculus::{Calculus, Rule, Rules};
use crate::explain;
use crate::explore::history::ROOT;
use crate::explore::run::{Ending, Run, Until};
use crate::settings::theme::{self, Theme};
use crate::syntax::rich::counted;
use crate::syntax::{Alphabet, Rich, rich};
use crate::tui::app::{App, Effect};
use crate::tui::commands::Command;
use crate::tui::input_line::Question;
use crate::tui::state::Request;
use crate::tui::views::View;
use crate::tui::views::abstraction::AbstractionView;
use crate::tui::views::compare::{self, Compare};
use crate::tui::views::falsify::FalsifyView;
use crate::tui::views::graph::GraphView;
use crate::tui::views::start::Start;
use crate::tui::views::{derivation, order, text};
use crate::tui::widgets::canvas::Painter;

impl App {
    /// `argument` is what followed the command's name in the palette.
    pub fn run(&mut self, command: Command, argument: &str) {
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
        self.storage.warned &= matches!(command, Quit | Interrupt | Cancel);
        let (view, state) = self.top();
        if argument.is_empty() && view.command(command, state) {
            return;
        }
        match command {
            Input | Open | Start | Cancel | Search => self.run_on_files(command, argument),
            _ if command.is_about_program() => self.run_on_program(command, argument),
            Falsify => self.state.push(FalsifyView::new(&self.state)),
            _ if self.at_start() => {}
            Source | Edit | Reload | Export | Save | Copy | NextTerm | PreviousTerm | SwitchRules | Calculus => {
                self.run_on_files(command, argument)
            }
            Compare | Fork | Versus | Graph | Derivation | BeforeAfter | Why | Watch | Abstraction => {
                self.open_view(command, argument)
            }
            _ => self.run_on_history(command, argument),
        }
    }

    fn run_on_history(&mut self, command: Command, argument: &str) {
        let (state, selected) = (&mut self.state, self.panes.point().filter(|_| self.views.is_empty()));
        let here = state.exploration().position;
        let point = selected.unwrap_or(here);
        match command {
            Command::Step => self.panes.reduce(state),
            Command::Back => match state.history()[here].parent() {
                Some(parent) => {
                    state.go(here);
                    state.go(parent);
                }
                None => state.say("This is the first term."),
            },
            Command::Forward => match state.history().forward(here) {
                Some(next) => state.go(next),
                None => state.say("No step has been taken from here."),
            },
            Command::Normalise => self.run_until(Until::Normal),
            Command::UntilChoice => self.run_until(Until::Choice),
            Command::UntilTypeChange => self.run_until(Until::TypeChange),
            Command::UntilRule if argument.is_empty() => self.ask(Question::Palette, "until "),
            Command::UntilRule => match Rule::from_id(argument).filter(|&rule| state.workspace.system().has(rule)) {
                Some(rule) => self.run_until(Until::Rule(rule)),
                None => state.warn(format!(
                    "There is no rule {argument} in {}.",
                    explain::system_name(state.workspace.system())
                )),
            },
            Command::Mark => {
                let exploration = state.workspace.exploration_mut();
                exploration.mark = Some(point).filter(|_| exploration.mark != Some(point));
                let marked =
                    rich!["Marked. Go elsewhere, and ", state.key(Command::Compare), " compares the two paths."];
                state.say(if state.exploration().mark.is_some() { marked } else { "The mark is cleared.".into() });
                state.edits += 1;
            }
            Command::Name => {
                self.ask_unless(Question::Name(point), argument, &self.state.history()[point].name.clone())
            }
            Command::Note => {
                self.ask_unless(Question::Note(point), argument, &self.state.history()[point].note.clone())
            }
            Command::Delete if point == ROOT => state.warn("The first term cannot be deleted; select a step."),
            Command::Delete => {
                let steps = state.workspace.exploration_mut().delete(point);
                state.say(rich![
                    format!("Deleted {}. ", counted(steps, "step")),
                    state.key(Command::Undelete),
                    " undoes that."
                ]);
                state.edits += 1;
            }
            Command::Undelete => {
                let steps = state.workspace.exploration_mut().undelete();
                state.say(steps.map_or_else(
                    || "Nothing has been deleted.".into(),
                    |steps| format!("Restored {}.", counted(steps, "step")),
                ));
                state.edits += 1;
            }
            Command::Adopt => {
                state.say(rich!["A join is adopted in the compare view, on ", state.key(Command::Compare), "."])
            }
            _ => {}
        }
    }

    fn run_until(&mut self, until: Until) {
        let from = self.state.exploration().position;
        if self.state.history()[from].normal {
            return self.state.say("This is a normal form.");
        }
        self.state.extend(move |history, budget| {
            let (end, ending) = Run { until, ..Run::default() }.go(history, from, budget);
            let steps = history[end].depth - history[from].depth;
            let reached = |what: &str| format!("{what} after {}.", counted(steps, "step"));
            let (message, wanted) = match ending {
                Ending::Reached(Until::Choice) => (reached("There is a choice"), None),
                Ending::Reached(Until::Rule(rule)) => (reached(&format!("{} applies", rule.id())), Some(rule)),
                Ending::Reached(_) => (reached("The type changed"), None),
                ending => (explain::ending(ending.stop(), steps) + ".", None),
            };
            Box::new(move |state| {
                state.go(end);
                state.say(message);
                state.wanted = wanted;
            })
        });
    }

    fn open_view(&mut self, command: Command, argument: &str) {
        let calculus = self.state.workspace.system().calculus;
        let state = &mut self.state;
        let view: Result<Box<dyn View>, Rich> = match command {
            Command::Fork => return compare::fork(state),
            Command::Versus => {
                let default = if calculus == Calculus::Alg { Calculus::Ca } else { Calculus::Alg };
                return match if argument.is_empty() { Ok(default) } else { named_calculus(argument) } {
                    Ok(other) => compare::versus(state, other),
                    Err(reason) => state.warn(reason),
                };
            }
            Command::Compare => Compare::with_other_path(state).map(|view| Box::new(view) as _),
            Command::Graph => Ok(Box::new(GraphView::new(state))),
            _ if !calculus.is_typed() => Err(format!("{}.", explain::untyped_calculus(calculus)).into()),
            Command::Watch => Ok(Box::new(text::watch(state))),
            Command::Abstraction => Ok(Box::new(AbstractionView::new(state))),
            Command::Why => {
                order::explain(state, self.panes.point().filter(|_| self.views.is_empty()), self.panes.selected())
            }
            _ => Ok(Box::new(derivation::DerivationView::new(
                state,
                self.panes.selected().cloned(),
                command == Command::BeforeAfter,
            ))),
        };
        match view {
            Ok(view) => state.requests.push(Request::Push(view)),
            Err(reason) => state.say(reason),
        }
    }

    fn run_on_files(&mut self, command: Command, argument: &str) {
        let workspace = &mut self.state.workspace;
        let count = workspace.explorations.len();
        match command {
            Command::Cancel if self.views.pop().is_none() => self.leave_visit(),
            Command::NextTerm | Command::PreviousTerm if count == 1 => self.state.say("There is only this one term."),
            Command::NextTerm => workspace.current = (workspace.current + 1) % count,
            Command::PreviousTerm => workspace.current = (workspace.current + count - 1) % count,
            Command::Input => self.ask_unless(Question::Term, argument, ""),
            Command::Open => self.ask_unless(Question::Open, argument, ""),
            Command::Search => self.ask_unless(Question::Search, argument, ""),
            Command::Save => self.ask_unless(Question::Save, argument, ""),
            Command::Export => self.ask_unless(Question::Export(self.exportables()), argument, ""),
            Command::Copy => self.copy(),
            Command::Reload if workspace.path.is_none() => self.state.say("This text has no file to read again."),
            Command::Reload => self.reload(),
            Command::Edit => self.edit(),
            Command::Start => {
                self.views.clear();
                self.state.push(Start::new(&self.state));
            }
            Command::Source => self.state.push(text::source(&self.state)),
            Command::SwitchRules => self.switch_rules(argument),
            Command::Calculus if argument.is_empty() => self.ask(Question::Palette, "calculus "),
            Command::Calculus => match named_calculus(argument)
                .and_then(|c| workspace.in_calculus(c).map_err(|refusal| refusal.summary()))
            {
                Ok(workspace) => self.shelve_for(workspace),
                Err(reason) => self.state.warn(reason),
            },
            _ => {}
        }
    }

    fn switch_rules(&mut self, argument: &str) {
        let workspace = self.state.workspace.clone();
        let Some(rules) = Rules::from_id(argument).or(argument.is_empty().then(|| workspace.system().rules.other()))
        else {
            return self.state.warn("The rules are `paper` and `repaired`.");
        };
        self.start_job(("Switching rules", "step"), move |_| {
            let switched = workspace.under_rules(rules);
            Box::new(move |app| match switched {
                Ok(workspace) => {
                    app.state.workspace = workspace;
                    app.state.reading += 1;
                    let history = app.state.history();
                    let remark = match history.subtree(ROOT).filter(|&id| history[id].foreign).count() {
                        0 => String::new(),
                        steps => format!(" They lack {} of the history, marked ∅.", counted(steps, "step")),
                    };
                    app.state.say(format!("The {} rules are in force.{remark}", rules.id()));
                }
                Err(reason) => app.state.warn(format!("The {} rules cannot read this text. {reason}", rules.id())),
            })
        });
    }

    fn run_on_program(&mut self, command: Command, argument: &str) {
        let config = &mut self.state.settings.config;
        match command {
            Command::Fold => {
                self.state.fold ^= true;
                self.state.say(if self.state.fold { "Definitions are folded." } else { "Definitions are unfolded." });
            }
            Command::Ascii => {
                config.alphabet = if config.alphabet == Alphabet::Ascii { Alphabet::Unicode } else { Alphabet::Ascii };
                self.painter = Painter::new(self.painter.theme.clone(), config.alphabet);
            }
            Command::Mouse => {
                config.mouse ^= true;
                let on = config.mouse;
                self.effect(Effect::Mouse(on));
                self.state.say(if on { "The mouse is on." } else { "The mouse is off: the terminal can select text." });
            }
            Command::Theme => self.switch_theme(argument),
            Command::RuleTables => self.state.push(text::rules(&self.state)),
            Command::Help => self.state.push(text::help(&self.state)),
            Command::Palette => self.ask(Question::Palette, ""),
            Command::Redraw => _ = self.effect(Effect::Redraw),
            Command::Suspend => _ = self.effect(Effect::Suspend),
            _ => self.quit(),
        }
    }

    fn switch_theme(&mut self, argument: &str) {
        let names = theme::names(self.state.settings.theme_folder().as_deref());
        let next =
            names.iter().position(|name| *name == self.painter.theme.name).map_or(0, |index| (index + 1) % names.len());
        let (name, mut problems) = (if argument.is_empty() { &names[next] } else { argument }, Vec::new());
        match Theme::load(name, &self.state.settings, &mut problems) {
            Ok(theme) => {
                // Asking for a theme outweighs NO_COLOR.
                crossterm::style::force_color_output(true);
                self.painter = Painter::new(theme, self.painter.alphabet);
                self.state.say(format!("Theme: {name}. {}", problems.join("; ")));
            }
            Err(reason) => {
                // So that the next switch goes past it.
                self.painter.theme.name = name.into();
                self.state.warn(reason);
            }
        }
    }
}

fn named_calculus(name: &str) -> Result<Calculus, String> {
    Calculus::from_id(name).ok_or_else(|| format!("There is no calculus `{name}`; they are ca, additive, lin and alg."))
}
