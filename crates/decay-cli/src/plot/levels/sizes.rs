//! The sizes of the picture of a spectrum, in pixels.

use crate::plot::axes::Frame;

pub const HEIGHT: u32 = 880;
/// Its right edge follows from the columns.
pub const FRAME: Frame = Frame { left: 115.0, right: 0.0, top: 50.0, bottom: 830.0 };
pub const LABEL_FONT: f64 = 19.0;
