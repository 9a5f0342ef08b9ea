//! Keeps text legible on a background that a theme gives it.

use ratatui::style::{Color, Modifier, Style};

use super::colour::{Depth, rgb};

/// The least contrast, as WCAG measures it.
const LEAST: f64 = 3.0;

fn luminance(colour: [u8; 3]) -> f64 {
    let linear = |value: f64| if value <= 0.04045 { value / 12.92 } else { ((value + 0.055) / 1.055).powf(2.4) };
    colour.into_iter().zip([0.2126, 0.7152, 0.0722]).map(|(part, share)| share * linear(f64::from(part) / 255.0)).sum()
}

pub fn contrast(a: [u8; 3], b: [u8; 3]) -> f64 {
    let [a, b] = [a, b].map(|colour| luminance(colour) + 0.05);
    a.max(b) / a.min(b)
}

fn blend(from: [u8; 3], to: [u8; 3], tenths: u16) -> [u8; 3] {
    [0, 1, 2].map(|part| ((u16::from(from[part]) * (10 - tenths) + u16::from(to[part]) * tenths) / 10) as u8)
}

/// The style with its text moved towards black or white as far as its background needs.
/// On the terminal's own background nothing is known, and nothing is changed.
pub fn legible(mut style: Style, depth: Depth) -> Style {
    let reversed = style.add_modifier.contains(Modifier::REVERSED) && style.fg.and_then(rgb).is_some();
    let (ink, paper) = if reversed { (&mut style.bg, style.fg) } else { (&mut style.fg, style.bg) };
    let Some(paper) = paper.and_then(rgb) else { return style };
    let pole = if contrast([0; 3], paper) > contrast([255; 3], paper) { [0; 3] } else { [255; 3] };
    let own = ink.and_then(rgb).unwrap_or(pole);
    let moved = (1..=10).map(|tenths| blend(own, pole, tenths)).map(|[r, g, b]| depth.degrade(Color::Rgb(r, g, b)));
    *ink = ink.iter().copied().chain(moved).find(|&ink| rgb(ink).is_some_and(|ink| contrast(ink, paper) >= LEAST));
    // A terminal dims by about half.
    if ink.and_then(rgb).is_none_or(|ink| contrast(blend(ink, paper, 5), paper) < LEAST) {
        style.add_modifier.remove(Modifier::DIM);
    }
    style
}
