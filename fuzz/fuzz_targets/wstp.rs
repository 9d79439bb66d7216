//! Reads any bytes as WXF and as tokens, writes them back, and answers a request that holds them.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| invar::unstable::check_tokens(bytes));
