//! Files that belong together: problems, expectations and plans beside their domain.
