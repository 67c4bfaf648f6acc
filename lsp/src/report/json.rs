//! The JSON form of a report. Other programs rely on its names.

use actlang_lang::Program;
use actlang_lang::diagnostic::Diagnostic;
use actlang_lang::source::Span;
use serde::ser::{Serialize, SerializeMap, Serializer};
use serde_json::{Map, Value, json};

use super::{Payload, Report, full_message};
use crate::job::{Plan, Plans};

pub struct Json<'a> {
    pub report: &'a Report,
    /// What the report's spans refer to; absent if the files could not be read.
    pub program: Option<&'a Program>,
}

impl Serialize for Json<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let report = self.report;
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("outcome", &report.outcome)?;
        report.message.iter().try_for_each(|message| map.serialize_entry("message", message))?;
        report.engine.iter().try_for_each(|engine| map.serialize_entry("engine", engine))?;
        match &report.payload {
            Payload::None => {}
            Payload::Plans { plans, shortest } => {
                map.serialize_entry("length", &plans.length())?;
                map.serialize_entry("shortest", shortest)?;
                map.serialize_entry(
                    "open",
                    &plans.open.iter().map(|&fluent| &plans.fluents[fluent]).collect::<Vec<_>>(),
                )?;
                map.serialize_entry("plans", &Lazy(|| plans.plans.iter().map(|plan| self.plan(plans, plan))))?;
            }
            Payload::Translation(target, text) => {
                map.serialize_entry("language", target)?;
                map.serialize_entry("text", text)?;
            }
            Payload::Changed { files, .. } => map.serialize_entry("changed", files)?,
            Payload::Text(text) => map.serialize_entry("text", text)?,
        }
        map.serialize_entry(
            "diagnostics",
            &Lazy(|| report.diagnostics.iter().map(|diagnostic| self.diagnostic(diagnostic))),
        )?;
        map.end()
    }
}

/// A list whose items exist one at a time, as there may be very many plans.
struct Lazy<F>(F);

impl<F: Fn() -> I, I: Iterator<Item = Value>> Serialize for Lazy<F> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0())
    }
}

impl Json<'_> {
    fn plan(&self, plans: &Plans, plan: &Plan) -> Value {
        let value = |&value: &i64| if plans.are_boolean { Value::from(value == 1) } else { Value::from(value) };
        let state =
            |state: &Vec<i64>| plans.fluents.iter().cloned().zip(state.iter().map(value)).collect::<Map<_, _>>();
        let laws = |laws: &Vec<Span>| laws.iter().map(|&law| self.place(Some(law))).collect::<Vec<_>>();
        let mut object = Map::new();
        object.insert("steps".into(), plan.actions.iter().map(|action| json!({action: true})).collect());
        object.insert("states".into(), plan.states.iter().map(state).collect());
        if plan.laws.len() == plan.actions.len() {
            object.insert("laws".into(), plan.laws.iter().map(laws).collect());
        }
        object.into()
    }

    fn place(&self, span: Option<Span>) -> Value {
        let Some((span, program)) = span.zip(self.program) else {
            return json!({"file": null, "line": null, "column": null});
        };
        let file = &program.file(span.file).source;
        let ((line, column), (end_line, end_column)) =
            (file.line_and_column(span.range.start), file.line_and_column(span.range.end));
        json!({"file": file.path.to_string_lossy(), "line": line, "column": column, "endLine": end_line, "endColumn": end_column})
    }

    fn diagnostic(&self, diagnostic: &Diagnostic) -> Value {
        let placed = |span, key: &str, text: &str| {
            let mut object = self.place(span);
            object[key] = text.into();
            object
        };
        let mut object = placed(diagnostic.span, "message", &full_message(diagnostic));
        object["severity"] = json!(diagnostic.severity);
        object["code"] = json!(diagnostic.code);
        object["related"] =
            diagnostic.related.iter().map(|related| placed(Some(related.span), "message", &related.message)).collect();
        object["fixes"] = Value::from_iter(diagnostic.fixes.iter().map(|fix| {
            let edits = fix.edits.iter().map(|edit| placed(Some(edit.range.in_file(fix.file)), "text", &edit.text));
            json!({"title": fix.title, "edits": Value::from_iter(edits)})
        }));
        object
    }
}
