//! The one table of commands. It feeds the keys, the hint bar, the help and the palette.

macro_rules! commands {
    ($($group:literal: [$($command:ident $name:literal $keys:literal $help:literal,)*])*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Command { $($($command,)*)* }

        pub const COMMANDS: &[Entry] =
            &[$($(Entry { command: Command::$command, name: $name, keys: $keys, help: $help, group: $group },)*)*];
    };
}

pub struct Entry {
    pub command: Command,
    pub name: &'static str,
    /// The default keys, separated by spaces.
    pub keys: &'static str,
    pub help: &'static str,
    pub group: &'static str,
}

commands! {
    "Stepping": [
        Accept "select" "enter" "Reduce the selected redex; elsewhere, go to the selection",
        Back "back" "u" "Go back a step",
        Forward "forward" "U" "Go forward again",
        Step "step" "." "Reduce the selected redex, from any pane or view",
        Normalise "normalise" "n" "Step to normal form",
        UntilChoice "until-choice" "C" "Step until there is a choice",
        UntilTypeChange "until-type-change" "T" "Step until the type changes",
        UntilRule "until" "" "Step until a given rule applies, or a given definition is next",
        NormalisePart "normalise-part" "x" "Reduce only the selected subterm to normal form",
        Skip "skip" "K" "Choose the rules that pass by themselves",
        Part "part" "%" "In λalg, reduce one copy of the summand, or any amount of it",
        MarkSummand "mark-summand" "space" "Mark summands, to split or factorise a sum your own way",
        Spread "spread" "S" "Spread over the whole sum, one real step at a time",
    ]
    "Moving": [
        Up "up" "up k" "Move up",
        Down "down" "down j" "Move down",
        Left "left" "left h" "Fold a node, or move out",
        Right "right" "right l" "Open a node, or move in",
        PageUp "page-up" "pageup" "Move up a page",
        PageDown "page-down" "pagedown" "Move down a page",
        First "first" "home" "Move to the start",
        Last "last" "end G" "Move to the end",
        PanLeft "pan-left" "H" "Scroll a drawing left",
        PanRight "pan-right" "L" "Scroll a drawing right",
        NextPane "next-pane" "tab" "Next pane",
        PreviousPane "previous-pane" "backtab" "Previous pane",
        Zoom "zoom" "z" "Maximise the pane, or zoom into a subproof",
        Search "search" "/" "Search the focused pane; an empty search repeats the last",
        Cancel "cancel" "esc" "Cancel, or close a view",
    ]
    "Paths": [
        Go "go" "" "Go to a step of this path by its number, or to a point by its name",
        Mark "mark" "m" "Mark this point of the history",
        Compare "compare" "c" "Compare with the marked path, else the nearest branch",
        Fork "fork" "F" "Fork by two strategies, and compare",
        Forks "forks" "Y" "Join every pair of this term's redexes",
        Versus "versus" "v" "Compare this term under two calculi",
        Adopt "adopt" "J" "Adopt the steps of a join into the history",
        Graph "graph" "g" "Show the reduction graph",
        Name "name" "N" "Name this point",
        Note "note" "A" "Annotate this point",
        Delete "delete" "D delete" "Delete the branch from this point on",
        Undelete "undelete" "Z" "Bring back the branch deleted last",
    ]
    "Proofs": [
        Derivation "derivation" "d" "Show the derivation as in the paper",
        BeforeAfter "before-after" "b" "Show which judgements the step changed",
        Why "why" "p" "Prove the change of type under ≼, or show the obstacle",
        Watch "watch" "w" "Show whether the paper's theorems have held on this path",
        SwitchRules "rules" "r" "Switch between the paper's rules and others; `all` compares them",
        Overlaps "overlaps" "X" "Show rule against rule, and where they overlap",
        Without "without" "" "Switch reduction rules off, or all on again",
        Abstraction "abstraction" "a" "Show the abstraction diagram",
        Weights "weights" "B" "Show a combination as a table, with a bar for each weight",
        Falsify "falsify" "" "Search for counterexamples to the paper's claims",
        Calculus "calculus" "" "Open these terms in another calculus",
    ]
    "Parameters": [
        Parameter "parameter" "$" "Pick the next parameter of the term",
        Lower "lower" "-" "Lower its value by 0.1",
        Raise "raise" "+" "Raise its value by 0.1",
        Set "set" "=" "Type its value",
    ]
    "Practice": [
        Practice "practice" "W" "Hide the results, and write each step yourself; or leave practice",
        Hint "hint" "!" "In practice, give a hint: the place, the rule, the parts, the answer",
    ]
    "Terms and files": [
        Input "input" "i" "Type a term, a definition or an assumption",
        NextTerm "next-term" "]" "Next term of the file",
        PreviousTerm "previous-term" "[" "Previous term of the file",
        Contents "contents" "P" "Pick one of the file's terms and definitions",
        Open "open" "o" "Open a file or example",
        Start "examples" "O" "Show the examples and recent work",
        Source "source" "V" "Show the source, with its comments",
        Edit "edit" "E" "Edit the file in $VISUAL or $EDITOR",
        Reload "reload" "" "Read the file again",
        Export "export" "e" "Export; the path's extension picks the format",
        Save "save" "s" "Save the exploration to a file",
        Copy "copy" "y" "Copy the term, or what the pane or view shows",
    ]
    "The program": [
        Fold "fold" "f" "Fold or unfold definitions",
        Annotations "annotations" "@" "Hide or show the types of binders",
        Theme "theme" "t" "Switch theme",
        Ascii "ascii" "" "Switch between Unicode and ASCII",
        Mouse "mouse" "" "Turn the mouse on or off",
        RuleTables "rule-tables" "R" "Show the rule tables",
        Palette "palette" ":" "Run any command by name",
        Help "help" "?" "Show this help",
        Redraw "redraw" "ctrl-l" "Redraw the screen",
        Suspend "suspend" "ctrl-z" "Suspend",
        Interrupt "interrupt" "ctrl-c" "Cancel what is running, or else quit",
        Quit "quit" "q" "Quit; `lca --resume` brings the work back",
    ]
}

impl Command {
    pub fn entry(self) -> &'static Entry {
        &COMMANDS[self as usize]
    }

    pub fn named(name: &str) -> Option<Command> {
        let name = if name == "normalize" { "normalise" } else { name };
        COMMANDS.iter().find(|entry| entry.name == name).map(|entry| entry.command)
    }

    /// Whether it only moves a selection, so that it is safe while the history is being extended.
    pub fn only_moves(self) -> bool {
        self.entry().group == "Moving"
    }

    /// Whether a count before its key is its argument, and not a number of repeats.
    pub fn takes_count(self) -> bool {
        use Command::*;
        matches!(self, Back | Forward | Step | NextTerm | PreviousTerm | Lower | Raise)
    }

    /// Whether it leaves the workspace alone.
    pub fn is_about_program(self) -> bool {
        self.entry().group == "The program"
    }
}
