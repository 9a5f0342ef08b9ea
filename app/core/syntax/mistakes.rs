//! Names the cause of a syntax error, and its fix.

use std::ops::Range;

use super::comments::{BLOCKS, ket};
use super::correction::Correction;
use super::diagnostic::excerpt;
use super::parse::try_parse;
use super::scalar_text::is_greek;
use super::{Diagnostic, slips};

pub fn is_name_char(c: char) -> bool {
    let is_scalar = matches!(c, '²' | '³' | '¹' | '¼'..='¾' | '⁰' | '⁴'..='⁹' | '⅐'..='⅞');
    (c.is_alphanumeric() || c == '_' || c == '\'') && c != 'λ' && c != 'Λ' && !is_scalar
}

fn starts_term(text: &str) -> bool {
    text.starts_with(|c: char| is_name_char(c) || "(λΛ\\|".contains(c)) || text.starts_with("/\\")
}

/// The token at the start of `text`, roughly: enough to quote.
fn token(text: &str) -> &str {
    let length = |keep: fn(char) -> bool| text.find(|c| !keep(c)).unwrap_or(text.len());
    match text.chars().next() {
        None => "",
        Some('0'..='9') => text[..length(|c| c.is_ascii_digit() || c == '.')].trim_end_matches('.'),
        Some(c) if is_name_char(c) => &text[..length(is_name_char)],
        Some(_) if text.starts_with("->") || text.starts_with("/\\") || text.starts_with("=>") => &text[..2],
        Some(c) => &text[..c.len_utf8()],
    }
}

/// The numeral that `text` ends with, unless its digits belong to a name.
fn last_numeral(text: &str) -> Option<&str> {
    let head = text.trim_end_matches(|c: char| c.is_ascii_digit() || c == '.' || c == '/');
    let mut numeral = &text[head.len()..];
    if head.ends_with(is_name_char) {
        numeral = numeral.trim_start_matches(|c: char| c.is_ascii_digit());
    }
    let numeral = numeral.trim_start_matches(['.', '/']);
    numeral.ends_with(|c: char| c.is_ascii_digit()).then_some(numeral)
}

fn unclosed_parenthesis(text: &str) -> Option<usize> {
    let mut open: Vec<usize> = Vec::new();
    for (offset, c) in text.char_indices() {
        match c {
            '(' => open.push(offset),
            ')' => drop(open.pop()),
            _ => {}
        }
    }
    open.pop()
}

/// The start of a binder that has not had its dot.
fn unfinished_binder(text: &str) -> Option<usize> {
    let mut dots: usize = 0;
    for (offset, c) in text.char_indices().rev() {
        let before = &text[..offset];
        let is_count = || last_numeral(before).is_some_and(|numeral| numeral != "0");
        if (c == '.' && !is_count()) || (c == '>' || c == '→') && arrow_ends_binder(before) {
            dots += 1;
        } else if "λΛ∀\\".contains(c) || text[offset..].starts_with("forall ") {
            match dots.checked_sub(1) {
                Some(rest) => dots = rest,
                None => return Some(if before.ends_with('/') { offset - 1 } else { offset }),
            }
        }
    }
    None
}

fn arrow_ends_binder(before: &str) -> bool {
    before.trim_end_matches(|c: char| is_name_char(c) || " -,".contains(c)).ends_with(['λ', '\\'])
}

/// The first thing that the parser took for an argument of a type that has no use for it. A `.` or a `;`
/// is missing there, though parsing got stuck only later.
pub fn stray_argument(code: &str, arity: &impl Fn(&str) -> usize) -> Option<usize> {
    // `wanted` is how many more arguments the type just read takes.
    let (mut in_type, mut in_forall, mut depth, mut wanted): (bool, bool, usize, Option<usize>) = Default::default();
    let mut rest = code.trim_start();
    while !rest.is_empty() {
        let (found, offset) = (token(rest), code.len() - rest.len());
        rest = rest[found.len()..].trim_start();
        match found {
            ":" => (in_type, in_forall, depth, wanted) = (true, false, 0, None),
            "=" if code.starts_with("type") => in_type = true,
            _ if !in_type => {}
            "(" | ")" if depth > 0 => depth = if found == "(" { depth + 1 } else { depth - 1 },
            _ if depth > 0 => {}
            "∀" | "forall" => in_forall = true,
            _ if in_forall => in_forall = found != ".",
            "." if wanted.is_none() => {}
            "." | "," | "=" => in_type = false,
            _ if found != "0" && found.starts_with(|c: char| c.is_ascii_digit()) => wanted = None,
            _ if found == "(" || found.starts_with(is_name_char) => {
                if wanted == Some(0) {
                    return Some(offset);
                }
                (wanted, depth) =
                    (Some(wanted.map_or_else(|| arity(found), |more| more - 1)), usize::from(found == "("));
            }
            _ => wanted = None,
        }
    }
    None
}

/// `offset` is where parsing got stuck in `code`, and `expects` says whether a token would have fitted.
pub fn diagnose(code: &str, offset: usize, expects: &impl Fn(&str) -> bool) -> Diagnostic {
    let (before, rest) = (code[..offset].trim_end(), &code[offset..]);
    let found = token(rest);
    let here = if found.is_empty() { before.len()..before.len() } else { offset..offset + found.len() };
    if matches!(found, "def" | "type" | "assume") {
        return if starts_term(rest[found.len()..].trim_start()) && !before.ends_with(['λ', '\\']) {
            Diagnostic::error(before.len()..before.len(), format!("missing `;` before `{found}`"))
                .help("end each item with `;`")
                .corrected_by(Correction::insert(before.len(), ";"))
        } else {
            let is_word = |at: &usize| !code[..*at].ends_with(is_name_char) && token(&code[*at..]) == found;
            let uses =
                code.match_indices(found).map(|(at, _)| at).filter(|at| *at == offset || (*at > offset && is_word(at)));
            Diagnostic::error(here, format!("`{found}` is a keyword, so it cannot be a name"))
                .help(format!("write `{found}'`"))
                .corrected_by(Correction::all(uses.map(|at| (at..at + found.len(), format!("{found}'")))))
        };
    }
    if let Some((open, close)) = BLOCKS.into_iter().find(|(open, _)| code.ends_with(open)) {
        return Diagnostic::error(code.len() - open.len()..code.len(), "this comment is never closed")
            .help(format!("end it with `{close}`"));
    }
    if let Some(mistake) = about_imports(code, offset).or_else(|| about_two_terms(code, offset)) {
        return mistake;
    }
    let binder = unfinished_binder(before).filter(|_| expects(".") && !expects("Λ"));
    if binder.is_none()
        && let Some(mistake) = about_numbers(code, before, rest, here.clone())
    {
        return mistake;
    }
    let strange = found.chars().next().filter(|&c| {
        !is_name_char(c) && !"()[]λΛ∀→\\/.,:+-*·×@=#√^".contains(c) && !c.is_numeric() && ket(rest).is_none()
    });
    if let Some(c) = strange {
        let shown = if c.is_control() { String::new() } else { format!("`{c}` ") };
        let error = Diagnostic::error(here, format!("unexpected character {shown}(U+{:04X})", c as u32));
        return match c {
            '|' | '⟩' => error.help("a ket is a name such as `|0⟩`, `|01>` or `|+⟩`, with no space inside"),
            '{' | '}' => error.help("group with `(` and `)`"),
            '≼' | '≡' => error.help("`lca order T R` compares two types"),
            '?' => error.help("if this was λ or →, the file was saved without Unicode; write `\\` or `->`"),
            _ => error,
        };
    }
    let open = unclosed_parenthesis(before);
    if let Some(start) = binder.filter(|&start| open.is_none_or(|open| open < start)) {
        return Diagnostic::error(here, format!("missing `.` after the binder `{}`", excerpt(&before[start..])))
            .help("write a dot between the binder and its body, as in `λx:U. x`");
    }
    let complete = before.ends_with(|c: char| is_name_char(c) || c.is_numeric() || ")]⟩".contains(c));
    match (found, open) {
        ("∀" | "→" | "->", Some(open)) if is_type_argument(before, open) && expects("Λ") => {
            Diagnostic::error(here, "this is a type, where a term should be")
                .help("a type is applied with `@`, as in `f@(U → V)`")
        }
        ("", _) if before.matches('[').count() > before.matches(']').count() => {
            Diagnostic::error(here, "a `[` is never closed").help("a type is applied as `t [U]` or `t@U`")
        }
        ("" | ")", _) if complete && before.contains("let ") && !expects(";") && !expects(")") && expects("in x") => {
            Diagnostic::error(here, "this `let` has no `in`").help("inside a term, write `let n = t in r`")
        }
        ("", Some(open)) if complete => {
            Diagnostic::error(open..open + 1, "this `(` is never closed").help("add the missing `)`")
        }
        (")", None) => Diagnostic::error(here, "this `)` closes nothing").help("remove it, or add the missing `(`"),
        ("=", _) if !before.is_empty() && !before.starts_with("def") && !before.starts_with("type") => {
            Diagnostic::error(here, "unexpected `=`").help("a definition is written `def name = term;`")
        }
        (":", _) if before.starts_with("def") && expects("=") => Diagnostic::error(here, "unexpected `:`")
            .help("a definition states one type, as in `def f : U → U = λx:U. x`"),
        (".", _) if before.ends_with(is_name_char) && expects("Λ") => {
            Diagnostic::error(here, "unexpected `.` after an argument")
                .help("a scaled argument needs parentheses, as in `f (α.x)`, and a function starts with `λ` or `\\`")
        }
        _ => {
            let found = if found.is_empty() { "the end of the item".into() } else { format!("`{}`", excerpt(found)) };
            let error =
                Diagnostic::error(here, format!("expected {}, found {found}", wanted(expects, complete, before)));
            match rest.chars().next() {
                Some(':') => error.help("only binders, `def` and `assume` take a type, as in `assume x : U;`"),
                Some('→' | '-') if before.contains('@') => {
                    error.help("an arrow after `@` needs parentheses, as in `f@(U → V)`")
                }
                Some('∀') if before.is_empty() => error.help("this is a type; a term abstracts over one with `Λ`"),
                Some('#') => error.help("a comment starts with `--`, or with `#` and a space"),
                Some('[') => error.help("group with `(` and `)`; `t [U]` applies a term to a type"),
                _ if before.rfind('[') > before.rfind(']') => {
                    error.help("`t [U]` applies a term to a type; terms are grouped with `(` and `)`")
                }
                _ if before.trim_end_matches(is_name_char).ends_with('-') && expects(".") && !expects("+") => {
                    error.help("a negative term is written `(-1).t`")
                }
                _ if complete && expects(".") && !expects("+") => {
                    let dot = Correction::of(before.len()..offset, ".");
                    offer(error.help("a scalar is joined to its term by a dot, as in `(1/2).x`"), code, dot)
                }
                _ if complete && before.starts_with("def") && expects("=") => {
                    error.help("parameters go after the `=`, as in `def f = λx. t`")
                }
                _ if complete && starts_term(rest) && code[before.len()..offset].contains('\n') => {
                    error.help("is a `;` missing at the end of the line above?")
                }
                _ => error,
            }
        }
    }
}

/// Gives the error a correction, if that makes the item valid.
fn offer(error: Diagnostic, code: &str, correction: Correction) -> Diagnostic {
    if try_parse(&correction.apply(code)).is_some() { error.corrected_by(correction) } else { error }
}

/// An item that goes on after a whole term: an equation, a step, a typing or another line.
fn about_two_terms(code: &str, offset: usize) -> Option<Diagnostic> {
    let (before, rest) = (code[..offset].trim_end(), &code[offset..]);
    let sign =
        ["→^(*)", "→^*", "→*", "→", "->*", "->", ":=", "=", ":", ""].into_iter().find(|sign| rest.starts_with(sign))?;
    let (here, after) = (offset..offset + sign.len(), rest[sign.len()..].trim_start());
    let joint = before.len()..code.len() - after.len();
    let meant = |message: &str, correction: Correction| {
        let error = Diagnostic::error(here.clone(), message);
        try_parse(&correction.apply(code)).map(|_| error.meaning(code, correction))
    };
    if let Some(span) =
        code.match_indices('-').find_map(|(at, _)| slips::hyphenated(code, at)).filter(|s| s.start <= offset)
        && let Some(error) = meant("a name has no `-`", slips::joined(code))
    {
        return Some(Diagnostic { span, ..error });
    }
    let names = code.split_once('=').map_or("", |(names, _)| names.trim_end_matches(':').trim_end());
    let named = ["def ", "let "].iter().find_map(|word| names.strip_prefix(word)).unwrap_or(names).trim_start();
    if let Some((_, parameters)) = named.split_once(' ').filter(|_| !code.starts_with("type "))
        && let Some(body) = code.split_once('=').map(|(_, body)| body.trim_start())
        && named.split_whitespace().all(|word| word.chars().all(is_name_char))
    {
        let span = names.len() - parameters.len()..code.len() - body.len();
        return meant("parameters go after the `=`", Correction::of(span, format!("= λ{}. ", parameters.trim())));
    }
    let value = code.split_once('=').filter(|(name, _)| name.trim_end().chars().all(is_name_char));
    match sign {
        _ if value.is_some_and(|(_, value)| value.trim_start().starts_with(|c: char| c.is_numeric() || c == '√')) => {
            let error = meant(
                "a definition names a term, and `assume` gives a parameter its value",
                Correction::insert(0, "assume "),
            );
            error.map(|error| Diagnostic { span: 0..code.len(), ..error })
        }
        "=" if !before.contains('=') => {
            meant("an equation is two terms; `lca join` finds whether they meet", Correction::of(joint, "; "))
        }
        ":" if before.split_whitespace().all(|word| word.chars().all(is_name_char)) => {
            meant("only `assume` gives a variable its type", Correction::insert(0, "assume "))
        }
        ":" if !before.starts_with("def") && try_parse(&format!("type T = {after}")).is_some() => {
            meant("a term is given without its type, which lca works out", Correction::of(before.len()..code.len(), ""))
        }
        "" => {
            let end = code[..code[..offset].rfind('\n')?].trim_end().len();
            let error = meant("a `;` is missing at the end of the line above", Correction::insert(end, ";"))?;
            Some(Diagnostic { span: offset..offset + token(rest).len(), ..error })
        }
        "=" | ":=" | ":" => None,
        _ if before.contains('@') || before.is_empty() => None,
        _ => meant(
            "a step is two terms; `lca verify` checks it, and `lca join` finds where they meet",
            Correction::of(joint, "; "),
        ),
    }
}

fn about_imports(code: &str, offset: usize) -> Option<Diagnostic> {
    let help = "write `#import \"file.lca\"` for a file, or `#import church` for the built-in library";
    let start = code[..offset].rfind('\n').map_or(0, |end| end + 1);
    let line = code[start..].lines().next().unwrap_or_default().trim_end();
    let span = start + line.len() - line.trim_start().len()..start + line.len();
    let message = match line.trim_start().strip_prefix("#import").map(str::trim_start) {
        Some(rest) if rest.matches('"').count() == 1 => "this path has no closing `\"`",
        Some("") => "`#import` needs something to import",
        Some(rest) if !rest.starts_with('"') && !rest.split_whitespace().next()?.chars().all(is_name_char) => {
            "a file's name goes in double quotes"
        }
        None if line.trim_start().starts_with("import ") => "`import` starts with `#`",
        _ => return None,
    };
    Some(Diagnostic::error(span, message).help(help))
}

/// Whether the parenthesis at `open` follows a function, and has held only names so far.
fn is_type_argument(before: &str, open: usize) -> bool {
    before[..open].trim_end().ends_with(|c: char| is_name_char(c) || c == ')')
        && before[open + 1..].chars().all(|c| is_name_char(c) || c.is_whitespace())
}

fn wanted(expects: &impl Fn(&str) -> bool, complete: bool, before: &str) -> &'static str {
    match () {
        () if ["def", "type"].contains(&token(before)) && expects("=") => "`=`",
        () if expects(":") => "`:` and a type",
        () if before.ends_with('@') => "a type name, or a type in parentheses",
        () if complete && expects(".") && !expects("Λ") && !expects("→") => "`.` and a term after the scalar",
        () if complete && expects(")") => "`+` or `)`",
        () if complete && expects("+") => "`+` or `;`",
        () if expects("∀") => "a type",
        () if expects("Λ") => "a term",
        () if expects("1") && before.ends_with('-') => "a number, since a negative term is written `(-1).t`",
        () if expects("1") => "a number",
        () if expects("x") => "a name",
        () => "something else",
    }
}

fn about_numbers(code: &str, before: &str, rest: &str, here: Range<usize>) -> Option<Diagnostic> {
    let found = token(rest);
    let after = &rest[found.len()..];
    let digit = |text: &str| text.starts_with(|c: char| c.is_ascii_digit());
    let as_argument = |span: Range<usize>| {
        let error = Diagnostic::error(span.clone(), "a scaled term needs parentheses to be an argument");
        let end = code[span.start..].find(['+', ')', '(']).map_or(code.len(), |at| span.start + at);
        let marks = [(span.start, "("), (code[..end].trim_end().len(), ")")].map(|(at, mark)| (at..at, mark.into()));
        offer(error.help("write `f (2.x)` for `f 2.x`"), code, Correction::all(marks))
    };
    let Some(numeral) = last_numeral(before) else {
        let follows_term = before.ends_with(|c: char| is_name_char(c) || c == ')');
        return match found {
            "." if digit(after) && !follows_term => Some(
                Diagnostic::error(here.clone(), "a number starts with a digit")
                    .help(format!("write `0.{}`", excerpt(token(after))))
                    .corrected_by(Correction::insert(here.start, "0")),
            ),
            _ if digit(found) && follows_term && after.starts_with(['.', '*', '·', '/']) => Some(as_argument(here)),
            _ if digit(found) && follows_term => Some(
                Diagnostic::error(here, format!("the number `{}` is not a term", excerpt(found)))
                    .help("a scalar goes before the term it scales, as in `f (2.x)`"),
            ),
            _ => None,
        };
    };
    let span = before.len() - numeral.len()..before.len();
    let numeral = excerpt(numeral);
    Some(match found {
        "," if digit(after) => {
            let tail = after.split(|c: char| c.is_whitespace() || c == ')').next().unwrap_or_default();
            Diagnostic::error(span.start..here.end + token(after).len(), "a decimal takes a point, not a comma")
                .help(format!("write `{numeral}.{}`", excerpt(tail)))
                .corrected_by(Correction::of(here, "."))
        }
        "." | "*" | "·" if numeral == "0" => as_argument(span),
        _ if numeral == "0" => return None,
        _ if numeral.ends_with(".0") => {
            Diagnostic::error(span.clone(), format!("`{numeral}` is a number, with no term after it"))
                .help(format!("to scale the null term, write `{}.(0)`", &numeral[..numeral.len() - 2]))
                .corrected_by(Correction::of(span.end - 1..span.end, "(0)"))
        }
        _ if found
            .strip_prefix(['e', 'E'])
            .is_some_and(|power| digit(power) || (power.is_empty() && after.starts_with('-'))) =>
        {
            Diagnostic::error(span.start..here.end, "a number takes no exponent")
                .help("write its digits out, or a fraction such as `1/1000`")
        }
        _ if starts_term(rest) && after.trim_start().starts_with(").") => {
            Diagnostic::error(span.start..here.end, "a product needs its sign")
                .help(format!("write `{numeral}*{}`", excerpt(found)))
                .corrected_by(Correction::of(span.end..here.start, "*"))
        }
        _ if found == "√" || (found.starts_with(is_greek) && after.starts_with('.')) => {
            let end = rest.find(['.', ' ']).map_or(code.len(), |at| here.start + at);
            let error =
                Diagnostic::error(span.start..end, "a product needs parentheses").help("write `(2√2).x` for `2√2.x`");
            offer(error, code, Correction::all([(span.start, "("), (end, ")")].map(|(at, mark)| (at..at, mark.into()))))
        }
        _ if starts_term(rest) => Diagnostic::error(span.start..here.end, "a scalar needs a dot before its term")
            .help(format!("write `{numeral}.{}`", if found == "(" { "(…)".into() } else { excerpt(found) }))
            .corrected_by(Correction::of(span.end..here.start, ".")),
        "" | ")" | "+" | "-" => Diagnostic::error(span, format!("`{numeral}` is a number, with no term after it"))
            .help(format!("write what it scales, as in `{numeral}.x`")),
        _ => return None,
    })
}
