//! The checks of B and its dialects, one kind of mistake to a file.

mod argument_order;
mod capitalised_constants;
mod conflicting_effects;
mod declaration_fix;
mod declared_fluents;
mod default_bodies;
mod default_names;
mod doubt;
mod early_tests;
mod evaluation;
mod flawed_instances;
mod fluent_goals;
mod foreign_laws;
mod freed_fluents;
mod initial_state;
mod keyword_head;
mod near_statements;
mod negations;
mod never_executable;
mod no_instances;
mod overlapping_formulas;
mod preference_cycles;
mod static_law_on_default;
mod tightness;
mod truth_comparisons;
mod undeclared;
mod unevaluated;
mod unknown_statements;
mod unused;
mod well_foundedness;

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::ground::Grounding;
use super::vocabulary::Law;
use crate::base::budget::{Budget, Cancelled};
use crate::base::cycles::Cycle;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::source::{Span, StatementId, TextEdit};
use crate::languages::clauses::Predicates;
use crate::prolog::{self, Fault};
use crate::syntax::{Program, Statement};
use crate::theories::transitions::Theory;
use doubt::Doubt;
use truth_comparisons::TruthComparison;

/// What the checks of a ground theory work with.
struct Context<'a> {
    program: &'a Program,
    predicates: &'a Predicates<'a>,
    grounding: &'a Grounding,
    theory: &'a Theory,
    doubt: Doubt<'a>,
    truth_comparisons: &'a [TruthComparison<'a>],
    diagnostics: Vec<Diagnostic>,
}

pub fn of_names(predicates: &Predicates) -> Vec<Diagnostic> {
    let mut diagnostics = of_text(predicates);
    capitalised_constants::check(predicates.program, &mut diagnostics);
    diagnostics
}

/// The checks that need no grounding, but for that which adds to the findings of others.
fn of_text(predicates: &Predicates) -> Vec<Diagnostic> {
    let mut diagnostics = crate::languages::clauses::check(predicates, |_| false);
    fluent_goals::check(predicates, &mut diagnostics);
    unknown_statements::check(predicates, &mut diagnostics);
    foreign_laws::check(predicates, &mut diagnostics);
    early_tests::check(predicates.program, &mut diagnostics);
    argument_order::check(predicates.program, &mut diagnostics);
    negations::check_signs(predicates.program, &mut diagnostics);
    diagnostics
}

pub fn all(predicates: &Predicates, grounding: &Grounding, budget: &Budget) -> Result<Vec<Diagnostic>, Cancelled> {
    let program = predicates.program;
    let theory = &grounding.theory;
    let doubt = Doubt::new(predicates, grounding);
    let truth_comparisons = &truth_comparisons::find(program, theory);
    let mut context =
        Context { program, predicates, grounding, theory, doubt, truth_comparisons, diagnostics: Vec::new() };
    evaluation::check(&mut context);
    flawed_instances::check(&mut context);
    if !grounding.stops.iter().any(|stop| matches!(stop.fault, Fault::Limit(_))) {
        let checks = [
            undeclared::check,
            truth_comparisons::check,
            no_instances::check,
            never_executable::check,
            conflicting_effects::check,
            tightness::check,
            well_foundedness::check,
            static_law_on_default::check,
            preference_cycles::check,
            overlapping_formulas::check,
            default_names::check,
            default_bodies::check,
            freed_fluents::check,
            initial_state::check,
            unused::check,
        ];
        for check in checks {
            budget.check()?;
            check(&mut context);
        }
    }
    // A helper's mistake shows in every law that uses it, and an unbound variable is a singleton too.
    let mut seen = FxHashSet::default();
    let mut diagnostics = context.diagnostics;
    diagnostics.extend(of_text(predicates));
    crate::languages::clauses::drop_warnings_of_errors(&mut diagnostics);
    diagnostics.retain(|diagnostic| {
        let code = if diagnostic.code == Code::SingletonVariable { Code::UnboundVariable } else { diagnostic.code };
        let name = matches!(code, Code::UndeclaredFluent | Code::UndeclaredAction).then(|| diagnostic.message.clone());
        seen.insert((code, diagnostic.span, name))
    });
    capitalised_constants::check(program, &mut diagnostics);
    Ok(diagnostics)
}

impl Context<'_> {
    fn report(&mut self, diagnostic: Diagnostic) {
        self.diagnostics.push(diagnostic);
    }

    fn on_cycle<N>(&self, code: Code, cycle: &Cycle<N>, message: String) -> Diagnostic {
        let statements = cycle.statements();
        let related =
            |diagnostic: Diagnostic, &source| diagnostic.related(self.program.head_span(source), "part of the cycle");
        statements[1..].iter().fold(Diagnostic::new(code, self.program.head_span(statements[0]), message), related)
    }

    /// The runs of `items` that one piece of text declares, each with its place.
    fn by_declaration<T>(
        &self,
        items: impl Iterator<Item = T>,
        declared: impl Fn(&T) -> (StatementId, crate::prolog::Term),
    ) -> Vec<(Span, Vec<T>)> {
        let runs = items.chunk_by(|item| {
            let (source, term) = declared(item);
            self.theory.declaration(self.program, source, term)
        });
        runs.into_iter().map(|(span, run)| (span, run.collect())).collect()
    }

    /// The statements that state this kind of law.
    fn stating(&self, law: Law) -> impl Iterator<Item = (StatementId, &Statement)> {
        let states = move |statement: &Statement| Law::stated_by(statement, self.program.language) == Some(law);
        self.program
            .statements()
            .filter(move |(.., statement)| states(statement))
            .map(|(id, _, statement)| (id, statement))
    }

    /// Whether a cut in a statement of this kind could hide one that a fix adds.
    fn has_cut(&self, law: Law) -> bool {
        let bodies = self.stating(law).filter_map(|(_, statement)| statement.body());
        bodies.flat_map(prolog::calls).any(|call| call.name == "!")
    }

    /// Adds statements on lines of their own after the line on which `statement` ends.
    fn insert_after(&self, statement: StatementId, lines: impl IntoIterator<Item = String>) -> TextEdit {
        let span = self.program.span(statement);
        let file = self.program.file(span.file);
        let line_end = file.source.line(file.source.line_of(span.range.end)).end;
        let crosses = |range: crate::base::source::TextRange| range.start < line_end && line_end < range.end;
        let is_free =
            !file.statements.iter().map(|written| written.range).chain(file.comments.iter().copied()).any(crosses);
        let text: String = lines.into_iter().map(|line| format!("{}{line}", file.source.line_end())).collect();
        TextEdit::insert(if is_free { line_end } else { span.range.end }, text)
    }
}
