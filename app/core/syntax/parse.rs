//! Runs tree-sitter on one item at a time, and finds the exact place where an item goes wrong.

use std::cell::RefCell;
use std::ops::ControlFlow;
use std::sync::{Arc, Mutex};

use tree_sitter::{Language, Node, ParseOptions, ParseState, Parser, Point, Tree};

use super::rich::grouped;
use super::{Diagnostic, Scope, mistakes};

const PROBED: usize = 20_000;

pub fn language() -> Language {
    tree_sitter_lca::LANGUAGE.into()
}

fn parser() -> Parser {
    let mut parser = Parser::new();
    parser.set_language(&language()).expect("the grammar is generated for this version of tree-sitter");
    parser
}

thread_local! {
    static PARSER: RefCell<Parser> = RefCell::new(parser());
}

fn run(parser: &mut Parser, code: &str, mut go_on: impl FnMut(&ParseState) -> bool) -> Option<Tree> {
    let mut progress =
        |state: &ParseState| if go_on(state) { ControlFlow::Continue(()) } else { ControlFlow::Break(()) };
    parser.reset();
    let mut read = |offset: usize, _: Point| code.as_bytes().get(offset..).unwrap_or_default();
    parser.parse_with_options(&mut read, None, Some(ParseOptions::new().progress_callback(&mut progress)))
}

/// The tree of a text that has no syntax error.
pub fn try_parse(code: &str) -> Option<Tree> {
    // Recovery from errors can be very slow, and its result is not used.
    let tree = PARSER.with_borrow_mut(|parser| run(parser, code, |state| !state.has_error()));
    tree.filter(|tree| !tree.root_node().has_error())
}

/// Parses one item, given without its comments. The scope only helps to place a mistake.
pub fn parse(code: &str, scope: &Scope, max_size: u32) -> Result<Tree, Diagnostic> {
    let mut depth: u32 = 0;
    for (offset, byte) in code.bytes().enumerate() {
        depth = if byte == b')' { depth.saturating_sub(1) } else { depth + u32::from(byte == b'(') };
        if depth >= max_size {
            let message =
                format!("parentheses nest deeper than the size limit of {} nodes", grouped(max_size as usize));
            return Err(Diagnostic::limit(offset..offset + 1, message).help("raise it with `--max-size`"));
        }
    }
    match try_parse(code) {
        Some(tree) => Ok(tree),
        None => {
            let offset = first_error(code);
            let offset = mistakes::stray_argument(&code[..offset], &|name| scope.types.arity(name)).unwrap_or(offset);
            // A token is expected if the parser gets past it. That is too slow to ask of a long item.
            let expects =
                |token: &str| offset < PROBED && first_error(&format!("{} {token} ?", &code[..offset])) > offset + 1;
            Err(mistakes::diagnose(code, offset, &expects))
        }
    }
}

/// Where the first token starts that no parse can take.
///
/// A tree shows where recovery chose to cut, which may be far from the mistake. Only the parser's
/// log tells where its last stack got stuck.
fn first_error(code: &str) -> usize {
    #[derive(Default)]
    struct Watch {
        processing: String,
        /// The furthest row and byte column at which a stack met a token it could not take.
        stuck: [usize; 2],
        done: bool,
    }
    let watch = Arc::new(Mutex::new(Watch::default()));
    let logged = Arc::clone(&watch);
    let mut parser = parser();
    parser.set_logger(Some(Box::new(move |_, line: &str| {
        let Some(mut watch) = logged.lock().ok().filter(|watch| !watch.done) else { return };
        if line.starts_with("process version") {
            line.clone_into(&mut watch.processing);
        } else if line.starts_with("detect_error") {
            let field =
                |name: &str| watch.processing.split(", ").find_map(|part| part.strip_prefix(name)?.parse().ok());
            watch.stuck = watch.stuck.max(["row:", "col:"].map(|name| field(name).unwrap_or(0)));
        } else if line.starts_with("resume version") {
            watch.done = true;
        }
    })));
    run(&mut parser, code, |_| watch.lock().is_ok_and(|watch| !watch.done));
    let [row, column] = watch.lock().map(|watch| watch.stuck).unwrap_or_default();
    let offset = code.floor_char_boundary(code.split_inclusive('\n').take(row).map(str::len).sum::<usize>() + column);
    code.len() - code[offset..].trim_start().len()
}

/// Whether an item is a term, and not a setting or a declaration.
pub fn is_term(item: Node<'_>) -> bool {
    !matches!(item.kind(), "pragma" | "valuation" | "definition" | "type_definition" | "assumption")
}

pub fn children(node: Node<'_>) -> Vec<Node<'_>> {
    node.children(&mut node.walk()).collect()
}

pub fn named_children(node: Node<'_>) -> Vec<Node<'_>> {
    node.named_children(&mut node.walk()).collect()
}

/// A child that the grammar guarantees, counted from the start.
pub fn nth(node: Node<'_>, index: u32) -> Node<'_> {
    node.child(index).expect("a tree without errors has the grammar's shape")
}

pub fn last(node: Node<'_>) -> Node<'_> {
    nth(node, node.child_count() - 1)
}
