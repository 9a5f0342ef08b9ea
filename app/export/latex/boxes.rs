//! Boxes whose lines lca breaks itself, so that it knows their height.

use crate::export::rows::Row;
use crate::syntax::Rich;
use crate::syntax::latex::spell::text;
use crate::syntax::layout::{Wrap, fit};

/// TeX limits the size of a box and the nesting of groups, so large things are cut into pieces.
const LINES_PER_PIECE: usize = 40;
pub const WIDTH: usize = 72;
/// A longer list of rules does not stand under its arrow.
const LABEL: usize = 8;
/// The width of a cell, and the lines of a table, that a slide holds.
const GRID: (usize, usize) = (24, 21);

/// A box in text mode, with its height in lines.
pub type Piece = (String, usize);

pub fn lines(rich: &Rich, width: usize, style: Wrap) -> Vec<String> {
    let lines = fit(&rich.text, width, style).into_iter();
    lines.map(|line| format!("{}{}", r"\hspace*{.5em}".repeat(line.indent), text(rich, line.range))).collect()
}

pub fn stacked(lines: &[String], anchor: char, align: char) -> String {
    match lines {
        [only] => only.clone(),
        _ => format!("\\begin{{tabular}}[{anchor}]{{@{{}}{align}@{{}}}}{}\\end{{tabular}}", lines.join("\\\\\n")),
    }
}

/// Rows of cells, where each cell is a list of lines.
pub fn table(columns: &str, rows: impl Iterator<Item = Vec<Vec<String>>>) -> Vec<Piece> {
    let mut flat: Vec<String> = Vec::new();
    for cells in rows {
        for line in 0..cells.iter().map(Vec::len).max().unwrap_or(0) {
            flat.push(
                cells.iter().map(|cell| cell.get(line).map_or("", String::as_str)).collect::<Vec<&str>>().join(" & "),
            );
        }
    }
    let piece = |rows: &[String]| {
        (format!("\\begin{{tabular}}{{@{{}}{columns}@{{}}}}\n{}\n\\end{{tabular}}", rows.join(" \\\\\n")), rows.len())
    };
    flat.chunks(LINES_PER_PIECE).map(piece).collect()
}

pub fn labelled(shaft: &str, rules: &str) -> String {
    format!("${shaft}_{{\\mathrm{{{}}}}}$", rules.replace('×', r"{\times}"))
}

/// The rules of a row, if they are too many for its arrow.
pub fn own_line(row: &Row) -> Option<Rich> {
    (row.label(",").chars().count() > LABEL).then(|| row.label(", ").into())
}

pub fn arrow(row: &Row) -> String {
    match own_line(row) {
        _ if row.rules.is_empty() => String::new(),
        Some(_) => r"$\to^*$".into(),
        None => labelled(r"\to", &row.label(",")),
    }
}

/// A table, with the rows of a grid that it holds.
pub type Band<'a> = (Piece, &'a [Vec<Rich>]);

/// A grid as short tables that each repeat its heads.
pub fn grid(rows: &[Vec<Rich>]) -> Vec<Band<'_>> {
    let cells = |row: &Vec<Rich>| row.iter().map(|cell| lines(cell, GRID.0, Wrap::Prose)).collect::<Vec<Vec<String>>>();
    let (mut tables, mut rest): (Vec<Band<'_>>, &[Vec<Rich>]) = (Vec::new(), &rows[1..]);
    while !rest.is_empty() {
        let heights = rest.iter().scan(1, |used: &mut usize, row| {
            *used += cells(row).iter().map(Vec::len).max().unwrap_or(1);
            Some(*used)
        });
        let own: &[Vec<Rich>];
        (own, rest) = rest.split_at(heights.take_while(|&used| used <= GRID.1).count().max(1));
        let pieces = table(&"l".repeat(rows[0].len()), rows[..1].iter().chain(own).map(cells));
        tables.extend(pieces.into_iter().map(|piece| (piece, own)));
    }
    tables
}

/// Hides a box until a Beamer overlay, if one is given.
pub fn uncovered(overlay: Option<usize>, latex: String) -> String {
    match overlay {
        Some(overlay @ 2..) => format!("\\uncover<{overlay}->{{{latex}}}"),
        _ => latex,
    }
}
