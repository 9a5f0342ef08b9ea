//! A proof as the paper draws it: premises over a bar, with the rule's name beside it.
//!
//! Premises that do not fit side by side stand one over another, along a line that rises from their bar.

use std::ops::Range;

use foldhash::HashMap;
use ratatui::layout::{Position, Rect};

use crate::calculus::deep;
use crate::export::proof_tree::ProofTree;
use crate::syntax::{Alphabet, Rich, Tone, rich};
use crate::tui::commands::Command;
use crate::tui::widgets::canvas::{Canvas, SELECTION, split_bottom, top};
use crate::tui::widgets::cursor::{Cursor, Searched, Viewport};

const GAP: usize = 3;
/// How many nodes a proof starts with open.
pub const OPENED: usize = 40;

pub struct Node {
    pub at: u32,
    pub rule: &'static str,
    judgement: Rich,
    label: Rich,
    parent: Option<usize>,
    has_premises: bool,
    folded: bool,
    /// The row of the judgement, counted from the bottom, and the rows above its bar that stacked premises take.
    level: usize,
    stacked: usize,
    /// The columns of the judgement, and of the bar.
    text: Range<usize>,
    bar: Range<usize>,
}

/// What the user has done to a proof, which outlives one drawing of it.
#[derive(Default)]
pub struct Folding {
    /// The nodes opened or folded by hand.
    pub chosen: HashMap<u32, bool>,
    /// The subproofs zoomed into, the innermost last.
    pub zoom: Vec<u32>,
}

impl Folding {
    pub fn root(&self) -> u32 {
        self.zoom.last().copied().unwrap_or(0)
    }
}

#[derive(Default)]
pub struct ProofDrawing {
    /// In pre-order.
    nodes: Vec<Node>,
    size: (usize, usize),
    cursor: Cursor,
    viewport: Viewport,
}

/// How a proof is to be laid out.
pub struct Plan<'a> {
    pub alphabet: Alphabet,
    pub width: usize,
    /// Whether the judgement at a place differs from another proof's, if there is another.
    pub changed: &'a dyn Fn(u32) -> Option<bool>,
    /// The subject at a place in so many columns, if judgements have subjects.
    pub subject: &'a dyn Fn(u32, usize) -> Option<Rich>,
}

/// What a command did.
#[derive(PartialEq)]
pub enum Handled {
    No,
    Moved,
    /// The folding changed, so the proof must be built again.
    Refolded,
}

impl ProofDrawing {
    /// Lays a new tree out, keeping the selection if it can.
    pub fn show(&mut self, tree: &ProofTree, plan: &Plan<'_>) {
        let selected = self.selected().map(|node| (node.at, node.rule));
        self.nodes.clear();
        let (width, height) = self.place(tree, None, (0, 0), Some(plan.width.saturating_sub(2)), plan);
        self.size = (width + 2, height);
        self.cursor.selected = self.nodes.iter().position(|node| Some((node.at, node.rule)) == selected).unwrap_or(0);
    }

    /// `room` is for the judgement and its rule. Only the subject gives way to it.
    fn node(tree: &ProofTree, parent: Option<usize>, level: usize, room: Option<usize>, plan: &Plan<'_>) -> Node {
        let name = Rich::scoped(tree.rule, if tree.failed { "error" } else { "label" });
        let note = Rich::dim(rich![if tree.note.text.is_empty() { "" } else { " " }, tree.note.clone()]);
        let (label, changed) =
            (rich![" ", name, note].spell(plan.alphabet), (plan.changed)(tree.at).filter(|_| !tree.rule.is_empty()));
        let mut judgement =
            rich![Rich::scoped(if changed == Some(true) { "* " } else { "" }, "lca.key"), tree.judgement.clone()];
        let subject = judgement.segments().into_iter().rfind(|(_, tone)| *tone == Some(Tone::Term));
        if let (Some(room), Some((range, _))) = (room, subject) {
            let others =
                judgement.replaced(range.clone(), Rich::default()).spell(plan.alphabet).width() + label.width();
            judgement = (plan.subject)(tree.at, room.saturating_sub(others))
                .map_or(judgement.clone(), |text| judgement.replaced(range, text));
        }
        let judgement =
            if changed == Some(false) { judgement.over("ui.text.inactive") } else { judgement }.spell(plan.alphabet);
        let (at, rule, has_premises, folded) = (tree.at, tree.rule, !tree.premises.is_empty(), tree.folded);
        Node { at, rule, judgement, label, parent, has_premises, folded, level, stacked: 0, text: 0..0, bar: 0..0 }
    }

    /// Places a subproof with its lower left corner at `(left, level)`, before column `limit` if there
    /// is one. Returns the column and the level at which it ends.
    fn place(
        &mut self,
        tree: &ProofTree,
        parent: Option<usize>,
        (left, level): (usize, usize),
        limit: Option<usize>,
        plan: &Plan<'_>,
    ) -> (usize, usize) {
        let (index, room) = (self.nodes.len(), limit.map(|limit| limit.saturating_sub(left)));
        let own = ProofDrawing::node(tree, parent, level, room, plan);
        let (width, label_width) = (own.judgement.width(), own.label.width());
        self.nodes.push(own);
        let bare = level + 2 + usize::from(tree.folded);
        let (mut right, mut height, mut above): (usize, usize, Option<Range<usize>>) = (left, bare, None);
        for premise in &tree.premises {
            let (child, start) = (self.nodes.len(), if above.is_some() { right + GAP } else { left });
            let end = deep(|| self.place(premise, Some(index), (start, level + 2), None, plan));
            (right, height) = (end.0, height.max(end.1));
            above = Some(above.map_or(self.nodes[child].text.start, |span| span.start)..self.nodes[child].text.end);
        }
        let above = above.unwrap_or(left..left);
        // A conclusion that is wider than its premises pushes them right.
        let shift = (left + width / 2).saturating_sub((above.start + above.end) / 2);
        let moved = |range: &Range<usize>| range.start + shift..range.end + shift;
        self.nodes[index + 1..]
            .iter_mut()
            .for_each(|node| (node.text, node.bar) = (moved(&node.text), moved(&node.bar)));
        let (above, mut right) = (moved(&above), right + shift);
        let mut start = (above.start + above.end) / 2 - width / 2;
        let mut bar = start.min(above.start)..(start + width).max(above.end);
        if let Some(limit) = limit.filter(|&limit| right.max(bar.end + label_width) > limit) {
            self.nodes.truncate(index + 1);
            let (indent, mut widest) = (if tree.premises.len() > 1 { 2 } else { 0 }, left + width);
            (right, height, start) = (left, bare, left);
            // From the bottom up, so that they read in their order from the top.
            for (rank, premise) in tree.premises.iter().rev().enumerate() {
                let (child, bottom) = (self.nodes.len(), height + usize::from(rank > 0));
                let end = deep(|| self.place(premise, Some(index), (left + indent, bottom), Some(limit), plan));
                self.nodes[index].stacked = if indent > 0 { end.1 - level - 2 } else { 0 };
                (right, height, widest) = (
                    right.max(end.0),
                    end.1,
                    widest.max(self.nodes[child].text.end.min(limit.saturating_sub(label_width))),
                );
            }
            bar = left..widest;
        }
        let end = right.max(bar.end + label_width);
        (self.nodes[index].text, self.nodes[index].bar) = (start..start + width, bar);
        (end, height)
    }

    pub fn selected(&self) -> Option<&Node> {
        self.nodes.get(self.cursor.selected)
    }

    pub fn select(&mut self, at: u32) {
        self.cursor.selected = self.nodes.iter().position(|node| node.at == at).unwrap_or(self.cursor.selected);
    }

    pub fn width(&self) -> usize {
        self.size.0
    }

    pub fn height(&self) -> usize {
        self.size.1
    }

    /// The proof grows upward, so Up goes on through the premises and Down comes back.
    pub fn command(&mut self, command: Command, folding: &mut Folding) -> Handled {
        if self.viewport.pan(command) {
            return Handled::Moved;
        }
        let Some(&Node { at, parent, has_premises, folded, rule, .. }) = self.selected() else { return Handled::No };
        match command {
            Command::Left if has_premises && rule != "Eq" => _ = folding.chosen.insert(at, false),
            Command::Right if folded => _ = folding.chosen.insert(at, true),
            Command::Accept | Command::Zoom if at != folding.root() => {
                folding.zoom.push(at);
                folding.chosen.insert(at, true);
            }
            Command::Cancel | Command::Accept | Command::Zoom if folding.zoom.pop().is_some() => {}
            _ => {
                match command {
                    Command::Left => self.cursor.selected = parent.unwrap_or(0),
                    Command::Up | Command::Right => _ = self.cursor.travel(Command::Down, self.nodes.len()),
                    Command::Down => _ = self.cursor.travel(Command::Up, self.nodes.len()),
                    _ if !self.cursor.travel(command, self.nodes.len()) => return Handled::No,
                    _ => {}
                }
                return Handled::Moved;
            }
        }
        Handled::Refolded
    }

    fn row(&self, node: &Node) -> usize {
        self.size.1 - 1 - node.level
    }

    pub fn click(&mut self, position: Position) {
        let Some((x, y)) = self.viewport.place(position) else { return };
        let hit = self.nodes.iter().position(|node| self.row(node) == y && node.text.contains(&x.saturating_sub(1)));
        self.cursor.selected = hit.unwrap_or(self.cursor.selected);
    }

    pub fn find(&mut self, needle: &str) -> Searched {
        self.viewport.pan(Command::Search);
        let nodes = &self.nodes;
        self.cursor.find(needle, nodes.len(), |index| format!("{} {}", nodes[index].rule, nodes[index].judgement.text))
    }

    pub fn draw(&mut self, canvas: &mut Canvas<'_>, frame: Rect, title: Rich, focused: bool) {
        let area = canvas.frame(frame, title.clone(), focused);
        let Some(selected) = self.selected() else { return };
        if self.size.1 > area.height.into() {
            let way: Vec<&str> = std::iter::successors(Some(selected), |node| self.nodes.get(node.parent?))
                .map(|node| node.rule)
                .collect();
            let room = usize::from(frame.width).saturating_sub(title.width() + 8);
            canvas.title(top(frame, 1), title, way_down(way.len(), |step| way[way.len() - 1 - step], room));
        }
        let (row, columns) = (self.row(selected), selected.text.start..selected.text.end + 2);
        self.viewport.show(area, self.size, (columns, row - 1..row + 1));
        let (area, origin) = (self.viewport.area, self.viewport.origin);
        for (index, node) in self.nodes.iter().enumerate() {
            let (row, selected) = (self.row(node), focused && index == self.cursor.selected);
            canvas.at(
                area,
                origin,
                (node.text.start + 1, row),
                &if selected { node.judgement.clone().over(SELECTION) } else { node.judgement.clone() },
            );
            canvas.at(area, origin, (node.text.start, row), &Rich::scoped(if selected { "▸" } else { "" }, "lca.key"));
            if !node.rule.is_empty() {
                let bar = if selected {
                    Rich::scoped("━".repeat(node.bar.len()), "lca.border.focus")
                } else {
                    Rich::dim("─".repeat(node.bar.len()))
                };
                canvas.at(area, origin, (node.bar.start + 1, row - 1), &rich![bar, node.label.clone()]);
            }
            for above in 0..if node.stacked > 0 { node.stacked + 1 } else { 0 } {
                canvas.at(
                    area,
                    origin,
                    (node.bar.start + 1, row - 1 - above),
                    &Rich::dim(if above == 0 { "╰" } else { "│" }),
                );
            }
            if node.folded {
                canvas.at(area, origin, ((node.text.start + node.text.end) / 2 + 1, row - 2), &Rich::dim("⋮"));
            }
        }
        self.viewport.more(self.size).into_iter().for_each(|more| canvas.caption(split_bottom(frame, 1).1, more));
    }
}

/// The rules on the way from a proof's root to one of its nodes, without the middle if they do not fit.
pub fn way_down(count: usize, rule: impl Fn(usize) -> &'static str, width: usize) -> Rich {
    let most: usize = (width / 5).max(3);
    let hidden = if count > most { count - most + 1 } else { 0 };
    let parts: Vec<&str> =
        (0..count.min(1)).map(&rule).chain((hidden > 0).then_some("…")).chain((1 + hidden..count).map(&rule)).collect();
    Rich::dim(parts.join(" › "))
}
