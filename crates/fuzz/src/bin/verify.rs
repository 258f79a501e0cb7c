#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| s_res_fuzz::verify(bytes));
