//! `config.toml`. A bad entry is named, and the rest still loads.

use toml::{Table, Value};

use super::colour::Depth;
use crate::calculus::limits::{HIGHEST_MAX_SIZE, MAX_SIZE};
use crate::calculus::{RuleSet, Rules};
use crate::syntax::Alphabet;

pub const FILE: &str = "config.toml";

#[derive(Clone, Debug)]
pub struct Config {
    pub theme: String,
    pub colours: Option<Depth>,
    pub alphabet: Alphabet,
    pub rules: Rules,
    /// The rules that pass by themselves.
    pub skip: RuleSet,
    pub mouse: bool,
    pub max_steps: Option<usize>,
    pub max_size: u32,
    pub max_terms: Option<usize>,
    /// Keys with the names of their commands. The explorer checks both.
    pub keys: Vec<(String, String)>,
}

impl Default for Config {
    fn default() -> Config {
        Config {
            theme: "default".into(),
            colours: None,
            alphabet: Alphabet::Unicode,
            rules: Rules::Paper,
            skip: RuleSet::NONE,
            mouse: true,
            max_steps: None,
            max_size: MAX_SIZE,
            max_terms: None,
            keys: Vec::new(),
        }
    }
}

pub const DEFAULTS: &str = r#"theme = "default"
colors = "auto"        # or "true", "256", "16"
alphabet = "unicode"   # or "ascii"
rules = "paper"        # or "repaired", "interval", "truth", "exact"
skip = "none"          # or the rules that pass by themselves, such as "E,F,A"
mouse = true

[limits]
max-size = 2000000
# max-steps = 10000    # unset, each command has its own limit
# max-terms = 100000
"#;

fn one_of<T: Copy>(value: &Value, options: &[(&str, T)]) -> Result<T, String> {
    let text = value.as_str().map_or_else(|| value.to_string(), String::from);
    let names = || options.iter().map(|(name, _)| format!("\"{name}\"")).collect::<Vec<String>>().join(", ");
    options
        .iter()
        .find(|(name, _)| *name == text)
        .map(|found| found.1)
        .ok_or_else(|| format!("must be one of {}", names()))
}

fn number(value: &Value) -> Result<u32, String> {
    let number = value.as_integer().and_then(|number| u32::try_from(number).ok());
    number
        .filter(|n| (1..=HIGHEST_MAX_SIZE).contains(n))
        .ok_or_else(|| format!("must be a whole number from 1 to {HIGHEST_MAX_SIZE}"))
}

/// Parses TOML, leaving out each line that stops it from parsing.
pub fn parse_leniently(text: &str, problems: &mut Vec<String>) -> Table {
    let mut lines: Vec<&str> = text.lines().collect();
    for _ in 0..20 {
        let joined = lines.join("\n");
        let error = match joined.parse::<Table>() {
            Ok(table) => return table,
            Err(error) => error,
        };
        let offset = joined.floor_char_boundary(error.span().map_or(0, |span| span.start));
        let mut line = joined[..offset].matches('\n').count();
        while line > 0 && lines.get(line).is_none_or(|text| text.trim().is_empty()) {
            line -= 1;
        }
        let Some(bad) = lines.get_mut(line) else { break };
        problems.push(format!(
            "line {}, `{}`: {}",
            line + 1,
            crate::syntax::diagnostic::excerpt(bad),
            error.message().trim()
        ));
        *bad = "";
    }
    Table::new()
}

impl Config {
    pub fn parse(text: &str, problems: &mut Vec<String>) -> Config {
        let mut config = Config::default();
        for (key, value) in parse_leniently(text, problems) {
            let entries: Vec<(String, Value)> = match value {
                Value::Table(table) => {
                    table.into_iter().map(|(inner, value)| (format!("{key}.{inner}"), value)).collect()
                }
                value => vec![(key, value)],
            };
            for (key, value) in entries {
                problems.extend(config.set(&key, &value).err().map(|problem| format!("`{key}` {problem}")));
            }
        }
        config
    }

    fn set(&mut self, key: &str, value: &Value) -> Result<(), String> {
        let text = || value.as_str().map(String::from).ok_or("must be a string");
        match key {
            "theme" => self.theme = text()?,
            "colors" => {
                let depths = [
                    ("auto", None),
                    ("true", Some(Depth::True)),
                    ("256", Some(Depth::Indexed)),
                    ("16", Some(Depth::Basic)),
                ];
                self.colours = one_of(value, &depths)?;
            }
            "alphabet" => self.alphabet = one_of(value, &[("unicode", Alphabet::Unicode), ("ascii", Alphabet::Ascii)])?,
            "rules" => self.rules = one_of(value, &Rules::ALL.map(|rules| (rules.id(), rules)))?,
            "skip" => self.skip = RuleSet::parse(&text()?).map_err(|reason| format!("is wrong: {reason}"))?,
            "mouse" => self.mouse = value.as_bool().ok_or("must be true or false")?,
            "limits.max-steps" => self.max_steps = Some(number(value)? as usize),
            "limits.max-size" => self.max_size = number(value)?,
            "limits.max-terms" => self.max_terms = Some(number(value)? as usize),
            _ => match key.strip_prefix("keys.") {
                Some(key) => self.keys.push((key.into(), text()?)),
                None => return Err("is not a setting; `lca config` lists them".into()),
            },
        }
        Ok(())
    }
}
