//! The start screen: the built-in examples, and recent work.

use std::path::PathBuf;
use std::time::SystemTime;

use ratatui::layout::{Position, Rect};

use crate::store::examples::{EXAMPLES, Example};
use crate::store::saved;
use crate::store::{files, recent};
use crate::syntax::rich::counted;
use crate::syntax::{Rich, Tone, rich};
use crate::tui::commands::Command;
use crate::tui::state::{Request, State};
use crate::tui::views::{Hints, UP_DOWN, View};
use crate::tui::widgets::canvas::{Canvas, below, narrowed, row, split_bottom, top};
use crate::tui::widgets::cursor::{Cursor, Searched, pointer};
use crate::tui::widgets::scroller::Scroller;

const RECENT: usize = 30;
/// A larger file is not read just to describe it.
const DESCRIBED: u64 = 1 << 20;

pub struct Start {
    recent: Vec<(PathBuf, String, Rich)>,
    /// In the examples, and in recent work.
    cursors: [Cursor; 2],
    in_recent: bool,
}

fn age(time: SystemTime) -> String {
    match time.elapsed().unwrap_or_default().as_secs() as usize / 60 {
        0 => "just now".into(),
        minutes @ 1..60 => counted(minutes, "minute") + " ago",
        minutes @ 60..2880 => counted(minutes / 60, "hour") + " ago",
        minutes => counted(minutes / 1440, "day") + " ago",
    }
}

impl Start {
    pub const NAME: &str = "start";

    pub fn new(state: &State) -> Start {
        let describe = |(time, path): (SystemTime, PathBuf)| {
            let small = path.metadata().is_ok_and(|found| found.len() <= DESCRIBED);
            let found = small.then(|| files::read_text(&path).ok().and_then(|decoded| saved::describe(&decoded.text)));
            let (name, detail) = match found {
                Some(Some((name, term, steps))) => {
                    (name, rich![Rich::dim(format!(", {}  ", counted(steps, "step"))), Rich::toned(term, Tone::Term)])
                }
                Some(None) => ("unreadable".into(), Rich::default()),
                None => ("a large exploration".into(), Rich::default()),
            };
            let name = name.rsplit(std::path::is_separator).next().unwrap_or_default().to_string();
            (path, name, rich![Rich::dim(age(time)), detail])
        };
        let recent =
            recent::list(state.settings.data_folder.as_deref()).into_iter().take(RECENT).map(describe).collect();
        Start { recent, cursors: Default::default(), in_recent: false }
    }

    fn lens(&self) -> [usize; 2] {
        [EXAMPLES.len(), self.recent.len()]
    }

    fn example(&self) -> &'static Example {
        &EXAMPLES[self.cursors[0].selected]
    }

    fn list(&mut self, canvas: &mut Canvas<'_>, area: Rect, recent: bool) {
        let (focused, len) = (recent == self.in_recent, self.lens()[usize::from(recent)]);
        let inside = narrowed(canvas.frame(area, if recent { "Recent work" } else { "Examples" }, focused), 1);
        let cursor = &mut self.cursors[usize::from(recent)];
        let window = cursor.window(inside, 1, len);
        if window.len() < len {
            canvas.caption(split_bottom(area, 1).1, Rich::dim(format!("{} of {len}", cursor.selected + 1)));
        }
        for (line, index) in window.enumerate() {
            let (name, detail) = match recent {
                true => (self.recent[index].1.as_str(), self.recent[index].2.clone()),
                false => (EXAMPLES[index].name, EXAMPLES[index].summary().into()),
            };
            let selected = focused && index == cursor.selected;
            canvas
                .line(row(inside, line), rich![pointer(selected), Rich::scoped(name, "label").padded(17), " ", detail]);
            canvas.select(row(inside, line), selected);
        }
    }
}

impl View for Start {
    fn name(&self) -> &'static str {
        Start::NAME
    }

    fn draw(&mut self, canvas: &mut Canvas<'_>, area: Rect, _: &State) {
        let recent_rows =
            if self.recent.is_empty() { 0 } else { self.recent.len().min(usize::from(area.height) / 6).max(1) + 2 };
        let (rest, recent) = split_bottom(area, recent_rows);
        let examples = top(rest, EXAMPLES.len() + 2);
        self.list(canvas, examples, false);
        self.list(canvas, recent, true);
        let preview = below(rest, examples.height.into());
        if preview.height > 4 {
            Scroller::new(super::text::source_lines(self.example().text)).draw(
                canvas,
                preview,
                format!("{}.lca", self.example().name),
                false,
            );
        }
    }

    fn command(&mut self, command: Command, state: &mut State) -> bool {
        let (list, lens) = (usize::from(self.in_recent), self.lens());
        let at_edge = self.cursors[list].selected == if self.in_recent { 0 } else { lens[0] - 1 };
        match command {
            Command::Accept if self.in_recent => {
                state.requests.push(Request::Resume(self.recent[self.cursors[1].selected].0.clone()))
            }
            Command::Accept => state.requests.push(Request::Run(Command::Open, self.example().name.into())),
            Command::NextPane | Command::PreviousPane => self.in_recent = !self.in_recent && lens[1] > 0,
            Command::Down if at_edge && !self.in_recent => self.in_recent = lens[1] > 0,
            Command::Up if at_edge && self.in_recent => self.in_recent = false,
            _ => return self.cursors[list].travel(command, lens[list]),
        }
        true
    }

    fn hints(&self, _: &State) -> Hints {
        let recent = (!self.recent.is_empty())
            .then_some((&[Command::NextPane][..], if self.in_recent { "examples" } else { "recent work" }));
        let hints: Hints = vec![
            (UP_DOWN, "pick"),
            (&[Command::Accept], "open"),
            (&[Command::Input], "type a term"),
            (&[Command::Open], "file"),
        ];
        hints.into_iter().chain(recent).collect()
    }

    fn tip(&self, _: &State) -> Option<Rich> {
        let comment = self.example().text.lines().skip(1).map_while(|line| line.strip_prefix("-- "));
        (!self.in_recent).then(|| Rich::dim(comment.collect::<Vec<&str>>().join(" ")))
    }

    fn click(&mut self, position: Position, state: &mut State) {
        let lens = self.lens();
        let Some((list, again)) = (0..2).find_map(|list| Some((list, self.cursors[list].click(position, lens[list])?)))
        else {
            return;
        };
        if std::mem::replace(&mut self.in_recent, list == 1) == (list == 1) && again {
            self.command(Command::Accept, state);
        }
    }

    fn find(&mut self, needle: &str, _: &State) -> Searched {
        match self.in_recent {
            true => self.cursors[1].find(needle, self.recent.len(), |index| {
                format!("{} {}", self.recent[index].1, self.recent[index].2.text)
            }),
            false => self.cursors[0].find(needle, EXAMPLES.len(), |index| {
                format!("{} {}", EXAMPLES[index].name, EXAMPLES[index].summary())
            }),
        }
    }
}
