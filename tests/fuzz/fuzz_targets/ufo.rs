//! No files and no archive make the reader of UFO models panic or hang.
#![no_main]

use amplitude_ufo::{Files, import};

const NAMES: [&str; 7] =
    ["parameters.py", "particles.py", "couplings.py", "lorentz.py", "vertices.py", "function_library.py", "form_factors.py"];

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // As text, the input is the files in that order, with a form feed after each.
    let text = String::from_utf8_lossy(bytes);
    let texts = NAMES.into_iter().zip(text.split('\x0c')).map(|(name, text)| (name.to_owned(), text.to_owned()));
    for files in [Files::from_archive("fuzzed", bytes), Ok(Files::from_texts("fuzzed", texts))] {
        if let Err(error) = files.and_then(|files| import(&files, None)) {
            assert!(error.to_string().starts_with("fuzzed"));
        }
    }
});
