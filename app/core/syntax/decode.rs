//! Makes one clean text of a file, however it was saved or pasted.

use unicode_normalization::{IsNormalized, UnicodeNormalization, is_nfc_quick};

pub struct Decoded {
    pub text: String,
    pub warning: Option<&'static str>,
}

#[derive(Clone, Copy)]
enum Encoding {
    Utf8,
    /// With the place of the high byte in each pair.
    Utf16(usize),
}

const MARKS: [(&[u8], Encoding); 3] =
    [(b"\xef\xbb\xbf", Encoding::Utf8), (b"\xff\xfe", Encoding::Utf16(1)), (b"\xfe\xff", Encoding::Utf16(0))];

impl Encoding {
    fn decode(self, bytes: &[u8]) -> Option<String> {
        let Encoding::Utf16(high) = self else { return str::from_utf8(bytes).ok().map(String::from) };
        let (pairs, []) = bytes.as_chunks::<2>() else { return None };
        let units: Vec<u16> = pairs.iter().map(|pair| u16::from_be_bytes([pair[high], pair[1 - high]])).collect();
        String::from_utf16(&units).ok()
    }
}

/// Windows-1252 is Latin-1 but for the 32 bytes from 0x80.
fn windows_1252(byte: u8) -> char {
    const OWN: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";
    byte.checked_sub(0x80).and_then(|index| OWN.chars().nth(index.into())).unwrap_or(byte.into())
}

pub fn decode(bytes: &[u8]) -> Result<Decoded, &'static str> {
    const BINARY: &str = "this is a binary file, not text";
    if bytes.starts_with(&[0xff, 0xfe, 0, 0]) || bytes.starts_with(&[0, 0, 0xfe, 0xff]) {
        return Err("this file is in UTF-32; save it as UTF-8");
    }
    let (mark, encoding) = (MARKS.into_iter().find(|(mark, _)| bytes.starts_with(mark)))
        .unwrap_or_else(|| (b"", unmarked_utf16(bytes).unwrap_or(Encoding::Utf8)));
    let (text, warning) = match encoding.decode(&bytes[mark.len()..]) {
        Some(text) => (text, None),
        None if !mark.is_empty() => {
            return Err("this file is damaged: it is not in the encoding that its byte-order mark names");
        }
        None if mostly_utf8(bytes) => (
            String::from_utf8_lossy(bytes).into(),
            Some("this file has bytes that are not UTF-8; each is read as U+FFFD"),
        ),
        None => (
            bytes.iter().copied().map(windows_1252).collect(),
            Some("this file is not UTF-8, so it was read as Windows-1252; save it as UTF-8"),
        ),
    };
    let controls = || text.chars().filter(|c| c.is_control() && !c.is_whitespace()).count();
    if text.contains('\0') || (warning.is_some() && controls() > (text.len() / 20).max(1)) {
        return Err(BINARY);
    }
    Ok(Decoded { text, warning })
}

/// Text in a one-byte encoding hardly ever holds a valid multi-byte sequence.
fn mostly_utf8(bytes: &[u8]) -> bool {
    let wide: usize = bytes.utf8_chunks().map(|chunk| chunk.valid().chars().filter(|c| !c.is_ascii()).count()).sum();
    wide >= bytes.utf8_chunks().filter(|chunk| !chunk.invalid().is_empty()).count()
}

/// Source text is mostly ASCII, so in UTF-16 one byte of most pairs is 0.
fn unmarked_utf16(bytes: &[u8]) -> Option<Encoding> {
    let ascii = |zero: usize| bytes.chunks_exact(2).filter(|pair| pair[zero] == 0 && pair[1 - zero] != 0).count();
    [1, 0].into_iter().find(|&zero| ascii(zero) * 4 > bytes.len()).map(Encoding::Utf16)
}

/// Unifies line ends and spaces, composes accents, and replaces the look-alikes of a PDF.
pub fn clean(text: &str) -> String {
    let text = text.trim_end_matches('\u{1a}').replace("\r\n", "\n");
    if text.is_ascii() {
        return text.replace(['\r', '\u{b}', '\u{c}'], "\n");
    }
    let mut cleaned = String::with_capacity(text.len());
    for c in text.chars() {
        match c {
            ' '..='~' | '\t' | '\n' => cleaned.push(c),
            '\r' | '\u{b}' | '\u{c}' | '\u{85}' | '\u{2028}' | '\u{2029}' => cleaned.push('\n'),
            '\u{feff}' | '\u{ad}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{2060}' => {}
            _ if c.is_whitespace() => cleaned.push(' '),
            '⟶' | '➝' | '➔' | '⭢' => cleaned.push('→'),
            '∗' | '⁎' => cleaned.push('*'),
            '⋅' | '∙' => cleaned.push('·'),
            '−' | '‐' | '‑' | '–' => cleaned.push('-'),
            // A word processor's rendering of the comment mark.
            '—' => cleaned.push_str("--"),
            '’' | '′' | 'ʼ' | '‘' => cleaned.push('\''),
            '“' | '”' | '„' => cleaned.push('"'),
            '″' => cleaned.push_str("''"),
            '∶' => cleaned.push(':'),
            '⁄' | '∕' => cleaned.push('/'),
            // Script, Fraktur and double-struck letters are left alone: 𝔹 and B may be two names.
            '\u{1d400}'..='\u{1d49b}' | '\u{1d5a0}'..='\u{1d7ff}' | 'ℎ' | 'ﬀ'..='ﬆ' | '！'..='～' => {
                cleaned.extend(c.encode_utf8(&mut [0; 4]).nfkc());
            }
            _ => cleaned.push(c),
        }
    }
    if is_nfc_quick(cleaned.chars()) == IsNormalized::Yes { cleaned } else { cleaned.nfc().collect() }
}
