//! The `nmssm-decay` command.

fn main() -> std::process::ExitCode {
    decay_cli::main(nmssm_decay_cli::Nmssm::default())
}
