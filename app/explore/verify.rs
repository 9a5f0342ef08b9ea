//! Replays a text trace, exported or written by hand, against the full relation.

use std::ops::Range;

use crate::calculus::recognise::find_step;
use crate::calculus::stuck::stuck_places;
use crate::calculus::{Extent, OrderedSet, Rule, System, Term, Type};
use crate::syntax::explain::{Explainer, NO_TYPE, blocked, system_name};
use crate::syntax::{Choice, Diagnostic, Reader, Rich, rich, without_comments};

pub struct Mistake {
    pub line: usize,
    pub message: Rich,
}

pub struct Verified {
    pub system: System,
    /// The steps found right.
    pub steps: usize,
    pub ends_normal: bool,
    pub mistake: Option<Mistake>,
}

/// How many of a rule's results a message offers.
const OFFERED: usize = 4;

#[derive(Clone, Copy, PartialEq)]
enum Label<'a> {
    /// `def`, `type` or `assume`.
    Item,
    Pragma,
    Start,
    /// An arrow, a rule's name, or both.
    Step(Option<&'a str>),
    /// The first term of a trace, or else a step that names no rule.
    Bare,
}

/// One line with its continuations.
struct Statement<'a> {
    label: Label<'a>,
    line: usize,
    body: Range<usize>,
}

/// Splits off a step's number, arrow and rule. Returns the rest of the line.
fn label(line: &str) -> (Label<'_>, &str) {
    fn word(text: &str) -> (&str, &str) {
        let (word, rest) = text.split_once(char::is_whitespace).unwrap_or((text, ""));
        (word, rest.trim_start())
    }
    fn arrow(text: &str) -> Option<&str> {
        ["→", "->", "=>", "⇒", "↦", "~>"].into_iter().find_map(|arrow| text.strip_prefix(arrow)).map(str::trim_start)
    }
    match word(line).0 {
        "def" | "type" | "assume" => return (Label::Item, line),
        first if first.starts_with('#') => return (Label::Pragma, line),
        _ => {}
    }
    let (number, after_number) = word(line);
    let digits = number.trim_end_matches(['.', ')', ':']);
    let numbered = !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit());
    let rest = if numbered { after_number } else { line };
    let (name, after_name) = word(arrow(rest).unwrap_or(rest));
    let name = name.trim_start_matches(['(', '[', '_']).trim_end_matches([')', ']', ':']);
    let like_rule =
        name.len() == 2 && name.starts_with(['A', 'B', 'E', 'F', 'T']) && name.ends_with(|c: char| c.is_ascii_digit());
    let named = !after_name.is_empty() && !after_name.starts_with([':', '+']);
    match arrow(rest) {
        None if named && name == "start" => (Label::Start, after_name),
        _ if named && like_rule => (Label::Step(Some(name)), arrow(after_name).unwrap_or(after_name)),
        Some(rest) => (Label::Step(None), rest),
        // `0 x` is a term, so a number on its own needs a wider gap or a bracket.
        None if numbered
            && !after_number.starts_with([':', '+'])
            && (line[number.len()..].starts_with("  ") || digits != "0" || digits != number)
            && !after_number.is_empty() =>
        {
            (Label::Bare, after_number)
        }
        None => (Label::Bare, line),
    }
}

fn statements(code: &str) -> Vec<Statement<'_>> {
    let mut statements: Vec<Statement<'_>> = Vec::new();
    let (mut offset, mut body_column, mut first_column): (usize, usize, usize) = (0, 0, 0);
    let mut unclosed: isize = 0;
    for (index, raw) in code.split_inclusive('\n').enumerate() {
        let (line, end) = (raw.trim(), offset + raw.trim_end().len());
        offset += raw.len();
        if line.is_empty() {
            continue;
        }
        let (indent, (label, body)) = (raw.len() - raw.trim_start().len(), label(line));
        let continues = statements.last().is_some_and(|last| match last.label {
            Label::Pragma => false,
            Label::Item => !code[last.body.clone()].ends_with(';') && indent > first_column,
            _ if body_column > first_column && indent >= body_column => true,
            _ => line.starts_with(['+', ':']) || (label == Label::Bare && unclosed > 0),
        });
        match statements.last_mut().filter(|_| continues) {
            Some(last) => last.body.end = end,
            None => {
                (first_column, body_column, unclosed) =
                    (indent, indent + line[..line.len() - body.len()].chars().count(), 0);
                statements.push(Statement { label, line: index + 1, body: end - body.len()..end });
            }
        }
        unclosed += body.matches('(').count() as isize - body.matches(')').count() as isize;
    }
    statements
}

/// A term, and the type stated for it if there is one: `Some(None)` says that it has none.
type Claim = (Term, Option<Option<Type>>);

fn claim(reader: &Reader, text: &str) -> Result<Claim, Diagnostic> {
    let text = text.trim_end_matches(';');
    // A type has no colon, so only the last one can separate; it may also be a binder's.
    let split = text.rsplit_once(':').map(|(term, ty)| (reader.term(term), term.len() + 1, ty));
    match split {
        Some((Ok(term), _, ty)) if ty.trim() == NO_TYPE => Ok((term, Some(None))),
        Some((Ok(term), start, ty)) => Ok((term, Some(Some(reader.ty(ty).map_err(|error| error.moved(start))?)))),
        Some((Err(error), start, ty))
            if text[..start].ends_with(" :") && (ty.trim() == NO_TYPE || reader.ty(ty).is_ok()) =>
        {
            reader.term(text).map(|term| (term, None)).map_err(|_| error)
        }
        _ => Ok((reader.term(text)?, None)),
    }
}

/// Blanks the spare dashes of `-->` and `--B1-->`, which would otherwise hide a step in a comment.
fn shorten_arrow(line: &str) -> String {
    let start = line.len() - line.trim_start_matches(|c: char| c.is_ascii_digit() || ".): \t".contains(c)).len();
    let shaft = line[start..].split_once("->").map(|(shaft, _)| shaft);
    match shaft.filter(|shaft| shaft.starts_with('-') && shaft.chars().all(|c| c == '-' || c.is_alphanumeric())) {
        Some(shaft) => format!("{}{}{}", &line[..start], shaft.replace('-', " "), &line[start + shaft.len()..]),
        None => line.into(),
    }
}

/// Other ways to read a step that names no rule, for when it is wrong as a bare term: `β t`, `b1 t`,
/// `t (B1)` and `t by B1`. Each could also be an application, so they come second.
fn with_loose_rule(text: &str) -> impl Iterator<Item = (Option<&'static str>, &str)> {
    let rule = |word: &str| Rule::from_id(word.trim_matches(['(', ')', '[', ']'])).map(Rule::id);
    let leading =
        text.split_once(' ').and_then(|(word, rest)| Some((if word == "β" { None } else { Some(rule(word)?) }, rest)));
    let trailing = text
        .rsplit_once(' ')
        .and_then(|(rest, word)| Some((Some(rule(word)?), rest.trim_end().trim_end_matches(" by"))));
    leading.into_iter().chain(trailing)
}

/// `Err` is for a trace that cannot be read; a wrong step is a `Mistake`.
pub fn verify(text: &str, default: System, choice: Choice, max_size: u32) -> Result<Verified, Diagnostic> {
    // An email's quoting is blanked out, byte for byte, like the comments.
    let unquoted = text.split_inclusive('\n').map(|line| {
        let rest = line.trim_start_matches(['>', ' ']);
        " ".repeat(line.len() - rest.len()) + &shorten_arrow(rest)
    });
    let code = without_comments(&unquoted.collect::<String>());
    let mut reader = Reader::new(default, choice, max_size);
    let mut verified = Verified { system: reader.system, steps: 0, ends_normal: false, mistake: None };
    let mut current: Option<Term> = None;
    for Statement { label, line, body } in statements(&code) {
        let text = &code[body.clone()];
        if matches!(label, Label::Item | Label::Pragma) {
            if label == Label::Pragma && current.take().is_some() {
                reader = Reader::new(default, choice, max_size);
            }
            let mut reading = reader.read(text);
            reading.errors.into_iter().next().map_or(Ok(()), |error| Err(error.moved(body.start)))?;
            current = reading.entries.pop().map(|entry| entry.term).or(current);
            continue;
        }
        let explainer = Explainer { scope: &reader.scope, rules: reader.system.rules, fold: true };
        let checker = Checker { system: reader.system, explainer };
        let before = current.as_ref().filter(|_| label != Label::Start);
        if before.is_none() && matches!(label, Label::Step(_)) {
            return Err(
                Diagnostic::error(body, "this step has no term before it").help("write the first term on a line above")
            );
        }
        let judge = |(rule, text): (Option<&str>, &str)| {
            let (term, stated) = claim(&reader, text)?;
            let wrong = before
                .and_then(|before| checker.step(before, rule, &term))
                .or_else(|| checker.stated_type(&term, stated?));
            Ok((term, wrong))
        };
        let rule = if let Label::Step(rule) = label { rule } else { None };
        let right = |judged: &Result<(Term, Option<Rich>), Diagnostic>| matches!(judged, Ok((_, None)));
        let mut judged = judge((rule, text));
        if !right(&judged) && rule.is_none() && before.is_some() {
            judged = with_loose_rule(text).map(judge).find(right).unwrap_or(judged);
        }
        let (term, wrong) = judged.map_err(|error| error.moved(body.start))?;
        verified.system = reader.system;
        if let Some(mut message) = wrong {
            if label == Label::Bare && before.is_some() {
                message.push(" To begin another trace here, write `start` before the term.");
            }
            verified.mistake = Some(Mistake { line, message });
            return Ok(verified);
        }
        verified.steps += usize::from(before.is_some());
        verified.ends_normal = reader.system.is_normal(&term);
        current = Some(term);
    }
    let end = text.trim_end().len();
    current
        .map(|_| verified)
        .ok_or_else(|| Diagnostic::error(end..end, "there is no trace here").help("`lca trace` writes one"))
}

struct Checker<'a> {
    system: System,
    explainer: Explainer<'a>,
}

impl Checker<'_> {
    /// What is wrong with the step, if anything.
    fn step(&self, before: &Term, rule: Option<&str>, after: &Term) -> Option<Rich> {
        let system = self.system;
        let known = rule.and_then(Rule::from_id).filter(|&rule| system.has(rule));
        if let (Some(name), None) = (rule, known) {
            return Some(format!("there is no rule {name} in {}", system_name(system)).into());
        }
        if find_step(before, known, after, system).is_some() {
            return None;
        }
        let mut out = self.explainer.printer().within(200);
        let listed = || system.redexes(before, Extent::Short).take(5_000);
        let mut results: OrderedSet<Term> = OrderedSet::default();
        for redex in listed().filter(|redex| known.is_none_or(|rule| rule == redex.rule)).take(50) {
            results.extend(redex.apply(before, system, crate::calculus::limits::MAX_SIZE).ok());
        }
        let name = rule.unwrap_or("one step");
        let mut message = rich![format!("{name} does not give "), out.term(after), "."];
        let rules: OrderedSet<&str> = listed().map(|redex| redex.rule.id()).collect();
        if !results.is_empty() {
            let offered = Rich::join(results.iter().take(OFFERED).map(|result| out.term(result)), "  or  ");
            message.push(rich![" It could give ", offered, if results.len() > OFFERED { "  or others." } else { "." }]);
        } else if let Some((redex, reason)) =
            system.blocked_redexes(before).take(1_000).find(|(redex, _)| Some(redex.rule) == known)
        {
            message.push(format!(" Its side condition fails: {}.", blocked(redex.rule, reason)));
        } else if rules.is_empty() {
            message.push(" The term before is a normal form.");
        } else {
            message.push(format!(
                " It applies nowhere in the term before; the rules that do are {}.",
                Vec::from_iter(rules).join(", ")
            ));
        }
        if let Some((at, reason)) = stuck_places(before, system).next().filter(|_| results.is_empty()) {
            message.push(rich![" ", self.explainer.stuck(before, at, reason)]);
        }
        if let Some(other) = find_step(before, None, after, system) {
            message.push(format!(" The term written is a step by {}.", other.rule.id()));
        }
        Some(message)
    }

    fn stated_type(&self, term: &Term, stated: Option<Type>) -> Option<Rich> {
        let mut out = self.explainer.printer().within(200);
        match (stated, self.system.type_of(term, &self.explainer.scope.context)) {
            (Some(_), None) => Some(format!("{} has no types.", self.system.calculus.name()).into()),
            (Some(stated), Some(Ok(ty))) if stated != ty => {
                Some(rich!["the type is ", out.ty(&ty), ", not ", out.ty(&stated), "."])
            }
            (Some(stated), Some(Err(failure))) => Some(rich![
                "the term does not have the type ",
                out.ty(&stated),
                ", or any: ",
                self.explainer.failure(term, &failure),
                "."
            ]),
            (None, Some(Ok(ty))) => Some(rich!["the term does have a type: ", out.ty(&ty), "."]),
            _ => None,
        }
    }
}
