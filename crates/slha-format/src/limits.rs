//! The sizes that a file and its lines may have.

/// The most bytes that a file may hold, before and after decompression. Of an LHE file only the
/// part up to `</slha>` counts.
pub const MAX_FILE_BYTES: usize = 16 << 20;

/// The most bytes that a line may hold.
pub const MAX_LINE_BYTES: usize = 64 << 10;

/// The most bytes in a line that is written. The strict reader of micrOMEGAs stops at 197.
pub const MAX_WRITTEN_LINE: usize = 190;
