//! The picture as PNG.

use crate::diag::Diagnostic;
use crate::plot::Options;
use crate::plot::scene::Scene;
use resvg::tiny_skia::{Color, Pixmap, Transform};
use resvg::usvg::{self, Font, FontData, FontKey, FontResolver};

/// DejaVu Sans, plain and bold, from within the program: the picture must not depend on the machine's fonts.
struct BuiltIn;

impl FontResolver for BuiltIn {
    fn select_font(&self, font: &Font) -> Option<FontKey> {
        Some(FontKey((font.weight() > 500).into()))
    }

    fn select_fallback(&self, _letter: char, _font: &Font, _used: &[FontKey]) -> Option<FontKey> {
        Some(FontKey(0))
    }

    fn load(&self, FontKey(bold): FontKey) -> Option<FontData> {
        Some(FontData::new(if bold == 1 { dejavu::sans::bold() } else { dejavu::sans::regular() }, 0))
    }
}

pub fn png(scene: &Scene, options: &Options) -> Result<Vec<u8>, Diagnostic> {
    let failed = |why: &dyn std::fmt::Display| Diagnostic::error(format!("cannot make the PNG: {why}"));
    let fonts = usvg::Resolvers { font: &BuiltIn, ..Default::default() };
    let tree = usvg::Tree::from_str(&super::svg(scene, options), &Default::default(), &fonts);
    let [width, height] = options.pixels();
    let mut pixmap = Pixmap::new(width, height).ok_or_else(|| failed(&"it is too large"))?;
    pixmap.fill(Color::WHITE);
    resvg::render(&tree.map_err(|error| failed(&error))?, Transform::identity(), &mut pixmap.as_mut());
    pixmap.encode_png().map_err(|error| failed(&error))
}
