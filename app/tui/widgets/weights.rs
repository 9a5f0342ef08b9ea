//! A combination as a table: each weight, a bar for its share, its term, and the total.

use crate::calculus::{Count, Scalar};
use crate::explain::values::{Combination, numeral_name};
use crate::syntax::diagnostic::excerpt;
use crate::syntax::rich::counted;
use crate::syntax::scalar_text::scalar_text;
use crate::syntax::{Printer, Rich, rich};

const LISTED: usize = 1_000;

fn billionths(share: &Scalar) -> Count {
    share.mul(&Scalar::whole(1_000_000_000)).floor()
}

fn exact(alpha: &Scalar) -> Rich {
    Rich::scoped(excerpt(&scalar_text(alpha)), "constant.numeric")
}

/// A share, with its first decimals where it is not written as a decimal.
fn share_text(share: &Scalar) -> Rich {
    let (text, thousandths) = (exact(share), (billionths(share) + 500_000u32) / 1_000_000u32);
    let rounded = format!(" ≈ {}.{:03}", excerpt(&(&thousandths / 1_000u32).to_string()), &thousandths % 1_000u32);
    if text.text.contains(['/', '√']) { rich![text, Rich::dim(rounded)] } else { text }
}

pub fn table(combination: &Combination, printer: &Printer<'_>, width: usize) -> Vec<Rich> {
    let Combination { terms, amplitudes, total } = combination;
    let shown = &terms[..terms.len().min(LISTED)];
    let mut cells: Vec<[Rich; 2]> = Vec::from_iter(amplitudes.then(|| [Rich::dim("α"), Rich::dim("|α|²")]));
    cells.extend(
        shown
            .iter()
            .map(|row| [if *amplitudes { exact(&row.weight) } else { Rich::default() }, share_text(&row.share)]),
    );
    cells.push([Rich::default(), share_text(total)]);
    let widths = [0, 1].map(|column| {
        cells.iter().map(|row| row[column].width()).max().filter(|&most| most > 0).map_or(0, |most| most + 2)
    });
    let room = width.saturating_sub(widths[0] + widths[1]);
    let (length, longest): (usize, Count) =
        ((room / 3).min(30), shown.iter().map(|row| billionths(&row.share)).fold(Count::ONE, Count::max));
    let rows = shown.iter().map(|row| {
        let halves: usize =
            ((billionths(&row.share) * (2 * length) + &longest / 2u8) / &longest).try_into().unwrap_or(0);
        let bar = Rich::scoped("█".repeat(halves / 2) + &"▌".repeat(halves % 2), "constant.numeric").padded(length + 1);
        let name = numeral_name(&row.term).map(|name| rich!["  ", name]).unwrap_or_default();
        rich![bar, printer.clone().fitting(room.saturating_sub(length + 1 + name.width())).term(&row.term), name]
    });
    let unlisted = Some(terms.len() - shown.len())
        .filter(|&count| count > 0)
        .map(|count| format!(", with {} not shown", counted(count, "term")));
    let last = Rich::dim(format!("total{}{}", if *amplitudes { " of |α|²" } else { "" }, unlisted.unwrap_or_default()));
    let rests = amplitudes.then(Rich::default).into_iter().chain(rows).chain([last]);
    cells
        .into_iter()
        .zip(rests)
        .map(|([weight, share], rest)| rich![weight.padded(widths[0]), share.padded(widths[1]), rest])
        .collect()
}
