pub(crate) const BACKEND: &dyn crate::Backend = crate::transitions::BACKEND;
