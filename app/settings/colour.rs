//! Brings colours down to what a terminal can show.

use ratatui::style::Color;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Depth {
    #[default]
    Basic,
    Indexed,
    True,
}

/// The sixteen colours in order, by Helix's names.
pub const BASIC: [(&str, Color); 16] = [
    ("black", Color::Black),
    ("red", Color::Red),
    ("green", Color::Green),
    ("yellow", Color::Yellow),
    ("blue", Color::Blue),
    ("magenta", Color::Magenta),
    ("cyan", Color::Cyan),
    ("light-gray", Color::Gray),
    ("gray", Color::DarkGray),
    ("light-red", Color::LightRed),
    ("light-green", Color::LightGreen),
    ("light-yellow", Color::LightYellow),
    ("light-blue", Color::LightBlue),
    ("light-magenta", Color::LightMagenta),
    ("light-cyan", Color::LightCyan),
    ("white", Color::White),
];

/// The standard value of an index from 16 on.
fn indexed(index: u8) -> [u8; 3] {
    let level = |step: u8| if step == 0 { 0 } else { 55 + 40 * step };
    match index.saturating_sub(16) {
        cube @ 0..216 => [level(cube / 36), level(cube / 6 % 6), level(cube % 6)],
        grey => [8 + 10 * (grey - 216); 3],
    }
}

/// The sixteen as xterm shows them. Other terminals differ a little.
const XTERM: [u32; 16] = [
    0x000000, 0xcd0000, 0x00cd00, 0xcdcd00, 0x0000ee, 0xcd00cd, 0x00cdcd, 0xe5e5e5, 0x7f7f7f, 0xff0000, 0x00ff00,
    0xffff00, 0x5c5cff, 0xff00ff, 0x00ffff, 0xffffff,
];

/// `None` for the terminal's own foreground or background.
pub fn rgb(colour: Color) -> Option<[u8; 3]> {
    let index: usize = match colour {
        Color::Rgb(r, g, b) => return Some([r, g, b]),
        Color::Indexed(index @ 16..) => return Some(indexed(index)),
        Color::Indexed(index) => index.into(),
        named => BASIC.iter().position(|row| row.1 == named)?,
    };
    rgb(Color::from_u32(XTERM[index]))
}

/// Terminals that have true colour, and whose `COLORTERM` is lost on the way through ssh or sudo.
const TRUE_COLOUR: [&str; 5] = ["kitty", "alacritty", "foot", "ghostty", "wezterm"];

/// By hue, not by distance: the nearest of the sixteen to most soft colours is a grey.
fn basic(rgb: [u8; 3]) -> Color {
    let (high, low) = (rgb.into_iter().max().unwrap_or(0), rgb.into_iter().min().unwrap_or(0));
    if high - low < 48 {
        return [Color::Black, Color::DarkGray, Color::Gray, Color::White][usize::from(high.max(16) - 16) / 60];
    }
    let hue: usize = (0..3).map(|channel| usize::from(rgb[channel] > low + (high - low) / 2) << channel).sum();
    BASIC[hue + if high > 200 && low > 70 { 8 } else { 0 }].1
}

impl Depth {
    pub fn detect() -> Depth {
        let variable = |name: &str| std::env::var(name).unwrap_or_default();
        match (variable("COLORTERM").as_str(), variable("TERM")) {
            ("truecolor" | "24bit", _) => Depth::True,
            (_, term) if term.ends_with("-direct") || cfg!(windows) => Depth::True,
            (_, term) if term.split('-').any(|word| TRUE_COLOUR.contains(&word)) => Depth::True,
            (_, term) if term.contains("256") => Depth::Indexed,
            _ => Depth::Basic,
        }
    }

    pub fn degrade(self, colour: Color) -> Color {
        match (self, colour) {
            (Depth::Indexed, Color::Rgb(r, g, b)) => {
                let distance = |index: &u8| {
                    indexed(*index)
                        .into_iter()
                        .zip([r, g, b])
                        .map(|(x, y)| u32::from(x.abs_diff(y)).pow(2))
                        .sum::<u32>()
                };
                (16..=255).min_by_key(distance).map_or(colour, Color::Indexed)
            }
            (Depth::Basic, Color::Rgb(r, g, b)) => basic([r, g, b]),
            (Depth::Basic, Color::Indexed(index)) => {
                BASIC.get(usize::from(index)).map_or_else(|| basic(indexed(index)), |row| row.1)
            }
            _ => colour,
        }
    }
}
