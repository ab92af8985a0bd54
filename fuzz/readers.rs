//! Any bytes, through the reader that their first byte picks. See docs/limits.md.
#![no_main]

#[path = "../tests/cli/readers.rs"]
mod readers;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    readers::read(bytes);
});
