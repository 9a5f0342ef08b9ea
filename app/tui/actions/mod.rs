//! What each command does when the view on top does not take it.

mod answers;

use crate::calculus::{Calculus, Rule, Rules};
use crate::explore::history::ROOT;
use crate::explore::run::{Ending, Run, Until};
use crate::settings::theme::{self, Theme};
use crate::syntax::rich::counted;
use crate::syntax::{Alphabet, Rich, explain, rich};
use crate::tui::app::{App, Effect};
use crate::tui::commands::Command;
use crate::tui::input_line::Question;
use crate::tui::state::{Request, View};
use crate::tui::views::abstraction::DiagramView;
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
            return self.cx.warn("That has to wait.");
        }
        self.storage.warned &= matches!(command, Quit | Interrupt | Cancel);
        let (view, cx) = self.top();
        if argument.is_empty() && view.command(command, cx) {
            return;
        }
        match command {
            Input | Open | Start | Cancel | Search => self.run_on_files(command, argument),
            _ if command.is_about_program() => self.run_on_program(command, argument),
            Falsify => self.cx.push(FalsifyView::new(&self.cx)),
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
        let (cx, selected) = (&mut self.cx, self.panes.point().filter(|_| self.views.is_empty()));
        let here = cx.exploration().position;
        let point = selected.unwrap_or(here);
        match command {
            Command::Step => self.panes.reduce(cx),
            Command::Back => match cx.history()[here].parent() {
                Some(parent) => {
                    cx.go(here);
                    cx.go(parent);
                }
                None => cx.say("This is the first term."),
            },
            Command::Forward => match cx.history().forward(here) {
                Some(next) => cx.go(next),
                None => cx.say("No step has been taken from here."),
            },
            Command::Normalise => self.run_until(Until::Normal),
            Command::UntilChoice => self.run_until(Until::Choice),
            Command::UntilTypeChange => self.run_until(Until::TypeChange),
            Command::UntilRule if argument.is_empty() => self.ask(Question::Palette, "until "),
            Command::UntilRule => match Rule::from_id(argument).filter(|&rule| cx.workspace.system().has(rule)) {
                Some(rule) => self.run_until(Until::Rule(rule)),
                None => {
                    cx.warn(format!("There is no rule {argument} in {}.", explain::system_name(cx.workspace.system())))
                }
            },
            Command::Mark => {
                let exploration = cx.workspace.exploration_mut();
                exploration.mark = Some(point).filter(|_| exploration.mark != Some(point));
                let marked = rich!["Marked. Go elsewhere, and ", cx.key(Command::Compare), " compares the two paths."];
                cx.say(if cx.exploration().mark.is_some() { marked } else { "The mark is cleared.".into() });
                cx.edits += 1;
            }
            Command::Name => self.ask_unless(Question::Name(point), argument, &self.cx.history()[point].name.clone()),
            Command::Note => self.ask_unless(Question::Note(point), argument, &self.cx.history()[point].note.clone()),
            Command::Delete if point == ROOT => cx.warn("The first term cannot be deleted; select a step."),
            Command::Delete => {
                let steps = cx.workspace.exploration_mut().delete(point);
                cx.say(rich![
                    format!("Deleted {}. ", counted(steps, "step")),
                    cx.key(Command::Undelete),
                    " undoes that."
                ]);
                cx.edits += 1;
            }
            Command::Undelete => {
                let steps = cx.workspace.exploration_mut().undelete();
                cx.say(steps.map_or_else(
                    || "Nothing has been deleted.".into(),
                    |steps| format!("Restored {}.", counted(steps, "step")),
                ));
                cx.edits += 1;
            }
            Command::Adopt => {
                cx.say(rich!["A join is adopted in the compare view, on ", cx.key(Command::Compare), "."])
            }
            _ => {}
        }
    }

    fn run_until(&mut self, until: Until) {
        let from = self.cx.exploration().position;
        if self.cx.history()[from].normal {
            return self.cx.say("This is a normal form.");
        }
        self.cx.extend(move |history, budget| {
            let (end, ending) = Run { until, ..Run::default() }.go(history, from, budget);
            let steps = history[end].depth - history[from].depth;
            let reached = |what: &str| format!("{what} after {}.", counted(steps, "step"));
            let (message, wanted) = match ending {
                Ending::Reached(Until::Choice) => (reached("There is a choice"), None),
                Ending::Reached(Until::Rule(rule)) => (reached(&format!("{} applies", rule.id())), Some(rule)),
                Ending::Reached(_) => (reached("The type changed"), None),
                ending => (explain::ending(ending.stop(), steps) + ".", None),
            };
            Box::new(move |cx| {
                cx.go(end);
                cx.say(message);
                cx.wanted = wanted;
            })
        });
    }

    fn open_view(&mut self, command: Command, argument: &str) {
        let calculus = self.cx.workspace.system().calculus;
        let cx = &mut self.cx;
        let view: Result<Box<dyn View>, Rich> = match command {
            Command::Fork => return compare::fork(cx),
            Command::Versus => {
                let default = if calculus == Calculus::Alg { Calculus::Ca } else { Calculus::Alg };
                return match if argument.is_empty() { Ok(default) } else { named_calculus(argument) } {
                    Ok(other) => compare::versus(cx, other),
                    Err(reason) => cx.warn(reason),
                };
            }
            Command::Compare => Compare::with_other_path(cx).map(|view| Box::new(view) as _),
            Command::Graph => Ok(Box::new(GraphView::new(cx))),
            _ if !calculus.is_typed() => Err(format!("{}.", explain::untyped_calculus(calculus)).into()),
            Command::Watch => Ok(Box::new(text::watch(cx))),
            Command::Abstraction => Ok(Box::new(DiagramView::new(cx))),
            Command::Why => {
                order::explain(cx, self.panes.point().filter(|_| self.views.is_empty()), self.panes.selected())
            }
            _ => Ok(Box::new(derivation::DerivationView::new(
                cx,
                self.panes.selected().cloned(),
                command == Command::BeforeAfter,
            ))),
        };
        match view {
            Ok(view) => cx.requests.push(Request::Push(view)),
            Err(reason) => cx.say(reason),
        }
    }

    fn run_on_files(&mut self, command: Command, argument: &str) {
        let workspace = &mut self.cx.workspace;
        let count = workspace.explorations.len();
        match command {
            Command::Cancel if self.views.pop().is_none() => self.leave_visit(),
            Command::NextTerm | Command::PreviousTerm if count == 1 => self.cx.say("There is only this one term."),
            Command::NextTerm => workspace.current = (workspace.current + 1) % count,
            Command::PreviousTerm => workspace.current = (workspace.current + count - 1) % count,
            Command::Input => self.ask_unless(Question::Term, argument, ""),
            Command::Open => self.ask_unless(Question::Open, argument, ""),
            Command::Search => self.ask_unless(Question::Search, argument, ""),
            Command::Save => self.ask_unless(Question::Save, argument, ""),
            Command::Export => self.ask_unless(Question::Export(self.subjects()), argument, ""),
            Command::Copy => self.copy(),
            Command::Reload if workspace.path.is_none() => self.cx.say("This text has no file to read again."),
            Command::Reload => self.reload(),
            Command::Edit => self.edit(),
            Command::Start => {
                self.views.clear();
                self.cx.push(Start::new(&self.cx));
            }
            Command::Source => self.cx.push(text::source(&self.cx)),
            Command::SwitchRules => self.switch_rules(argument),
            Command::Calculus if argument.is_empty() => self.ask(Question::Palette, "calculus "),
            Command::Calculus => match named_calculus(argument)
                .and_then(|c| workspace.in_calculus(c).map_err(|refusal| refusal.summary()))
            {
                Ok(workspace) => self.shelve_for(workspace),
                Err(reason) => self.cx.warn(reason),
            },
            _ => {}
        }
    }

    fn switch_rules(&mut self, argument: &str) {
        let workspace = self.cx.workspace.clone();
        let Some(rules) = Rules::from_id(argument).or(argument.is_empty().then(|| workspace.system().rules.other()))
        else {
            return self.cx.warn("The rules are `paper` and `repaired`.");
        };
        self.start_job(("Switching rules", "step"), move |_| {
            let switched = workspace.under_rules(rules);
            Box::new(move |app| match switched {
                Ok(workspace) => {
                    app.cx.workspace = workspace;
                    app.cx.reading += 1;
                    let history = app.cx.history();
                    let remark = match history.subtree(ROOT).filter(|&id| history[id].foreign).count() {
                        0 => String::new(),
                        steps => format!(" They lack {} of the history, marked ∅.", counted(steps, "step")),
                    };
                    app.cx.say(format!("The {} rules are in force.{remark}", rules.id()));
                }
                Err(reason) => app.cx.warn(format!("The {} rules cannot read this text. {reason}", rules.id())),
            })
        });
    }

    fn run_on_program(&mut self, command: Command, argument: &str) {
        let config = &mut self.cx.settings.config;
        match command {
            Command::Fold => {
                self.cx.fold ^= true;
                self.cx.say(if self.cx.fold { "Definitions are folded." } else { "Definitions are unfolded." });
            }
            Command::Ascii => {
                config.alphabet = if config.alphabet == Alphabet::Ascii { Alphabet::Unicode } else { Alphabet::Ascii };
                self.painter = Painter::new(self.painter.theme.clone(), config.alphabet);
            }
            Command::Mouse => {
                config.mouse ^= true;
                let on = config.mouse;
                self.effect(Effect::Mouse(on));
                self.cx.say(if on { "The mouse is on." } else { "The mouse is off: the terminal can select text." });
            }
            Command::Theme => self.switch_theme(argument),
            Command::RuleTables => self.cx.push(text::rules(&self.cx)),
            Command::Help => self.cx.push(text::help(&self.cx)),
            Command::Palette => self.ask(Question::Palette, ""),
            Command::Redraw => _ = self.effect(Effect::Redraw),
            Command::Suspend => _ = self.effect(Effect::Suspend),
            _ => self.quit(),
        }
    }

    fn switch_theme(&mut self, argument: &str) {
        let names = theme::names(self.cx.settings.theme_folder().as_deref());
        let next =
            names.iter().position(|name| *name == self.painter.theme.name).map_or(0, |index| (index + 1) % names.len());
        let (name, mut problems) = (if argument.is_empty() { &names[next] } else { argument }, Vec::new());
        match Theme::load(name, &self.cx.settings, &mut problems) {
            Ok(theme) => {
                // Asking for a theme outweighs NO_COLOR.
                crossterm::style::force_color_output(true);
                self.painter = Painter::new(theme, self.painter.alphabet);
                self.cx.say(format!("Theme: {name}. {}", problems.join("; ")));
            }
            Err(reason) => {
                // So that the next switch goes past it.
                self.painter.theme.name = name.into();
                self.cx.warn(reason);
            }
        }
    }
}

fn named_calculus(name: &str) -> Result<Calculus, String> {
    Calculus::from_id(name).ok_or_else(|| format!("There is no calculus `{name}`; they are ca, additive, lin and alg."))
}
