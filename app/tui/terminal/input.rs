//! Reads the keyboard on a thread of its own, which takes nothing while another program has the terminal.

use std::io;
use std::sync::mpsc::Sender;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use crossterm::event::Event;

use crate::tui::events::Wake;

/// The right to read the terminal.
#[derive(Clone, Default)]
pub struct Keyboard(Arc<Mutex<()>>);

impl Keyboard {
    pub fn listen(wake: Sender<Wake>) -> io::Result<Keyboard> {
        let (keyboard, mut source) = (Keyboard::default(), Source::open()?);
        let shared = keyboard.clone();
        std::thread::spawn(move || {
            while let Ok(events) = source.read(&shared) {
                events.into_iter().for_each(|event| _ = wake.send(Wake::Input(event)));
            }
            let _ = wake.send(Wake::End);
        });
        Ok(keyboard)
    }

    pub fn hold(&self) -> MutexGuard<'_, ()> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

#[cfg(unix)]
struct Source {
    device: std::fs::File,
    decoder: super::sequences::Decoder,
}

#[cfg(unix)]
impl Source {
    fn open() -> io::Result<Source> {
        use std::io::IsTerminal;
        use std::os::fd::AsFd;
        let device = match io::stdin() {
            stdin if stdin.is_terminal() => stdin.as_fd().try_clone_to_owned()?.into(),
            _ => std::fs::File::open("/dev/tty")?,
        };
        Ok(Source { device, decoder: Default::default() })
    }

    /// By `select`, since on macOS neither `poll` nor `kqueue` works on /dev/tty.
    fn is_ready(&self, within: Option<std::time::Duration>) -> io::Result<bool> {
        use nix::sys::select::{FdSet, select};
        use nix::sys::time::{TimeVal, TimeValLike};
        use std::os::fd::AsFd;
        loop {
            let (mut set, mut time) = (FdSet::new(), within.map(|time| TimeVal::milliseconds(time.as_millis() as i64)));
            set.insert(self.device.as_fd());
            match select(None, &mut set, None, None, time.as_mut()) {
                Err(nix::Error::EINTR) => {}
                ready => return Ok(ready? > 0),
            }
        }
    }

    /// An error means that the terminal is gone.
    fn read(&mut self, keyboard: &Keyboard) -> io::Result<Vec<Event>> {
        if !self.is_ready(self.decoder.patience())? {
            return Ok(self.decoder.give_up());
        }
        let (_turn, mut bytes) = (keyboard.hold(), [0; 4096]);
        if !self.is_ready(Some(std::time::Duration::ZERO))? {
            return Ok(Vec::new());
        }
        match io::Read::read(&mut self.device, &mut bytes) {
            Ok(0) => Err(io::ErrorKind::UnexpectedEof.into()),
            Ok(count) => Ok(self.decoder.feed(&bytes[..count])),
            Err(error) if matches!(error.kind(), io::ErrorKind::Interrupted | io::ErrorKind::WouldBlock) => {
                Ok(Vec::new())
            }
            Err(error) => Err(error),
        }
    }
}

#[cfg(not(unix))]
struct Source;

#[cfg(not(unix))]
impl Source {
    fn open() -> io::Result<Source> {
        Ok(Source)
    }

    fn read(&mut self, keyboard: &Keyboard) -> io::Result<Vec<Event>> {
        use crossterm::event::{poll, read};
        use std::time::Duration;
        // Looking at the console takes its event, so that too needs the turn. The pause hands the turn over.
        std::thread::sleep(Duration::from_millis(1));
        let (_turn, mut burst, mut within) = (keyboard.hold(), Vec::new(), Duration::from_millis(100));
        while poll(within)? {
            burst.push(read()?);
            within = Duration::from_millis(2);
        }
        Ok(as_paste(&burst).map_or(burst, |text| vec![Event::Paste(text)]))
    }
}

/// The Windows console delivers a paste as keys. Three that come at once, unless one is held down, were not typed.
#[cfg(any(test, not(unix)))]
fn as_paste(burst: &[Event]) -> Option<String> {
    use crossterm::event::KeyCode;
    let letter = |key: crossterm::event::KeyEvent| match key.code {
        KeyCode::Enter => Some('\n'),
        KeyCode::Tab => Some('\t'),
        code => code.as_char(),
    };
    let letters: Vec<char> =
        burst.iter().filter_map(Event::as_key_press_event).map(letter).collect::<Option<Vec<char>>>()?;
    (letters.len() > 2 && letters.iter().any(|&c| c != letters[0])).then(|| letters.into_iter().collect())
}

#[cfg(test)]
#[test]
fn a_burst_of_letters_is_a_paste() {
    let burst =
        |text: &str| text.chars().map(|c| Event::Key(crossterm::event::KeyCode::Char(c).into())).collect::<Vec<_>>();
    assert_eq!(["D q", "u", "jjjj"].map(|text| as_paste(&burst(text))), [Some("D q".into()), None, None]);
}
