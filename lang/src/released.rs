//! The paths of earlier releases, which must go on compiling. The product itself uses none of them.

#[doc(hidden)]
pub use crate::languages::flux;
#[doc(hidden)]
pub use crate::theories::defaults;

#[doc(hidden)]
pub mod asp {
    pub use crate::targets::asp::transitions::{Names, encode};
    pub use crate::targets::asp::{Horizon, is_identifier, write_term};
}

#[doc(hidden)]
pub mod cplus {
    pub use crate::languages::cplus::{CausalTheory, Query, Stamp};
    pub use crate::theories::causal::{Constant, Head, Kind, Law, LawKind};

    impl CausalTheory {
        #[doc(hidden)]
        pub fn completion(&self) -> super::smt::System {
            self.description().completion(crate::theories::causal::Founding::Ranks).system
        }
    }
}

#[doc(hidden)]
pub mod functional {
    pub use crate::targets::asp::functional as asp;
    pub use crate::theories::functional::{self as theory, evaluate, walk};
}

#[doc(hidden)]
pub mod theory {
    pub use crate::base::arithmetic::floored_modulo;
    pub use crate::theories::transitions::{IntegerSet as Domain, *};
}

#[doc(hidden)]
pub mod smt {
    pub use crate::targets::smt::{Script, encode_transitions, system_of_transitions};
    pub use crate::theories::formulas::{
        Assertion, Domain, Evaluation, Life, Node, NodeId, Nodes, Number, Operation, Reading, Slot, System, Valuation,
        Value, Variable, When, approximately,
    };
}

/// The released paths that start with `prolog::`. That module re-exports them, as nothing else can add to it.
pub(crate) mod of_prolog {
    pub use crate::languages::flux::{Agent, Answer, Binding, Knowledge, Run, Step, agent_predicates};
}

impl crate::ide::SymbolKind {
    #[doc(hidden)]
    pub fn is_own(self) -> bool {
        self.is_user_defined()
    }
}
