//! Signals, stopping, and running the editor, on Unix.

use std::io;
use std::path::Path;
use std::process::{Command, ExitStatus};
use std::sync::mpsc::Sender;

use crossterm::event::Event;
use nix::sys::signal::{SaFlags, SigAction, SigHandler, SigSet, Signal, killpg, raise, sigaction};
use nix::unistd::{getpgrp, getsid};
use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP, SIGWINCH};

use crate::tui::events::Wake;

pub fn watch_signals(wake: Sender<Wake>) -> io::Result<()> {
    let mut signals = signal_hook::iterator::Signals::new([SIGTERM, SIGHUP, SIGINT, SIGQUIT, SIGTSTP, SIGWINCH])?;
    std::thread::spawn(move || {
        for signal in &mut signals {
            let _ = wake.send(match signal {
                SIGTSTP => Wake::Suspend,
                // Drawing asks for the size.
                SIGWINCH => Wake::Input(Event::Resize(0, 0)),
                _ => Wake::End,
            });
        }
    });
    Ok(())
}

/// Ignores a signal in this process alone: a child would inherit `SigIgn`.
extern "C" fn pass_over(_: std::ffi::c_int) {}

/// Runs `body` with another handler for a signal.
fn handling<T>(signal: Signal, handler: SigHandler, body: impl FnOnce() -> io::Result<T>) -> io::Result<T> {
    // SAFETY: the handler is the default one or does nothing, and the old one is put back as it was.
    let old = unsafe { sigaction(signal, &SigAction::new(handler, SaFlags::SA_RESTART, SigSet::empty())) }?;
    let outcome = body();
    unsafe { sigaction(signal, &old) }?;
    outcome
}

/// Stops the whole job, as the terminal would, so that a script that started lca stops with it.
pub fn suspend() -> io::Result<()> {
    if getsid(None)? != getpgrp() {
        return handling(Signal::SIGTSTP, SigHandler::SigDfl, || Ok(killpg(getpgrp(), Signal::SIGTSTP)?));
    }
    // No shell controls this job, so nothing but this would continue it.
    let script = "echo 'lca is suspended; Enter resumes it.'; read line </dev/tty; kill -CONT $PPID";
    let mut waker = Command::new("sh").args(["-c", script]).spawn()?;
    let stopped = raise(Signal::SIGSTOP);
    let _ = waker.kill().and_then(|()| waker.wait());
    Ok(stopped?)
}

/// As git does: through the shell, with Ctrl-C left to the editor, and Ctrl-Z stopping both.
pub fn run_editor(editor: &str, path: &Path) -> io::Result<ExitStatus> {
    // The shell that waits for the editor must outlive Ctrl-C too.
    let script = format!("trap : INT QUIT; {editor} \"$@\"");
    let run =
        || Command::new("sh").args(["-c", &script, "sh"]).arg(path).stdin(std::fs::File::open("/dev/tty")?).status();
    let quiet = SigHandler::Handler(pass_over);
    handling(Signal::SIGINT, quiet, || {
        handling(Signal::SIGQUIT, quiet, || handling(Signal::SIGTSTP, SigHandler::SigDfl, run))
    })
}
