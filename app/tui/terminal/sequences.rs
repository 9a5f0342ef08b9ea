//! Cuts a terminal's bytes into events, so that no part of an escape sequence is ever taken for a key.
//!
//! crossterm gives up on a sequence that it does not know, or that arrives in two reads, and hands
//! the rest on as letters. Here each is first cut out whole, as ECMA-48 delimits it, and then read or dropped.

use std::time::Duration;

use crossterm::event::{Event, KeyCode, KeyEvent, KeyModifiers, MouseButton, MouseEvent, MouseEventKind};

const ESC: u8 = 0x1b;
const PASTE_START: &[u8] = b"\x1b[200~";
const PASTE_END: &[u8] = b"\x1b[201~";

/// An Esc that nothing follows for this long is the key.
const LONE_ESC: Duration = Duration::from_millis(40);
/// How long the rest of a sequence may lag, as it does on a slow link.
const LAG: Duration = Duration::from_millis(600);

#[derive(Default)]
pub struct Decoder {
    /// The start of a sequence or of a character.
    pending: Vec<u8>,
    /// How much of a pending paste has been searched for its end.
    searched: usize,
    /// Whether the last event was an Esc known only by the silence after it.
    doubtful_esc: bool,
}

/// An event, or `None` for what means nothing here, with the bytes that it took.
type Cut = (Option<Event>, usize);

impl Decoder {
    pub fn feed(&mut self, bytes: &[u8]) -> Vec<Event> {
        let mut events: Vec<Event> = Vec::new();
        if self.pending == [ESC] && bytes.first() == Some(&ESC) {
            // Alt's prefix would have come in one piece with its key.
            events = self.give_up();
        }
        if std::mem::take(&mut self.doubtful_esc) && is_rest_of_sequence(bytes) {
            self.pending.push(ESC);
        }
        self.pending.extend(bytes);
        let mut start: usize = 0;
        while let Some((event, length)) = cut(&self.pending[start..], self.searched) {
            events.extend(event);
            (start, self.searched) = (start + length, 0);
        }
        self.pending.drain(..start);
        self.searched = self.pending.len().saturating_sub(PASTE_END.len());
        events
    }

    /// How long to wait for more before `give_up`; `None` when nothing is pending.
    pub fn patience(&self) -> Option<Duration> {
        match self.pending.as_slice() {
            [] => None,
            [ESC] | [ESC, ESC] => Some(LONE_ESC),
            paste if paste.starts_with(PASTE_START) => Some(10 * LAG),
            _ => Some(LAG),
        }
    }

    /// Reads what is pending as it stands.
    pub fn give_up(&mut self) -> Vec<Event> {
        let pending = std::mem::take(&mut self.pending);
        self.searched = 0;
        self.doubtful_esc = pending.last() == Some(&ESC);
        match pending.as_slice() {
            [ESC] | [ESC, ESC] => vec![Event::Key(KeyCode::Esc.into()); pending.len()],
            &[ESC, letter] if letter.is_ascii() => vec![key(KeyCode::Char(letter.into()), KeyModifiers::ALT)],
            other => other.strip_prefix(PASTE_START).map(paste).into_iter().collect(),
        }
    }
}

/// Whether these bytes, which came together, lack only their Esc. Nobody types that fast.
fn is_rest_of_sequence(bytes: &[u8]) -> bool {
    let whole = [&[ESC], bytes].concat();
    matches!(bytes, [b'[' | b'O', _, ..])
        && (whole.starts_with(PASTE_START) || cut(&whole, 0).is_some_and(|cut| cut.0.is_some()))
}

fn key(code: KeyCode, modifiers: KeyModifiers) -> Event {
    Event::Key(KeyEvent::new(code, modifiers))
}

fn paste(text: &[u8]) -> Event {
    Event::Paste(String::from_utf8_lossy(text).into_owned())
}

/// The first event of `bytes`, or `None` until all of it is there.
fn cut(bytes: &[u8], searched: usize) -> Option<Cut> {
    let with_alt = |(event, length): Cut| match event {
        Some(Event::Key(event)) => (Some(key(event.code, event.modifiers | KeyModifiers::ALT)), length + 1),
        // Only a key takes Alt, so the Esc was one of its own.
        _ => (Some(Event::Key(KeyCode::Esc.into())), 1),
    };
    match bytes {
        [] | [ESC] | [ESC, ESC] => None,
        _ if bytes.starts_with(PASTE_START) => {
            let end = searched + bytes[searched..].windows(PASTE_END.len()).position(|window| window == PASTE_END)?;
            Some((Some(paste(&bytes[PASTE_START.len()..end])), end + PASTE_END.len()))
        }
        // The function keys of the Linux console, and the oldest report of a mouse.
        [ESC, b'[', b'[', rest @ ..] => {
            let number = rest.first()?.wrapping_sub(b'@');
            Some(((1..=5).contains(&number).then(|| key(KeyCode::F(number), KeyModifiers::NONE)), 4))
        }
        [ESC, b'[', b'M', rest @ ..] => {
            let [button, x, y] = rest.first_chunk::<3>()?.map(|byte| u32::from(byte.saturating_sub(32)));
            Some((mouse(button, x, y), 6))
        }
        [ESC, introducer @ (b'[' | b'O'), rest @ ..] => {
            // rxvt ends some keys with `$`, which the standard keeps for the middle of a sequence.
            let goes_on = |byte: &u8| (0x20..0x40).contains(byte) && (*byte != b'$' || !rest[0].is_ascii_digit());
            let length = rest.iter().position(|byte| !goes_on(byte))?;
            Some(match rest[length] {
                last @ 0x20..0x7f => (sequence(&rest[..length], last), length + 3),
                _ if length == 0 => (Some(key(KeyCode::Char((*introducer).into()), KeyModifiers::ALT)), 2),
                _ => (None, length + 2),
            })
        }
        [ESC, introducer @ (b']' | b'P' | b'_' | b'^' | b'X'), rest @ ..] => {
            // A terminal's reply, such as its colours or the clipboard. `]` is a key too, so its reply needs a number.
            if *introducer == b']' && !rest.first()?.is_ascii_digit() {
                return Some((Some(key(KeyCode::Char(']'), KeyModifiers::ALT)), 2));
            }
            let length = rest.iter().position(|byte| matches!(*byte, ESC | 0x07 | 0x03 | 0x18))?;
            let end = if rest[length] == ESC { 2 * usize::from(*rest.get(length + 1)? == b'\\') } else { 1 };
            Some((None, 2 + length + end))
        }
        [ESC, ESC, b'[' | b'O', ..] => cut(&bytes[1..], 0).map(with_alt),
        [ESC, ESC, ..] => Some((Some(Event::Key(KeyCode::Esc.into())), 1)),
        [ESC, rest @ ..] => cut(rest, 0).map(with_alt),
        _ => {
            let head = &bytes[..bytes.len().min(4)];
            match head.utf8_chunks().next()?.valid().chars().next() {
                Some(c) => Some((Some(character(c, KeyModifiers::NONE)), c.len_utf8())),
                None => std::str::from_utf8(head).err()?.error_len().map(|length| (None, length)),
            }
        }
    }
}

fn character(c: char, modifiers: KeyModifiers) -> Event {
    let control = |shown: u8| key(KeyCode::Char(shown.into()), modifiers | KeyModifiers::CONTROL);
    match c {
        '\r' => key(KeyCode::Enter, modifiers),
        '\t' if modifiers.contains(KeyModifiers::SHIFT) => key(KeyCode::BackTab, modifiers),
        '\t' => key(KeyCode::Tab, modifiers),
        '\x1b' => key(KeyCode::Esc, modifiers),
        '\x7f' => key(KeyCode::Backspace, modifiers),
        '\0' => control(b' '),
        '\x01'..='\x1a' => control(c as u8 - 1 + b'a'),
        '\x1c'..='\x1f' => control(c as u8 - 0x1c + b'4'),
        _ => key(KeyCode::Char(c), modifiers),
    }
}

/// What a whole sequence means, given the bytes between its introducer and its last one.
fn sequence(parameters: &[u8], last: u8) -> Option<Event> {
    let text = std::str::from_utf8(parameters).ok()?;
    let number = |field: &str| if field.is_empty() { Some(1) } else { field.split(':').next()?.parse().ok() };
    let numbers: Vec<u32> = text.trim_start_matches('<').split(';').map(number).collect::<Option<Vec<u32>>>()?;
    if text.starts_with('<') {
        return numbers.first_chunk::<3>().filter(|_| last == b'M').and_then(|&[button, x, y]| mouse(button, x, y));
    }
    // An old xterm gives a lettered key's modifiers as its only number.
    let held =
        numbers.get(1).or(numbers.first().filter(|_| last.is_ascii_uppercase())).map_or(0, |n| n.saturating_sub(1));
    let bits = [KeyModifiers::SHIFT, KeyModifiers::ALT, KeyModifiers::CONTROL, KeyModifiers::ALT];
    let modifiers: KeyModifiers = (0..4).filter(|bit| held >> bit & 1 == 1).map(|bit| bits[bit]).collect();
    let code = match (last, numbers.as_slice()) {
        (b'u', &[code, ..]) | (b'~', &[27, _, code]) => return Some(character(char::from_u32(code)?, modifiers)),
        (b'M', &[button, x, y]) => return mouse(button.checked_sub(32)?, x, y),
        (b'M', [_]) => KeyCode::Enter,
        (b'A', _) => KeyCode::Up,
        (b'B', _) => KeyCode::Down,
        (b'C', _) => KeyCode::Right,
        (b'D', _) => KeyCode::Left,
        (b'Z', _) => KeyCode::BackTab,
        (b'H', _) | (b'~', [1 | 7, ..]) => KeyCode::Home,
        (b'F', _) | (b'~', [4 | 8, ..]) => KeyCode::End,
        // With two numbers, `R` reports the cursor's place.
        (b'P' | b'Q' | b'S', _) | (b'R', [_]) => KeyCode::F(last - b'O'),
        (b'~', [2, ..]) => KeyCode::Insert,
        (b'~', [3, ..]) => KeyCode::Delete,
        (b'~', [5, ..]) => KeyCode::PageUp,
        (b'~', [6, ..]) => KeyCode::PageDown,
        (b'~', [number, ..]) => {
            const FUNCTION: [u32; 20] =
                [11, 12, 13, 14, 15, 17, 18, 19, 20, 21, 23, 24, 25, 26, 28, 29, 31, 32, 33, 34];
            KeyCode::F(FUNCTION.iter().position(|known| known == number)? as u8 + 1)
        }
        _ => return None,
    };
    Some(key(code, modifiers))
}

/// The left button and the wheel, whatever keys are held. Places count from 1.
fn mouse(button: u32, x: u32, y: u32) -> Option<Event> {
    let kind = match button & !0b11100 {
        0 => MouseEventKind::Down(MouseButton::Left),
        64 => MouseEventKind::ScrollUp,
        65 => MouseEventKind::ScrollDown,
        66 => MouseEventKind::ScrollLeft,
        67 => MouseEventKind::ScrollRight,
        _ => return None,
    };
    let cell = |place: u32| u16::try_from(place.checked_sub(1)?).ok();
    Some(Event::Mouse(MouseEvent { kind, column: cell(x)?, row: cell(y)?, modifiers: KeyModifiers::NONE }))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tui::keymap::{Key, plain};

    fn keys(names: &str) -> Vec<Event> {
        names.split_whitespace().map(|name| Key::parse(name).map(|Key(code, held)| key(code, held)).unwrap()).collect()
    }

    /// An empty read stands for a silence.
    fn read(reads: &[&[u8]]) -> Vec<Event> {
        let mut decoder = Decoder::default();
        let each = |bytes: &&[u8]| if bytes.is_empty() { decoder.give_up() } else { decoder.feed(bytes) };
        let plain = |event| if let Event::Key(key) = event { Event::Key(plain(key)) } else { event };
        reads.iter().chain([&&b""[..]]).flat_map(each).map(plain).collect()
    }

    #[test]
    fn a_sequence_is_one_key_or_none_wherever_it_is_cut() {
        for (bytes, names) in [
            ("\x1b[D\x1bOD\x1b[1;3D\x1bO3C\x1b[1;9D\x1b[1;5C", "left left alt-left alt-right alt-left ctrl-right"),
            ("\x1b[3~\x1b[3;3~\x1b[15~\x1bOP\x1b[[B\x1b[Z\x1b[27u", "delete alt-delete f5 f1 f2 backtab esc"),
            ("λ\x1bb\x03\r\x7f", "λ alt-b ctrl-c enter backspace"),
            ("\x1b]11;rgb:DDDD/dddd/0000\x07\x1b]52;c;RA==\x1b\\\x1bP>|Demo 1\x1b\\\x1b_Gi=1;OK\x1b\\u", "u"),
            ("\x1b[>41;3;0c\x1b[?2026;2$y\x1b[?1;2c\x1b[12;40R\x1b[3$\x1b[I\x1b[ q\x1b[<0;0;0M\x1b[<35;4;4Mu", "u"),
            ("\x1b]\x1b[", "alt-] alt-["),
        ] {
            let bytes = bytes.as_bytes();
            assert_eq!(read(&[bytes]), keys(names));
            (1..bytes.len())
                .for_each(|at| assert_eq!(read(&[&bytes[..at], &bytes[at..]]), keys(names), "{names} {at}"));
        }
    }

    #[test]
    fn esc_is_told_from_a_prefix_by_its_timing() {
        assert_eq!(read(&[b"\x1b\x1b[D\x1b\x1bOC"]), keys("alt-left alt-right"));
        assert_eq!(read(&[b"\x1b", b"\x1b[D"]), keys("esc left"));
        assert_eq!(read(&[b"\x1b", b"", b"[D"]), keys("esc left"));
        assert_eq!(read(&[b"\x1b", b"", b"[", b"D"]), keys("esc [ D"));
        assert_eq!(read(&[b"\x1b\x1b"]), keys("esc esc"));
    }

    #[test]
    fn a_paste_is_text_even_without_its_end() {
        let text = || Event::Paste("D\x1b[Dq".into());
        assert_eq!(read(&[b"\x1b[200~D\x1b[Dq\x1b[2", b"01~u"]), [text(), keys("u").remove(0)]);
        assert_eq!(read(&[b"\x1b[200~D\x1b[Dq"]), [text()]);
    }

    #[test]
    fn random_bytes_leave_nothing_stuck() {
        let (mut random, alphabet) = (fastrand::Rng::with_seed(0), b"\x1b\x1b\x1b[[O]P<;0123~uM$\\\x07\xce\xbb\xff");
        for _ in 0..2_000 {
            let mut decoder = Decoder::default();
            for _ in 0..4 {
                decoder.feed(&(0..random.usize(1..8)).map(|_| *random.choice(alphabet).unwrap()).collect::<Vec<_>>());
            }
            decoder.give_up();
            assert_eq!((decoder.feed(b"q"), decoder.patience()), (keys("q"), None));
        }
    }
}
