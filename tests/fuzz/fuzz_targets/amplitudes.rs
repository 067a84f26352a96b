//! No text makes the amplitude language's parser, checker or error messages panic or hang.
#![no_main]

use amplitude_syntax::{Source, parse, render};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let sources = [Source { path: "fuzzed.amp".into(), text: text.into() }];
    if let Err(diagnostics) = parse(&sources) {
        assert!(!render(&sources, &diagnostics).is_empty());
    }
    // The tokeniser keeps every text that it has read, which would fill the memory in minutes.
    proc_macro2::extra::invalidate_current_thread_spans();
});
