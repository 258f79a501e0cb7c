#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| s_res_fuzz::read(bytes, s_res_syntax::Syntax::Sicp));
