//! Gives each pane the room that its content needs. Panes in one column share their borders.

use ratatui::layout::Rect;

use super::Focus;
use crate::tui::widgets::canvas::{after, below, narrowed, top};

/// From this width on, Paths has a column of its own.
const TWO_COLUMNS: u16 = 120;

/// The main column, and that of Paths, if there is room for both.
pub fn two_columns(area: Rect) -> Option<[Rect; 2]> {
    let side = usize::from(area.width) * if area.width < 170 { 9 } else { 10 } / 20;
    (area.width >= TWO_COLUMNS).then(|| [narrowed(area, side), after(area, usize::from(area.width) - side)])
}

/// The panes of each column, from the top, with the column's area.
pub fn columns(area: Rect, focus: Focus, zoomed: bool) -> Vec<(Rect, Vec<Focus>)> {
    use Focus::*;
    match focus {
        _ if area.height < 6 || (!zoomed && area.width < 30) => vec![(area, vec![focus])],
        // A zoomed pane keeps the selected redex beside it, and so does one on a low screen.
        Term | Redexes if zoomed || area.height < 13 => vec![(area, vec![Term, Redexes])],
        _ if zoomed || area.height < 13 => vec![(area, vec![Redexes, focus])],
        _ => match two_columns(area) {
            Some([main, side]) => vec![(main, vec![Term, Redexes, Derivation]), (side, vec![Paths])],
            None => vec![(area, vec![Term, Redexes, Derivation, Paths])],
        },
    }
}

#[derive(Clone, Copy)]
pub struct Need {
    pub rows: usize,
    /// Its share of the rows, against the others' shares, while there are too few.
    pub weight: usize,
}

/// The frames of a column's panes. Rows that nobody needs go to the one at `spare`.
pub fn stack(mut area: Rect, needs: &[Need], spare: usize) -> Vec<Rect> {
    let mut rows: Vec<usize> = vec![1; needs.len()];
    for _ in 2 * needs.len() + 1..usize::from(area.height) {
        let wanting = (0..needs.len()).filter(|&index| rows[index] < needs[index].rows);
        let next = wanting.min_by_key(|&index| (rows[index] + 1) * 1_000 / needs[index].weight);
        rows[next.unwrap_or(spare)] += 1;
    }
    let frame = |rows: usize| {
        let frame = top(area, rows + 2);
        area = below(area, rows + 1);
        frame
    };
    rows.into_iter().map(frame).collect()
}
