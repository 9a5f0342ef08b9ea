//! The panes, and the views that are open over them.

use crate::calculus::Redex;
use crate::explore::PointId;
use crate::tui::exportable::Exportable;
use crate::tui::panes::Panes;
use crate::tui::panes::practice::PracticePanes;
use crate::tui::state::{Stamp, State};
use crate::tui::views::View;
use crate::tui::views::start::Start;

pub struct Screens {
    pub panes: Panes,
    /// In practice, these stand in place of the panes.
    practice: Option<PracticePanes>,
    views: Vec<Box<dyn View>>,
    /// The state that they show.
    stamp: Stamp,
}

impl Screens {
    pub fn new(views: Vec<Box<dyn View>>, state: &State) -> Screens {
        let practice = state.workspace.practice.then(|| PracticePanes::new(state));
        Screens { panes: Panes::new(state), practice, views, stamp: state.stamp() }
    }

    pub fn into_views(self) -> Vec<Box<dyn View>> {
        self.views
    }

    /// The view on top, unless the panes are.
    pub fn view(&self) -> Option<&dyn View> {
        self.views.last().map(AsRef::as_ref)
    }

    pub fn top(&mut self) -> &mut dyn View {
        match (self.views.last_mut(), &mut self.practice) {
            (Some(view), _) => view.as_mut(),
            (None, Some(practice)) => practice,
            (None, None) => &mut self.panes,
        }
    }

    pub fn at_start(&self) -> bool {
        self.views.iter().any(|view| view.name() == Start::NAME)
    }

    pub fn push(&mut self, view: Box<dyn View>) {
        self.views.retain(|other| other.name() != view.name());
        self.views.push(view);
    }

    /// Returns whether a view was open.
    pub fn close(&mut self) -> bool {
        self.views.pop().is_some()
    }

    /// The point selected in the Paths pane, while that has the keys.
    pub fn point(&self) -> Option<PointId> {
        self.practice.as_ref().map_or(self.panes.point(), PracticePanes::point).filter(|_| self.views.is_empty())
    }

    /// The redex that a view may look ahead to.
    pub fn selected(&self) -> Option<&Redex> {
        self.panes.selected().filter(|_| self.practice.is_none())
    }

    /// Brings all of them up to date. Returns whether that changed nothing more.
    pub fn catch_up(&mut self, state: &mut State) -> bool {
        let old = std::mem::replace(&mut self.stamp, state.stamp());
        if old != self.stamp {
            match &mut self.practice {
                Some(practice) => practice.refresh(old, state),
                None => self.panes.refresh(old, state),
            };
            // In practice, a view that was allowed at one term may tell too much at the next.
            let may_stay: bool = self.practice.is_none() || old.same_term(self.stamp);
            self.views.retain_mut(|view| (may_stay || view.name() == Start::NAME) && view.refresh(old, state));
        }
        self.practice.iter_mut().for_each(|practice| practice.poll(state));
        self.views.iter_mut().for_each(|view| view.poll(state));
        self.stamp == state.stamp()
    }

    /// What can be exported, the likeliest first.
    pub fn exportables(&self, state: &State) -> Vec<Exportable> {
        let (exploration, typed) = (state.exploration(), state.workspace.system().calculus.is_typed());
        let history = || Box::new(exploration.history.clone());
        let mut exportables: Vec<Exportable> =
            self.view().and_then(|view| view.exportable(state)).into_iter().collect();
        exportables.extend([Exportable::Path(history(), exploration.position), Exportable::History(history())]);
        if typed && !matches!(exportables[0], Exportable::Derivation(_)) {
            exportables.push(Exportable::Derivation(exploration.term()));
        }
        exportables
    }
}
