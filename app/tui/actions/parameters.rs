//! The commands that pick a parameter and give it a value. The steps stay, and are typed anew.

use super::history::count;
use crate::calculus::{Name, Scalar};
use crate::syntax::reader::{check_value, read_setting};
use crate::tui::commands::Command;
use crate::tui::question::Question;
use crate::tui::state::State;

/// How many moves make one whole.
pub const NOTCHES: i32 = 10;

pub fn run(state: &mut State, command: Command, argument: &str) {
    let Some((name, value)) = state.parameter().map(|(name, value)| (name.clone(), value.cloned())) else {
        return state.say("This term has no parameter, such as the α of α.t.");
    };
    match command {
        Command::Parameter => {
            let names: Vec<Name> = state.exploration().parameters().map(|(name, _)| name.clone()).collect();
            let next = names.iter().cycle().skip_while(|other| **other != name).nth(1);
            match if argument.is_empty() { next } else { names.iter().find(|other| other.as_str() == argument) } {
                Some(other) => state.picked = Some(other.clone()),
                None => state.warn(format!("This term has no parameter {argument}.")),
            }
        }
        Command::Set if argument.is_empty() => state.ask(Question::Value(name), ""),
        Command::Set => take(state, name, argument),
        _ => match count(argument) {
            Ok(notches) => {
                let by = Scalar::ratio(notches.min(1 << 30) as i64, NOTCHES.into());
                let moved =
                    value.map_or(Scalar::ONE, |old| old.add(&if command == Command::Raise { by } else { by.neg() }));
                // Where scalars are not negative, the slider stops at 0.
                let allowed = check_value(&name, &moved, state.workspace.system()).is_ok();
                set(state, name, if allowed { moved } else { Scalar::ZERO });
            }
            Err(reason) => state.warn(reason),
        },
    }
}

/// Reads `0.9` as a value for `picked`, and `β = 0.9` as one for β.
pub fn read(state: &State, picked: Name, text: &str) -> Result<(Name, Scalar), String> {
    if !text.contains('=') {
        return Ok((picked, state.workspace.read_value(text).map_err(|error| error.summary())?));
    }
    let (name, value) = read_setting(text)?;
    if !state.exploration().parameters().any(|(own, _)| *own == name) {
        return Err(format!("this term has no parameter {name}"));
    }
    check_value(&name, &value, state.workspace.system()).map(|()| (name, value))
}

pub fn take(state: &mut State, picked: Name, text: &str) {
    match read(state, picked.clone(), text) {
        Ok((name, value)) => set(state, name, value),
        Err(reason) => state.ask_again(Question::Value(picked), text, reason),
    }
}

fn set(state: &mut State, name: Name, value: Scalar) {
    let mut workspace = state.workspace.clone();
    state.job(("Typing the steps anew", "step"), move |_| {
        workspace.set_value(&name, &value);
        Box::new(move |state| {
            (state.workspace, state.picked) = (workspace, Some(name));
            (state.reading, state.edits) = (state.reading + 1, state.edits + 1);
        })
    });
}
