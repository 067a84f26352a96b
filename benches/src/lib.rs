//! What the benchmarks share.

use nmssm_decay::Options;

/// The default options with only some parts switched on. Tree-level two-body decays always are.
pub fn with_parts(qcd: bool, three_body: bool, loops: bool) -> Options {
    let mut options = Options::default();
    (options.qcd, options.three_body, options.loops) = (qcd, three_body, loops);
    options
}
