//! The JSON form of a verdict on an expectation.

use actlang_lang::Program;
use serde::{Deserialize, Serialize};

use super::convert::Converter;
use super::{Place, Plan, Remark};
use crate::report::{self, Method, TestVerdict};

/// An expectation with its verdict.
#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
pub struct Test {
    #[serde(flatten)]
    pub place: Place,
    /// Under `--expectations`, the file that it was checked on.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub domain: Option<String>,
    pub expectation: String,
    /// The label of the query that it is about, unless that is the default one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub query: Option<String>,
    pub verdict: TestVerdict,
    pub message: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub method: Option<Method>,
    /// The trajectory that decides `always`, `never` or `possible`, or else one that goes against the expectation.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub witness: Option<Plan>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reasons: Option<Vec<Remark>>,
    pub seconds: f64,
}

impl Test {
    pub fn new(test: &report::Test, program: &Program) -> Self {
        Converter { program: Some(program), adds_displays: true }.test(test)
    }
}

impl Converter<'_> {
    pub(super) fn test(self, test: &report::Test) -> Test {
        Test {
            place: self.place(Some(test.span)),
            domain: None,
            expectation: test.expectation.clone(),
            query: test.query.clone(),
            verdict: test.verdict,
            message: test.message.clone(),
            method: test.method,
            witness: test.witness.as_ref().and_then(|plans| self.first_plan(plans)),
            reasons: Some(self.remarks(&test.reasons)).filter(|reasons| !reasons.is_empty()),
            seconds: test.seconds,
        }
    }
}
