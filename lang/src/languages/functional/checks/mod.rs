//! The checks on a resolved program, one kind of diagnostic to a file.

pub mod large_intervals;
pub mod no_goal;
pub mod no_initial_value;
pub mod out_of_domain;
pub mod tightness;
pub mod well_formedness;
