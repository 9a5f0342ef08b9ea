//! Breaks a printed line to a width, at the loosest joints first.
//!
//! It works on the text, after highlighting, so the styles and marks need no second pass.

use std::ops::Range;

use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

#[derive(Clone, Debug, PartialEq)]
pub struct Line {
    pub indent: usize,
    pub range: Range<usize>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Wrap {
    /// A term or type, indented by its structure.
    Code,
    Prose,
}

pub(super) fn is_plain_ascii(text: &str) -> bool {
    text.bytes().all(|byte| matches!(byte, b' '..=b'~'))
}

/// The columns that a text takes.
pub fn width(text: &str) -> usize {
    if is_plain_ascii(text) { text.len() } else { text.width() }
}

/// Each space with its tightness: a sum breaks before an application inside it does.
fn joints(text: &str, wrap: Wrap) -> Vec<(usize, usize)> {
    let mut depth: usize = 0;
    let mut joints: Vec<(usize, usize)> = Vec::new();
    for (offset, c) in text.char_indices() {
        let (before, after) = (&text[..offset], &text[offset + c.len_utf8()..]);
        match c {
            '(' | '⟨' => depth += 1,
            ')' | '⟩' => depth = depth.saturating_sub(1),
            // In a sentence, a formula is kept together if it can be.
            ' ' if wrap == Wrap::Prose => {
                let operators = ['→', '+', '=', '≼', '<'];
                let in_formula =
                    before.ends_with(operators) || after.starts_with(operators) || after.starts_with(['(', ':']);
                joints.push((offset, depth + usize::from(in_formula)));
            }
            // An operator starts its line, and stays with its operand.
            ' ' if before.ends_with(['+', '→', '>']) || before.ends_with("forall") => {}
            ' ' if before.ends_with(['.', ',']) => joints.push((offset, 4 * depth)),
            ' ' if after.starts_with('→') || after.starts_with("->") => joints.push((offset, 4 * depth + 1)),
            ' ' => joints.push((offset, 4 * depth + if after.starts_with('+') { 2 } else { 3 })),
            _ => {}
        }
    }
    joints
}

/// Lines of at most `width` columns, but for a token that is longer on its own.
pub fn wrap(text: &str, width: usize, wrap: Wrap) -> Vec<Line> {
    if self::width(text) <= width {
        return vec![Line { indent: 0, range: 0..text.len() }];
    }
    let joints = joints(text, wrap);
    // The column of each joint on one endless line, and then of the end.
    let mut columns: Vec<usize> = Vec::with_capacity(joints.len() + 1);
    let mut previous = 0;
    for offset in joints.iter().map(|joint| joint.0).chain([text.len()]) {
        columns.push(columns.last().unwrap_or(&0) + self::width(&text[previous..offset]));
        previous = offset;
    }
    // What follows a joint reaches to the next joint that is at least as loose.
    let mut reach = vec![joints.len(); joints.len()];
    let mut waiting: Vec<usize> = Vec::new();
    for (index, &(_, tightness)) in joints.iter().enumerate() {
        while let Some(earlier) = waiting.pop_if(|earlier| joints[*earlier].1 >= tightness) {
            reach[earlier] = index;
        }
        waiting.push(index);
    }
    let mut lines = vec![Line { indent: 0, range: 0..text.len() }];
    let (mut line_column, mut broken): (usize, Vec<usize>) = (0, Vec::new());
    for (index, &(offset, tightness)) in joints.iter().enumerate() {
        while broken.pop_if(|outer| *outer > tightness).is_some() {}
        let Some(line) = lines.last_mut() else { break };
        // After a part that took several lines, the next part starts a line of its own.
        let after_tall_part = line.indent > 2 * (broken.len() + usize::from(broken.last() != Some(&tightness)));
        let end_of = |joint: usize| line.indent + columns[joint] - line_column;
        // An argument that needs several lines anyway starts on this one, or a deep term would be a staircase.
        let too_long = columns[reach[index]] - columns[index] > width - (2 * broken.len() + 2).min(width / 3);
        let hugs = wrap == Wrap::Code && tightness % 4 == 3 && too_long && end_of(index + 1) <= width * 3 / 4;
        if (end_of(reach[index]) <= width || hugs) && !after_tall_part {
            continue;
        }
        line.range.end = offset;
        if broken.last() != Some(&tightness) {
            broken.push(tightness);
        }
        let indent = if wrap == Wrap::Code { (2 * broken.len()).min(width / 3) } else { 0 };
        lines.push(Line { indent, range: offset + 1..text.len() });
        line_column = columns[index] + 1;
    }
    lines
}

/// Like `wrap`, and cuts tokens that are too long for a line.
pub fn fit(text: &str, width: usize, style: Wrap) -> Vec<Line> {
    let mut lines: Vec<Line> = Vec::new();
    for Line { indent, range } in wrap(text, width, style) {
        let (mut start, mut used) = (range.start, indent);
        for (offset, c) in text[range.clone()].char_indices() {
            let columns = c.width().unwrap_or(0);
            if used + columns > width && used > indent {
                lines.push(Line { indent, range: start..range.start + offset });
                (start, used) = (range.start + offset, indent);
            }
            used += columns;
        }
        lines.push(Line { indent, range: start..range.end });
    }
    lines
}
