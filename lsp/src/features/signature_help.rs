//! The parameters of the innermost known name that the cursor is in.

use actlang_lang::ide::{Cursor, SymbolKind, comment_on};
use tower_lsp::lsp_types::{Documentation, ParameterInformation, ParameterLabel, SignatureHelp, SignatureInformation};

use super::{View, parameters};
use crate::protocol::convert;

/// It starts the help only in a language of S-expressions, where it stands before each argument.
pub const SPACE_TRIGGER: &str = " ";

/// `trigger` is the character whose typing made the client ask, unless the help is shown already.
pub fn at(view: &View, offset: usize, trigger: Option<&str>) -> Option<SignatureHelp> {
    let project = view.project();
    match project.program.assistant() {
        Some(assistant) => {
            let call = assistant.call_at(&project.program, project.file, offset)?;
            Some(SignatureHelp {
                signatures: vec![signature(view, &call.name, &call.parameters, call.documentation)],
                active_signature: Some(0),
                active_parameter: Some(call.argument as u32),
            })
        }
        None if trigger == Some(SPACE_TRIGGER) => None,
        None => in_term(view, offset),
    }
}

fn in_term(view: &View, offset: usize) -> Option<SignatureHelp> {
    let project = view.project();
    let symbols = view.symbols();
    let cursor = Cursor::new(project.parsed(), offset)?;
    let templates = project.program.templates();
    let representatives = symbols.representatives();
    cursor.calls().rev().find_map(|(name, position)| {
        let declared = representatives.iter().filter_map(|occurrence| {
            let symbol = &symbols.all[occurrence.symbol];
            let is_declared =
                occurrence.is_definition && symbol.kind.is_user_defined() && symbol.kind != SymbolKind::Object;
            if !is_declared || *symbol.name != *name || symbol.arity == 0 {
                return None;
            }
            let parameters = parameters(&project.program, occurrence, symbol.arity);
            Some(signature(view, name, &parameters, comment_on(&project.program, occurrence.statement)))
        });
        let provided = templates.iter().filter(|template| template.name == name && !template.parameters.is_empty());
        let provided = provided
            .map(|template| signature(view, name, &template.parameters, Some(template.documentation.to_owned())));
        let signatures: Vec<_> = declared.chain(provided).collect();
        let fits =
            |signature: &SignatureInformation| signature.parameters.as_ref().is_some_and(|all| position < all.len());
        let active_signature = Some(signatures.iter().position(fits).unwrap_or(0) as u32);
        (!signatures.is_empty()).then_some(SignatureHelp {
            signatures,
            active_signature,
            active_parameter: Some(position as u32),
        })
    })
}

fn signature(view: &View, name: &str, parameters: &[String], documentation: Option<String>) -> SignatureInformation {
    let language = view.project().program.language;
    let [opening, separator] = if language.has_s_expressions() { ["( ", " "] } else { ["(", ", "] };
    let mut start = convert::length(name) + convert::length(opening);
    let parameter = |parameter: &String| {
        let offsets = [start, start + convert::length(parameter)];
        start = offsets[1] + convert::length(separator);
        let label = match view.client.label_offsets {
            true => ParameterLabel::LabelOffsets(offsets),
            false => ParameterLabel::Simple(parameter.clone()),
        };
        ParameterInformation { label, documentation: None }
    };
    SignatureInformation {
        label: language.applied(name, parameters),
        documentation: documentation.filter(|text| !text.is_empty()).map(Documentation::String),
        parameters: Some(parameters.iter().map(parameter).collect()),
        active_parameter: None,
    }
}
