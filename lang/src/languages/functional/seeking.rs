//! A program whose plans lead through the states that a claim is about.

use crate::base::diagnostic::Diagnostic;
use crate::base::source::StatementId;
use crate::syntax::Program;
use crate::syntax::annotations::Modality;
use crate::theories::functional::bounds::Bounds;
use crate::theories::functional::{
    Body, Function, FunctionId, Head, Kind, Literal, Reference, Relation, Rule, Set, Term, TermKind, Theory, Value,
    When,
};

impl Theory {
    /// The last function of [`Self::seeking`], a Boolean fluent. No name of the user's starts with `_`.
    pub const MARK: &str = "_seen";

    /// Its goal is the mark, which is true from the first state on that breaks the `always` or `never` at `source`, or
    /// shows the `possible`. That state need not be the last, as not every state can end a trajectory.
    pub fn seeking(&self, program: &Program, source: StatementId) -> Result<Self, Box<Diagnostic>> {
        let condition = self.state_condition(program, source)?;
        let span = program.span(source);
        let truth = |truth| Term { span, kind: TermKind::Value(Value::boolean(truth)) };
        let mut sought = condition.body.clone();
        if matches!(program.formula(source), Some((_, Modality::Always, _))) {
            // There is no negation that covers undefined terms too, but for `true in {true} \ {true | literals}`.
            let holding = Body { bindings: Vec::new(), literals: condition.literals.clone() };
            let if_holding = Set::Intensional(truth(true).into(), holding);
            let if_failing = Set::Difference(Set::Enumeration(vec![truth(true)]).into(), if_holding.into());
            sought.literals.push(Literal::Member(truth(true), if_failing));
        } else {
            sought.literals.extend(condition.literals.iter().cloned());
        }

        let mut theory = self.clone();
        let function = FunctionId(theory.functions.len());
        theory.functions.push(Function {
            name: Self::MARK.into(),
            span,
            statement: source,
            kind: Kind::Fluent,
            domain: Vec::new(),
            range: Set::Boolean,
            default: Some(truth(false)),
            significant_values: Vec::new(),
            is_infinite: false,
            bounds: Bounds { magnitude: 0, may_be_name: true },
            domain_bounds: Vec::new(),
        });
        let mark = Reference { span, function, is_primed: false, arguments: Vec::new() };
        let is_marked =
            Literal::Compare(Relation::Equal, Term { span, kind: TermKind::Reference(mark.clone()) }, truth(true));
        theory.rules.retain(|rule| rule.when != When::Finally);
        theory.rules.extend([
            Rule { statement: source, when: When::Always, head: Head::Value(mark, truth(true)), body: sought },
            Rule { statement: source, when: When::Finally, head: Head::Goal(is_marked), body: Body::default() },
        ]);
        Ok(theory)
    }
}
