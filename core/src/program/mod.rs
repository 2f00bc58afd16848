//! General parametric linear programs (§1, §2 and §5).
