//! Figure 1 in words and as a document.

use super::Block;
use super::document::Author;
use crate::calculus::{Stop, System};
use crate::explore::abstraction::LeftSquare;
use crate::explore::abstraction::below::{Unmatched, Witness};
use crate::explore::abstraction::{Corner, Diagram, Missing, RightSquare};
use crate::syntax::{Printer, Rich, rich};

pub const CORNERS: [[&str; 3]; 2] = [["t", "σ(t)", "[σ(t)]"], ["t↓", "σ(t↓)", "[σ(t↓)]"]];
pub const COLUMNS: [&str; 3] = ["λCA", "Additive", "System F with pairs"];
/// How many pairs of a witness are listed.
const PAIRS: usize = 24;

pub fn missing(reason: Missing) -> Rich {
    let limited: String;
    Rich::scoped(
        match reason {
            Missing::NoType => "none: the Additive term has no type, so there is no derivation to translate",
            Missing::NoNormalForm(Stop::Cycle) => "none: the reduction runs into a cycle, so it finds no normal form",
            Missing::NoNormalForm(Stop::Cancelled) => "none: the search was cancelled",
            Missing::NoNormalForm(stop) => {
                limited = format!("none: no normal form within the limit on {}", crate::explain::limit(stop).0);
                &limited
            }
            Missing::NoValue => "none: σ needs a value for each parameter, as `assume α = 0.5` or `--set α=0.5` gives",
            Missing::TooLarge => "none: it would be past the limit on size",
            Missing::Rejected => "none: the F_p checker rejects the translation",
        },
        "warning",
    )
}

fn shown<T>(corner: &Corner<T>, show: impl FnOnce(&T) -> Rich) -> Rich {
    corner.as_ref().map_or_else(|reason| missing(*reason), show)
}

pub fn corner(diagram: &Diagram, row: usize, column: usize, printer: &mut Printer<'_>) -> Rich {
    let row = &diagram.rows[row];
    match column {
        0 => shown(&row.ca, |term| printer.term(term)),
        1 => shown(&row.additive, |term| printer.term(term)),
        _ => shown(&row.fp, |translation| printer.fp_term(&translation.term)),
    }
}

/// The verdict on the left square, and on the right.
pub fn verdicts(diagram: &Diagram) -> [Rich; 2] {
    let verdict = |holds: bool, how: &str| match holds {
        true => Rich::scoped(format!("✓ holds{how}"), "diff.plus"),
        false => Rich::scoped("✗ fails", "error"),
    };
    let none = || Rich::scoped("no verdict", "warning");
    [
        diagram.left.as_ref().map_or_else(|_| none(), |square| verdict(square.witness.is_ok(), "")),
        diagram.right.as_ref().map_or_else(
            |_| none(),
            |square| {
                verdict(square.id() != "fails", if square.literal { " to the letter" } else { " up to isomorphism" })
            },
        ),
    ]
}

fn witness(
    witness: &Result<Witness, Unmatched>,
    upper: &crate::calculus::Term,
    printer: &Printer<'_>,
) -> Vec<(Rich, Rich)> {
    let mut out = printer.clone();
    let witness = match witness {
        Ok(witness) => witness,
        Err(Unmatched(summands)) => return vec![("no partner for".into(), out.term(summands).over("diff.minus"))],
    };
    let mut lines: Vec<(Rich, Rich)> = Vec::new();
    for (lower, upper, copies) in witness.pairs.iter().take(PAIRS) {
        let copies = if *copies > 1 { format!("  ({copies} copies)") } else { String::new() };
        lines.push(("summand".into(), rich![out.term(lower), " ⊑ ", out.term(upper), Rich::dim(copies)]));
    }
    lines.extend(
        (witness.pairs.len() > PAIRS)
            .then(|| ("".into(), Rich::dim(format!("and {} more", witness.pairs.len() - PAIRS)))),
    );
    let lost = witness
        .surplus
        .iter()
        .take(PAIRS)
        .map(|&at| printer.clone().under(upper, at).term(upper.at(at)).over("diff.plus"));
    let more = if witness.surplus.len() > PAIRS { ", …" } else { "" };
    lines.push((
        "the floor lost".into(),
        if witness.surplus.is_empty() {
            "nothing that reduction brings back".into()
        } else {
            rich![Rich::join(lost, ", "), more]
        },
    ));
    lines
}

pub fn left_square(square: &Corner<LeftSquare>, printer: &Printer<'_>) -> Vec<(Rich, Rich)> {
    let square = match square {
        Ok(square) => square,
        Err(reason) => return vec![("corner".into(), missing(*reason))],
    };
    let surplus: &[u32] =
        square.witness.as_ref().map_or(&[], |witness| &witness.surplus[..witness.surplus.len().min(200)]);
    let mut upper = printer.clone().revealing(&square.above, surplus);
    surplus.iter().for_each(|&at| upper.mark(at, "lca.changed"));
    let terms = vec![("σ(t)↓".into(), printer.clone().term(&square.below)), ("σ(t↓)↓".into(), upper.rich)];
    [terms, witness(&square.witness, &square.above, printer)].concat()
}

pub fn right_square(diagram: &Diagram, printer: &Printer<'_>) -> Vec<(Rich, Rich)> {
    let square: &RightSquare = match &diagram.right {
        Ok(square) => square,
        Err(reason) => return vec![("corner".into(), missing(*reason))],
    };
    let mut out = printer.clone();
    let mut lines: Vec<(Rich, Rich)> = [0, 1]
        .map(|row| {
            (format!("{}↓", CORNERS[row][2]).into(), shown(&diagram.rows[row].fp_normal, |term| out.fp_term(term)))
        })
        .into();
    if !square.literal {
        let symbol = if square.witness.is_ok() { " ⊑ " } else { " ⋢ " };
        lines.push((
            "pairs as sums".into(),
            rich![out.term(&square.flattened[0]), symbol, out.term(&square.flattened[1])],
        ));
    }
    if !square.literal || square.witness.is_ok() {
        lines.extend(witness(&square.witness, &square.flattened[1], printer));
    }
    lines
}

impl Author<'_> {
    pub fn diagram(&mut self, diagram: &Diagram, system: System) {
        let start = self.heading("The abstract interpretation", system);
        self.assume_for(diagram.rows[0].ca.clone().ok().as_slice(), system, true);
        let mut printer = self.printer();
        let corners = [0, 1].map(|row| [0, 1, 2].map(|column| corner(diagram, row, column, &mut printer)));
        let [left, right] = verdicts(diagram);
        self.push(Block::Diagram(Box::new(corners), [left.clone(), right.clone()]));
        self.note(rich!["The left square, σ(t) ≲ σ(t↓): ", left]);
        self.push(Block::Table(left_square(&diagram.left, &printer)));
        self.note(rich!["The right square, [σ(t)] ⪅ [σ(t↓)]: ", right]);
        self.push(Block::Table(right_square(diagram, &printer)));
        self.define_named(start);
    }
}

/// The corners as a table, for the formats that cannot draw.
pub fn corner_table(corners: &[[Rich; 3]; 2]) -> Vec<(Rich, Rich)> {
    CORNERS.iter().flatten().zip(corners.iter().flatten()).map(|(label, text)| (label.into(), text.clone())).collect()
}
