//! Tilts the tool axis as TLAXIS asks. Normals point from the surface to the cutter.

use super::contact::ContactConstraint;
use super::gap::Relation;
use crate::cl::instruction::{AxisRule, Role};
use crate::geom::{Pose, Vec3, across, sin_cos, square_to, unit};

/// Which way along the two surfaces is forward.
#[derive(Clone, Copy, Debug)]
pub enum Heading {
    /// This sign times the part normal crossed with the drive normal. It holds round any corner.
    Sense(f64),
    Towards(Vec3),
}

/// A TLAXIS rule, with the surfaces that it refers to.
pub(super) struct AxisSolver<'a> {
    pub part: &'a ContactConstraint<'a>,
    pub drive: &'a ContactConstraint<'a>,
    pub rule: AxisRule,
    pub heading: Heading,
    /// Which of the two four-axis solutions to take, once a cut has chosen: 1 or -1.
    pub four_axis_side: Option<f64>,
    pub normals_at_tip: bool,
}

impl AxisSolver<'_> {
    /// The pose at `near`'s tip whose axis obeys the rule, found by iterating from `near`'s axis.
    pub fn solve(&self, near: Pose) -> Option<Pose> {
        let (mut pose, mut relaxation, mut last_change) = (near, 1.0, Vec3::zeros());
        for _ in 0..80 {
            let change = self.wanted(&pose)? - pose.axis;
            if change.norm() < 1e-12 {
                return Some(pose);
            }
            // The secant method's estimate of the best relaxation factor: smaller where the axis overshoots.
            let shrink = change.dot(&last_change) / last_change.norm_squared();
            if shrink < 0.9 {
                relaxation = (relaxation / (1.0 - shrink)).clamp(0.05, 2.0);
            }
            (pose.axis, last_change) = (unit(pose.axis + change * relaxation)?, change);
        }
        (last_change.norm() < 1e-7).then_some(pose)
    }

    fn contacts(&self, role: Role) -> (&ContactConstraint<'_>, &ContactConstraint<'_>) {
        if role == Role::Part { (self.part, self.drive) } else { (self.drive, self.part) }
    }

    /// The axis that the rule gives for the surfaces' normals at `pose`.
    fn wanted(&self, pose: &Pose) -> Option<Vec3> {
        match self.rule {
            AxisRule::Fixed(_) | AxisRule::Frozen => Some(pose.axis),
            AxisRule::Normal(role) => Some(normal_at(self.contacts(role).0, pose.tip, pose)),
            AxisRule::Leading(role, angle, lead) => {
                let (normal, other, forward) = self.frame(role, pose)?;
                let ((sin, cos), ahead) = (sin_cos(angle), sin_cos(lead).0);
                let aside = (sin * sin - ahead * ahead).max(0.0).sqrt().copysign(angle);
                Some(normal * cos + forward * ahead + unit(across(other, normal))? * aside)
            }
            AxisRule::FourAxis(role, angle, pivot) => {
                let normal = corner_normal(self.contacts(role).0, pose);
                let flat = across(normal, pivot);
                let cos = Some(sin_cos(angle).1 / flat.norm()).filter(|&cos| cos < 1.0 + 1e-9)?.min(1.0);
                let (flat, side) = (unit(flat)?, self.four_axis_side.or_else(|| self.choose_four_axis_side(pose))?);
                Some(flat * cos + pivot.cross(&flat) * (side * (1.0 - cos * cos).sqrt()))
            }
            AxisRule::Rulings(role) => {
                let contact = self.contacts(role).0;
                let ruling =
                    contact.surface.geometry.ruling(pose.tip + pose.axis * contact.cutter.core().0.rims()[0].y)?;
                Some(ruling * ruling.dot(&pose.axis).signum())
            }
        }
    }

    /// Which of the two four-axis answers the angle's sign asks for: towards the other surface's normal or,
    /// where neither is, towards the motion. A cut keeps the one it starts with.
    pub fn choose_four_axis_side(&self, pose: &Pose) -> Option<f64> {
        let AxisRule::FourAxis(role, angle, pivot) = self.rule else { return None };
        let (normal, other, forward) = self.frame(role, pose)?;
        let sideways = square_to(pivot, normal)?;
        let guide = if sideways.dot(&other).abs() > 1e-3 { other } else { forward };
        Some(sideways.dot(&guide).signum() * angle.signum())
    }

    /// The controlling surface's normal, the other one's (its own, if the tip is ON it), and the unit direction of
    /// motion.
    fn frame(&self, role: Role, pose: &Pose) -> Option<(Vec3, Vec3, Vec3)> {
        let (controlling, other) = self.contacts(role);
        // With no tilt, the normal under any point of a flat end would do; the one at the tip is meant.
        let at_tip = role == Role::Part && (self.normals_at_tip || matches!(self.rule, AxisRule::Leading(_, 0.0, _)));
        let normal = if at_tip { normal_at(controlling, pose.tip, pose) } else { corner_normal(controlling, pose) };
        let other_normal = match other.relation {
            Relation::Beside(side) if self.normals_at_tip => other.surface.geometry.foot(pose.tip).normal * side,
            _ => other.gap(pose).normal,
        };
        // The heading's sense is that of the gaps' own normals, which for ON may face away from the cutter.
        let own = if controlling.relation == Relation::On { controlling.gap(pose).normal } else { normal };
        let line = if role == Role::Part { square_to(own, other_normal)? } else { square_to(other_normal, own)? };
        let forward = match self.heading {
            Heading::Sense(sense) => line * sense,
            Heading::Towards(direction) => line * line.dot(&direction).signum(),
        };
        Some((normal, other_normal, forward))
    }
}

fn normal_at(contact: &ContactConstraint, point: Vec3, pose: &Pose) -> Vec3 {
    let normal = contact.surface.geometry.foot(point).normal;
    normal * if let Relation::Beside(side) = contact.relation { side } else { normal.dot(&pose.axis).signum() }
}

/// The normal where the cutter's corner meets the surface. With the flank laid on the surface the whole
/// flank touches, and this picks one point of it.
fn corner_normal(contact: &ContactConstraint, pose: &Pose) -> Vec3 {
    if contact.relation == Relation::On {
        return normal_at(contact, pose.tip, pose);
    }
    let rim = contact.cutter.core().0.rims()[0];
    let centre = pose.tip + pose.axis * rim.y;
    let mut normal = normal_at(contact, centre, pose);
    let Some(first) = across(-normal, pose.axis).try_normalize(1e-6).filter(|_| rim.x > 0.0) else { return normal };
    let second = pose.axis.cross(&first);
    // The secant method, round the rim. Simply going to where the normal points overshoots when the tilt is slight.
    let (mut turn, mut last) = (0.0f64, None);
    for _ in 0..30 {
        let outwards = first * turn.cos() + second * turn.sin();
        normal = normal_at(contact, centre + outwards * rim.x, pose);
        let miss = (-normal.dot(&pose.axis.cross(&outwards))).atan2(-normal.dot(&outwards));
        let stiffness = last.map_or(1.0, |(step, before): (f64, f64)| ((before - miss) / step).max(0.2));
        let step = (miss / stiffness).clamp(-0.5, 0.5);
        if step.abs() < 1e-12 {
            break;
        }
        (turn, last) = (turn + step, Some((step, miss)));
    }
    normal
}
