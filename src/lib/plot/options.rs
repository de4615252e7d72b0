//! The options of a plot: its format, size, view and layers.

use super::view::View;
use std::path::{Path, PathBuf};

/// What [`plot`](super::plot()) writes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum Format {
    /// A vector picture
    #[default]
    Svg,
    /// A bitmap picture
    Png,
    /// A web page in which to rotate the toolpath and play it
    #[value(alias = "htm")]
    Html,
}

impl Format {
    /// The format that a file's extension names.
    pub fn of(file: &Path) -> Option<Format> {
        clap::ValueEnum::from_str(file.extension()?.to_str()?, true).ok()
    }
}

/// A part of the plot that can be hidden.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum Layer {
    /// The rapid moves
    Rapids,
    /// The holes of canned cycles
    Holes,
    /// The arrows that show the direction of travel
    Arrows,
    /// The short lines that show the tool axis
    Whiskers,
    /// The named points, lines and circles
    Geometry,
    /// Their names
    Labels,
    /// The grid
    Grid,
}

/// How [`plot`](super::plot()) runs.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// What to write. The default is SVG.
    pub format: Format,
    /// The one view to show. Without it, a picture has all four, and a page opens in the isometric view.
    pub view: Option<View>,
    /// The size of a picture.
    pub size: Option<Size>,
    /// The title, in place of the one from PARTNO.
    pub title: Option<String>,
    /// The layers that a picture leaves out, or that a page starts with switched off.
    pub hidden: Vec<Layer>,
    /// Files that the path was made from, for a page to show.
    pub sources: Vec<PathBuf>,
}

impl Options {
    /// The width and height of a picture, in pixels.
    pub(super) fn pixels(&self) -> [u32; 2] {
        self.size.map_or(if self.view.is_some() { [1000, 750] } else { [1280, 960] }, |size| size.0)
    }

    pub(super) fn shows(&self, layer: Layer) -> bool {
        !self.hidden.contains(&layer)
    }
}

/// Width and height, in pixels. It is parsed from a form such as `1280x960`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Size([u32; 2]);

impl std::str::FromStr for Size {
    type Err = String;

    /// `1200x900`, or a width alone for 4 by 3.
    fn from_str(text: &str) -> Result<Size, String> {
        let sides: Option<Vec<u32>> = text.split(['x', 'X', '×', ',']).map(|side| side.trim().parse().ok()).collect();
        let sides = match sides.as_deref() {
            Some(&[width]) => [width, (f64::from(width) * 0.75) as u32],
            Some(&[width, height]) => [width, height],
            _ => return Err("expected WIDTHxHEIGHT in pixels, as in 1200x900".into()),
        };
        let [short, long] = [sides[0].min(sides[1]), sides[0].max(sides[1])];
        if short < 100 || long > 10_000 || long > 4 * short {
            return Err("each side is from 100 to 10000 pixels, and at most 4 times the other".into());
        }
        Ok(Size(sides))
    }
}
