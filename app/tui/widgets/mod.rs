//! What panes and views are drawn with.

pub mod canvas;
pub mod cursor;
pub mod marked_term;
pub mod proof;
pub mod scroller;
pub mod slider;
pub mod weights;
