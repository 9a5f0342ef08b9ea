//! Takes the terminal over, and gives it back on every way out.

use std::io::{self, BufWriter, Stdout, stdout};
use std::mem::ManuallyDrop;
use std::path::Path;

use crossterm::clipboard::CopyToClipboard;
use crossterm::event::{DisableBracketedPaste, DisableMouseCapture, EnableBracketedPaste, EnableMouseCapture};
use crossterm::terminal::{BeginSynchronizedUpdate, EndSynchronizedUpdate, EnterAlternateScreen, LeaveAlternateScreen};
use crossterm::{cursor, execute, queue, terminal};
use ratatui::backend::CrosstermBackend;
use ratatui::{Frame, Terminal};

use crate::settings::files;

type Backend = CrosstermBackend<BufWriter<Stdout>>;

pub struct Screen {
    /// Not dropped at the end, when it would complain to a terminal that may be gone.
    terminal: ManuallyDrop<Terminal<Backend>>,
    mouse: bool,
}

fn restore() {
    let _ = execute!(stdout(), DisableMouseCapture, DisableBracketedPaste, LeaveAlternateScreen, cursor::Show);
    let _ = terminal::disable_raw_mode();
}

fn fresh() -> io::Result<Terminal<Backend>> {
    execute!(stdout(), terminal::Clear(terminal::ClearType::All))?;
    Terminal::new(CrosstermBackend::new(BufWriter::with_capacity(1 << 16, stdout())))
}

impl Screen {
    pub fn open(mouse: bool) -> io::Result<Screen> {
        let report = std::panic::take_hook();
        // A panic on any thread ends the program. The work so far has been saved as it went.
        std::panic::set_hook(Box::new(move |panic| {
            restore();
            report(panic);
            std::process::exit(101);
        }));
        // The first poll starts listening for resizes, which must happen before the first frame.
        let listening = Screen::take(mouse).and_then(|()| crossterm::event::poll(std::time::Duration::ZERO));
        let terminal = listening.and_then(|_| fresh()).inspect_err(|_| restore())?;
        Ok(Screen { terminal: ManuallyDrop::new(terminal), mouse })
    }

    fn take(mouse: bool) -> io::Result<()> {
        terminal::enable_raw_mode()?;
        execute!(stdout(), EnterAlternateScreen, EnableBracketedPaste)?;
        if mouse { execute!(stdout(), EnableMouseCapture) } else { Ok(()) }
    }

    /// Makes the next frame a whole one.
    pub fn forget(&mut self) -> io::Result<()> {
        *self.terminal = fresh()?;
        Ok(())
    }

    pub fn draw(&mut self, draw: impl FnOnce(&mut Frame<'_>)) -> io::Result<()> {
        queue!(self.terminal.backend_mut(), BeginSynchronizedUpdate)?;
        self.terminal.draw(draw)?;
        execute!(self.terminal.backend_mut(), EndSynchronizedUpdate)
    }

    pub fn set_mouse(&mut self, on: bool) -> io::Result<()> {
        self.mouse = on;
        if on { execute!(stdout(), EnableMouseCapture) } else { execute!(stdout(), DisableMouseCapture) }
    }

    pub fn copy(&mut self, text: &str) -> io::Result<()> {
        execute!(stdout(), CopyToClipboard::to_clipboard_from(text))
    }

    fn lend<T>(&mut self, borrower: impl FnOnce() -> T) -> io::Result<T> {
        restore();
        let result = borrower();
        Screen::take(self.mouse)?;
        self.forget()?;
        Ok(result)
    }

    pub fn suspend(&mut self) -> io::Result<()> {
        #[cfg(unix)]
        self.lend(|| signal_hook::low_level::emulate_default_handler(signal_hook::consts::SIGTSTP))??;
        Ok(())
    }

    /// The inner error is the editor's, for the user to read.
    pub fn edit(&mut self, path: &Path) -> io::Result<Result<(), String>> {
        let setting = ["VISUAL", "EDITOR"]
            .into_iter()
            .filter_map(|name| std::env::var(name).ok())
            .find(|value| !value.trim().is_empty());
        let Some(words) = setting.as_deref().and_then(shlex::split).filter(|words| !words.is_empty()) else {
            return Ok(Err("Set $VISUAL or $EDITOR to the command that starts your editor.".into()));
        };
        let status = self.lend(|| std::process::Command::new(&words[0]).args(&words[1..]).arg(path).status())?;
        Ok(match status {
            Ok(status) if status.success() => Ok(()),
            Ok(status) => Err(format!("the editor {} failed, with {status}", words[0])),
            Err(error) => Err(format!("cannot start the editor {}: {}", words[0], files::cause(&error))),
        })
    }
}

impl Drop for Screen {
    fn drop(&mut self) {
        restore();
    }
}
