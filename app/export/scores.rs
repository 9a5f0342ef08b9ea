//! The marks of a class: as a table, as JSON and as CSV.

use serde_json::{Value, json};

use super::json::Json;
use crate::explain::scores::{Cell, Row};
use crate::syntax::rich::{counted, grouped, picture};
use crate::syntax::{Alphabet, Rich, rich};

/// A file's name, on one line.
fn name(row: &Row) -> Rich {
    row.file.replace('\n', "␊").into()
}

fn cell(cell: &Cell) -> Rich {
    let scope: &str = match cell.verdict {
        "right" => "diff.plus",
        "wrong" => "error",
        "unfinished" => "constant",
        _ => "ui.text.inactive",
    };
    rich![Rich::scoped(cell.verdict, scope), cell.line.map(|line| format!(" at {line}")).unwrap_or_default()]
}

fn heads(rows: &[Row]) -> impl Iterator<Item = String> {
    let tasks = (1..=rows.first().map_or(0, |row| row.tasks.len())).map(|task| format!("task {task}"));
    ["file".into()].into_iter().chain(tasks).chain(["score".into()])
}

/// A line for each file, and then the reasons.
pub fn table(rows: &[Row]) -> Vec<Rich> {
    let mut grid: Vec<Vec<Rich>> = vec![heads(rows).map(|head| Rich::scoped(head, "label")).collect()];
    for row in rows {
        let score: Rich = match row.error {
            Some(_) => Rich::scoped("unreadable", "warning"),
            None => format!("{}/{}", row.score(), row.tasks.len()).into(),
        };
        grid.push([name(row)].into_iter().chain(row.tasks.iter().map(cell)).chain([score]).collect());
    }
    let width = |column: usize| grid.iter().map(|cells| cells[column].width()).max().unwrap_or(0);
    let widths: Vec<usize> = (0..grid[0].len() - 1).map(width).chain([0]).collect();
    let line = |cells: Vec<Rich>| Rich::join(cells.into_iter().zip(&widths).map(|(cell, &w)| cell.padded(w)), "  ");
    let mut lines: Vec<Rich> = grid.into_iter().map(line).collect();
    let notes = rows.iter().flat_map(|row| match &row.error {
        Some(error) => vec![error.into()],
        None => row.notes().map(|note| rich![Rich::scoped(name(row), "label"), ": ", note]).collect(),
    });
    let notes: Vec<Rich> = notes.collect();
    lines.extend((!notes.is_empty()).then(Rich::default).into_iter().chain(notes));
    let whole: usize = rows.iter().filter(|row| row.is_all_right()).count();
    lines.extend([
        Rich::default(),
        format!("Full marks: {} of {}.", grouped(whole), counted(rows.len(), "file")).into(),
    ]);
    lines
}

/// One line.
pub fn json(row: &Row, out: Json<'_>) -> String {
    let task = |cell: &Cell| json!({ "verdict": cell.verdict, "line": cell.line, "reason": cell.reason.clone().map(|text| out.text(text)) });
    let tasks: Vec<Value> = row.tasks.iter().map(task).collect();
    let remarks: Vec<String> = row.remarks.iter().map(|remark| out.text(remark)).collect();
    let error: Option<String> = row.error.as_ref().map(|error| out.text(error));
    // The name is given exactly, with escapes for what a terminal would act on.
    let alphabet: Alphabet = if row.file.chars().all(|c| picture(c) == c) { out.alphabet } else { Alphabet::Ascii };
    let object = json!({ "file": row.file, "tasks": tasks, "score": row.score(), "error": error, "remarks": remarks });
    Json { alphabet, ..out }.line(object)
}

/// A spreadsheet runs a cell that starts like a formula, and in many countries starts a cell after `;`.
fn field(text: &str) -> String {
    let is_formula =
        |part: &str| part.trim_start_matches(|c: char| c.is_whitespace() || c == '"').starts_with(['=', '+', '-', '@']);
    let parts = text.split(';').map(|part| if is_formula(part) { format!("'{part}") } else { part.into() });
    let text: String = parts.collect::<Vec<String>>().join(";");
    if text.contains([',', ';', '"', '\n']) { format!("\"{}\"", text.replace('"', "\"\"")) } else { text }
}

/// As RFC 4180 has it. Excel reads more than ASCII rightly only after a byte-order mark.
pub fn csv(rows: &[Row], alphabet: Alphabet) -> String {
    let line = |cells: Vec<String>| cells.iter().map(|cell| field(cell)).collect::<Vec<String>>().join(",") + "\r\n";
    let mut text: String = line(heads(rows).chain(["notes".into()]).collect());
    for row in rows {
        let (verdicts, notes) = (row.tasks.iter().map(|cell| cell.verdict.into()), Rich::join(row.notes(), " "));
        let ends: [String; 2] = [row.score().to_string(), notes.spell(alphabet).text];
        text += &line([name(row).text].into_iter().chain(verdicts).chain(ends).collect());
    }
    if text.is_ascii() { text } else { format!("\u{feff}{text}") }
}
