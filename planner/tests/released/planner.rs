//! What `actlang-planner` has released, a module at a time.

mod root {
    use std::error::Error;
    use std::fmt::{Debug, Display};
    use std::path::PathBuf;

    use actlang_lang::diagnostic::Diagnostic;
    use actlang_lang::encoding::Refusal;
    use actlang_lang::ide::Inquiry;
    use actlang_lang::source::Span;
    use actlang_lang::{Analysis, Program};
    use actlang_planner::debug::{Debugging, Situation, Survey, Validation};
    use actlang_planner::{
        Answer, Engine, Failure, Found, Length, Models, Observer, Plan, Plans, Progress, QueryAnswer, Question, Remark,
        Request, Solution, Task, Valuation, Value, Verdict,
    };
    use clingo::ClingoError;

    use crate::{Serde, Shared};

    released! {
        type Valuation = Vec<(String, Value)>;

        enum Answer<u8> { Plans(Vec<u8>), Unsolvable, NoneWithinBound }
        impl Answer<u8>: [Clone, Debug, Eq, Shared];
        fn Answer::first(Answer<u8>) -> Option<u8>;
        fn Answer::map(Answer<u8>, impl FnMut(u8) -> u8) -> Answer<u8>;

        enum Engine { Search, Asp, Smt }
        impl Engine: [Copy, Debug, Eq, Serde, Shared];

        enum Failure { Refused(Refusal), Invalid(Box<Diagnostic>), Solver(String), Unsound(String) }
        impl Failure: [Error, From<ClingoError>, From<Refusal>, Shared];

        enum Found {
            Plans(Plans), Models(Models), Queries(Vec<QueryAnswer>), Unsolvable, NoneWithinBound, NoModels,
            Validation(Validation), Situation(Situation), Survey(Survey), Cause,
        }
        impl Found: [Clone, Debug, Serde, Shared];

        enum Length { Exactly(u32), Shortest(Option<u32>) }
        impl Length: [Copy, Debug, Display, Eq, Shared];
        fn Length::bound(Length) -> Option<u32>;
        fn Length::less(Length, u32) -> Option<Length>;

        struct Models {
            models: Vec<Valuation>, consequences: Option<Valuation>, hidden: Vec<String>, may_be_more: bool,
        }
        impl Models: [Clone, Debug, Default, Serde, Shared];

        struct Plan { steps: Vec<Valuation>, states: Vec<Vec<Option<Value>>>, laws: Vec<Vec<Span>> }
        impl Plan: [Clone, Debug, Default, Serde, Shared];

        struct Plans { fluents: Vec<String>, open: Vec<usize>, hidden: Vec<String>, shortest: bool, plans: Vec<Plan> }
        impl Plans: [Clone, Debug, Default, Serde, Shared];
        fn Plans::length(&Plans) -> usize;

        struct Progress { lower_bound: u32, states: usize }
        impl Progress: [Copy, Debug, Default, Eq, Serde, Shared];

        struct QueryAnswer {
            query: String, span: Option<Span>, verdict: Verdict, lines: Vec<String>, counterexample: Option<Plans>,
            extra: serde_json::Map<String, serde_json::Value>,
        }
        impl QueryAnswer: [Clone, Debug, Serde, Shared];

        struct Question { length: Length, limit: usize }
        impl Question: [Copy, Debug, Shared];

        struct Remark { message: String, span: Option<Span> }
        impl Remark: [Clone, Debug, Eq, Serde, Shared];
        fn Remark::at(Span, impl Into<String>) -> Remark;

        struct Request {
            inquiry: Inquiry, length: Option<u32>, max_length: Option<u32>, limit: usize, query: Option<String>,
            goal: Option<String>, z3: Option<PathBuf>, seconds: f64, memory_mib: u64, evaluation_steps: u64,
            warm_up: usize, explanation_seconds: f64,
        }
        impl Request: [Clone, Debug, Serde, Shared];
        const Request::{DEFAULT_SECONDS, DEFAULT_EXPLANATION_SECONDS}: f64;
        const Request::DEFAULT_MEMORY_MIB: u64;
        fn Request::new(Inquiry) -> Request;

        struct Solution {
            found: Found, message: Option<String>, reasons: Vec<Remark>, notes: Vec<Remark>,
            extra: serde_json::Map<String, serde_json::Value>,
        }
        impl Solution: [Clone, Debug, From<Found>, Serde, Shared];
        fn Solution::saying(Solution, impl Into<String>) -> Solution;

        struct Task { program: &Program, analysis: &Analysis, request: &Request }
        impl Task: [Copy, Shared];
        fn Task::engines(Task) -> Vec<Engine>;
        fn Task::solve(Task, Engine, &mut dyn Observer) -> Result<Solution, Failure>;
        fn Task::debug(Task, &Debugging, &mut dyn Observer) -> Result<Solution, Failure>;

        enum Value { Boolean(bool), Integer(i64), Real(f64), Name(String) }
        impl Value: [Clone, Debug, Display, PartialEq, Serde, Shared];

        enum Verdict { Yes, No, NotExecutable }
        impl Verdict: [Copy, Debug, Eq, Serde, Shared];
    }
}

mod debug {
    use std::fmt::Debug;

    use actlang_lang::diagnostic::{Code, Diagnostic};
    use actlang_lang::source::{FileId, Span};
    use actlang_planner::debug::{
        Check, CheckVerdict, Choice, Debugging, Finding, Script, Situation, Survey, Validation, WrittenStep,
    };
    use actlang_planner::{Plans, Remark, Valuation};

    use crate::{Serde, Shared};

    released! {
        type WrittenStep = Vec<(String, Span)>;

        struct Check { check: Code, title: String, verdict: CheckVerdict }
        impl Check: [Clone, Debug, Serde, Shared];

        enum CheckVerdict { Passed, Found, OutOfBudget }
        impl CheckVerdict: [Copy, Debug, Eq, Serde, Shared];

        struct Choice { step: Valuation, is_executable: bool, obstacles: Vec<Remark> }
        impl Choice: [Clone, Debug, Serde, Shared];

        enum Debugging {
            NoPlan { is_unsolvable: bool }, Validate(Script),
            Why { script: Script, fluent: String, state: Option<usize> }, Step(Script), Continue(Script), Survey(f64),
        }
        impl Debugging: [Clone, Debug, Serde, Shared];

        struct Finding { diagnostic: Diagnostic, witness: Plans }
        impl Finding: [Clone, Debug, Serde, Shared];

        struct Script { steps: Vec<WrittenStep>, states: Vec<Valuation>, is_printed: bool }
        impl Script: [Clone, Debug, Default, Serde, Shared];
        fn Script::read(&str, FileId) -> Result<Script, Box<Diagnostic>>;

        struct Situation { trajectories: Plans, is_goal: bool, choices: Vec<Choice>, are_all_listed: bool }
        impl Situation: [Clone, Debug, Serde, Shared];

        struct Survey { checks: Vec<Check>, findings: Vec<Finding> }
        impl Survey: [Clone, Debug, Default, Serde, Shared];

        struct Validation {
            is_valid: bool, headline: String, step: Option<usize>, always: Option<bool>, trajectory: Option<Plans>,
            counterexample: Option<Plans>,
        }
        impl Validation: [Clone, Debug, Default, Serde, Shared];
    }
}

mod transitions {
    use std::error::Error;

    use actlang_lang::Program;
    use actlang_lang::theory::{Theory, Trajectory};
    use actlang_planner::transitions::{Solver, Violation, replay};
    use actlang_planner::{Answer, Engine, Failure, Observer, Question, Request};

    use crate::Shared;

    released! {
        fn replay(&Theory, &Trajectory) -> Result<(), Violation>;

        struct Solver { program: &Program, request: &Request, engine: Engine }
        impl Solver: [Copy, Shared];
        fn Solver::plan(Solver, &Theory, Question, &mut dyn Observer) -> Result<Answer, Failure>;

        struct Violation { state: usize, reason: &'static str }
        impl Violation: [Clone, Eq, Error, Shared];
    }
}
