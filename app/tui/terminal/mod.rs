//! Takes the terminal over, and gives it back on every way out.

mod input;
#[cfg(unix)]
mod job_control;
#[cfg(unix)]
mod sequences;

use std::io::{self, BufWriter, Stdout, stdout};
use std::mem::ManuallyDrop;
use std::path::Path;
use std::sync::mpsc::Sender;

use crossterm::clipboard::CopyToClipboard;
use crossterm::event::{DisableBracketedPaste, DisableMouseCapture, EnableBracketedPaste, EnableMouseCapture};
use crossterm::terminal::{BeginSynchronizedUpdate, EndSynchronizedUpdate, EnterAlternateScreen, LeaveAlternateScreen};
use crossterm::{cursor, execute, queue, terminal};
use ratatui::backend::CrosstermBackend;
use ratatui::{Frame, Terminal};

use super::events::Wake;
use crate::store::files;
use input::Keyboard;
#[cfg(unix)]
use job_control::run_editor;

type Backend = CrosstermBackend<BufWriter<Stdout>>;

pub struct Screen {
    /// Not dropped at the end, when it would complain to a terminal that may be gone.
    terminal: ManuallyDrop<Terminal<Backend>>,
    mouse: bool,
    keyboard: Keyboard,
}

/// Each step stands alone: on Windows, turning off a mouse that was never on is an error.
fn restore() {
    let _ = execute!(stdout(), EndSynchronizedUpdate);
    let _ = execute!(stdout(), DisableMouseCapture);
    let _ = execute!(stdout(), DisableBracketedPaste);
    let _ = execute!(stdout(), LeaveAlternateScreen);
    let _ = execute!(stdout(), cursor::Show);
    let _ = terminal::disable_raw_mode();
}

fn fresh() -> io::Result<Terminal<Backend>> {
    execute!(stdout(), terminal::Clear(terminal::ClearType::All))?;
    Terminal::new(CrosstermBackend::new(BufWriter::with_capacity(1 << 16, stdout())))
}

#[cfg(not(unix))]
fn run_editor(editor: &str, path: &Path) -> io::Result<std::process::ExitStatus> {
    let words = shlex::split(editor).filter(|words| !words.is_empty()).ok_or(io::ErrorKind::InvalidInput)?;
    std::process::Command::new(&words[0]).args(&words[1..]).arg(path).status()
}

impl Screen {
    /// Keys and signals go to `wake` from now on.
    pub fn open(mouse: bool, wake: Sender<Wake>) -> io::Result<Screen> {
        let report = std::panic::take_hook();
        // A panic on any thread ends the program. The work so far has been saved as it went.
        std::panic::set_hook(Box::new(move |panic| {
            // So that no other thread draws a frame over the report.
            let _output = stdout().lock();
            restore();
            report(panic);
            std::process::exit(101);
        }));
        #[cfg(unix)]
        job_control::watch_signals(wake.clone())?;
        let taken = Screen::take(mouse).and_then(|()| Ok((fresh()?, Keyboard::listen(wake)?)));
        let (terminal, keyboard) = taken.inspect_err(|_| restore())?;
        Ok(Screen { terminal: ManuallyDrop::new(terminal), mouse, keyboard })
    }

    fn take(mouse: bool) -> io::Result<()> {
        terminal::enable_raw_mode()?;
        execute!(stdout(), EnterAlternateScreen)?;
        // An old Windows console lacks it.
        let _ = execute!(stdout(), EnableBracketedPaste);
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
        let keyboard = self.keyboard.clone();
        let _turn = keyboard.hold();
        restore();
        let result = borrower();
        Screen::take(self.mouse)?;
        self.forget()?;
        Ok(result)
    }

    pub fn suspend(&mut self) -> io::Result<()> {
        #[cfg(unix)]
        self.lend(job_control::suspend)??;
        Ok(())
    }

    /// The inner error is the editor's, for the user to read.
    pub fn edit(&mut self, path: &Path) -> io::Result<Result<(), String>> {
        let setting = ["VISUAL", "EDITOR"]
            .into_iter()
            .filter_map(|name| std::env::var(name).ok())
            .find(|value| !value.trim().is_empty());
        let Some(editor) = setting else {
            return Ok(Err("Set $VISUAL or $EDITOR to the command that starts your editor.".into()));
        };
        Ok(match self.lend(|| run_editor(&editor, path))? {
            Ok(status) => match status.code() {
                Some(0) => Ok(()),
                // The shell's own codes.
                Some(126) => Err(format!("cannot start the editor {editor}: it is not a program")),
                Some(127) => Err(format!("cannot start the editor {editor}: no such command")),
                Some(130) | None => Err(format!("the editor {editor} was interrupted")),
                Some(_) => Err(format!("the editor {editor} failed, with {status}")),
            },
            Err(error) => Err(format!("cannot start the editor {editor}: {}", files::cause(&error))),
        })
    }
}

impl Drop for Screen {
    fn drop(&mut self) {
        restore();
    }
}

#[cfg(all(test, unix))]
mod tests {
    use portable_pty::{CommandBuilder, PtySize, native_pty_system};

    /// Runs itself again on a pseudo-terminal, and panics there.
    #[test]
    fn a_panic_gives_the_terminal_back() {
        if std::env::var_os("LCA_PANIC").is_some() {
            let _screen = super::Screen::open(true, std::sync::mpsc::channel().0).unwrap();
            return drop(std::thread::spawn(|| panic!("on purpose")).join());
        }
        let pty = native_pty_system().openpty(PtySize::default()).unwrap();
        let (modes, mut command) = (pty.master.get_termios(), CommandBuilder::new(std::env::current_exe().unwrap()));
        command.args(["a_panic_gives_the_terminal_back", "--nocapture"]);
        command.env("LCA_PANIC", "1");
        command.env("RUST_BACKTRACE", "0");
        let (mut child, mut output) = (pty.slave.spawn_command(command).unwrap(), Vec::new());
        drop(pty.slave);
        let _ = pty.master.try_clone_reader().unwrap().read_to_end(&mut output);
        assert_eq!((child.wait().unwrap().exit_code(), pty.master.get_termios()), (101, modes));
        let mut emulator = vt100::Parser::default();
        emulator.process(&output);
        let screen = emulator.screen();
        assert!(String::from_utf8_lossy(&output).contains("\x1b[?1049h") && screen.contents().contains("on purpose"));
        assert!(!screen.alternate_screen() && !screen.hide_cursor() && !screen.bracketed_paste());
        assert_eq!(screen.mouse_protocol_mode(), vt100::MouseProtocolMode::None);
    }
}
