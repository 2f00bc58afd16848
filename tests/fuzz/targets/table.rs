//! Fuzzes the recognition of tables.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    npl_fuzz::exercise("input.csv", bytes);
});
