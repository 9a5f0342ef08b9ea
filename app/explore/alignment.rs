//! Lines two paths up at the terms that they share.

use std::hash::Hash;
use std::ops::Range;

use foldhash::HashMap;

/// Some steps of each path, by their indices.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Stretch {
    pub steps: [Range<usize>; 2],
    pub kind: Kind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// Each step of one leads to the same term as the other's.
    Alike,
    /// They part, and only their last steps lead to the same term.
    Meeting,
    /// They part for good.
    Apart,
}

/// `paths` holds the term after each step. After each parting, the nearest meeting is taken.
pub fn align<T: Eq + Hash>(paths: [&[T]; 2]) -> Vec<Stretch> {
    let mut places: HashMap<&T, Vec<usize>> = HashMap::default();
    paths[1].iter().enumerate().for_each(|(index, term)| places.entry(term).or_default().push(index));
    let (mut stretches, mut from): (Vec<Stretch>, [usize; 2]) = (Vec::new(), [0, 0]);
    while from != paths.map(<[T]>::len) {
        let mut best: Option<[usize; 2]> = None;
        for (left, term) in paths[0].iter().enumerate().skip(from[0]) {
            if best.is_some_and(|[a, b]| left + from[1] >= a + b) {
                break;
            }
            let later = places.get(term).and_then(|all| all.get(all.partition_point(|&index| index < from[1])));
            best = best.into_iter().chain(later.map(|&right| [left, right])).min_by_key(|[a, b]| a + b);
        }
        let to = best.map_or(paths.map(<[T]>::len), |last| last.map(|index| index + 1));
        let kind = best.map_or(Kind::Apart, |last| if last == from { Kind::Alike } else { Kind::Meeting });
        match stretches.last_mut().filter(|last| last.kind == Kind::Alike && kind == Kind::Alike) {
            Some(last) => [last.steps[0].end, last.steps[1].end] = to,
            None => stretches.push(Stretch { steps: [from[0]..to[0], from[1]..to[1]], kind }),
        }
        from = to;
    }
    stretches
}

#[cfg(test)]
#[test]
fn paths_line_up_at_their_nearest_shared_terms() {
    let stretch = |left, right, kind| Stretch { steps: [left, right], kind };
    assert_eq!(
        align([b"abmnocz", b"xmnoyyzw"]),
        [
            stretch(0..3, 0..2, Kind::Meeting),
            stretch(3..5, 2..4, Kind::Alike),
            stretch(5..7, 4..7, Kind::Meeting),
            stretch(7..7, 7..8, Kind::Apart)
        ]
    );
}
