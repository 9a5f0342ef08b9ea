//! JSON. Terms and types are one-line strings, with nothing folded or elided.

use serde_json::{Value, json};

use super::proof_tree::{derive_within, written_type};
use crate::calculus::derivation::Derivation;
use crate::calculus::order::Order;
use crate::calculus::typing::Typer;
use crate::calculus::{RuleSet, Stop, System, Term, Type};
use crate::explain::findings;
use crate::explain::{Explainer, untyped_calculus};
use crate::explore::abstraction::Diagram;
use crate::explore::history::ROOT;
use crate::explore::run::MAX_PRINTED;
use crate::explore::{History, PointId};
use crate::search::graph::{Graph, Longest};
use crate::search::join::{Join, Verdict};
use crate::syntax::rich::escape_json;
use crate::syntax::scalar_text::scalar_text;
use crate::syntax::{Alphabet, Printer, Rich, Scope, Tone};

#[derive(Clone, Copy)]
pub struct Json<'a> {
    pub scope: &'a Scope,
    pub system: System,
    pub alphabet: Alphabet,
    /// The rules whose steps are marked as passing.
    pub skip: RuleSet,
}

impl Json<'_> {
    pub fn text(&self, rich: impl Into<Rich>) -> String {
        rich.into().spell(self.alphabet).text
    }

    pub fn term(&self, term: &Term) -> String {
        self.text(Printer::plain().term(term))
    }

    pub fn ty(&self, ty: Option<&Type>) -> Option<String> {
        ty.map(|ty| self.text(Printer::plain().ty(ty)))
    }

    pub fn explainer(&self) -> Explainer<'_> {
        Explainer { scope: self.scope, rules: self.system.rules, fold: false }
    }

    /// One line of output, which also says which calculus and rules are in force.
    pub fn line(&self, mut object: Value) -> String {
        object["calculus"] = self.system.calculus.id().into();
        // In the table of overlaps, `rules` is the pair that overlaps.
        let field: &str = if object["rules"].is_array() { "rule_set" } else { "rules" };
        object[field] = self.system.rules.id().into();
        if !self.system.without.is_empty() {
            object["without"] = self.system.without.map(crate::calculus::Rule::id).collect();
        }
        for (name, value) in self.scope.values() {
            object["values"][name.as_str()] = self.text(Rich::toned(scalar_text(value), Tone::Term)).into();
        }
        escape_json(object.to_string(), self.alphabet) + "\n"
    }

    fn add_error(&self, object: &mut Value, history: &History, id: PointId) {
        if let Some(why) = self.explainer().why_untyped(history, id) {
            object["error"] = self.text(why).into();
        }
    }

    fn step(&self, history: &History, id: PointId) -> Value {
        let point = &history[id];
        let mut step = json!({
            "rule": point.rule().map(|rule| rule.id()),
            "result": self.term(&history.term(id)),
            "type": self.ty(point.ty.as_ref()),
            "change": point.change.id(),
        });
        if history.passes(id, self.skip) {
            step["passes"] = true.into();
        }
        if point.change.alters_type() {
            self.add_error(&mut step, history, id);
        }
        annotate(&mut step, history, id);
        step
    }

    pub fn path(&self, history: &History, from: PointId, to: PointId, stop: Option<Stop>) -> Value {
        let steps: Vec<Value> =
            history.path(to)[history[from].depth + 1..].iter().map(|&id| self.step(history, id)).collect();
        let mut path = json!({
            "term": self.term(&history.term(from)),
            "type": self.ty(history[from].ty.as_ref()),
            "steps": steps,
            "stopped": stop.map(Stop::id).or((!history[to].normal).then_some("steps")),
        });
        self.add_error(&mut path, history, from);
        annotate(&mut path, history, from);
        path
    }

    pub fn history(&self, history: &History) -> Value {
        let point = |id: PointId| {
            let mut point = self.step(history, id);
            (point["id"], point["parent"]) = (id.into(), history[id].parent().into());
            point
        };
        json!({ "term": self.term(&history.term(ROOT)), "points": history.subtree(ROOT).map(point).collect::<Vec<Value>>() })
    }

    pub fn comparison(&self, sides: [(&History, PointId, PointId); 2], join: Option<&Join>) -> Value {
        let verdict = join.map(|join| &join.verdict);
        let meet = if let Some(Verdict::Joined { meet, .. }) = verdict { Some(self.term(meet)) } else { None };
        let mut object = json!({ "verdict": verdict.map_or("unknown", Verdict::id), "meet": meet });
        for (index, (history, from, to)) in sides.into_iter().enumerate() {
            let mut side = self.path(history, from, to, None);
            side["calculus"] = history.system.calculus.id().into();
            if let Some(Verdict::Joined { sides: steps, .. }) = verdict {
                let (joined, meet) = history.extended(to, &steps[index]);
                side["to_meet"] = self.path(&joined, to, meet, None)["steps"].take();
            }
            if let Some(join) = join {
                (side["searched"], side["complete"]) = (join.searched[index].into(), join.complete[index].into());
                side["normal_form"] = join.normal_forms[index].as_ref().map(|term| self.term(term)).into();
            }
            object[["left", "right"][index]] = side;
        }
        object
    }

    /// One line of output, and whether the derivation is whole. It is written without recursion in
    /// serde, since it nests as deep as the term.
    pub fn derivation(&self, term: &Term) -> (String, bool) {
        if !self.system.calculus.is_typed() {
            let error = self.text(untyped_calculus(self.system.calculus));
            return (
                self.line(
                    json!({ "rule": null, "term": self.term(term), "type": null, "premises": [], "error": error }),
                ),
                true,
            );
        }
        let (derivation, whole) =
            derive_within(&mut Typer::new(self.system.rules, &self.scope.context), term, MAX_PRINTED);
        let mut out = String::new();
        self.judgement(&derivation, &mut Printer::plain().judging(&self.scope.context), &mut out);
        let error = derivation.typing.as_ref().err().map(|failure| self.text(self.explainer().failure(term, failure)));
        let rest = self.line(json!({ "error": error, "stopped": (!whole).then_some("size") }));
        out.pop();
        (format!("{},{}", escape_json(out, self.alphabet), &rest[1..]), whole)
    }

    fn judgement(&self, node: &Derivation, printer: &mut Printer<'_>, out: &mut String) {
        let ty = node.typing.is_ok().then(|| self.text(written_type(printer, node, usize::MAX)));
        let head =
            json!({ "rule": node.rule.id(), "term": self.text(printer.term(&node.term)), "type": ty }).to_string();
        *out += &format!("{},\"premises\":[", &head[..head.len() - 1]);
        printer.inside(&node.term, |printer, _| {
            for (index, premise) in node.premises.iter().enumerate() {
                out.extend((index > 0).then_some(','));
                self.judgement(premise, printer, out);
            }
        });
        *out += "]}";
    }

    pub fn order(&self, left: &Type, right: &Type) -> Value {
        let obstacle =
            Order::new(self.system.rules).obstacle(left, right).map(|o| self.text(self.explainer().obstacle(&o)));
        json!({ "holds": obstacle.is_none(), "left": self.ty(Some(left)), "right": self.ty(Some(right)), "obstacle": obstacle })
    }

    pub fn graph(&self, graph: &Graph, with_nodes: bool) -> Value {
        let analysis = graph.analyse();
        let mut object = json!({
            "terms": graph.len(),
            "edges": graph.edge_count(),
            "normal_forms": analysis.normal_forms.iter().map(|&node| self.term(graph.term(node))).collect::<Vec<String>>(),
            "cyclic": analysis.cyclic(),
            "complete": graph.is_complete(),
            "shortest": analysis.shortest,
            "longest": analysis.longest.and_then(|longest| if let Longest::Steps(steps) = longest { Some(steps) } else { None }),
        });
        if with_nodes {
            let node = |node| {
                let steps = graph
                    .edges(node)
                    .iter()
                    .flat_map(|edge| edge.rules().map(|rule| json!({ "rule": rule.id(), "to": edge.to })));
                json!({ "term": self.term(graph.term(node)), "steps": steps.collect::<Vec<Value>>() })
            };
            object["nodes"] = graph.listable(MAX_PRINTED / 2).map(node).collect();
        }
        object
    }

    pub fn diagram(&self, diagram: &Diagram) -> Value {
        let [top, bottom] = &diagram.rows;
        let fp = |term: &Term| self.text(Printer::plain().fp_term(term));
        json!({
            "sigma": top.additive.as_ref().ok().map(|term| self.term(term)),
            "sigma_normal": top.additive_normal.as_ref().ok().map(|term| self.term(term)),
            "left_square": diagram.left.as_ref().ok().map(|square| square.witness.is_ok()),
            "fp": top.fp.as_ref().ok().map(|translation| fp(&translation.term)),
            "fp_normal": top.fp_normal.as_ref().ok().map(fp),
            "right_square": diagram.right.as_ref().ok().map(|square| square.id()),
            "fp_type": top.fp.as_ref().ok().map(|translation| self.text(Printer::plain().fp_type(&translation.ty))),
            "normal_form": bottom.ca.as_ref().ok().map(|term| self.term(term)),
        })
    }

    pub fn findings(&self, report: &crate::explore::falsify::Report) -> String {
        let line = |finding: &crate::explore::falsify::Finding| {
            let lines = finding
                .counterexample
                .as_ref()
                .map(|(term, why)| findings::program(term, why, &report.context, report.system));
            let program = lines.map(|lines| self.text(Rich::join(lines, "\n")));
            self.line(json!({ "claim": finding.claim.id(), "tried": finding.tried, "counterexample": program }))
        };
        report.findings.iter().map(line).collect()
    }
}

fn annotate(object: &mut Value, history: &History, id: PointId) {
    for (key, text) in
        [("name", &history[id].name), ("note", &history[id].note)].into_iter().filter(|(_, text)| !text.is_empty())
    {
        object[key] = text.as_str().into();
    }
    if history[id].foreign {
        object["foreign"] = true.into();
    }
}
