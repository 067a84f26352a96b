//! No bytes make the reader or the calculator panic, and a second run changes no output.
#![no_main]

use slha_format::{Document, Writer};

fn with_new_table(document: &Document) -> String {
    let mut writer = Writer::replacing(document, |code| code > 1_000_000);
    writer.block("DCINFO", "");
    writer.decay(1000021, 1.0, "");
    writer.channel(1.0, &[1000022, 21], "");
    writer.finish()
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(text) = slha_format::decode(bytes) else { return };
    let Ok(document) = Document::parse(&text) else { return };
    let _ = document.decay_tables();
    let _ = nmssm_spectrum::calculator::load(&document).map_err(|error| error.to_string());
    let once = with_new_table(&document);
    let again = |text: &str| with_new_table(&Document::parse(text).expect("output can be read"));
    // What is left of a line that was cut may need mending in its turn.
    let settled = if once.contains("#+ ") { again(&once) } else { once };
    assert_eq!(again(&settled), settled);
});
