use crate::transitions::{Answer, Question, Solver};
use crate::{Failure, Observer};

pub fn plan_transitions(
    _: Solver,
    _: &actlang_lang::theory::Theory,
    _: Question,
    _: &mut dyn Observer,
) -> Result<Answer, Failure> {
    Err(actlang_lang::encoding::Refusal::new("there is no such engine").into())
}
