//! The `nmssm-decay` command.

fn main() -> std::process::ExitCode {
    decay_cli::main_with(nmssm_decay_cli::Nmssm::from_arguments)
}
