//! Shares a budget of nodes among the children of a term that is too large to show whole.

use crate::calculus::{Kind, Sorting, Term, deep};

/// Enough to tell one summand from the next.
const GLIMPSE: u32 = 12;

/// A sum of no more summands shows a little of each, and not much of the first.
const FEW: usize = 4;

pub struct Share {
    pub index: usize,
    pub at: u32,
    pub budget: u32,
}

/// Whether one of the sorted places `reveal` lies in `from..to`.
pub fn reveals(reveal: &[u32], from: u32, to: u32) -> bool {
    reveal.get(reveal.partition_point(|&place| place < from)).is_some_and(|&place| place < to)
}

/// How many nodes each subterm shows when it is printed whole, where a folded definition counts as one.
#[derive(Clone, Default)]
pub struct Sizes(Vec<u32>);

impl Sizes {
    /// A larger term is taken as it is: finding its definitions would take longer than printing a part.
    pub const MEASURED: u32 = 4_000;

    pub fn of(term: &Term, folds: &dyn Fn(u32, &Term) -> bool) -> Sizes {
        fn measure(term: &Term, at: u32, folds: &dyn Fn(u32, &Term) -> bool, sizes: &mut [u32]) -> u32 {
            let inside = term.places(at).take(if folds(at, term) { 0 } else { usize::MAX });
            sizes[at as usize] = 1 + inside.map(|(at, child)| deep(|| measure(child, at, folds, sizes))).sum::<u32>();
            sizes[at as usize]
        }
        let mut sizes: Vec<u32> = Vec::new();
        if term.size() <= Sizes::MEASURED {
            sizes.resize(term.size() as usize, 1);
            measure(term, 0, folds, &mut sizes);
        }
        Sizes(sizes)
    }

    pub fn at(&self, at: u32, term: &Term) -> u32 {
        self.0.get(at as usize).copied().unwrap_or(term.size())
    }
}

/// The nodes that an application needs to show its function, with a mark for each argument.
pub fn spine(term: &Term) -> u32 {
    let applications = std::iter::successors(Some(term), |term| term.children().first());
    let cost =
        |term: &Term| matches!(term.kind(), Kind::App(_) | Kind::TyApp(..)).then(|| term.children().len() as u32);
    1 + applications.take(GLIMPSE as usize).map_while(cost).sum::<u32>()
}

/// What the largest budget up to `most` gives that `fits`, or failing all what the smallest gives.
pub fn largest<T>(most: u32, mut attempt: impl FnMut(u32) -> T, fits: impl Fn(&T) -> bool) -> T {
    let (mut low, mut high, mut best): (u32, u32, Option<T>) = (2, most.max(2), None);
    let mut budget: u32 = high;
    loop {
        let tried = attempt(budget);
        match fits(&tried) {
            true => (low, best) = (budget + 1, Some(tried)),
            false if budget == low => return best.unwrap_or(tried),
            false => high = budget - 1,
        }
        if let Some(best) = best.take_if(|_| low > high) {
            return best;
        }
        budget = low + (high - low) / 2;
    }
}

/// The children to show, in order. Only a sum leaves any out; other children may get a budget of 0.
pub fn shares(term: &Term, at: u32, budget: u32, reveal: &[u32], sizes: &Sizes) -> Vec<Share> {
    let all = term.places(at).enumerate().map(|(index, (at, child))| Share { index, at, budget: sizes.at(at, child) });
    if sizes.at(at, term) <= budget {
        return all.collect();
    }
    // Each summand that is shown takes some of the budget, so those far past the last wanted one are not.
    let (end, mut past): (u32, u32) = (at.saturating_add(term.size()), 0);
    let in_reach = |share: &Share| {
        past += u32::from(!reveals(reveal, share.at, end));
        past <= budget.saturating_add(2 * FEW as u32)
    };
    let mut shares: Vec<Share> = all.take_while(in_reach).collect();
    let wanted = |share: &Share| reveals(reveal, share.at, share.at + term.children()[share.index].size());
    let mut left = budget.saturating_sub(1);
    if !term.is_sum() {
        // The child that matters less takes its part first, and the other takes the rest.
        let mut order: Vec<usize> = (0..shares.len()).collect();
        order.arrange_by_key(|&index| (wanted(&shares[index]), shares[index].budget));
        // The function is what an application is known by, so its share is set aside first.
        let kept: u32 = term
            .children()
            .first()
            .filter(|_| shares.len() > 1)
            .map_or(0, spine)
            .min(left)
            .min(shares.first().map_or(0, |first| first.budget));
        left -= kept;
        shares.iter_mut().take(1).for_each(|first| first.budget -= kept);
        let parts = if shares.iter().any(wanted) { 4 } else { 2 };
        for (rank, &index) in order.iter().enumerate() {
            shares[index].budget = shares[index].budget.min(if rank + 1 < order.len() { left / parts } else { left });
            left -= shares[index].budget;
        }
        shares.iter_mut().take(1).for_each(|first| first.budget += kept);
        return shares;
    }
    let focus: Vec<usize> = (0..shares.len()).filter(|&index| wanted(&shares[index])).collect();
    let centre = focus.first().copied().unwrap_or(0);
    let each = (left / term.children().len() as u32).max(if shares.len() > FEW { GLIMPSE } else { 1 });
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
        left = left.saturating_sub(grant + u32::from(shares.len() > FEW));
        if left == 0 && shares.len() > FEW {
            break;
        }
    }
    shares.into_iter().filter_map(|share| Some(Share { budget: granted[share.index]?, ..share })).collect()
}
