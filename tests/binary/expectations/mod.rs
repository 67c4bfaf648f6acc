//! Expectations, and `actlang test`.
