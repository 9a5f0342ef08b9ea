//! Checks the paper's theorems along one path of a history.

use super::history::Twin;
use super::{History, PointId};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Watch {
    /// The steps taken from a typable term, which are those that subject reduction speaks of.
    pub checked: usize,
    /// The steps that the rules in force lack.
    pub foreign: usize,
    /// The first step that lost or weakened a type.
    pub broken: Option<PointId>,
    /// Two points with the same term, which a typable term leads to.
    pub cycle: Option<(PointId, PointId)>,
}

/// Steps that the rules in force lack refute nothing.
pub fn watch(history: &History, end: PointId) -> Watch {
    let mut watch = Watch::default();
    let mut first_typed: Option<PointId> = None;
    let mut since_foreign: usize = 0;
    for id in history.path(end) {
        let point = &history[id];
        if point.foreign {
            watch.foreign += 1;
            (first_typed, since_foreign) = (None, point.depth);
        } else if point.parent().is_some_and(|parent| history[parent].ty.is_some()) {
            watch.checked += 1;
            watch.broken = watch.broken.or(point.change.breaks_subject_reduction().then_some(id));
        }
        first_typed = first_typed.or(point.ty.is_some().then_some(id));
        if watch.cycle.is_none()
            && first_typed.is_some_and(|typed| typed != id)
            && let Some(Twin::Ancestor(twin)) = history.twin(id)
            && history[twin].depth >= since_foreign
        {
            watch.cycle = Some((twin, id));
        }
    }
    watch
}
