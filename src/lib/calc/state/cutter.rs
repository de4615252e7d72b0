//! The cutter that CUTTER and CUTTER/OPTION describe.

use crate::cl::instruction::Role;
use crate::cl::{Units, cutter_shape};
use crate::diag::Diagnostic;
use crate::geom::cutter::{Cutter, Dimensions};

/// It is a point until the first CUTTER statement.
pub struct ActiveCutter {
    dimensions: Option<Dimensions>,
    shape: Cutter,
    /// The end alone, without the shank.
    end: Cutter,
    /// Whether CUTTER had its seventh number.
    has_stated_height: bool,
    /// CUTTER/OPTION, for the part and the drive surface.
    rings: [Option<Cutter>; 2],
    warned: bool,
}

impl Default for ActiveCutter {
    fn default() -> Self {
        let (shape, end) = (Cutter::ring(0.0, 0.0), Cutter::ring(0.0, 0.0));
        ActiveCutter { dimensions: None, shape, end, has_stated_height: false, rings: [None, None], warned: false }
    }
}

impl ActiveCutter {
    /// Takes CUTTER's one, two or seven numbers.
    pub fn set(&mut self, numbers: &[f64], units: Units) -> Result<(), Diagnostic> {
        let dimensions = cutter_shape(numbers, units)?;
        (self.shape, self.dimensions) = (Cutter::new(dimensions)?, Some(dimensions));
        (self.end, self.has_stated_height) =
            (Cutter::new(Dimensions { height: 0.0, ..dimensions })?, numbers.len() == 7);
        Ok(())
    }

    /// `size` is a radius and a height.
    pub fn set_ring(&mut self, role: Role, size: Option<(f64, f64)>) {
        self.rings[role as usize] = size.map(|(radius, height)| Cutter::ring(radius, height));
    }

    /// For a motion that depends on the cutter's size. It is given once in a program.
    pub fn warning_if_missing(&mut self) -> Option<Diagnostic> {
        (self.dimensions.is_none() && !std::mem::replace(&mut self.warned, true)).then(|| {
            Diagnostic::warning("there has been no CUTTER statement, so the cutter is taken to be a point")
                .help("give its size with CUTTER/diameter")
        })
    }

    pub fn dimensions(&self) -> Option<Dimensions> {
        self.dimensions
    }

    /// As CUTTER states it; a tapered cutter is wider higher up.
    pub fn diameter(&self) -> f64 {
        self.dimensions.map_or(0.0, |size| size.diameter)
    }

    /// Whether its end or its flank is a cone.
    pub fn is_tapered(&self) -> bool {
        self.dimensions.is_some_and(|size| size.end_angle + size.flank_angle > 0.0)
    }

    pub fn shape(&self) -> &Cutter {
        &self.shape
    }

    pub fn end(&self) -> &Cutter {
        &self.end
    }

    /// The end alone, unless the height was stated, in which case the shank must be checked too.
    pub fn end_unless_height_stated(&self) -> Option<&Cutter> {
        Some(&self.end).filter(|_| !self.has_stated_height)
    }

    /// What stands in for the cutter against one surface.
    pub fn ring(&self, role: Role) -> Option<&Cutter> {
        self.rings[role as usize].as_ref()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_missing_cutter_is_a_point_and_is_warned_of_once() {
        let mut cutter = ActiveCutter::default();
        assert_eq!(cutter.shape().radius(), 0.0);
        assert!(cutter.warning_if_missing().is_some());
        assert!(cutter.warning_if_missing().is_none());
    }

    #[test]
    fn the_shank_may_be_left_out_only_while_its_height_is_a_guess() {
        let mut cutter = ActiveCutter::default();
        cutter.set(&[2.0, 1.0], Units::Inch).unwrap();
        assert!(cutter.end_unless_height_stated().is_some() && cutter.warning_if_missing().is_none());
        cutter.set(&[2.0, 1.0, 0.0, 1.0, 0.0, 0.0, 4.0], Units::Inch).unwrap();
        assert!(cutter.end_unless_height_stated().is_none());
        assert_eq!((cutter.diameter(), cutter.shape().height()), (2.0, 4.0));
    }
}
