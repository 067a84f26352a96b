//! Small models with general rules, or with vertices that name members. The generator's square of each is compared, at
//! random momenta, with a closed form, with explicit spinors and polarisations, or with the same model written otherwise.

mod closed_forms;
mod derived;
mod members;
mod waves;
mod written_out;
