//! Fuzzes CPLEX LP files.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    npl_fuzz::exercise("input.lp", bytes);
});
