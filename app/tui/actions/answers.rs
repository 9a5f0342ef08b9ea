//! What is done with the answer to each prompt.

use std::path::PathBuf;

use crate::export::{Format, saved};
use crate::settings::files;
use crate::syntax::{Printer, Source, rich};
use crate::tui::app::{App, Effect};
use crate::tui::commands::Command;
use crate::tui::document::open_source;
use crate::tui::exportable::{Exportable, Style};
use crate::tui::input_line::Question;
use crate::tui::views::View;
use crate::tui::widgets::cursor::Searched;

/// Terminals refuse a long OSC 52 sequence, mostly in silence.
const LONGEST_COPY: usize = 750_000;

impl App {
    pub fn reply(&mut self, question: Question, answer: String) {
        let history = &mut self.state.workspace.exploration_mut().history;
        match question {
            Question::Search => self.search(answer),
            Question::Palette if !answer.is_empty() => {
                let (name, argument) = answer.split_once(' ').unwrap_or((&answer, ""));
                match Command::named(name) {
                    Some(command) => self.run(command, argument.trim()),
                    None => self.ask_again(question, &answer, format!("There is no command `{name}`.")),
                }
            }
            _ if self.job.is_some() => self.ask_again(question, &answer, "Still at work; try again in a moment."),
            Question::Name(point) => (history[point].name, self.state.edits) = (answer, self.state.edits + 1),
            Question::Note(point) => (history[point].note, self.state.edits) = (answer, self.state.edits + 1),
            _ if answer.is_empty() => {}
            Question::Term => self.add_term(answer),
            Question::Open if answer.ends_with(std::path::is_separator) => self.ask(question, &answer),
            Question::Open => self.open(answer),
            _ => {
                let path = files::typed_path(&answer);
                if self.state.workspace.path.as_ref().is_some_and(|source| files::same_file(source, &path)) {
                    self.ask_again(question, &answer, "That is the source file; choose another name.");
                } else if path.is_file() {
                    self.ask(Question::Overwrite(Box::new(question), answer, path), "");
                } else {
                    self.write(question, answer, path);
                }
            }
        }
    }

    fn search(&mut self, answer: String) {
        let last =
            self.answers.iter().rfind(|(title, _)| *title == Question::Search.title()).map(|(_, text)| text.clone());
        let Some(needle) = Some(answer).filter(|answer| !answer.is_empty()).or(last) else { return };
        let (view, state) = self.top();
        match view.find(&needle, state) {
            Searched::Found => {}
            Searched::Nothing => state.say(format!("No match for `{needle}` here.")),
            Searched::Paused => state.say(format!("No match for `{needle}` up to here. Search again to go on.")),
        }
    }

    fn add_term(&mut self, line: String) {
        if let Err(reason) = files::check_source_size(&line, "the line") {
            return self.ask_again(Question::Term, &line, reason);
        }
        let (scratch, settings, mut workspace) =
            (self.at_start(), self.state.settings.clone(), self.state.workspace.clone());
        self.start_job(("Reading", "step"), move |_| {
            let read = match scratch {
                true => open_source(Source::new("input", &line), &settings).map(|opened| (opened, 1)),
                false => workspace.add(&line).map(|terms| (workspace, terms)).map_err(|refusal| refusal.summary()),
            };
            Box::new(move |app| match read {
                Err(reason) => app.ask_again(Question::Term, &line, reason),
                Ok((mut workspace, _)) if scratch => {
                    workspace.typed_source = true;
                    app.replace(workspace, None);
                }
                Ok((workspace, terms)) => {
                    (app.state.workspace, app.state.edits) = (workspace, app.state.edits + 1);
                    if terms == 0 {
                        app.state.say(rich![
                            "Added to the scope of the terms that you type next, on ",
                            app.state.key(Command::Input),
                            "."
                        ]);
                    }
                }
            })
        });
    }

    /// What can be exported, the likeliest first.
    pub fn exportables(&self) -> Vec<Exportable> {
        let (exploration, typed) = (self.state.exploration(), self.state.workspace.system().calculus.is_typed());
        let history = || Box::new(exploration.history.clone());
        let mut exportables: Vec<Exportable> =
            self.views.last().and_then(|view| view.exportable(&self.state)).into_iter().collect();
        exportables.extend([Exportable::Path(history(), exploration.position), Exportable::History(history())]);
        if typed && !matches!(exportables[0], Exportable::Derivation(_)) {
            exportables.push(Exportable::Derivation(exploration.term()));
        }
        exportables
    }

    fn style(&self) -> Style {
        let state = &self.state;
        Style {
            scope: state.exploration().scope.clone(),
            system: state.workspace.system(),
            fold: state.fold,
            alphabet: state.settings.alphabet(),
        }
    }

    /// Writes the export or the exploration. On an error the prompt comes back.
    pub fn write(&mut self, question: Question, answer: String, path: PathBuf) {
        let format = Format::of_path(&path).unwrap_or(Format::Text);
        let known = Format::of_path(&path).is_some() || path.extension().is_none();
        let mut exportable = match &question {
            Question::Export(exportables) if path.extension().is_none_or(|extension| extension != saved::EXTENSION) => {
                exportables.first().cloned()
            }
            _ => None,
        };
        if let Some(reason) = exportable
            .as_ref()
            .and_then(|exportable| crate::export::misnamed(&path).or_else(|| exportable.refusal(format)))
        {
            return self.ask_again(question, &answer, reason);
        }
        let (mut style, workspace, stamp) = (self.style(), self.state.workspace.clone(), self.state.stamp());
        self.start_job(("Writing", "step"), move |budget| {
            let switched = format == Format::Text
                && exportable.as_mut().is_some_and(|exportable| exportable.take_lawful_rules(&workspace, &mut style));
            let remark = if switched {
                format!(", under the {} rules, which its steps need", style.system.rules.id())
            } else {
                String::new()
            };
            let text = exportable
                .as_ref()
                .map_or_else(|| saved::save(&workspace, false), |exportable| exportable.render(format, &style));
            let written = budget
                .check()
                .map_err(|_| "Cancelled; nothing was written.".into())
                .and_then(|()| files::write(&path, &text));
            Box::new(move |app| match (written, exportable) {
                (Err(reason), _) => app.ask_again(question, &answer, reason),
                (Ok(()), Some(exportable)) => {
                    let plain = if known { "" } else { " as text, since lca does not know that extension" };
                    app.state.say(format!(
                        "Exported the {} to {}{plain}{remark}",
                        exportable.name(),
                        files::shown(&path)
                    ))
                }
                (Ok(()), None) => {
                    app.storage.kept_elsewhere = Some(stamp);
                    app.storage.notice_change();
                    app.state.say(format!("Saved the exploration to {}", files::shown(&path)));
                }
            })
        });
    }

    pub fn copy(&mut self) {
        let exportable =
            self.views.last().map_or_else(|| self.panes.exportable(&self.state), |view| view.exportable(&self.state));
        if let Some(reason) = exportable.as_ref().and_then(|exportable| exportable.refusal(Format::Text)) {
            return self.state.warn(reason);
        }
        let (style, term) = (self.style(), self.state.exploration().term());
        self.start_job(("Copying", "step"), move |_| {
            let plain = || Printer::plain().term(&term).spell(style.alphabet).text;
            let text = exportable.as_ref().map_or_else(plain, |exportable| exportable.render(Format::Text, &style));
            let what = exportable.map_or("term", |exportable| exportable.name());
            Box::new(move |app| {
                if text.len() > LONGEST_COPY {
                    return app.state.warn(rich![
                        format!("The {what} is too long for a terminal to copy; "),
                        app.state.key(Command::Export),
                        " exports it."
                    ]);
                }
                app.effect(Effect::Copy(text));
                app.state.say(format!("Copied the {what}, if the terminal allows OSC 52."));
            })
        });
    }
}
