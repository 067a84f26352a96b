//! Why a spectrum is refused.

/// Why a spectrum is refused. A `place` is a block and line, or a part of a spectrum in memory.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum SpectrumError {
    /// The text is not well-formed SLHA.
    #[error(transparent)]
    Format(#[from] slha_format::Error),
    /// The text has no block at all.
    #[error("the file holds no SLHA block: no line starts with the word BLOCK")]
    NoBlocks,
    /// The file holds a spectrum program's input rather than its output.
    #[error(
        "the file holds no spectrum: it has no block MASS with sparticles, so it looks like \
         the input of a spectrum program; pass that program's output, or parameters in MINPAR and \
         EXTPAR with no block SPINFO"
    )]
    NoSpectrum,
    /// The file has sparticle masses and no mixing matrix.
    #[error(
        "the file has sparticles in block MASS and no mixing matrices, as a simplified-model card does; \
         decays need the mixing matrices (NMIX or NMNMIX, UMIX, VMIX, STOPMIX and so on), so pass the whole output \
         of a spectrum program, or parameters in MINPAR and EXTPAR without sparticle masses"
    )]
    NoMixing,
    /// The text stops in the middle of a line.
    #[error("the file is truncated in line {line}; if that line is whole, end it with a newline")]
    #[non_exhaustive]
    Truncated {
        /// The last line.
        line: usize,
    },
    /// The spectrum program marked the point as failed.
    #[error("the spectrum program marked this point as failed ({place}): {reason}")]
    #[non_exhaustive]
    FailedPoint {
        /// Where it says so.
        place: String,
        /// In that program's words.
        reason: String,
    },
    /// The file holds the spectra of several points, one after another.
    #[error("{place}: a second spectrum starts here; give each point a file of its own")]
    #[non_exhaustive]
    SeveralPoints {
        /// The repeated block.
        place: String,
    },
    /// The spectrum has a feature that cannot be computed.
    #[error("{place}: {what} is not supported")]
    #[non_exhaustive]
    Unsupported {
        /// Where it shows.
        place: String,
        /// The feature.
        what: &'static str,
    },
    /// Bilinear R-parity violation would lead the decays of the lightest sparticle.
    #[error(
        "{place}: bilinear R-parity violation would lead the decays of the lightest sparticle, and only the \
         trilinear kind is supported"
    )]
    #[non_exhaustive]
    RParityViolation {
        /// Where it shows.
        place: String,
    },
    /// The file describes a model with more states than the NMSSM has.
    #[error("{place}: {sign}; only the MSSM and the NMSSM are supported")]
    #[non_exhaustive]
    LargerModel {
        /// Where it shows.
        place: String,
        /// What shows it.
        sign: &'static str,
    },
    /// Higgs bosons and sleptons share their codes, and no matrix says which is which.
    #[error(
        "{place}: the Higgs bosons and sleptons are coded in order of mass, as in SPheno's R-parity-violating output \
         for Pythia, and the file lacks RVHMIX and RVLMIX to tell them apart; pass the output that has those blocks"
    )]
    #[non_exhaustive]
    ScalarsInMassOrder {
        /// Block MASS.
        place: String,
    },
    /// A mixing matrix looks like the real part of a complex one.
    #[error(
        "{place}: the mixing matrix is not unitary, but fits the real part of one that is, and block {block} is \
         missing; add those imaginary parts, or check the entries"
    )]
    #[non_exhaustive]
    NoImaginaryParts {
        /// The real parts.
        place: String,
        /// The block of the imaginary parts.
        block: String,
    },
    /// Never returned, and kept for programs that name it: CP-even and CP-odd Higgs bosons may mix.
    #[error("{place}: CP mixing among the Higgs bosons is not supported")]
    #[non_exhaustive]
    HiggsCpMixing {
        /// Where it shows.
        place: String,
    },
    /// Never returned, and kept for programs that name it: sfermions of two generations may mix.
    #[error(
        "{place}: flavour violation beyond the CKM matrix's is not supported: generations {} and \
         {} mix with a mass insertion of {insertion:.2e}",
        generations[0], generations[1]
    )]
    #[non_exhaustive]
    FlavourViolation {
        /// The mixing matrix.
        place: String,
        /// Counted from 1.
        generations: [usize; 2],
        /// The off-diagonal squared mass over the larger diagonal one.
        insertion: f64,
    },
    /// A block that nothing can replace is absent or empty.
    #[error(
        "block {block} is missing or empty, and nothing else in the file stands in for it; {}",
        if *looks_cut {
            "the file stops before the blocks that programs write last, so it may be truncated: copy it again"
        } else {
            "add it, or pass the whole output of a spectrum program"
        }
    )]
    #[non_exhaustive]
    MissingBlock {
        /// Its name, or the names that would do.
        block: String,
        /// Whether the file shows signs of having lost its end.
        looks_cut: bool,
    },
    /// An entry that nothing can replace is absent.
    #[error(
        "{place}: entry {entry} is missing; add it{}",
        if place.contains("MASS") { ", with a large value if the particle is meant to be decoupled" } else { "" }
    )]
    #[non_exhaustive]
    MissingEntry {
        /// The block.
        place: String,
        /// The entry's indices.
        entry: String,
    },
    /// A matrix has an entry outside its size.
    #[error("{place}: entry {row} {column} is outside the {rows}x{columns} matrix of this model")]
    #[non_exhaustive]
    IndexOutOfRange {
        /// The entry.
        place: String,
        /// Its first index.
        row: i32,
        /// Its second index.
        column: i32,
        /// The largest first index.
        rows: usize,
        /// The largest second index.
        columns: usize,
    },
    /// A value is not finite, or not one that the quantity can have.
    #[error("{place}: {quantity} is {value:e}, but must be between {low:e} and {high:e}")]
    #[non_exhaustive]
    OutOfRange {
        /// Where it stands.
        place: String,
        /// What it is.
        quantity: &'static str,
        /// What was found.
        value: f64,
        /// The least value allowed.
        low: f64,
        /// The greatest value allowed.
        high: f64,
    },
    /// A row of a mixing matrix is zero.
    #[error(
        "{place}: row {row} of the mixing matrix is all zero, a placeholder as in cards for production codes; \
         decays need the mixing of every state, so fill the row in, add the IM block if it is imaginary, or pass the \
         output of a spectrum program"
    )]
    #[non_exhaustive]
    ZeroRow {
        /// The matrix.
        place: String,
        /// Counted from 1.
        row: usize,
    },
    /// The rows of a mixing matrix are far from orthonormal.
    #[error(
        "{place}: the mixing matrix is not unitary: a product of its rows is off by {defect:.2e}; check its entries and their signs"
    )]
    #[non_exhaustive]
    NotUnitary {
        /// The matrix.
        place: String,
        /// The largest entry of R R† − 1.
        defect: f64,
    },
}
