//! Reads `.npl` models.
