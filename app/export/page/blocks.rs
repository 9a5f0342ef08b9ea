//! Each block as plain HTML, which reads well with no script, and which the script makes steppers of.

use super::judgements::Judgement;
use super::map;
use super::markup::{code, escaped, numbers, prose};
use super::steps::{Choice, View};
use crate::export::Block;
use crate::export::diagram::{COLUMNS, CORNERS};
use crate::export::document::{Picture, PictureNode};
use crate::export::proof_tree::ProofTree;
use crate::export::rows::Row;
use crate::syntax::rich::counted;
use crate::syntax::{Rich, Tone};

/// A context of more items or bytes starts closed.
const OPEN_ITEMS: (usize, usize) = (6, 400);
/// A deeper judgement is indented no further, and gives its depth as a number.
const DEEPEST: usize = 16;

fn element(name: &str, class: &str, content: &str) -> String {
    if content.is_empty() { String::new() } else { format!("<{name} class=\"{class}\">{content}</{name}>") }
}

fn remark(text: &str) -> String {
    element("p", "limit", text) + "\n"
}

/// The attributes and the middle of a term's row.
fn state(term: &Rich, ty: Option<&Rich>, view: &View) -> (String, String) {
    let attributes = view
        .derivation
        .as_ref()
        .map(|(number, way)| format!(" data-proof=\"{number}\" data-way=\"{}\"", numbers(way.iter().copied())));
    let ty: String =
        ty.map(|ty| format!(" {}", element("code", "type", &format!(": {}", code(ty))))).unwrap_or_default();
    (attributes.unwrap_or_default(), element("code", "term", &code(term)) + &ty)
}

fn is_short(rich: &Rich) -> bool {
    rich.spans.iter().any(|(_, tone)| *tone == Tone::Elided)
}

/// Says what the terms of a path or a graph lack.
fn omissions<'a>(states: impl Iterator<Item = (&'a Rich, Option<&'a Rich>, &'a View)>) -> String {
    let (mut shortened, mut underived): (usize, usize) = (0, 0);
    for (term, ty, view) in states {
        shortened += usize::from(is_short(term) || ty.is_some_and(is_short));
        underived += usize::from(ty.is_some() && view.derivation.is_none());
    }
    let omissions = [(shortened, "“…” stands for what is left out of"), (underived, "the derivation is left out for")];
    let told = omissions.into_iter().filter(|(count, _)| *count > 0);
    told.map(|(count, what)| remark(&format!("To keep this page small, {what} {}.", counted(count, "term")))).collect()
}

fn path(rows: &[Row]) -> String {
    let row = |row: &Row| {
        let (attributes, middle) = state(&row.term, row.ty.as_ref(), &row.view);
        let told: String = row
            .view
            .choices
            .iter()
            .map(|next| format!(" data-next=\"{}\" data-told=\"{}\"", next.rule.id(), next.told))
            .collect();
        let gap: String = match row.view.left_out {
            0 => String::new(),
            steps => element("span", "gap", &format!("⋮ {} left out", counted(steps, "step"))),
        };
        let remarks =
            [element("span", "remark", &prose(&(&row.remark).into())), element("span", "gain", &prose(&row.view.gain))];
        let (number, rules) = (row.number, row.label(", "));
        format!(
            "<li{attributes}{told}>{gap}<b>{number}</b> <b>{rules}</b> <div>{middle} {}</div></li>\n",
            remarks.join(" ").trim()
        )
    };
    let cut: Option<String> = rows.windows(2).find(|pair| pair[1].view.left_out > 0).map(|pair| {
        let (first, last) = (pair[0].number + 1, pair[0].number + pair[1].view.left_out);
        remark(&format!("To keep this page small, steps {first} to {last} are left out. The text export has them all."))
    });
    format!(
        "<div class=\"walk\" data-kind=\"path\"><ol class=\"rows\">\n{}</ol></div>\n{}{}",
        rows.iter().map(row).collect::<String>(),
        cut.unwrap_or_default(),
        omissions(rows.iter().map(|row| (&row.term, row.ty.as_ref(), &row.view)))
    )
}

fn graph(picture: &Picture, prefix: &str) -> String {
    let choice = |term: &Rich, choice: &Choice| {
        // A script counts in UTF-16.
        let ends = choice.parts.iter().flat_map(|part| [part.start, part.end]);
        let at: String = numbers(ends.map(|end| term.text[..end].encode_utf16().count()));
        let (link, to) =
            choice.to.map_or((String::new(), "…".into()), |to| (format!(" href=\"#{prefix}{to}\""), to.to_string()));
        format!("<a{link} data-at=\"{at}\" data-told=\"{}\">{} → {to}</a> ", choice.told, choice.rule.id())
    };
    let node = |(number, node): (usize, &PictureNode)| {
        let (attributes, middle) = state(&node.term, node.ty.as_ref(), &node.view);
        let remarks = [
            (node.normal, "normal form"),
            (node.on_cycle, "on a cycle"),
            (node.view.has_more_choices, "it has more redexes than this page lists"),
        ];
        let remarks: Vec<&str> = remarks.iter().filter(|(holds, _)| *holds).map(|(_, remark)| *remark).collect();
        let choices: String = node.view.choices.iter().map(|each| choice(&node.term, each)).collect();
        let (remark, choices) = (element("span", "remark", &remarks.join("; ")), element("span", "edges", &choices));
        format!("<li id=\"{prefix}{number}\"{attributes}><b>{number}</b> <div>{middle} {remark}{choices}</div></li>\n")
    };
    format!(
        "<div class=\"walk\" data-kind=\"graph\">{}<ol class=\"rows\">\n{}</ol></div>\n{}",
        picture.layers.as_ref().map(|layers| map::draw(&picture.nodes, layers, prefix)).unwrap_or_default(),
        picture.nodes.iter().enumerate().map(node).collect::<String>(),
        omissions(picture.nodes.iter().map(|node| (&node.term, node.ty.as_ref(), &node.view)))
    )
}

/// One item of a list, in which its premises are found by their numbers.
pub fn judgement(judgement: &Judgement, indent: &str) -> String {
    let flags = [(judgement.named, " data-named"), (judgement.folded, " data-cut"), (judgement.failed, " data-failed")];
    let flags: String = flags.iter().filter(|(holds, _)| *holds).map(|(_, flag)| *flag).collect();
    let note: String = prose(&judgement.note) + if judgement.folded { " ⋮" } else { "" };
    format!(
        "<li data-from=\"{}\"{flags}>{indent}<b>{}</b> <div><code>{}</code> {}</div></li>\n",
        numbers(judgement.premises.iter().copied()),
        escaped(judgement.rule),
        code(&judgement.text),
        element("span", "side", &note)
    )
}

/// A flat list, since a browser nests elements only some hundreds deep.
fn proof(tree: &ProofTree) -> String {
    let (mut all, mut below): (Vec<(usize, Judgement)>, Vec<usize>) = Default::default();
    for (number, (depth, node)) in tree.nodes().enumerate() {
        below.truncate(depth);
        below.last().into_iter().for_each(|&conclusion| all[conclusion].1.premises.push(number));
        below.push(number);
        all.push((depth, Judgement::new(node, Vec::new())));
    }
    let shortened = all
        .iter()
        .any(|(_, node)| is_short(&node.text))
        .then(|| remark("To keep this page small, “…” stands for a part of a long term or type."));
    let item = |(depth, node): &(usize, Judgement)| {
        let level: String = if *depth > DEEPEST { format!("({depth})") } else { String::new() };
        judgement(node, &element("span", "indent", &("│".repeat(DEEPEST.min(*depth)) + &level)))
    };
    let items: String = all.iter().map(item).collect();
    format!(
        "<div class=\"walk\" data-kind=\"proof\"><ol class=\"judgements\">\n{items}</ol></div>\n{}",
        shortened.unwrap_or_default()
    )
}

/// The first cell of a row heads it. A table that is too wide scrolls, by the keyboard too.
fn table(heads: &[Rich], rows: impl Iterator<Item = Vec<String>>) -> String {
    let heads: String = heads.iter().map(|head| format!("<th scope=\"col\">{}</th>", prose(head))).collect();
    let row = |cells: Vec<String>| {
        let rest: String = cells[1..].iter().map(|cell| format!("<td>{cell}</td>")).collect();
        format!("<tr><th scope=\"row\">{}</th>{rest}</tr>\n", cells[0])
    };
    let rows: String = rows.map(row).collect();
    format!("<div class=\"table\" tabindex=\"0\"><table>{}\n{rows}</table></div>\n", element("tr", "heads", &heads))
}

fn diagram(corners: &[[Rich; 3]; 2], verdicts: &[Rich; 2]) -> String {
    let row = |row: usize| {
        let cell =
            |column: usize| format!("<small>{}</small><br>{}", CORNERS[row][column], prose(&corners[row][column]));
        vec![["term", "normal form"][row].into(), cell(0), cell(1), cell(2)]
    };
    let squares: Vec<String> =
        vec!["square".into(), "↓".into(), format!("≲ {}", prose(&verdicts[0])), format!("⪅ {}", prose(&verdicts[1]))];
    table(&["", COLUMNS[0], COLUMNS[1], COLUMNS[2]].map(Rich::from), [row(0), squares, row(1)].into_iter())
}

/// `number` tells a block's ids from those of the others, and `level` is that of a heading.
pub fn block(block: &Block, number: usize, level: usize) -> String {
    match block {
        Block::Heading(title) => format!("<h{level}>{}</h{level}>\n", prose(&title.into())),
        Block::Note(text) => format!("<p>{}</p>\n", prose(text)),
        Block::Items(_, items) if items.is_empty() => String::new(),
        Block::Items(_, items) => format!(
            "<details class=\"context\"{}><summary>Context and definitions</summary>\n{}</details>\n",
            if items.len() <= OPEN_ITEMS.0 && items.iter().map(|item| item.text.len()).sum::<usize>() <= OPEN_ITEMS.1 {
                " open"
            } else {
                ""
            },
            items.iter().map(|item| format!("<code>{}</code>\n", code(item))).collect::<String>()
        ),
        Block::Path(rows) => path(rows),
        Block::Proof(tree) => proof(tree),
        Block::Graph(picture) => graph(picture, &format!("g{number}-")),
        Block::Table(rows) => table(&[], rows.iter().map(|(label, text)| vec![prose(label), prose(text)])),
        Block::Grid(rows) => table(&rows[0], rows[1..].iter().map(|row| row.iter().map(prose).collect())),
        Block::Diagram(corners, verdicts) => diagram(corners, verdicts),
    }
}
