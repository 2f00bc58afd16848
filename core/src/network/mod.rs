//! Least-cost flow in a network, against the total flow (§3).
