//! Runs the real binary in a home of its own, with or without a pseudo-terminal.

#![allow(dead_code, reason = "the tests and the benchmarks each use a part")]

pub mod corpus;

use std::io::{Read, Write};
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::{Duration, Instant};

use portable_pty::{Child, CommandBuilder, MasterPty, PtySize, native_pty_system};
use serde_json::Value;

pub const BINARY: &str = env!("CARGO_BIN_EXE_lca");
/// Only a test that is going to fail waits this long.
fn patience() -> Duration {
    Duration::from_secs(std::env::var("LCA_PATIENCE").map_or(90, |seconds| seconds.parse().unwrap()))
}
const END_OF_FRAME: &[u8] = b"\x1b[?2026l";

pub const ENTER: &str = "\r";
pub const ESC: &str = "\x1b[27u";
pub const DOWN: &str = "\x1b[B";
pub const UP: &str = "\x1b[A";

/// `LCA_BINARY` runs the tests on another build, such as a release.
pub fn binary() -> String {
    std::env::var("LCA_BINARY").unwrap_or_else(|_| BINARY.into())
}

pub struct Home {
    folder: tempfile::TempDir,
    pub env: Vec<(&'static str, String)>,
}

#[derive(Debug)]
pub struct Output {
    pub code: i32,
    pub out: String,
    pub err: String,
}

impl Output {
    pub fn json(&self) -> Vec<Value> {
        self.out.lines().map(|line| serde_json::from_str(line).unwrap_or_else(|_| panic!("{self:?}"))).collect()
    }
}

impl Home {
    pub fn new() -> Home {
        let folder = tempfile::tempdir().unwrap();
        let inside = |name: &str| folder.path().join(name).to_str().unwrap().to_string();
        let env = vec![
            ("LCA_CONFIG_DIR", inside("config")),
            ("LCA_DATA_DIR", inside("data")),
            ("TERM", "xterm-256color".into()),
            ("NO_COLOR", String::new()),
        ];
        Home { folder, env }
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), content).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn command(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        command.current_dir(self.folder.path()).envs(self.env.clone()).stdin(Stdio::null());
        command
    }

    pub fn run(&self, arguments: &[&str]) -> Output {
        let output = self.command(&binary()).args(arguments).output().unwrap();
        let text = |bytes: Vec<u8>| String::from_utf8(bytes).unwrap();
        Output { code: output.status.code().unwrap_or(-1), out: text(output.stdout), err: text(output.stderr) }
    }

    pub fn open(&self, arguments: &[&str]) -> Terminal {
        self.open_sized(arguments, 120, 36)
    }

    /// Starts the explorer, and waits for its first frame.
    pub fn open_sized(&self, arguments: &[&str], cols: u16, rows: u16) -> Terminal {
        let mut terminal = self.spawn(arguments, cols, rows);
        terminal.until("a frame", |terminal| terminal.frames > 0);
        terminal
    }

    pub fn spawn(&self, arguments: &[&str], cols: u16, rows: u16) -> Terminal {
        self.spawn_program(&binary(), arguments, cols, rows)
    }

    pub fn spawn_program(&self, program: &str, arguments: &[&str], cols: u16, rows: u16) -> Terminal {
        let pty = native_pty_system().openpty(PtySize { rows, cols, ..PtySize::default() }).unwrap();
        let mut command = CommandBuilder::new(program);
        command.args(arguments);
        command.cwd(self.folder.path());
        self.env.iter().for_each(|(name, value)| command.env(name, value));
        let child = pty.slave.spawn_command(command).unwrap();
        let (mut reader, (sender, output)) = (pty.master.try_clone_reader().unwrap(), channel());
        std::thread::spawn(move || {
            let mut buffer = [0; 1 << 16];
            while let Ok(count @ 1..) = reader.read(&mut buffer) {
                let _ = sender.send(buffer[..count].to_vec());
            }
        });
        let (keys, parser) = (pty.master.take_writer().unwrap(), emulator(cols, rows));
        Terminal { child, master: pty.master, keys, output, parser, raw: Vec::new(), frames: 0 }
    }
}

pub fn emulator(cols: u16, rows: u16) -> vt100::Parser {
    vt100::Parser::new(rows.try_into().unwrap(), cols.try_into().unwrap(), 0)
}

pub struct Terminal {
    child: Box<dyn Child + Send + Sync>,
    master: Box<dyn MasterPty + Send>,
    keys: Box<dyn Write + Send>,
    output: Receiver<Vec<u8>>,
    pub parser: vt100::Parser,
    pub raw: Vec<u8>,
    pub frames: usize,
}

impl Terminal {
    pub fn screen(&self) -> String {
        self.parser.screen().contents()
    }

    fn take(&mut self, bytes: &[u8]) {
        let from = self.raw.len().saturating_sub(END_OF_FRAME.len() - 1);
        self.raw.extend(bytes);
        self.frames += self.raw[from..].windows(END_OF_FRAME.len()).filter(|window| *window == END_OF_FRAME).count();
        self.parser.process(bytes);
    }

    #[track_caller]
    pub fn until(&mut self, what: &str, done: impl Fn(&Terminal) -> bool) -> &mut Terminal {
        let deadline = Instant::now() + patience();
        while !done(self) {
            match self.output.recv_timeout(Duration::from_millis(20)) {
                Ok(bytes) => self.take(&bytes),
                Err(_) => std::thread::sleep(Duration::from_millis(1)),
            }
            assert!(Instant::now() < deadline, "waited in vain for {what} on\n{}", self.screen());
        }
        self
    }

    /// Waits for a finished frame that shows `text`.
    #[track_caller]
    pub fn sees(&mut self, text: &str) -> &mut Terminal {
        self.until(text, |terminal| terminal.raw.ends_with(END_OF_FRAME) && terminal.screen().contains(text))
    }

    /// Presses one key, and waits for its frame and for any work that it starts.
    #[track_caller]
    pub fn press_and_settle(&mut self, key: &str) -> &mut Terminal {
        let frames = self.frames;
        self.press(key).until("a frame", |terminal| {
            terminal.frames > frames && terminal.raw.ends_with(END_OF_FRAME) && !terminal.screen().contains("Esc stops")
        })
    }

    pub fn press(&mut self, keys: &str) -> &mut Terminal {
        self.keys.write_all(keys.as_bytes()).and_then(|()| self.keys.flush()).unwrap();
        self
    }

    pub fn resize(&mut self, cols: u16, rows: u16) {
        self.master.resize(PtySize { rows, cols, ..PtySize::default() }).unwrap();
        let frames = self.frames;
        self.until("a frame", |terminal| terminal.frames > frames);
    }

    pub fn pid(&self) -> u32 {
        self.child.process_id().unwrap()
    }

    pub fn is_stopped(&self) -> bool {
        Command::new("ps")
            .args(["-o", "stat=", "-p", &self.pid().to_string()])
            .output()
            .unwrap()
            .stdout
            .starts_with(b"T")
    }

    pub fn signal(&mut self, name: &str) -> &mut Terminal {
        assert!(Command::new("sh").args(["-c", &format!("kill -{name} {}", self.pid())]).status().unwrap().success());
        self
    }

    /// Waits for the program to end with the terminal as it found it, and returns its exit code.
    pub fn ends(&mut self) -> u32 {
        while let Ok(bytes) = self.output.recv_timeout(patience()) {
            self.take(&bytes);
        }
        let screen = self.parser.screen();
        assert!(!screen.alternate_screen() && !screen.hide_cursor() && !screen.bracketed_paste(), "{}", self.screen());
        assert_eq!(screen.mouse_protocol_mode(), vt100::MouseProtocolMode::None);
        self.child.wait().unwrap().exit_code()
    }

    pub fn quit(&mut self) {
        assert_eq!(self.press("q").ends(), 0);
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        if self.child.try_wait().is_ok_and(|status| status.is_none()) {
            self.signal("KILL");
            let _ = self.child.wait();
        }
    }
}
