//! The command `verify`.

use serde_json::{Value, json};

use super::args::Input;
use super::output::Session;
use super::{Outcome, Status};
use crate::calculus::Stop;
use crate::explain::{marking, system_name};
use crate::explore::verify::{Mistake, Verified};
use crate::explore::workspace::Refusal;
use crate::export::json::Json;
use crate::store::open::{LINE, Text};
use crate::syntax::rich::counted;
use crate::syntax::{Rich, Scope, Source, rich};

pub fn verify(session: &mut Session, input: &Input) -> Outcome {
    let (text, reader) = match input.line() {
        Some(line) => {
            let file = Input { text: None, file: input.file.clone(), example: input.example.clone() };
            (Text::new(LINE, line), session.terms(&file)?.reader)
        }
        None => {
            let text = session.text(input)?;
            let reader = session.settings.opener().reader().with_imports(text.imports());
            (text, reader)
        }
    };
    if crate::store::saved::is_saved(&text.text) {
        return Err(
            format!("{} is JSON, not a text trace; export the path from the explorer as .txt", text.name).into()
        );
    }
    let source = Source::new(&text.name, &text.text);
    let verified = crate::explore::verify::verify(&source.text, &reader, session.settings.config.max_steps)
        .map_err(|error| session.refuse(Refusal { source: source.clone(), errors: vec![error] }))?;
    let Verified { system, steps, last, mistakes, .. } = &verified;
    if *steps == 0 && mistakes.is_empty() {
        super::complain("warning: the trace has no steps");
    }
    if session.is_json() {
        let scope = Scope::default();
        let out = session.json(&scope, *system);
        session.raw(&out.line(object(&verified, out)))?;
    } else if mistakes.is_empty() {
        let ending = if system.is_normal(last) { "a normal form" } else { "a term that can still reduce" };
        let summary = format!(": {} in {}, ending in {ending}.", counted(*steps, "step"), system_name(*system));
        session.line(rich![Rich::scoped("valid", "diff.plus"), summary])?;
    } else {
        for mistake in mistakes {
            let (verdict, scope) = if mistake.is_certain() { ("wrong", "error") } else { ("not checked", "warning") };
            session.line(rich![Rich::scoped(verdict, scope), format!(": {}, ", source.name), located(mistake)])?;
        }
    }
    Ok(if mistakes.iter().any(Mistake::is_certain) { Status::No } else { Status::finished(mistakes.is_empty()) })
}

fn located(mistake: &Mistake) -> Rich {
    rich![format!("line {}: ", mistake.line), marking::mistake(mistake)]
}

fn object(verified: &Verified, out: Json<'_>) -> Value {
    let [errors, unknown]: [Vec<Value>; 2] = [true, false].map(|certain| {
        let mistakes = verified.mistakes.iter().filter(|mistake| mistake.is_certain() == certain);
        mistakes.map(|mistake| json!({ "line": mistake.line, "error": out.text(located(mistake)) })).collect()
    });
    let first: &Value = errors.first().or(unknown.first()).unwrap_or(&Value::Null);
    let mut object = json!({
        "valid": verified.mistakes.is_empty(),
        "error": first["error"],
        "line": first["line"],
        "steps": verified.steps,
        "start": out.term(&verified.start),
        "last": out.term(&verified.last),
        "normal": verified.system.is_normal(&verified.last),
        "errors": errors,
    });
    if !unknown.is_empty() {
        (object["unknown"], object["stopped"]) = (unknown.into(), Stop::Work.id().into());
    }
    object
}
