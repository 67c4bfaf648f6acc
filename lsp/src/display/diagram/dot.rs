//! The diagram in the language of Graphviz.

use actlang_lang::wording::printable;
use itertools::Itertools;

use super::{LabelledDiagram, colours};

impl LabelledDiagram<'_> {
    /// With an edge for each transition.
    pub fn dot(&self) -> String {
        let header = [
            "digraph transitions {".to_owned(),
            format!("  graph [rankdir=LR, overlap=false, fontname=monospace, label={}];", quoted(&[self.summary()])),
            "  node [shape=box, style=\"rounded,filled\", fontname=monospace, fontsize=11];".to_owned(),
            "  edge [fontname=monospace, fontsize=10];".to_owned(),
        ];
        let states = self.diagram.states.iter().enumerate().map(|(position, state)| {
            let (fill, border) = colours(state);
            let marks = [
                (state.is_initial, ", penwidth=2.5"),
                (state.is_goal, ", peripheries=2"),
                (state.is_cut, ", style=\"rounded,filled,dashed\""),
            ];
            let marks = marks.iter().filter_map(|(has_it, mark)| has_it.then_some(mark)).join("");
            let label = quoted(&self.labels.lines[position]);
            format!("  s{position} [label={label}, fillcolor=\"{fill}\", color=\"{border}\"{marks}];")
        });
        let transitions = self.diagram.transitions.iter().zip(&self.steps).map(|(transition, step)| {
            format!("  s{} -> s{} [label={}];", transition.from, transition.to, quoted(std::slice::from_ref(step)))
        });
        header.into_iter().chain(states).chain(transitions).chain(["}\n".to_owned()]).join("\n")
    }
}

/// Graphviz reads escapes such as `\N`, and entities such as `&lt;`, in every label.
fn quoted(lines: &[String]) -> String {
    let escaped = |line: &String| printable(line).replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;");
    format!("\"{}\"", lines.iter().map(escaped).format("\\n"))
}
