//! Spells terms, types and prose in LaTeX. No character of a user's text is ever markup.

use std::ops::Range;

use unicode_normalization::char::decompose_canonical;

use super::marks::marks;
use crate::syntax::comments::ket;
use crate::syntax::latex::symbols::{ACCENTS, LETTERS, SYMBOLS};
use crate::syntax::{Rich, Tone};

fn symbol(c: char) -> Option<String> {
    match c {
        '₀'..='₉' => Some(format!("{{}}_{}", c as u32 - '₀' as u32)),
        _ => SYMBOLS.iter().find(|row| row.0 == c).map(|row| format!("{} ", row.1)),
    }
}

/// A character of the typewriter font, by its place there.
fn upright(slot: u8) -> String {
    format!("{{\\usefont{{OT1}}{{cmtt}}{{m}}{{n}}\\char{slot}}}")
}

/// Prose, with no two dashes or commas joined into another character.
fn prose(text: &str) -> String {
    let joins = |(offset, c): (usize, char)| matches!(c, '-' | ',') && text[offset + 1..].starts_with(c);
    text.char_indices().map(|place| letter(place.1) + if joins(place) { r"\kern0pt" } else { "" }).collect()
}

/// One character in text mode.
fn letter(c: char) -> String {
    let mut parts: Vec<char> = Vec::new();
    decompose_canonical(c, |part| parts.push(part));
    let accent = parts.get(1).and_then(|mark| ACCENTS.iter().find(|row| row.0 == *mark));
    match (c, symbol(c), accent) {
        // The text fonts have curly quotes and accents in these places, and join `?` and a backtick into ¿.
        ('"' | '^' | '~', ..) => upright(c as u8),
        ('\'', ..) => upright(13),
        ('`', ..) => upright(18),
        (_, Some(symbol), _) => format!("${}$", symbol.trim_end()),
        ('#' | '$' | '%' | '&' | '_', ..) => format!("\\{c}"),
        // After a line break, these two would start an argument.
        ('[' | '*', ..) => format!("{{{c}}}"),
        _ if c.is_ascii() => c.into(),
        (_, _, Some((_, command))) if parts.len() == 2 && parts[0].is_ascii() => format!("\\{command}{{{}}}", parts[0]),
        _ => match LETTERS.iter().find(|row| row.0 == c) {
            Some((_, command)) => format!("{{\\{command}}}"),
            None => format!("\\lcachar{{{:04X}}}{{{c}}}", c as u32),
        },
    }
}

fn is_name_part(c: char) -> bool {
    c == '_' || c == '\'' || (!c.is_ascii() && symbol(c).is_none()) || (c.is_alphanumeric() && c != 'λ' && c != 'Λ')
}

fn name_letter(c: char) -> String {
    if c.is_ascii() { c.into() } else { format!("\\textit{{{}}}", letter(c)) }
}

fn name(text: &str) -> String {
    if matches!(text, "def" | "type" | "assume") {
        return format!("\\mathbf{{{text}}}");
    }
    let part = |c: char| match (c, symbol(c)) {
        ('\'', _) => "{}'".into(),
        ('_', _) => r"\_".into(),
        (_, Some(symbol)) => symbol,
        _ => name_letter(c),
    };
    let spelt: String = text.chars().map(part).collect();
    if text.chars().count() == 1 { spelt } else { format!("\\mathit{{{spelt}}}") }
}

/// A printed term or type, for math mode. `is_marked` says which of its offsets lie in a redex.
fn code(text: &str, tone: Tone, is_marked: &dyn Fn(usize) -> bool) -> String {
    let (mut out, mut offset, mut marked) = (String::new(), 0, false);
    while let Some(c) = text[offset..].chars().next() {
        let (before, rest) = text.split_at(offset);
        let run =
            |from: usize, keep: fn(char) -> bool| from + rest[from..].find(|c| !keep(c)).unwrap_or(rest.len() - from);
        let length = match c {
            '|' => ket(rest).unwrap_or(1),
            '0'..='9' | '√' | '^' => run(c.len_utf8(), |c| c.is_ascii_digit()),
            _ if is_name_part(c) => run(0, is_name_part),
            _ => c.len_utf8(),
        };
        let (token, after) = rest.split_at(length);
        if is_marked(offset) != marked {
            marked = !marked;
            out += if marked { r"\lcaredex{" } else { "}" };
        }
        let operators = ['+', '→', '=', ':', '-', '×'];
        out += &match c {
            '0' if token == "0" && !after.starts_with('.') && (tone == Tone::Type || before.ends_with("→ ")) => {
                r"\bar{0}".into()
            }
            '0' if token == "0" && !after.starts_with('.') => r"\mathbf{0}".into(),
            '0'..='9' => token.into(),
            '^' if length > 1 => format!("^{{{}}}", &token[1..]),
            '|' => token.chars().map(|c| symbol(c).unwrap_or_else(|| name_letter(c))).collect(),
            '√' => format!("\\sqrt{{{}}}", &token[c.len_utf8()..]),
            ' ' if before.ends_with(operators) || after.starts_with(operators) || before.ends_with(',') => " ".into(),
            ' ' if before.ends_with('.') => r"\,".into(),
            ' ' => r"\;".into(),
            ':' if !before.ends_with(' ') => "{:}".into(),
            '*' => r"\cdot ".into(),
            _ if is_name_part(c) => name(token),
            _ => symbol(c).unwrap_or_else(|| token.into()),
        };
        offset += length;
    }
    out + if marked { "}" } else { "" }
}

/// A part of a rich text, for text mode.
pub fn text(rich: &Rich, part: Range<usize>) -> String {
    let (mut out, marks): (String, Vec<Range<usize>>) = (String::new(), marks(rich));
    for (range, tone) in rich.segments() {
        let Some(piece) = rich.text.get(range.start.max(part.start)..range.end.min(part.end)).filter(|p| !p.is_empty())
        else {
            continue;
        };
        let is_marked = |offset: usize| {
            let offset: usize = offset + range.start.max(part.start);
            marks.get(marks.partition_point(|mark| mark.end <= offset)).is_some_and(|mark| mark.start <= offset)
        };
        out += &match tone {
            Some(tone) => format!("${}$", code(piece, tone, &is_marked)),
            None => prose(piece),
        };
    }
    // Two formulas side by side would open a display.
    out.replace(r"\$", "\u{0}").replace("$$", " ").replace('\u{0}', r"\$")
}

pub fn whole(rich: &Rich) -> String {
    text(rich, 0..rich.text.len())
}
