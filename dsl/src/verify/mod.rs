//! Proves or refutes a saved result.
