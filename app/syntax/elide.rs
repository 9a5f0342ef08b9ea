//! Shares a budget of nodes among the children of a term that is too large to show whole.

use crate::calculus::Term;

/// Enough to tell one summand from the next.
const GLIMPSE: u32 = 12;

pub struct Share {
    pub index: usize,
    pub at: u32,
    pub budget: u32,
}

/// Whether one of the sorted places `reveal` lies in `from..to`.
pub fn reveals(reveal: &[u32], from: u32, to: u32) -> bool {
    reveal.get(reveal.partition_point(|&place| place < from)).is_some_and(|&place| place < to)
}

/// The children to show, in order. Only a sum leaves any out; other children may get a budget of 0.
pub fn shares(term: &Term, at: u32, budget: u32, reveal: &[u32]) -> Vec<Share> {
    let all = term.places(at).enumerate().map(|(index, (at, child))| Share { index, at, budget: child.size() });
    let mut shares: Vec<Share> = all.collect();
    if term.size() <= budget {
        return shares;
    }
    let wanted = |share: &Share| reveals(reveal, share.at, share.at + term.children()[share.index].size());
    let mut left = budget.saturating_sub(1);
    if !term.is_sum() {
        // The child that matters less takes its part first, and the other takes the rest.
        let mut order: Vec<usize> = (0..shares.len()).collect();
        order.sort_by_key(|&index| (wanted(&shares[index]), shares[index].budget));
        let parts = if shares.iter().any(wanted) { 4 } else { 2 };
        for (rank, &index) in order.iter().enumerate() {
            shares[index].budget = shares[index].budget.min(if rank + 1 < order.len() { left / parts } else { left });
            left -= shares[index].budget;
        }
        return shares;
    }
    let focus: Vec<usize> = (0..shares.len()).filter(|&index| wanted(&shares[index])).collect();
    let centre = focus.first().copied().unwrap_or(0);
    let each = (left / shares.len() as u32).max(GLIMPSE);
    // The wanted summands come first, then their neighbours, with more after them than before.
    let around = (1..shares.len()).flat_map(|step| [centre.checked_sub(step / 2), Some(centre + step)]).flatten();
    let mut granted: Vec<Option<u32>> = vec![None; shares.len()];
    for index in [centre].into_iter().chain(focus.iter().copied()).chain(around).filter(|&index| index < shares.len()) {
        if granted[index].is_some() {
            continue;
        }
        let most = if index == centre && !focus.is_empty() { each.max(left / 2) } else { each };
        let grant = shares[index].budget.min(most.min(left.max(2)));
        granted[index] = Some(grant);
        left = left.saturating_sub(grant + 1);
        if left == 0 {
            break;
        }
    }
    shares.into_iter().filter_map(|share| Some(Share { budget: granted[share.index]?, ..share })).collect()
}
