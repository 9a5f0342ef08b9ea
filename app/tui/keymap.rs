//! Keys, by the names that the configuration uses.

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

use crate::settings::config::{self, Config};
use crate::tui::commands::{COMMANDS, Command};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Key(pub KeyCode, pub KeyModifiers);

const NAMED: [(&str, KeyCode, &str); 16] = [
    ("up", KeyCode::Up, "↑"),
    ("down", KeyCode::Down, "↓"),
    ("left", KeyCode::Left, "←"),
    ("right", KeyCode::Right, "→"),
    ("enter", KeyCode::Enter, "⏎"),
    ("esc", KeyCode::Esc, "Esc"),
    ("tab", KeyCode::Tab, "Tab"),
    ("backtab", KeyCode::BackTab, "Shift-Tab"),
    ("space", KeyCode::Char(' '), "Space"),
    ("pageup", KeyCode::PageUp, "PgUp"),
    ("pagedown", KeyCode::PageDown, "PgDn"),
    ("home", KeyCode::Home, "Home"),
    ("end", KeyCode::End, "End"),
    ("delete", KeyCode::Delete, "Del"),
    ("backspace", KeyCode::Backspace, "Backspace"),
    ("insert", KeyCode::Insert, "Ins"),
];
const PREFIXES: [(&str, &str, KeyModifiers); 2] =
    [("ctrl-", "c-", KeyModifiers::CONTROL), ("alt-", "a-", KeyModifiers::ALT)];

impl Key {
    pub fn parse(mut text: &str) -> Option<Key> {
        let mut modifiers = KeyModifiers::NONE;
        for (long, short, modifier) in PREFIXES {
            let has = |prefix: &&str| {
                text.len() > prefix.len() && text.get(..prefix.len()).is_some_and(|s| s.eq_ignore_ascii_case(prefix))
            };
            if let Some(prefix) = [long, short].into_iter().find(has) {
                (text, modifiers) = (&text[prefix.len()..], modifiers | modifier);
            }
        }
        let named = NAMED.iter().find(|row| row.0.eq_ignore_ascii_case(text)).map(|row| row.1);
        let function =
            text.strip_prefix(['f', 'F']).and_then(|number| number.parse().ok()).filter(|n| (1..=24).contains(n));
        let code = named.or(function.map(KeyCode::F)).or(text.parse().ok().map(KeyCode::Char))?;
        Some(Key(code, modifiers))
    }

    fn label(self) -> String {
        let name = match (NAMED.iter().find(|row| row.1 == self.0), self.0) {
            (Some(row), _) => row.2.into(),
            (None, KeyCode::Char(c)) if self.1.contains(KeyModifiers::CONTROL) => c.to_uppercase().to_string(),
            (None, code) => code.to_string(),
        };
        let prefix = |modifier: KeyModifiers, text: &'static str| if self.1.contains(modifier) { text } else { "" };
        format!("{}{}{name}", prefix(KeyModifiers::CONTROL, "Ctrl-"), prefix(KeyModifiers::ALT, "Alt-"))
    }
}

/// The event without Shift, which is already in the character, and without AltGr, which arrives as Ctrl and Alt.
pub fn plain(event: KeyEvent) -> KeyEvent {
    let modifiers = event.modifiers & (KeyModifiers::CONTROL | KeyModifiers::ALT);
    let alt_gr = matches!(event.code, KeyCode::Char(_)) && modifiers == KeyModifiers::CONTROL | KeyModifiers::ALT;
    KeyEvent::new(event.code, if alt_gr { KeyModifiers::NONE } else { modifiers })
}

/// A terminal cannot tell Alt from an Esc that the next key follows at once, unless that key is itself a sequence.
pub fn may_be_two_keys(key: KeyEvent) -> bool {
    key.modifiers == KeyModifiers::ALT
        && matches!(key.code, KeyCode::Char(_) | KeyCode::Enter | KeyCode::Tab | KeyCode::Backspace)
}

pub struct Keymap(Vec<(Key, Command)>);

impl Keymap {
    pub fn new(config: &Config, problems: &mut Vec<String>) -> Keymap {
        let defaults = COMMANDS
            .iter()
            .flat_map(|entry| entry.keys.split_whitespace().filter_map(Key::parse).map(|key| (key, entry.command)));
        let mut bindings: Vec<(Key, Command)> = defaults.collect();
        for (text, name) in &config.keys {
            match (Key::parse(text), Command::named(name)) {
                (None, _) => problems.push(format!("{}: in [keys], `{text}` is not a key", config::FILE)),
                (_, None) if name != "none" => {
                    problems.push(format!("{}: in [keys], `{name}` is not a command", config::FILE))
                }
                (Some(key), Some(command)) if bindings.contains(&(key, command)) => {}
                (Some(key), command) => {
                    bindings.retain(|(other, _)| *other != key);
                    bindings.splice(..0, command.map(|command| (key, command)));
                }
            }
        }
        Keymap(bindings)
    }

    pub fn command(&self, event: KeyEvent) -> Option<Command> {
        self.0.iter().find(|(key, _)| *key == Key(event.code, event.modifiers)).map(|binding| binding.1)
    }

    pub fn labels(&self, command: Command) -> impl Iterator<Item = String> {
        self.0.iter().filter(move |binding| binding.1 == command).map(|binding| binding.0.label())
    }

    /// How to ask for a command: its first key, or its name in the palette.
    pub fn label(&self, command: Command) -> String {
        self.labels(command).next().unwrap_or_else(|| format!(":{}", command.entry().name))
    }
}

pub fn key_problems(config: &Config) -> Vec<String> {
    let mut problems: Vec<String> = Vec::new();
    Keymap::new(config, &mut problems);
    problems
}

/// The default `[keys]` table.
pub fn default_keys() -> String {
    let lines = COMMANDS
        .iter()
        .flat_map(|entry| entry.keys.split_whitespace().map(|key| format!("\"{key}\" = \"{}\"\n", entry.name)));
    lines.collect()
}
