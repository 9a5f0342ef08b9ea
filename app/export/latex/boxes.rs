//! Boxes whose lines lca breaks itself, so that it knows their height.

use crate::export::latex_text::{text, whole};
use crate::export::rows::Row;
use crate::syntax::layout::{Wrap, fit};
use crate::syntax::{Rich, rich};

const RULES_PER_LINE: usize = 4;
/// TeX limits the size of a box and the nesting of groups, so large things are cut into pieces.
const LINES_PER_PIECE: usize = 40;
pub const WIDTH: usize = 72;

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

pub fn path(rows: &[Row]) -> Vec<Piece> {
    let cells = |row: &Row| {
        let runs = row.runs();
        let arrow = runs.chunks(RULES_PER_LINE).enumerate().map(|(line, runs)| {
            let shaft = if line == 0 { r"\to" } else { r"\phantom{\to}" };
            format!("${shaft}_{{\\mathrm{{{}}}}}$", runs.join(",").replace('×', r"{\times}"))
        });
        let ty = row.ty.clone().map(|ty| lines(&rich![": ", ty], WIDTH / 2, Wrap::Code));
        let remark = lines(&(&row.remark).into(), WIDTH / 2, Wrap::Prose).into_iter().filter(|line| !line.is_empty());
        let remark = remark.map(|line| format!("{{\\footnotesize {line}}}")).collect();
        vec![
            vec![row.number.to_string()],
            Vec::from_iter(arrow),
            lines(&row.term, WIDTH, Wrap::Code),
            ty.unwrap_or_default(),
            remark,
        ]
    };
    table("rllll", rows.iter().map(cells))
}

pub fn pairs(rows: &[(Rich, Rich)]) -> Vec<Piece> {
    table("ll", rows.iter().map(|(label, value)| vec![vec![whole(label)], lines(value, WIDTH, Wrap::Code)]))
}
