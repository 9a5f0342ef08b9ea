//! Spells terms, types and prose in LaTeX. No character of a user's text is ever markup.

use std::ops::Range;

use unicode_normalization::char::decompose_canonical;

use super::symbols::{ACCENTS, LETTERS, SYMBOLS};
use crate::syntax::comments::ket;
use crate::syntax::{Rich, Tone};

fn symbol(c: char) -> Option<String> {
    match c {
        '₀'..='₉' => Some(format!("{{}}_{}", c as u32 - '₀' as u32)),
        _ if c.is_ascii_alphanumeric() => None,
        _ => SYMBOLS.iter().find(|row| row.0 == c).map(|row| format!("{} ", row.1)),
    }
}

/// A character of the typewriter font, by its place there.
fn upright(slot: u8) -> String {
    format!("{{\\usefont{{OT1}}{{cmtt}}{{m}}{{n}}\\char{slot}}}")
}

/// Adds places where TeX may break a line, when it would find none for too long.
struct Breaks {
    wanted: bool,
    /// The half-ems since the last such place.
    run: usize,
}

impl Breaks {
    /// What fits beside the margins of a narrow column.
    const LONGEST: usize = 24;

    fn width(text: &str) -> usize {
        let width = |c: char| match c {
            _ if c.is_uppercase() || "mw→@…".contains(c) => 2,
            _ if !c.is_ascii() && letter(c).starts_with(r"\lcachar") => 7,
            _ => 1,
        };
        text.chars().map(width).sum()
    }

    /// How many bytes of a token stay together.
    fn piece(&self, token: &str) -> usize {
        let mut used: usize = 0;
        let mut is_over = |c: char| {
            used += Breaks::width(c.encode_utf8(&mut [0; 4]));
            used > Breaks::LONGEST
        };
        token.find(|c| self.wanted && is_over(c)).unwrap_or(token.len())
    }

    /// What to write before a token, which is to end within `most` of a break.
    fn before(&mut self, token: &str, most: usize) -> &'static str {
        let width: usize = if self.wanted { Breaks::width(token) } else { 0 };
        let breaks: bool = self.run > 0 && self.run + width > most;
        self.run = if breaks { width } else { self.run + width };
        if breaks { r"\allowbreak " } else { "" }
    }
}

/// Prose, with no two dashes or commas joined into another character.
fn prose(text: &str, breaks: &mut Breaks) -> String {
    let joins = |(offset, c): (usize, char)| matches!(c, '-' | ',') && text[offset + 1..].starts_with(c);
    let spelt = |place @ (offset, c): (usize, char)| {
        breaks.run = if c == ' ' { 0 } else { breaks.run };
        let token: &str = text[offset..offset + c.len_utf8()].trim_start_matches(' ');
        [breaks.before(token, Breaks::LONGEST), &letter(c), if joins(place) { r"\kern0pt" } else { "" }].concat()
    };
    text.char_indices().map(spelt).collect()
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
fn code(text: &str, tone: Tone, is_marked: &dyn Fn(usize) -> bool, breaks: &mut Breaks) -> String {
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
        // A root's bar cannot break, so a long one is left off.
        let length: usize = match breaks.piece(&rest[..length]) {
            piece if piece < length && c == '√' => c.len_utf8(),
            piece => piece,
        };
        let (token, after) = rest.split_at(length);
        let is_zero: bool = token == "0" && !after.starts_with('.') && !before.ends_with(|c: char| c.is_ascii_digit());
        if is_marked(offset) != marked {
            marked = !marked;
            out += if marked { r"\lcaredex{" } else { "}" };
        }
        let operators = ['+', '→', '=', ':', '-', '×'];
        let is_tight: bool = before.ends_with(operators) || after.starts_with(operators) || before.ends_with(',');
        match c {
            // An underline breaks at no operator by itself, and no formula does at a comma.
            ' ' if is_tight && (marked || before.ends_with(',')) => {}
            ' ' => breaks.run = 0,
            '^' => {}
            _ => {
                out += breaks.before(
                    token,
                    if before.ends_with(' ') && c != '+' { Breaks::LONGEST / 2 } else { Breaks::LONGEST },
                )
            }
        }
        out += &match c {
            '0' if is_zero && (tone == Tone::Type || before.ends_with("→ ")) => r"\bar{0}".into(),
            '0' if is_zero => r"\mathbf{0}".into(),
            '0'..='9' => token.into(),
            '^' if length > 1 => format!("^{{{}}}", &token[1..]),
            '|' => token.chars().map(|c| symbol(c).unwrap_or_else(|| name_letter(c))).collect(),
            '√' if length > c.len_utf8() => format!("\\sqrt{{{}}}", &token[c.len_utf8()..]),
            ' ' if is_tight => " ".into(),
            ' ' if before.ends_with('.') => r"\,".into(),
            ' ' => r"\;".into(),
            '+' if before.is_empty() && after.starts_with(' ') => "{}+".into(),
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
    spell(rich, part, &mut Breaks { wanted: false, run: 0 })
}

/// The same, for a paragraph that TeX is to break.
pub fn flowing(rich: &Rich, part: Range<usize>) -> String {
    spell(rich, part, &mut Breaks { wanted: true, run: 0 })
}

fn spell(rich: &Rich, part: Range<usize>, breaks: &mut Breaks) -> String {
    let (mut out, marks): (String, Vec<Range<usize>>) = (String::new(), rich.redex_parts());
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
            Some(tone) => format!("${}$", code(piece, tone, &is_marked, breaks)),
            None => prose(piece, breaks),
        };
    }
    // Two formulas side by side would open a display.
    out.replace(r"\$", "\u{0}").replace("$$", " ").replace('\u{0}', r"\$")
}

pub fn whole(rich: &Rich) -> String {
    text(rich, 0..rich.text.len())
}
