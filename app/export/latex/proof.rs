//! Proof trees, cut into named subproofs where they would be too large.

use std::collections::VecDeque;

use super::boxes::{Piece, WIDTH, lines, stacked};
use crate::export::latex_text::whole;
use crate::export::proof_tree::ProofTree;
use crate::syntax::layout::Wrap;

const PROOF_WIDTH: usize = 150;
const PROOF_HEIGHT: usize = 10;

fn rule_name(node: &ProofTree) -> String {
    let name = match node.rule {
        "ax0" => r"\textsc{ax}$_{\bar{0}}$".into(),
        rule if rule.starts_with(['→', '∀']) => {
            format!("{}$_{{\\mathrm{{{}}}}}$", whole(&rule[..3].into()), &rule[3..]).replace("$$", "")
        }
        rule if rule.starts_with("Sub-Ctxt") => format!("\\textsc{{Sub-Ctxt}}$_{}$", &rule[8..]),
        rule => format!("\\textsc{{{}}}", whole(&rule.into())),
    };
    if node.note.text.is_empty() { name } else { format!("{name}\\ ({})", whole(&node.note)) }
}

struct Proofs<'a> {
    /// Subproofs that were given a name, and are still to be set.
    named: VecDeque<&'a ProofTree>,
    count: usize,
}

impl<'a> Proofs<'a> {
    /// The proof, with its width and height. A premise that does not fit in `room` is named instead.
    fn set(&mut self, node: &'a ProofTree, room: usize, depth: usize) -> (String, usize, usize) {
        let conclusion = lines(&node.judgement, WIDTH + WIDTH / 4, Wrap::Code);
        let own =
            |node: &ProofTree| node.judgement.width().min(WIDTH + WIDTH / 4) + node.rule.len() + node.note.width();
        let (mut rows, mut used, mut widest, mut height): (Vec<Vec<String>>, usize, usize, usize) =
            (vec![Vec::new()], 0, 0, 0);
        for (index, premise) in node.premises.iter().enumerate() {
            let reserved: usize = node.premises[index + 1..].iter().take(8).map(|later| own(later) + 3).sum();
            if used + own(premise).min(30) > room && used > 0 {
                rows.push(Vec::new());
                used = 0;
            }
            let free = room.saturating_sub(used);
            let fits = own(premise) <= free && depth < PROOF_HEIGHT && rows.len() < 8;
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
        let rows: Vec<String> = rows.iter().map(|row| row.join("\\quad\n")).collect();
        let premises = if node.folded { r"$\vdots$".into() } else { rows.join("\\\\[1ex]\n") };
        let set = format!("\\lcainfer{{{}}}{{{premises}}}{{{}}}", rule_name(node), stacked(&conclusion, 't', 'l'));
        (set, widest.max(own(node)), height * rows.len() + conclusion.len() + 1)
    }
}

pub fn proof(tree: &ProofTree) -> Vec<Piece> {
    let mut proofs = Proofs { named: VecDeque::from([tree]), count: 0 };
    let mut pieces: Vec<Piece> = Vec::new();
    while let Some(node) = proofs.named.pop_front() {
        let name = if pieces.is_empty() { String::new() } else { format!("$\\mathcal{{D}}_{{{}}} =$ ", pieces.len()) };
        let (set, _, height) = proofs.set(node, PROOF_WIDTH, 0);
        pieces.push((name + &set, height));
    }
    pieces
}
