//! Goes back from a value through inertia and through what its cause rests on, as far as an action or state 0.

/// A reason that has inertia in it counts twice, as it takes two remarks.
const MOST_REMARKS: usize = 12;

/// A fluent in the state with this number.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Timed {
    pub fluent: usize,
    pub state: usize,
}

pub struct Reason<C> {
    pub asked: Timed,
    /// The state in which the fluent got its value. Inertia has kept it since.
    pub since: usize,
    /// Of the value in that state.
    pub cause: C,
}

/// The nearest reasons come first. `cause_of` also gives the values that the cause rests on.
pub fn trace<C>(
    first: Timed,
    is_inertial: impl Fn(Timed) -> bool,
    cause_of: impl Fn(Timed) -> (C, Vec<Timed>),
) -> Vec<Reason<C>> {
    let mut questions = vec![first];
    let mut reasons = Vec::new();
    let mut remarks = 0;
    while let Some(&asked) = questions.get(reasons.len()).filter(|_| remarks < MOST_REMARKS) {
        let since = (1..=asked.state).rfind(|&state| !is_inertial(Timed { state, ..asked })).unwrap_or(0);
        let caused = Timed { state: since, ..asked };
        let (cause, inputs) = cause_of(caused);
        for input in inputs {
            if input != caused && !questions.contains(&input) {
                questions.push(input);
            }
        }
        remarks += 1 + usize::from(since < asked.state);
        reasons.push(Reason { asked, since, cause });
    }
    reasons
}
