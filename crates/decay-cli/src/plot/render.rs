//! A picture in the format that its file's extension asks for.

use anyhow::Result;

use super::svg::Svg;
use crate::destination::Destination;
use crate::messages::Usage;

/// Where a picture goes. It is made first, so that a wrong name is refused before any work.
pub struct Canvas<'a> {
    destination: &'a Destination,
    format: &'static str,
}

impl<'a> Canvas<'a> {
    pub fn new(destination: &'a Destination) -> Result<Self, Usage> {
        match destination.extension(&["svg", "png", "pdf"])?.unwrap_or("svg") {
            format if format == "svg" || cfg!(feature = "pictures") => Ok(Self { destination, format }),
            format => {
                Err(Usage(format!("{format} needs the feature `pictures` of decay-cli; this build has only svg")))
            }
        }
    }

    pub fn write(&self, picture: Svg) -> Result<()> {
        match self.format {
            #[cfg(feature = "pictures")]
            "png" => self.destination.write(converted::png(&picture.finish())?),
            #[cfg(feature = "pictures")]
            "pdf" => self.destination.write(converted::pdf(&picture.finish())?),
            _ => self.destination.write(picture.finish()),
        }
    }
}

#[cfg(feature = "pictures")]
mod converted {
    use anyhow::{Context, Result, anyhow};
    use resvg::tiny_skia::{Pixmap, Transform};
    use resvg::usvg::{Options, Tree, WriteOptions};

    /// About 300 dots per inch at the width of a page's text.
    const PNG_SCALE: f32 = 2.0;
    /// A picture is then about as wide as a page's text.
    const PDF_PIXELS_PER_INCH: f32 = 144.0;

    /// The one font is built in, so the machine needs none and every machine draws the same.
    fn parse(svg: &str) -> Result<Tree> {
        let mut options = Options::default();
        options.fontdb_mut().load_font_data(dejavu::sans::regular().to_vec());
        Tree::from_str(svg, &options).context("the picture cannot be drawn")
    }

    pub fn png(svg: &str) -> Result<Vec<u8>> {
        let tree = parse(svg)?;
        let size = tree.size().to_int_size().scale_by(PNG_SCALE);
        let mut pixels =
            size.and_then(|size| Pixmap::new(size.width(), size.height())).context("the picture is empty")?;
        resvg::render(&tree, Transform::from_scale(PNG_SCALE, PNG_SCALE), &mut pixels.as_mut());
        Ok(pixels.encode_png()?)
    }

    /// Writing the tree turns its text into outlines, so that the PDF needs no font.
    pub fn pdf(svg: &str) -> Result<Vec<u8>> {
        let outlines = Tree::from_str(&parse(svg)?.to_string(&WriteOptions::default()), &Options::default())?;
        let page = svg2pdf::PageOptions { dpi: PDF_PIXELS_PER_INCH };
        svg2pdf::to_pdf(&outlines, Default::default(), page).map_err(|error| anyhow!("the PDF cannot be made: {error}"))
    }
}
