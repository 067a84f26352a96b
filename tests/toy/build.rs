//! Generates the toy model, as `cargo xtask regen` does the real one.

fn main() -> Result<(), amplitude_codegen::BuildError> {
    amplitude_codegen::build_script("amplitudes")
}
