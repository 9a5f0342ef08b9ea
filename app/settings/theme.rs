//! Themes in Helix's format: scopes, a palette, `inherits` and modifiers.

use std::ops::Range;
use std::path::Path;

use foldhash::HashMap;
use ratatui::style::{Color, Modifier, Style};
use toml::{Table, Value};

use super::colour::{BASIC, Depth};
use super::config::parse_leniently;
use super::{Settings, contrast};
use crate::store::files;
use crate::syntax::Rich;
use crate::syntax::highlight::{self, Layer};

pub type Runs = Vec<(Range<usize>, Style)>;

pub const NO_COLOUR: &str = "no-color";
const BUILT_IN: [(&str, &str); 5] = [
    ("default", include_str!("../../themes/default.toml")),
    ("dark", include_str!("../../themes/dark.toml")),
    ("light", include_str!("../../themes/light.toml")),
    ("colorblind", include_str!("../../themes/colorblind.toml")),
    (NO_COLOUR, include_str!("../../themes/no-color.toml")),
];

/// A theme written for Helix lacks our own scopes, so each has a stand-in that it does define.
const STAND_INS: [(&str, &str); 11] = [
    ("lca.meta.u", "diff.plus"),
    ("lca.meta.v", "keyword"),
    ("lca.meta.w", "function"),
    ("lca.meta.alpha", "warning"),
    ("lca.meta.beta", "error"),
    ("lca.changed", "diff.delta"),
    ("lca.border.focus", "function"),
    ("lca.key", "function"),
    ("ui.text.inactive", "comment"),
    ("number", "constant.numeric"),
    ("label", "function"),
];

const MODIFIERS: [(&str, Modifier); 9] = [
    ("bold", Modifier::BOLD),
    ("dim", Modifier::DIM),
    ("italic", Modifier::ITALIC),
    ("underlined", Modifier::UNDERLINED),
    ("slow_blink", Modifier::SLOW_BLINK),
    ("rapid_blink", Modifier::RAPID_BLINK),
    ("reversed", Modifier::REVERSED),
    ("hidden", Modifier::HIDDEN),
    ("crossed_out", Modifier::CROSSED_OUT),
];

#[derive(Clone, Debug, Default)]
pub struct Theme {
    pub name: String,
    depth: Depth,
    styles: HashMap<String, Style>,
}

/// The built-in themes, then the user's.
pub fn names(folder: Option<&Path>) -> Vec<String> {
    let entries = folder.and_then(|folder| folder.read_dir().ok()).into_iter().flatten().flatten();
    let mut own: Vec<String> =
        entries.filter_map(|entry| Some(entry.file_name().to_str()?.strip_suffix(".toml")?.into())).collect();
    own.retain(|name| BUILT_IN.iter().all(|(built_in, _)| built_in != name));
    own.sort();
    BUILT_IN.iter().map(|(name, _)| name.to_string()).chain(own).collect()
}

/// A theme's table, over those it inherits. A user's theme may inherit the built-in one it shadows.
fn table(
    name: &str,
    folder: Option<&Path>,
    chain: &mut Vec<String>,
    problems: &mut Vec<String>,
) -> Result<Table, String> {
    let again = chain.iter().filter(|seen| *seen == name).count();
    let file = folder.map(|folder| folder.join(format!("{name}.toml"))).filter(|file| file.exists() && again == 0);
    let text = match (file, BUILT_IN.iter().find(|(built_in, _)| *built_in == name)) {
        (Some(file), _) => files::read_text(&file)?.text,
        (None, Some((_, text))) if again < 2 => (*text).into(),
        _ if again > 0 => return Err(format!("the theme `{name}` inherits from itself")),
        _ => return Err(format!("there is no theme `{name}`; the themes are {}", names(folder).join(", "))),
    };
    chain.push(name.into());
    let mut own = parse_leniently(&text, problems);
    let Some(Value::String(parent)) = own.remove("inherits") else { return Ok(own) };
    let parent = if parent.starts_with("base16_default") { "default" } else { &parent };
    let mut merged = table(parent, folder, chain, problems).or_else(|problem| {
        problems.push(problem);
        table("default", None, &mut Vec::new(), problems)
    })?;
    if let (Some(Value::Table(base)), Some(Value::Table(palette))) = (merged.get_mut("palette"), own.get_mut("palette"))
    {
        base.extend(std::mem::take(palette));
        std::mem::swap(base, palette);
    }
    merged.extend(own);
    Ok(merged)
}

fn colour(value: &Value, palette: &Table) -> Result<Color, String> {
    let name = value.as_str().ok_or_else(|| format!("{value} is not a colour"))?;
    let text = palette.get(name).and_then(Value::as_str).unwrap_or(name);
    let hex = text.strip_prefix('#').and_then(|digits| match digits.len() {
        3 => u32::from_str_radix(&digits.chars().flat_map(|c| [c, c]).collect::<String>(), 16).ok(),
        6 => u32::from_str_radix(digits, 16).ok(),
        _ => None,
    });
    let named = BASIC.iter().chain([&("default", Color::Reset)]).find(|row| row.0 == text).map(|row| row.1);
    hex.map(Color::from_u32)
        .or(named)
        .or(text.parse().ok().map(Color::Indexed))
        .ok_or_else(|| format!("`{name}` is not a colour"))
}

fn style(value: &Value, palette: &Table, depth: Depth) -> Result<Style, String> {
    let colour = |value: &Value| colour(value, palette).map(|colour| depth.degrade(colour));
    let Value::Table(entries) = value else { return Ok(Style::new().fg(colour(value)?)) };
    entries.iter().try_fold(Style::new(), |style, (key, value)| match (key.as_str(), value) {
        ("fg", _) => Ok(style.fg(colour(value)?)),
        ("bg", _) => Ok(style.bg(colour(value)?)),
        ("underline", _) => Ok(style.add_modifier(Modifier::UNDERLINED)),
        ("modifiers", Value::Array(names)) => names.iter().try_fold(style, |style, name| {
            let found = MODIFIERS.iter().find(|row| name.as_str() == Some(row.0));
            found.map(|row| style.add_modifier(row.1)).ok_or_else(|| format!("{name} is not a modifier"))
        }),
        _ => Err(format!("`{key}` is not fg, bg, underline or a list of modifiers")),
    })
}

impl Theme {
    /// `Err` when there is no such theme; a bad entry only adds to `problems`.
    pub fn load(name: &str, settings: &Settings, problems: &mut Vec<String>) -> Result<Theme, String> {
        let mut own: Vec<String> = Vec::new();
        let mut table = table(name, settings.theme_folder().as_deref(), &mut Vec::new(), &mut own)?;
        let palette = if let Some(Value::Table(palette)) = table.remove("palette") { palette } else { Table::new() };
        let depth = settings.config.colours.unwrap_or_else(Depth::detect);
        let mut theme = Theme { name: name.into(), depth, styles: HashMap::default() };
        for (scope, value) in table.into_iter().filter(|(_, value)| !value.is_array()) {
            match style(&value, &palette, depth) {
                Ok(style) => drop(theme.styles.insert(scope, style)),
                Err(problem) => own.push(format!("in `{scope}`, {problem}")),
            }
        }
        for (scope, stand_in) in STAND_INS {
            let emphasis = if scope.starts_with("lca.") { Modifier::BOLD } else { Modifier::empty() };
            let style = theme.style(stand_in).add_modifier(emphasis);
            theme.styles.entry(scope.into()).or_insert(style);
        }
        // These mark things, so they must show whatever the theme.
        for (scope, modifier) in [("lca.redex", Modifier::BOLD), ("lca.result", Modifier::UNDERLINED)] {
            theme.styles.entry(scope.into()).or_insert(Style::new().add_modifier(modifier));
        }
        // One colour throughout, or reversing highlighted text would make a patchwork.
        let plain = Style::new().fg(theme.style("ui.text").fg.unwrap_or(Color::Reset));
        theme.styles.entry("lca.cursor".into()).or_insert(plain.add_modifier(Modifier::REVERSED));
        problems.extend(own.into_iter().map(|problem| format!("theme `{name}`: {problem}")));
        Ok(theme)
    }

    /// The configured theme, or the default if that cannot be had.
    pub fn configured(settings: &Settings, problems: &mut Vec<String>) -> Theme {
        let name = if settings.colour { &settings.config.theme } else { NO_COLOUR };
        Theme::load(name, settings, problems).unwrap_or_else(|problem| {
            problems.push(problem);
            Theme::load("default", &Settings::default(), problems).unwrap_or_default()
        })
    }

    /// The style of a scope, or of its longest prefix that has one.
    pub fn style(&self, scope: &str) -> Style {
        let mut prefixes = std::iter::successors(Some(scope), |scope| scope.rsplit_once('.').map(|(prefix, _)| prefix));
        prefixes.find_map(|prefix| self.styles.get(prefix).copied()).unwrap_or_default()
    }

    pub fn legible(&self, style: Style) -> Style {
        contrast::legible(style, self.depth)
    }

    /// The whole of a text, in runs of one style.
    pub fn runs(&self, rich: &Rich) -> Runs {
        let (pieces, layers) = highlight::layers(rich);
        let mut styles: Vec<Style> = vec![Style::new()];
        for Layer { below, scope } in layers {
            let (mut old, style): (Style, Style) = (styles[below], self.style(scope));
            // A dimmed colour cannot be read, so whichever of the two comes later wins.
            match style.fg {
                Some(_) => old.add_modifier -= Modifier::DIM,
                None if style.add_modifier.contains(Modifier::DIM) => old.fg = None,
                None => {}
            }
            styles.push(old.patch(style));
        }
        let mut runs = Runs::new();
        for (piece, layer) in pieces {
            match runs.last_mut() {
                Some((range, style)) if *style == styles[layer] => range.end = piece.end,
                _ => runs.push((piece, styles[layer])),
            }
        }
        runs
    }
}
