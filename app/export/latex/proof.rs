//! Proof trees, cut into named subproofs where they would be too large.

use std::collections::VecDeque;

use super::boxes::{Piece, lines, stacked, uncovered};
use crate::export::proof_tree::ProofTree;
use crate::syntax::latex::spell::whole;
use crate::syntax::layout::Wrap;

/// The most that one piece of a proof may hold.
#[derive(Clone, Copy)]
pub struct Shape {
    /// The columns of a judgement's line, and of the whole.
    pub line: usize,
    pub width: usize,
    /// In rules.
    pub height: usize,
    /// The rows in which a rule's premises may stand unnamed.
    pub rows: usize,
    /// Whether each rule, with its premises, waits for an overlay of its own.
    pub reveals: bool,
}

/// `condition` is LaTeX, and may be empty.
pub fn rule_name(rule: &str, condition: &str) -> String {
    let name = match rule {
        "ax0" => r"\textsc{ax}$_{\bar{0}}$".into(),
        rule if rule.starts_with(['→', '∀']) => {
            format!("{}$_{{\\mathrm{{{}}}}}$", whole(&rule[..3].into()), &rule[3..]).replace("$$", "")
        }
        rule if rule.starts_with("Sub-Ctxt") => format!("\\textsc{{Sub-Ctxt}}$_{}$", &rule[8..]),
        rule => format!("\\textsc{{{}}}", whole(&rule.into())),
    };
    if condition.is_empty() { name } else { format!("{name}\\ ({condition})") }
}

struct Proofs<'a> {
    /// Subproofs that were given a name, and are still to be set.
    named: VecDeque<&'a ProofTree>,
    count: usize,
    shape: Shape,
    /// Of the piece being set.
    overlays: usize,
}

impl<'a> Proofs<'a> {
    /// The proof, with its width and height. A premise that does not fit in `room` is named instead.
    fn set(&mut self, node: &'a ProofTree, room: usize, depth: usize) -> (String, usize, usize) {
        let conclusion = lines(&node.judgement, self.shape.line, Wrap::Code);
        let Shape { line, height: most, rows: stacked_rows, reveals, .. } = self.shape;
        let waits: bool = reveals && !node.premises.is_empty();
        self.overlays += usize::from(waits);
        let overlay: Option<usize> = waits.then_some(self.overlays);
        let own = |node: &ProofTree| node.judgement.width().min(line) + node.rule.len() + node.note.width();
        let (mut rows, mut used, mut widest, mut height): (Vec<Vec<String>>, usize, usize, usize) =
            (vec![Vec::new()], 0, 0, 0);
        for (index, premise) in node.premises.iter().enumerate() {
            let reserved: usize = node.premises[index + 1..].iter().take(8).map(|later| own(later) + 3).sum();
            // With one row, the names of the later premises must have room in it.
            let names: usize = if stacked_rows == 1 { 8 * (node.premises.len() - index - 1) } else { 0 };
            if used + own(premise).min(if stacked_rows == 1 { 5 } else { 30 }) > room && used > 0 {
                rows.push(Vec::new());
                used = 0;
            }
            let free = room.saturating_sub(used);
            let fits = own(premise) + names <= free && depth < most && rows.len() <= stacked_rows;
            let (set, width, tall) = if fits {
                self.set(premise, free.saturating_sub(reserved).max(own(premise)), depth + 1)
            } else {
                self.named.push_back(premise);
                self.count += 1;
                (format!("$\\mathcal{{D}}_{{{}}}$", self.count), 5, 1)
            };
            used += width + 3;
            (widest, height) = (widest.max(used), height.max(tall));
            rows.last_mut().into_iter().for_each(|row| row.push(set.clone()));
        }
        let rows: Vec<String> = rows.iter().map(|row| uncovered(overlay, row.join("\\quad\n"))).collect();
        let premises = if node.folded { r"$\vdots$".into() } else { rows.join("\\\\[1ex]\n") };
        let name: String = uncovered(overlay, rule_name(node.rule, &whole(&node.note)));
        let set = format!("\\lcainfer{{{name}}}{{{premises}}}{{{}}}", stacked(&conclusion, 't', 'l'));
        (set, widest.max(own(node)), height * rows.len() + conclusion.len() + 1)
    }
}

/// Each piece, with the number of its overlays.
pub fn pieces(tree: &ProofTree, shape: Shape) -> Vec<(Piece, usize)> {
    let mut proofs = Proofs { named: VecDeque::from([tree]), count: 0, shape, overlays: 1 };
    let mut pieces: Vec<(Piece, usize)> = Vec::new();
    while let Some(node) = proofs.named.pop_front() {
        let name = if pieces.is_empty() { String::new() } else { format!("$\\mathcal{{D}}_{{{}}} =$ ", pieces.len()) };
        let (set, _, height) = proofs.set(node, shape.width, 0);
        pieces.push(((name + &set, height), std::mem::replace(&mut proofs.overlays, 1)));
    }
    pieces
}
