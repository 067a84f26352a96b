//! The generated code that `docs/algebra.md` quotes is what its declarations give.

use amplitude_syntax::{Source, parse};

const PAGE: &str = include_str!("../../docs/algebra.md");

fn blocks(fence: &str) -> impl Iterator<Item = &'static str> {
    PAGE.split(fence).skip(1).map(|rest| rest.split("```").next().unwrap())
}

#[test]
fn the_page_quotes_the_generated_code() {
    let model = parse(&[Source { path: "docs/algebra.md".into(), text: blocks("```amp\n").collect() }]).unwrap();
    let dense = |text: &str| text.split_whitespace().collect::<String>();
    let generated: String = amplitude_codegen::generate(&model).unwrap().values().map(|file| dense(file)).collect();
    let quoted: Vec<_> = blocks("```rust\n").flat_map(str::lines).filter(|line| line.trim() != "// …").collect();
    assert!(quoted.len() > 5);
    for line in quoted {
        assert!(generated.contains(&dense(line)), "not generated: {line}");
    }
}
