//! Text that knows which of its parts are terms and types, so that each output can style them.

use std::ops::Range;

use super::layout::{is_plain_ascii, width};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Alphabet {
    #[default]
    Unicode,
    Ascii,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Tone {
    Term,
    Type,
    /// Stands for a part of a term or type that was left out.
    Elided,
    /// A scope of the theme.
    Scope(&'static str),
}

/// The scope of a redex.
pub const REDEX: &str = "lca.redex";

/// Later spans are drawn over earlier ones.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Rich {
    pub text: String,
    pub spans: Vec<(Range<usize>, Tone)>,
}

/// Joins strings and rich texts.
#[macro_export]
macro_rules! rich {
    ($($part:expr),* $(,)?) => {{
        let mut joined = $crate::syntax::Rich::default();
        $(joined.push($part);)*
        joined
    }};
}

/// Shows control and direction characters as pictures, so that they cannot act on a terminal.
pub fn printable(text: &str) -> String {
    if is_plain_ascii(text) { text.into() } else { text.chars().map(picture).collect() }
}

pub fn picture(c: char) -> char {
    match c {
        '\n' => c,
        // A reader takes the last two for the end of a line, and so of a comment.
        '\t' | '\u{2028}' | '\u{2029}' => ' ',
        '\0'..='\u{1f}' => char::from_u32(0x2400 + c as u32).unwrap_or('\u{fffd}'),
        '\u{7f}'..='\u{9f}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => '\u{fffd}',
        _ => c,
    }
}

impl<T: AsRef<str>> From<T> for Rich {
    fn from(text: T) -> Rich {
        Rich { text: printable(text.as_ref()), spans: Vec::new() }
    }
}

impl Rich {
    pub fn toned(text: impl Into<Rich>, tone: Tone) -> Rich {
        text.into().under(tone)
    }

    fn under(mut self, tone: Tone) -> Rich {
        self.spans.insert(0, (0..self.text.len(), tone));
        self
    }

    pub fn scoped(text: impl Into<Rich>, scope: &'static str) -> Rich {
        Rich::toned(text, Tone::Scope(scope))
    }

    pub fn dim(text: impl Into<Rich>) -> Rich {
        Rich::scoped(text, "ui.text.inactive")
    }

    /// Draws a scope over all the styles that the text has.
    pub fn over(mut self, scope: &'static str) -> Rich {
        self.mark(0..self.text.len(), scope);
        self
    }

    pub fn mark(&mut self, range: Range<usize>, scope: &'static str) {
        self.spans.push((range, Tone::Scope(scope)));
    }

    /// The parts that are marked as a redex, in order.
    pub fn redex_parts(&self) -> Vec<Range<usize>> {
        self.spans.iter().filter(|(_, tone)| *tone == Tone::Scope(REDEX)).map(|(range, _)| range.clone()).collect()
    }

    pub fn push(&mut self, part: impl Into<Rich>) {
        self.append(part.into());
    }

    fn append(&mut self, part: Rich) {
        let by: usize = self.text.len();
        self.text.push_str(&part.text);
        self.spans.extend(part.spans.into_iter().map(|(range, tone)| (range.start + by..range.end + by, tone)));
    }

    /// The same text with `part` in place of a range, and of the spans inside it.
    pub fn replaced(&self, range: Range<usize>, part: Rich) -> Rich {
        let slice = |within: Range<usize>| {
            let inside = self.spans.iter().filter(|(span, _)| within.start <= span.start && span.end <= within.end);
            let spans =
                inside.map(|(span, tone)| (span.start - within.start..span.end - within.start, *tone)).collect();
            Rich { text: self.text[within].into(), spans }
        };
        rich![slice(0..range.start), part, slice(range.end..self.text.len())]
    }

    pub fn join(parts: impl IntoIterator<Item = Rich>, separator: &str) -> Rich {
        Rich::join_all(&mut parts.into_iter(), separator)
    }

    fn join_all(parts: &mut dyn Iterator<Item = Rich>, separator: &str) -> Rich {
        let mut joined = Rich::default();
        for (index, part) in parts.enumerate() {
            joined.push(if index > 0 { separator } else { "" });
            joined.push(part);
        }
        joined
    }

    pub fn width(&self) -> usize {
        width(&self.text)
    }

    pub fn width_in(&self, alphabet: Alphabet) -> usize {
        if alphabet == Alphabet::Unicode { self.width() } else { self.clone().spell(alphabet).width() }
    }

    pub fn padded(mut self, width: usize) -> Rich {
        self.push(" ".repeat(width.saturating_sub(self.width())));
        self
    }

    /// The text in order, cut into terms, types and (with `None`) prose.
    pub fn segments(&self) -> Vec<(Range<usize>, Option<Tone>)> {
        let mut segments: Vec<(Range<usize>, Option<Tone>)> = Vec::new();
        let mut end = 0;
        for (range, tone) in self.spans.iter().filter(|(_, tone)| matches!(tone, Tone::Term | Tone::Type)) {
            if range.start >= end {
                segments.extend([(end..range.start, None), (range.clone(), Some(*tone))]);
                end = range.end;
            }
        }
        segments.push((end..self.text.len(), None));
        segments.retain(|(range, _)| !range.is_empty());
        segments
    }

    /// The same text in the given alphabet. The user's names keep their letters.
    pub fn spell(self, alphabet: Alphabet) -> Rich {
        if alphabet == Alphabet::Unicode || self.text.is_ascii() {
            return self;
        }
        let mut text = String::with_capacity(self.text.len());
        // From each old offset on, how far the text has moved.
        let mut shifts: Vec<(usize, isize)> = vec![(0, 0)];
        for (range, tone) in self.segments() {
            let mut chars = self.text[range.clone()].char_indices().peekable();
            while let Some((index, c)) = chars.next() {
                let mut end = range.start + index + c.len_utf8();
                let rest = &self.text[end..range.end];
                if c == '√' && tone.is_some() {
                    let digits: String =
                        std::iter::from_fn(|| chars.next_if(|(_, c)| c.is_ascii_digit())).map(|p| p.1).collect();
                    end += digits.len();
                    text.push_str(&format!("sqrt({digits})"));
                } else if c == 'π' && (rest.starts_with("₁(") || rest.starts_with("₂(")) {
                    text.push_str(if rest.starts_with('₁') { "pi1" } else { "pi2" });
                    end += chars.next().map_or(0, |(_, digit)| digit.len_utf8());
                } else if c == '↓' && text.ends_with(['t', ')', ']']) {
                    text.push_str("_nf");
                } else if c == 'λ' && tone.is_none() && ["CA", "lin", "alg"].iter().any(|name| rest.starts_with(name))
                {
                    text.push_str("lambda-");
                } else if let Some(ascii) = ascii_code(c).or_else(|| ascii_prose(c).filter(|_| tone.is_none())) {
                    text.push_str(if c == '∀' && tone.is_none() && rest.starts_with(['I', 'E']) {
                        "forall-"
                    } else {
                        ascii
                    });
                } else {
                    text.push(c);
                    continue;
                }
                shifts.push((end, text.len() as isize - end as isize));
            }
        }
        let moved =
            |old: usize| old.saturating_add_signed(shifts[shifts.partition_point(|shift| shift.0 <= old) - 1].1);
        let spans = self.spans.into_iter().map(|(range, tone)| (moved(range.start)..moved(range.end), tone)).collect();
        Rich { text, spans }
    }
}

fn ascii_code(c: char) -> Option<&'static str> {
    Some(match c {
        'λ' => "\\",
        'Λ' => "/\\",
        '∀' => "forall ",
        '→' => "->",
        '…' => "...",
        '⟨' => "<",
        '⟩' => ">",
        '⋆' | '×' => "*",
        _ => return None,
    })
}

#[rustfmt::skip]
const PROSE: &[(&str, &str)] = &[
    ("⊢", "|-"), ("≼⊑≤", "<="), ("≺", "<"), ("≻", ">"), ("⋠⋢", "</="), ("≲⪅", "<~"), ("≡", "=="), ("≢≠", "/="),
    ("≅", "~="), ("α", "a"), ("β", "b"), ("Γ", "G"), ("Σ", "Sum"), ("σ", "sigma"), ("γ", "gamma"), ("π", "pi"),
    ("⌊", "floor("), ("⌈", "ceil("), ("⌋⌉", ")"), ("●◆", "*"), ("·", "|"), ("√", "sqrt"), ("∉", "not in"), ("◂", "<"),
    ("▸›", ">"), ("▾↓", "v"), ("↑", "^"), ("←", "<-"), ("⏎", "Enter"), ("○", "o"), ("✓", "ok"), ("✗", "X"),
    ("↺", "@"), ("■█", "#"), ("∅", "-"), ("⋮", ":"), ("₁", "1"), ("₂", "2"), ("ᵢ", "i"), ("ⱼ", "j"), ("‾", "^"),
    ("─━", "-"), ("│┃", "|"), ("╭╮╰╯├┤┬┴┼", "+"), ("╲", "\\"), ("╱", "/"), ("Ω", "Omega"), ("½", "1/2"),
    ("≥", ">="), ("≈", "~"), ("²", "^2"), ("▌", "|"), ("–", "-"), ("═", "="),
];

pub fn ascii_prose(c: char) -> Option<&'static str> {
    PROSE.iter().find(|(symbols, _)| !c.is_ascii() && symbols.contains(c)).map(|row| row.1)
}

/// `1 step`, `2,233 steps`.
pub fn counted(count: usize, noun: &str) -> String {
    let plural = if count == 1 {
        ""
    } else if noun.ends_with(['x', 'h']) && noun != "path" {
        "es"
    } else {
        "s"
    };
    format!("{} {noun}{plural}", grouped(count))
}

/// `a, b or c`.
pub fn listed(words: &[&str], conjunction: &str) -> String {
    match words {
        [most @ .., last] if !most.is_empty() => format!("{} {conjunction} {last}", most.join(", ")),
        _ => words.concat(),
    }
}

pub fn grouped(number: usize) -> String {
    match number {
        0..1000 => number.to_string(),
        _ => format!("{},{:03}", grouped(number / 1000), number % 1000),
    }
}

/// Escapes what the alphabet lacks, and what could end the line or act on a terminal.
pub fn escape_json(json: String, alphabet: Alphabet) -> String {
    // Terms and messages have been made printable, so only a point's name or note can hold the latter.
    if alphabet == Alphabet::Unicode && !json.contains("\"note\":") && !json.contains("\"name\":") {
        return json;
    }
    let mut out = String::with_capacity(json.len());
    for c in json.chars() {
        if picture(c) == c && (c.is_ascii() || alphabet == Alphabet::Unicode) {
            out.push(c);
        } else {
            c.encode_utf16(&mut [0; 2]).iter().for_each(|unit| out += &format!("\\u{unit:04x}"));
        }
    }
    out
}
