//! The nmssm-decay command.
