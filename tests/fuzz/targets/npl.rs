//! Fuzzes `.npl` models, and their alignment.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    npl_fuzz::exercise("input.npl", bytes);
    npl_fuzz::align(bytes);
});
