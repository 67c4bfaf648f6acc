pub(crate) static FRONTEND: &dyn crate::language::Frontend = crate::b::FRONTEND;
