//! A proof as the paper draws it: premises over a bar, with the rule's name beside it.

use foldhash::HashMap;
use ratatui::layout::{Position, Rect};

use crate::calculus::deep;
use crate::export::proof_tree::ProofTree;
use crate::syntax::{Alphabet, Rich, rich};
use crate::tui::commands::Command;
use crate::tui::widgets::canvas::{Canvas, SELECTION, split_bottom};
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
    level: usize,
    /// The columns of the judgement, and of the bar.
    text: std::ops::Range<usize>,
    bar: std::ops::Range<usize>,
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

/// What a command did.
#[derive(PartialEq)]
pub enum Handled {
    No,
    Moved,
    /// The folding changed, so the proof must be built again.
    Refolded,
}

impl ProofDrawing {
    /// Lays a new tree out, keeping the selection if it can. `changed` compares with another proof.
    pub fn show(&mut self, tree: &ProofTree, alphabet: Alphabet, changed: &dyn Fn(u32) -> Option<bool>) {
        let selected = self.selected().map(|node| (node.at, node.rule));
        self.nodes.clear();
        let width = self.place(tree, None, 0, alphabet, changed);
        self.size =
            (width + 2, 2 * self.nodes.iter().map(|node| node.level + 1 + usize::from(node.folded)).max().unwrap_or(0));
        self.cursor.selected = self.nodes.iter().position(|node| Some((node.at, node.rule)) == selected).unwrap_or(0);
    }

    /// Places a subproof from column `left` on, and returns where it ends.
    fn place(
        &mut self,
        tree: &ProofTree,
        parent: Option<usize>,
        left: usize,
        alphabet: Alphabet,
        changed: &dyn Fn(u32) -> Option<bool>,
    ) -> usize {
        let (index, level) = (self.nodes.len(), parent.map_or(0, |parent| self.nodes[parent].level + 1));
        let mut judgement = tree.judgement.clone();
        match changed(tree.at).filter(|_| !tree.rule.is_empty()) {
            Some(true) => judgement = rich![Rich::scoped("* ", "diff.plus"), judgement],
            Some(false) => judgement = judgement.over("ui.text.inactive"),
            None => {}
        }
        let name = Rich::scoped(tree.rule, if tree.failed { "error" } else { "label" });
        let label =
            rich![" ", name, Rich::dim(rich![if tree.note.text.is_empty() { "" } else { " " }, tree.note.clone()])]
                .spell(alphabet);
        let (judgement, has_premises) = (judgement.spell(alphabet), !tree.premises.is_empty());
        let (width, label_width) = (judgement.width(), label.width());
        self.nodes.push(Node {
            at: tree.at,
            rule: tree.rule,
            judgement,
            label,
            parent,
            has_premises,
            folded: tree.folded,
            level,
            text: 0..0,
            bar: 0..0,
        });
        let (mut right, mut above): (usize, Option<std::ops::Range<usize>>) = (left, None);
        for premise in &tree.premises {
            let (child, start) = (self.nodes.len(), if above.is_some() { right + GAP } else { left });
            right = deep(|| self.place(premise, Some(index), start, alphabet, changed));
            above = Some(above.map_or(self.nodes[child].text.start, |span| span.start)..self.nodes[child].text.end);
        }
        let mut above = above.unwrap_or(left..left);
        // A conclusion that is wider than its premises pushes them right.
        let shift = (left + width / 2).saturating_sub((above.start + above.end) / 2);
        let moved = |range: &std::ops::Range<usize>| range.start + shift..range.end + shift;
        self.nodes[index + 1..]
            .iter_mut()
            .for_each(|node| (node.text, node.bar) = (moved(&node.text), moved(&node.bar)));
        above = moved(&above);
        let start = (above.start + above.end) / 2 - width / 2;
        let bar = start.min(above.start)..(start + width).max(above.end);
        let end = (right + shift).max(bar.end + label_width);
        (self.nodes[index].text, self.nodes[index].bar) = (start..start + width, bar);
        end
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
        self.size.1 - 1 - 2 * node.level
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

    pub fn draw(&mut self, canvas: &mut Canvas<'_>, frame: Rect, title: impl Into<Rich>, focused: bool) {
        let area = canvas.frame(frame, title, focused);
        let Some(selected) = self.selected() else { return };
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
            if node.folded {
                canvas.at(area, origin, ((node.text.start + node.text.end) / 2 + 1, row - 2), &Rich::dim("⋮"));
            }
        }
        self.viewport.more(self.size).into_iter().for_each(|more| canvas.caption(split_bottom(frame, 1).1, more));
    }
}

/// The rules on the way from a proof's root to one of its nodes, without the middle if they do not fit.
pub fn way_down(rules: impl ExactSizeIterator<Item = &'static str> + Clone, width: usize) -> Rich {
    let (count, most) = (rules.len(), (width / 5).max(3));
    let hidden = if count > most { count - most + 1 } else { 0 };
    let parts: Vec<&str> =
        rules.clone().take(1).chain((hidden > 0).then_some("…")).chain(rules.skip(1 + hidden)).collect();
    Rich::dim(parts.join(" › "))
}
