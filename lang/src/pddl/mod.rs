use crate::encoding::{Encoding, Refusal, Selection};
use crate::program::Program;
use crate::theory::Theory;

pub fn encode(_: &Program, _: &Theory, _: Selection) -> Result<Encoding, Refusal> {
    Err(Refusal::new("there is no such encoding"))
}
