//! The commands that give the explorer another workspace, or read this one another way.

use std::path::PathBuf;

use crate::calculus::{Calculus, RuleSet, Rules};
use crate::explore::Workspace;
use crate::explore::history::ROOT;
use crate::explore::workspace::INPUT;
use crate::store::examples::Example;
use crate::store::files;
use crate::store::open::{Opener, Text};
use crate::syntax::rich::{counted, listed};
use crate::syntax::{Choice, Source, rich};
use crate::tui::commands::Command;
use crate::tui::question::Question;
use crate::tui::state::{Request, State};

/// Opens a file, or failing that an example. On an error the question comes back.
pub fn open(state: &mut State, name: String) {
    let opener = state.settings.opener();
    state.job(("Opening", "step"), move |_| {
        let path = files::typed_path(&name);
        let example = Example::find(&name).filter(|_| !path.is_file());
        let text = example.map_or_else(|| Text::of_file(&path), |example| Ok(example.source().into()));
        let opened: Result<Workspace, String> = text.and_then(|text| Ok(opener.open(text)?));
        Box::new(move |state| match opened {
            Ok(workspace) => state.request(Request::Replace(Box::new(workspace), None)),
            Err(reason) => state.ask_again(Question::Open, &name, reason),
        })
    });
}

pub fn resume(state: &mut State, path: PathBuf) {
    let opener = state.settings.opener();
    state.job(("Opening", "step"), move |_| {
        let opened = opener.resume(&path).map_err(String::from);
        Box::new(move |state| match opened {
            Ok((workspace, origin)) => state.request(Request::Replace(Box::new(workspace), origin)),
            Err(reason) => state.warn(reason),
        })
    });
}

/// Opens a text that names its own settings.
pub fn visit(state: &mut State, source: Source) {
    match (Opener { flags: Choice::default(), ..state.settings.opener() }).open(source.into()).map_err(String::from) {
        Ok(workspace) => state.request(Request::Visit(Box::new(workspace))),
        Err(reason) => state.warn(reason),
    }
}

pub fn visit_calculus(state: &mut State, name: &str) {
    let reopen = |calculus: Calculus| state.workspace.in_calculus(calculus).map_err(|refusal| refusal.summary());
    match named_calculus(name).and_then(reopen) {
        Ok(workspace) => state.request(Request::Visit(Box::new(workspace))),
        Err(reason) => state.warn(reason),
    }
}

pub fn named_calculus(name: &str) -> Result<Calculus, String> {
    Calculus::from_id(name).ok_or_else(|| {
        format!("There is no calculus `{name}`; they are {}.", listed(&Calculus::ALL.map(Calculus::id), "and"))
    })
}

/// Takes the same work under other rules. Returns what to say of the steps that they lack, after `subject`.
fn adopt(state: &mut State, workspace: Workspace, subject: &str) -> String {
    (state.workspace, state.reading) = (workspace, state.reading + 1);
    let history = state.history();
    match history.subtree(ROOT).filter(|&id| history[id].foreign).count() {
        0 => String::new(),
        steps => format!(" {subject} lack {} of the history, marked ∅.", counted(steps, "step")),
    }
}

pub fn switch_rules(state: &mut State, argument: &str) {
    let workspace = state.workspace.clone();
    let Some(rules) = Rules::from_id(argument).or(argument.is_empty().then(|| workspace.other_rules())) else {
        return state.warn(format!(
            "The rules are {}; `all` sets them side by side.",
            listed(&Rules::ALL.map(Rules::id), "and")
        ));
    };
    state.job(("Switching rules", "step"), move |_| {
        let switched = workspace.under_rules(rules);
        Box::new(move |state| match switched {
            Ok(workspace) => {
                let remark = adopt(state, workspace, "They");
                state.say(format!("The {} rules are in force.{remark}", rules.id()));
            }
            Err(reason) => state.warn(format!("The {} rules cannot read this text. {reason}", rules.id())),
        })
    });
}

/// Switches these rules off, and all others on.
pub fn switch_off(state: &mut State, rules: RuleSet) {
    let workspace = state.workspace.clone();
    state.job(("Switching rules", "step"), move |_| {
        let switched = workspace.without(rules);
        Box::new(move |state| match switched {
            Ok(workspace) => {
                let remark = adopt(state, workspace, "The rules now");
                let off = if rules.is_empty() { "Every rule is on".into() } else { format!("Off: {}", rules.label()) };
                state.say(format!("{off}.{remark}"));
            }
            Err(reason) => state.warn(reason),
        })
    });
}

/// Switches them off, or on if all of them are off.
pub fn toggle_rules(state: &mut State, rules: RuleSet) {
    if state.workspace.practice {
        return state.say(super::practice::hidden(state));
    }
    let system = state.workspace.system();
    let any_on = rules.into_iter().any(|rule| system.has(rule));
    switch_off(state, if any_on { system.without.or(rules) } else { system.without.minus(rules) });
}

/// With `scratch`, the line is a text of its own.
pub fn add_term(state: &mut State, scratch: bool, line: String) {
    if let Err(reason) = files::check_source_size(&line, "the line") {
        return state.ask_again(Question::Term, &line, reason);
    }
    let (opener, mut workspace) = (state.settings.opener(), state.workspace.clone());
    state.job(("Reading", "step"), move |_| {
        let read = match scratch {
            true => opener.open(Text::new(INPUT, &line)).map(|opened| (opened, 1)).map_err(String::from),
            false => workspace.add(&line).map(|terms| (workspace, terms)).map_err(|refusal| refusal.summary()),
        };
        Box::new(move |state| match read {
            Err(reason) => state.ask_again(Question::Term, &line, reason),
            Ok((mut workspace, _)) if scratch => {
                workspace.typed_source = true;
                state.request(Request::Replace(Box::new(workspace), None));
            }
            Ok((workspace, terms)) => {
                (state.workspace, state.edits) = (workspace, state.edits + 1);
                if terms == 0 {
                    state.say(rich![
                        "Added to the scope of the terms that you type next, on ",
                        state.key(Command::Input),
                        "."
                    ]);
                }
            }
        })
    });
}
