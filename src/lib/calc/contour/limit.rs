//! LIMSRF: when it applies to a motion, and what is said when it cannot.

use super::mesh::refuse_mesh;
use crate::calc::explain::StatementName;
use crate::calc::solver::{LimitSurface, NamedSurface};
use crate::calc::state::{MotionSetup, Slot, SurfaceCache};
use crate::calc::statement::CurrentStatement;
use crate::cl::instruction::Named;
use crate::diag::Diagnostic;
use crate::geom::{Pose, shown};

/// The least cosine of the angle between the tool axis and the limit surface's normal: about 85 degrees.
const STEEPEST: f64 = 0.087;

/// The surface that LIMSRF names, which may not be an STL mesh.
pub fn checked_limit(named: Option<&Named>, cache: &mut SurfaceCache) -> Result<Option<NamedSurface>, Diagnostic> {
    let limit = named.map(|named| cache.build(named)).transpose()?;
    limit.iter().try_for_each(|limit| refuse_mesh(limit, "limit"))?;
    Ok(limit)
}

/// Warns of an operation that takes no account of the limit surface.
pub fn warn_limit_ignored(setup: MotionSetup, what: StatementName, statement: &mut CurrentStatement) {
    statement.warn(setup.limit.map(|_| {
        Diagnostic::warning(format!("LIMSRF has no effect on {what}"))
            .help("it acts on GO, GOFWD and the like; say LIMSRF/OFF before this statement")
    }));
}

/// The warning for a cutter that is wholly above the limit surface, and so has no wall to touch.
pub fn above_limit(setup: MotionSetup, pose: &Pose) -> Option<Diagnostic> {
    let limit = setup.limit?;
    (LimitSurface(&*limit.geometry).depth(setup.cutter.shape(), pose) <= 1e-9).then(|| {
        let (tip, name) = (shown(pose.tip), &limit.named.name);
        Diagnostic::warning(format!(
            "with its tip at {tip}, the cutter is above the limit surface, {name}, so LIMSRF has no effect on this move"
        ))
        .help("the limit surface is the top of the walls; say LIMSRF/OFF to cut above it")
    })
}

/// Refuses a place where the limit surface does not say how high a wall is.
pub fn require_wall_height(setup: MotionSetup, pose: &Pose) -> Result<(), Diagnostic> {
    let Some(limit) = setup.limit else { return Ok(()) };
    let (foot, name) = (limit.geometry.foot(pose.tip), &limit.named.name);
    let (how, help) = if foot.normal.dot(&pose.axis).abs() < STEEPEST {
        ("runs along the tool axis", "LIMSRF names the top of the walls, such as a level plane")
    } else if foot.beyond > setup.cutter.shape().radius() + setup.tolerances.band(Slot::Drive).allowance() {
        ("has come to its border", "make it larger, or say LIMSRF/OFF")
    } else {
        return Ok(());
    };
    Err(Diagnostic::error(format!("at {}, the limit surface, {name}, {how}", shown(pose.tip))).help(help))
}
