//! Draws rich text into the frame. Everything is clipped, so any size of terminal will do.

use std::ops::Range;
use std::rc::Rc;

use foldhash::HashMap;
use ratatui::buffer::Buffer;
use ratatui::layout::{Margin, Position, Rect};
use ratatui::style::{Modifier, Style};
use ratatui::symbols::border;
use ratatui::widgets::{Block, Clear, Widget};
use unicode_width::UnicodeWidthChar;

use crate::settings::theme::{Runs, Theme};
use crate::syntax::layout::{Line, Wrap, fit, width};
use crate::syntax::{Alphabet, Rich, rich};

pub const SELECTION: &str = "ui.selection.primary";

/// A text in its alphabet, highlighted.
pub struct Styled {
    pub rich: Rich,
    runs: Runs,
}

pub struct Painter {
    pub theme: Theme,
    pub alphabet: Alphabet,
    /// Highlighting is the costly part of a frame, and most texts stay from one frame to the next.
    /// What the last frame drew is second, and is dropped unless this frame draws it too.
    cache: [HashMap<Rich, Rc<Styled>>; 2],
    legible: HashMap<Style, Style>,
}

impl Painter {
    pub fn new(theme: Theme, alphabet: Alphabet) -> Painter {
        Painter { theme, alphabet, cache: Default::default(), legible: HashMap::default() }
    }

    /// Ends a frame. Only now is it known which text lies on which background.
    pub fn finish(&mut self, buffer: &mut Buffer) {
        for run in buffer.content.chunk_by_mut(|a, b| a.fg == b.fg && a.bg == b.bg && a.modifier == b.modifier) {
            let own: Style = Style::new().fg(run[0].fg).bg(run[0].bg).add_modifier(run[0].modifier);
            let style: Style = *self.legible.entry(own).or_insert_with(|| self.theme.legible(own));
            if style != own {
                for cell in run.iter_mut().filter(|cell| cell.symbol() != " ") {
                    cell.set_style(style).modifier = style.add_modifier;
                }
            }
        }
        self.cache[1] = std::mem::take(&mut self.cache[0]);
    }
}

const ASCII_BORDER: border::Set = border::Set {
    top_left: "+",
    top_right: "+",
    bottom_left: "+",
    bottom_right: "+",
    vertical_left: "|",
    vertical_right: "|",
    horizontal_top: "-",
    horizontal_bottom: "-",
};

pub struct Canvas<'a> {
    pub buffer: &'a mut Buffer,
    pub painter: &'a mut Painter,
}

/// One row of an area; it has no height when it lies outside.
pub fn row(area: Rect, index: usize) -> Rect {
    top(below(area, index), 1)
}

pub fn below(area: Rect, rows: usize) -> Rect {
    let rows = rows.min(area.height.into()) as u16;
    Rect { y: area.y + rows, height: area.height - rows, ..area }
}

pub fn top(area: Rect, rows: usize) -> Rect {
    Rect { height: rows.min(area.height.into()) as u16, ..area }
}

/// The area less its last rows, and those rows.
pub fn split_bottom(area: Rect, rows: usize) -> (Rect, Rect) {
    let kept = usize::from(area.height).saturating_sub(rows);
    (top(area, kept), below(area, kept))
}

pub fn after(area: Rect, columns: usize) -> Rect {
    let columns = columns.min(area.width.into()) as u16;
    Rect { x: area.x + columns, width: area.width - columns, ..area }
}

pub fn narrowed(area: Rect, by: usize) -> Rect {
    Rect { width: usize::from(area.width).saturating_sub(by) as u16, ..area }
}

/// The area less a column on each side.
pub fn padded(area: Rect) -> Rect {
    narrowed(after(area, 1), 1)
}

/// The area within a frame.
pub fn inside(frame: Rect) -> Rect {
    frame.inner(Margin::new(1, 1))
}

pub fn cells(area: Rect) -> usize {
    area.area() as usize
}

/// How many bytes of a text fit in `width` columns.
pub fn fit_prefix(text: &str, mut width: usize) -> usize {
    let mut chars = text.char_indices();
    chars
        .find(|(_, c)| width.checked_sub(c.width().unwrap_or(0)).map(|rest| width = rest).is_none())
        .map_or(text.len(), |(offset, _)| offset)
}

impl Canvas<'_> {
    pub fn styled(&mut self, rich: &Rich) -> Rc<Styled> {
        let painter = &mut *self.painter;
        if let Some(styled) = painter.cache[0].get(rich) {
            return Rc::clone(styled);
        }
        let (key, styled) = painter.cache[1].remove_entry(rich).unwrap_or_else(|| {
            let spelt = rich.clone().spell(painter.alphabet);
            (rich.clone(), Rc::new(Styled { runs: painter.theme.runs(&spelt), rich: spelt }))
        });
        painter.cache[0].insert(key, Rc::clone(&styled));
        styled
    }

    /// Highlights a text that must stay as the user typed it.
    pub fn verbatim(&mut self, rich: Rich) -> Styled {
        Styled { runs: self.painter.theme.runs(&rich), rich }
    }

    pub fn width(&self, rich: &Rich) -> usize {
        rich.width_in(self.painter.alphabet)
    }

    pub fn fill(&mut self, area: Rect, scope: &str) {
        self.buffer.set_style(area, self.painter.theme.style(scope));
    }

    /// Gives a row the look of a selection, if it is one.
    pub fn select(&mut self, area: Rect, selected: bool) {
        if selected {
            self.buffer.set_style(area, self.painter.theme.style(SELECTION));
        }
    }

    pub fn clear(&mut self, area: Rect) {
        Clear.render(area.intersection(self.buffer.area), self.buffer);
        let theme: &Theme = &self.painter.theme;
        let style: Style = theme.style("ui.background").patch(theme.style("ui.text"));
        if style != Style::new() {
            self.buffer.set_style(area, style);
        }
    }

    /// Draws part of a text in the first row of `area`, from a column that may lie outside it.
    pub fn part(&mut self, area: Rect, mut column: isize, styled: &Styled, part: Range<usize>) {
        let area = area.intersection(self.buffer.area);
        let first = styled.runs.partition_point(|(range, _)| range.end <= part.start);
        let mut previous: Option<Position> = None;
        for (range, style) in
            styled.runs[first..].iter().take_while(|(range, _)| range.start < part.end && !area.is_empty())
        {
            for c in styled.rich.text[range.start.max(part.start)..range.end.min(part.end)].chars() {
                let c = if c.is_control() { ' ' } else { c };
                let width = c.width().unwrap_or(0) as isize;
                if column + width > area.width as isize {
                    return;
                }
                if let Some(cell) = previous.filter(|_| width == 0).map(|position| &mut self.buffer[position]) {
                    let joined = format!("{}{c}", cell.symbol());
                    cell.set_symbol(&joined);
                } else if column >= 0 && width > 0 {
                    self.buffer[*previous.insert(Position::new(area.x + column as u16, area.y))]
                        .set_char(c)
                        .set_style(*style);
                }
                column += width;
            }
        }
    }

    /// Draws a text at a place of a drawing that `area` shows from `origin` on.
    pub fn at(&mut self, area: Rect, origin: (usize, usize), (x, y): (usize, usize), rich: &Rich) {
        let column = x as isize - origin.0 as isize;
        let seen = (origin.1..origin.1 + usize::from(area.height)).contains(&y);
        if seen && column < area.width as isize && column + 3 * rich.text.len() as isize > 0 {
            let styled = self.styled(rich);
            self.part(row(area, y - origin.1), column, &styled, 0..styled.rich.text.len());
        }
    }

    /// Draws one line, cut short with an ellipsis if need be. Returns the rest of the area.
    pub fn line(&mut self, area: Rect, rich: impl Into<Rich>) -> Rect {
        if area.is_empty() {
            return area;
        }
        let styled = self.styled(&rich.into());
        self.cut(area, &styled, 0..styled.rich.text.len())
    }

    fn cut(&mut self, area: Rect, styled: &Styled, part: Range<usize>) -> Rect {
        let width = width(&styled.rich.text[part.clone()]);
        if width <= area.width.into() {
            self.part(area, 0, styled, part);
        } else {
            let ellipsis = self.styled(&Rich::dim("…"));
            let kept = narrowed(area, ellipsis.rich.width());
            self.part(kept, 0, styled, part);
            self.part(area, kept.width as isize, &ellipsis, 0..ellipsis.rich.text.len());
        }
        after(area, width)
    }

    /// Draws one line against the right edge. Returns what is left of the area.
    pub fn right(&mut self, area: Rect, rich: impl Into<Rich>) -> Rect {
        let rich: Rich = rich.into();
        let width = self.width(&rich);
        self.line(after(area, usize::from(area.width).saturating_sub(width)), rich);
        narrowed(area, if width > 0 { width + 1 } else { 0 })
    }

    pub fn centred(&mut self, area: Rect, rich: impl Into<Rich>) {
        let rich: Rich = rich.into();
        self.line(after(area, usize::from(area.width).saturating_sub(self.width(&rich)) / 2), rich);
    }

    pub fn wrap(&mut self, rich: &Rich, width: u16, style: Wrap) -> (Rc<Styled>, Vec<Line>) {
        let styled = self.styled(rich);
        let lines = fit(&styled.rich.text, width.into(), style);
        (styled, lines)
    }

    /// How many rows a text takes.
    pub fn height(&mut self, rich: &Rich, width: u16, style: Wrap) -> usize {
        if rich.text.is_empty() { 0 } else { self.wrap(rich, width, style).1.len() }
    }

    /// Draws a wrapped text, cut short if the area is. Returns the rows used.
    pub fn paragraph(&mut self, area: Rect, rich: &Rich, style: Wrap) -> usize {
        let (styled, lines) = self.wrap(rich, area.width, style);
        let shown = lines.len().min(area.height.into());
        for (index, line) in lines[..shown].iter().enumerate() {
            let end = if index + 1 == shown { styled.rich.text.len() } else { line.range.end };
            self.cut(after(row(area, index), line.indent), &styled, line.range.start..end);
        }
        shown
    }

    /// Draws a term with something after it, such as its type, which stays in sight when the term
    /// has to be cut. Returns the rows used.
    pub fn judgement(&mut self, area: Rect, term: &Rich, tail: &Rich) -> usize {
        let (term_width, tail_width, width) = (self.width(term), self.width(tail), usize::from(area.width));
        if term_width + tail_width > width && area.height > 1 {
            let used = self.paragraph(split_bottom(area, usize::from(tail_width > 0)).0, term, Wrap::Code);
            self.line(row(area, used), tail.clone());
            return used + usize::from(tail_width > 0);
        }
        let kept = tail_width.min(width.saturating_sub(term_width.min(3)));
        self.line(narrowed(area, kept), term.clone());
        self.line(after(area, term_width.min(width - kept)), tail.clone());
        1
    }

    /// Draws a pane's border and title. Returns the area inside.
    pub fn frame(&mut self, area: Rect, title: impl Into<Rich>, focused: bool) -> Rect {
        self.border(area, focused);
        self.caption(row(area, 0), Rich::scoped(title, "markup.heading"));
        inside(area)
    }

    /// Draws the borders of frames that each start on the last row of the one before.
    pub fn borders(&mut self, frames: &[Rect], focused: Option<usize>) {
        frames.iter().for_each(|&frame| self.border(frame, false));
        focused.into_iter().for_each(|index| self.border(frames[index], true));
        for (index, frame) in frames.iter().enumerate().skip(1).filter(|(_, frame)| !frame.is_empty()) {
            let joints = match focused {
                _ if self.painter.alphabet == Alphabet::Ascii => ["+", "+"],
                Some(thick) if thick == index => ["┢", "┪"],
                Some(thick) if thick + 1 == index => ["┡", "┩"],
                _ => ["├", "┤"],
            };
            for (x, joint) in [frame.x, frame.right() - 1].into_iter().zip(joints) {
                self.buffer.cell_mut((x, frame.y)).into_iter().for_each(|cell| _ = cell.set_symbol(joint));
            }
        }
    }

    fn border(&mut self, area: Rect, focused: bool) {
        let set = match (self.painter.alphabet, focused) {
            (Alphabet::Ascii, false) => ASCII_BORDER,
            (Alphabet::Ascii, true) => border::Set { horizontal_top: "=", horizontal_bottom: "=", ..ASCII_BORDER },
            (Alphabet::Unicode, false) => border::ROUNDED,
            (Alphabet::Unicode, true) => border::THICK,
        };
        let style = self.painter.theme.style(if focused { "lca.border.focus" } else { "ui.window" });
        let style = style.remove_modifier(Modifier::DIM - style.add_modifier);
        Block::bordered().border_set(set).border_style(style).render(area.intersection(self.buffer.area), self.buffer);
    }

    /// Writes a title on a border, and a remark at its other end as far as there is room.
    pub fn title(&mut self, border: Rect, title: impl Into<Rich>, remark: Rich) {
        let title = Rich::scoped(title, "markup.heading");
        let (rest, width) = (after(border, self.width(&title) + 3), self.width(&remark));
        self.caption(border, title);
        if width > 0 && rest.width > 12 {
            self.caption(after(rest, usize::from(rest.width).saturating_sub(width + 4)), remark);
        }
    }

    /// Writes over a row of a border.
    pub fn caption(&mut self, border: Rect, text: Rich) {
        let (text, area) = (rich![" ", text, " "], padded(border));
        self.clear(Rect { width: self.width(&text).min(area.width.into()) as u16, ..area });
        self.line(area, text);
    }
}
