//! The numbers of CUTTER.

use crate::cl::Units;
use crate::diag::Diagnostic;
use crate::geom::cutter::Dimensions;

/// The shape that a CUTTER stands for. One with no stated height is 5 inches high, or a point if it has no diameter.
pub(crate) fn cutter_shape(dimensions: &[f64], units: Units) -> Result<Dimensions, Diagnostic> {
    let height = if dimensions.first() == Some(&0.0) { 0.0 } else { Units::Inch.convert(5.0, units) };
    match *dimensions {
        [diameter] => Ok(Dimensions::end_mill(diameter, 0.0, height)),
        [diameter, corner_radius] => Ok(Dimensions::end_mill(diameter, corner_radius, height)),
        [diameter, corner_radius, out, up, end_angle, flank_angle, height] => {
            Ok(Dimensions { diameter, corner_radius, corner_centre: [out, up].into(), end_angle, flank_angle, height })
        }
        _ => Err(Diagnostic::error(format!("CUTTER takes one, two or seven numbers, not {}", dimensions.len()))
            .help("CUTTER/diameter[,corner radius[,corner out,corner up,end angle,flank angle,height]]")),
    }
}
