//! The notations of other tools and of the paper's prose: refused by name, with the text rewritten.

use std::ops::Range;

use dashu_ratio::RBig;

use super::correction::Correction;
use super::diagnostic::excerpt;
use super::parse::try_parse;
use super::scalar_text::scalar_text;
use super::{Diagnostic, Scope, is_name_char, latex};
use crate::calculus::surd::Surd;
use crate::calculus::{Name, Scalar};

/// A longer item gets only the parser's own message.
const LONGEST: usize = 4_000;

type Changes = Vec<(Range<usize>, String)>;

/// The cause of an error in an item, if that is a notation that lca knows of and does not read.
pub fn diagnose(code: &str, scope: &Scope) -> Option<Diagnostic> {
    if code.len() > LONGEST {
        return None;
    }
    s_expression(code, scope)
        .or_else(|| binders(code, scope))
        .or_else(|| exponential(code))
        .or_else(|| numeral_as_name(code))
        .or_else(|| judgement(code))
        .or_else(|| substitution(code))
        .or_else(|| unmarked_latex(code, scope))
}

/// The names of a text, with their places.
fn words(code: &str) -> impl Iterator<Item = (Range<usize>, &str)> {
    let starts = code.match_indices(is_name_char).filter(|(at, _)| !code[..*at].ends_with(is_name_char));
    starts
        .map(|(at, _)| at..code.len() - code[at..].trim_start_matches(is_name_char).len())
        .map(|s| (s.clone(), &code[s]))
}

/// Where the text after `at` goes on, past any spaces.
fn next(code: &str, at: usize) -> usize {
    code.len() - code[at..].trim_start().len()
}

/// The `)` that closes the `(` at `open`.
fn closing(code: &str, open: usize) -> Option<usize> {
    let mut depth: usize = 0;
    let mut marks = code[open..].match_indices(['(', ')']);
    let closes = |(_, mark): &(usize, &str)| {
        depth = if *mark == "(" { depth + 1 } else { depth.saturating_sub(1) };
        depth == 0
    };
    marks.find(closes).map(|(at, _)| open + at)
}

fn reads(text: &str) -> bool {
    try_parse(text).or_else(|| try_parse(&format!("type T = {text}"))).is_some()
}

/// The error, if the changes make the item valid.
fn rewritten(code: &str, span: Range<usize>, message: String, changes: Changes) -> Option<Diagnostic> {
    let correction = Correction::all(changes);
    reads(&correction.apply(code)).then(|| Diagnostic::error(span, message).meaning(code, correction))
}

/// `(lambda (x) x)` and `(define n t)`. The first is also a valid application.
pub fn s_expression(code: &str, scope: &Scope) -> Option<Diagnostic> {
    let mut changes = Changes::new();
    for (open, _) in code.match_indices('(').filter(|_| code.len() <= LONGEST) {
        let start = next(code, open + 1);
        let Some(head) = ["lambda", "λ", "\\", "define"].into_iter().find(|head| code[start..].starts_with(head))
        else {
            continue;
        };
        let (end, list) = (start + head.len(), next(code, start + head.len()));
        if scope.knows(&Name::new(head)) || code[end..].starts_with(is_name_char) {
            continue;
        }
        let inside =
            code[list..].strip_prefix('(').map(|rest| rest.trim_start_matches(|c| is_name_char(c) || c == ' '));
        let close = inside.filter(|rest| rest.starts_with(')')).map(|rest| code.len() - rest.len());
        let names = close.map(|close| code[list + 1..close].trim());
        match (head, close.zip(names)) {
            ("define", form) if changes.is_empty() || code[..open].ends_with('\n') => {
                let name_end = code.len() - code[list..].trim_start_matches(is_name_char).len();
                let (end, names) = form.map_or((name_end, &code[list..name_end]), |(close, names)| (close + 1, names));
                let text = match names.split_once(' ') {
                    Some((name, parameters)) => format!("def {name} = λ{parameters}."),
                    None => format!("def {names} ="),
                };
                let last = closing(code, open)?;
                changes.extend([(open..end, text), (last..last + 1, ";".into())]);
            }
            ("define", _) | (_, None) => {}
            (_, Some((close, names))) => changes.push((start..close + 1, format!("λ{names}."))),
        }
    }
    rewritten(code, changes.first()?.0.clone(), "this is an S-expression, which lca does not read".into(), changes)
}

/// `fun x => t`, `lambda x:A. t`, `λx => t`, `ΠX. T` and `All X. T`.
fn binders(code: &str, scope: &Scope) -> Option<Diagnostic> {
    let (mut changes, mut colons, mut first): (Changes, Changes, Option<(Range<usize>, &str)>) = Default::default();
    for (span, word) in words(code).filter(|(_, word)| !scope.knows(&Name::new(word))) {
        let after = next(code, span.end);
        let binds = code[after..].starts_with(|c: char| c.is_alphabetic() || c == '_' || c == '(');
        let (keyword, sign) = match word {
            "fun" | "fn" | "function" | "lambda" | "lam" if binds => (span.start..after, "λ"),
            "Lambda" | "Fun" if binds => (span.start..after, "Λ"),
            "All" | "all" | "Forall" | "ForAll" | "Pi" | "Π" if binds => (span.start..after, "∀"),
            _ if word.starts_with('Π') && code[after..].starts_with(['.', ',', ':']) => {
                (span.start..span.start + 'Π'.len_utf8(), "∀")
            }
            _ => continue,
        };
        let rest = code[keyword.end..].trim_start_matches(|c| is_name_char(c) || c == ' ' || c == ',');
        let end = code[..code.len() - rest.len()].trim_end().len();
        match ["->", "→", ":*", ": *", "::*"].into_iter().find(|mark| rest.starts_with(mark)) {
            Some(mark) => {
                changes.push((
                    end..code.len() - rest.len() + mark.len(),
                    if mark.ends_with('*') { "" } else { "." }.into(),
                ));
            }
            // As Python has it.
            None if rest.starts_with(':') => colons.push((end..code.len() - rest.len() + 1, ".".into())),
            None => {}
        }
        first.get_or_insert((keyword.start..keyword.end.min(span.end), sign));
        changes.push((keyword, sign.into()));
    }
    let arrows = code.match_indices("=>").chain(code.match_indices('⇒')).chain(code.match_indices('↦'));
    let arrows: Vec<Range<usize>> = arrows.map(|(at, arrow)| at..at + arrow.len()).collect();
    changes.extend(arrows.iter().map(|arrow| (code[..arrow.start].trim_end().len()..arrow.end, ".".into())));
    let (span, message) = match first {
        Some((span, sign)) => {
            let ascii = [("λ", "\\"), ("Λ", "/\\")].into_iter().find(|row| row.0 == sign).map_or("forall", |row| row.1);
            let message =
                format!("`{}` binds nothing here: that is written `{sign}` or `{ascii}`", &code[span.clone()]);
            (span, message)
        }
        None => (arrows.first()?.clone(), "a binder ends in a dot".into()),
    };
    rewritten(code, span.clone(), message.clone(), changes.clone())
        .or_else(|| rewritten(code, span, message, [changes, colons].concat()))
}

/// The value of `e^(angle)`, where the angle is a multiple of iπ/12.
fn phase(angle: &str) -> Option<Scalar> {
    let angle = angle.replace("pi", "π").replace([' ', '(', ')'], "").replace(['·', '×'], "*");
    let (above, below) = angle.split_once('/').unwrap_or((&angle, "1"));
    let (negative, above) = above.strip_prefix('-').map_or((false, above), |rest| (true, rest));
    let mut numbers = above.split(['i', 'π', '*']).filter(|number| !number.is_empty());
    let twelfths = numbers.try_fold(12, |product: u32, number| product.checked_mul(number.parse().ok()?))?;
    let below: u32 = below.parse().ok().filter(|&below| twelfths.checked_rem(below) == Some(0))?;
    ['i', 'π'].iter().all(|&c| above.matches(c).count() == 1).then_some(())?;
    let [six, two] = [6, 2].map(|n| Scalar::from(Surd::sqrt(&RBig::from(n))));
    let twelfth = six.add(&two).add(&six.add(&two.neg()).mul(&Surd::i().into())).mul(&Scalar::ratio(1, 4));
    let turns = twelfths / below % 24;
    twelfth.pow(if negative { 24 - turns } else { turns })
}

/// `e^(i*pi/4)` and `exp(i*pi/4)`.
fn exponential(code: &str) -> Option<Diagnostic> {
    let power = |(span, word): (Range<usize>, &str)| {
        let open = next(code, span.end + usize::from(word == "e" && code[span.end..].starts_with('^')));
        let is_power = (word == "e" && code[span.end..].starts_with('^')) || word == "exp";
        let close = closing(code, open).filter(|_| is_power && code[open..].starts_with('('))?;
        let angle = &code[open..=close];
        (word == "e" || angle.contains("pi") || angle.contains('π')).then(|| (span.start..close + 1, phase(angle)))
    };
    let powers: Vec<(Range<usize>, Option<Scalar>)> = words(code).filter_map(power).collect();
    let message = "a scalar is exact, made of rationals, square roots and `i`, so it has no `e` or `pi`";
    let error = Diagnostic::error(powers.first()?.0.clone(), message);
    let exact = powers.into_iter().map(|(span, value)| Some((span, format!("({})", scalar_text(&value?)))));
    Some(match exact.collect::<Option<Changes>>() {
        Some(changes) => error.meaning(code, Correction::all(changes)),
        None => error.help("write it with roots, as `(1 + i)/√2` is `e^(i*pi/4)`, or use a parameter such as `ω`"),
    })
}

/// `def 2 = t`
fn numeral_as_name(code: &str) -> Option<Diagnostic> {
    const NAMES: [&str; 11] = ["zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten"];
    let (span, word) = words(code).find(|(_, word)| !matches!(*word, "def" | "let"))?;
    let is_head = matches!(code[..span.start].trim(), "" | "def" | "let");
    let defines = code[span.end..].trim_start().trim_start_matches(':').starts_with('=');
    (is_head && defines && word.starts_with(|c: char| c.is_ascii_digit())).then(|| {
        let name =
            word.parse().ok().and_then(|n: usize| NAMES.get(n)).map_or(format!("n{word}"), |name| name.to_string());
        let message =
            format!("`{}` cannot be defined: a name starts with a letter, and a number is a scalar", excerpt(word));
        Diagnostic::error(span.clone(), message).meaning(code, Correction::of(span, name))
    })
}

/// `Γ, x:U ⊢ t : T`
fn judgement(code: &str) -> Option<Diagnostic> {
    let at = code.find('⊢')?;
    let start = next(code, at + '⊢'.len_utf8());
    let error = Diagnostic::error(at..start, "this is a judgement; lca takes its term, and works out the type");
    let hypotheses = code[..at].split(',').filter_map(|hypothesis| hypothesis.split_once(':'));
    let assumed: String = hypotheses.map(|(name, ty)| format!("assume {} : {}; ", name.trim(), ty.trim())).collect();
    let term = code[start..].rsplit_once(':').map_or(&code[start..], |(term, _)| term.trim_end());
    Some(match assumed + term {
        meant if try_parse(&meant).is_some() => error.meaning(code, Correction::of(0..code.len(), meant)),
        _ => error.help("write Γ as `assume x : U;`, and then the term"),
    })
}

/// `t[b/x]`
fn substitution(code: &str) -> Option<Diagnostic> {
    code.match_indices('[').find_map(|(open, _)| {
        let inside = code[open + 1..].split_once(']')?.0;
        let (argument, name) = inside.split_once('/').map(|(a, x)| (a.trim(), x.trim())).or_else(|| {
            let (name, argument) = inside.split_once(":=")?;
            Some((argument.trim(), name.trim()))
        })?;
        let [argument, name] = [argument, name].map(excerpt);
        let redex = match name.starts_with(char::is_uppercase) {
            true => format!("(Λ{name}. t)@{argument}"),
            false => format!("(λ{name}. t) {argument}"),
        };
        let error =
            Diagnostic::error(open..open + inside.len() + 2, "a substitution is no term: it is what a β-step does");
        name.starts_with(char::is_alphabetic).then(|| error.help(format!("to see it done, reduce `{redex}`")))
    })
}

/// `(\alpha + \beta).t`
fn unmarked_latex(code: &str, scope: &Scope) -> Option<Diagnostic> {
    let at = latex::unmarked(code, scope).and(code.find('\\'))?;
    let message = "`\\` is λ here, since nothing marks this item as LaTeX";
    let dollars = Correction::all([0, code.len()].map(|at| (at..at, "$".into())));
    Some(Diagnostic::error(at..at + 1, message).meaning(code, dollars))
}
