//! What the drop-cutter asks of the cutter and the tool axis.

use crate::calc::explain::StatementName;
use crate::calc::state::{MotionSetup, Slot};
use crate::cl::instruction::AxisRule;
use crate::diag::Diagnostic;
use crate::geom::cutter::Dimensions;
use crate::geom::{Vec2, Vec3};
use crate::surfacing::EndMill;

/// The cutter, which must have some size and stand along +Z.
pub fn upright_cutter(setup: MotionSetup, what: StatementName) -> Result<Dimensions, Diagnostic> {
    if !matches!(setup.rule, AxisRule::Fixed(axis) if (axis - Vec3::z()).norm() <= 1e-9) {
        let error = Diagnostic::error(format!("this {what} needs the tool axis fixed along +Z"));
        return Err(error.help("say TLAXIS/0,0,1; to cut on a tilted face, put the statement under TRACUT"));
    }
    setup.cutter.dimensions().filter(|cutter| cutter.diameter > 0.0).ok_or_else(|| {
        Diagnostic::error(format!("{what} needs the cutter's size")).help("give it with CUTTER/diameter")
    })
}

/// The cutter, which must also be a ball, bull or flat end mill that can take the part surface's THICK.
pub fn end_mill(setup: MotionSetup, what: StatementName) -> Result<EndMill, Diagnostic> {
    let size = upright_cutter(setup, what)?;
    let (radius, corner) = (size.diameter / 2.0, size.corner_radius.min(size.diameter / 2.0));
    let end_mill = EndMill::new(radius, if radius - corner < 1e-9 * radius { radius } else { corner });
    let is_tangent = (size.corner_centre - Vec2::new(end_mill.flat, corner)).norm() <= 2e-3 * size.diameter;
    if setup.cutter.is_tapered() || !is_tangent && corner > 0.0 {
        let error = Diagnostic::error(format!("{what} needs a ball, bull or flat cutter here"));
        return Err(error.help("give one as CUTTER/diameter,corner radius"));
    }
    if setup.tolerances.thick(Slot::Part) < -end_mill.corner {
        let error = Diagnostic::error("THICK is negative by more than the cutter's corner radius");
        return Err(error.help("use a cutter with a larger corner, or lower the surface"));
    }
    Ok(end_mill)
}
