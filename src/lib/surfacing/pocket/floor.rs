//! A pocket's floor, and paths in plan projected onto it. Arcs stay arcs: over a slope they become a chain of helices.

use super::fault::PocketFault;
use crate::geom::outline::Side;
use crate::geom::{Impossible, Vec2, Vec3};
use crate::surfacing::drop_cutter::DropSurface;
use crate::surfacing::end_mill::{CutterContact, EndMill};
use crate::surfacing::pass::PassMove;
use crate::surfacing::project::{PlanPolyline, Projector};
use rayon::prelude::*;

/// The cosine of 60°. A floor that is steeper counts as a wall.
const STEEPEST: f64 = 0.5;

pub enum Floor<'a> {
    /// The Z of the tip.
    Level(f64),
    Shaped(Projector<'a>, EndMill),
}

impl Floor<'_> {
    /// The moves of a cutter that is dropped onto it and follows `sides` in plan.
    pub(super) fn project(&self, sides: &[Side]) -> Result<Vec<PassMove>, PocketFault> {
        let (projector, end_mill) = match self {
            Floor::Level(z) => return Ok(sides.iter().map(|&side| PassMove { side, heights: [*z; 2] }).collect()),
            Floor::Shaped(projector, end_mill) => (projector, end_mill),
        };
        let spacing = end_mill.sample_spacing(projector.tolerance.outtol);
        let projected: Vec<_> = sides.par_iter().map(|side| project(projector, side, spacing)).collect();
        let mut moves: Vec<PassMove> = vec![];
        for step in projected.into_iter().collect::<Result<Vec<_>, _>>()?.into_iter().flatten() {
            // At the very edge of a vertical wall, two sides may disagree about the point that they share.
            match moves.last().map(|last| [last.heights[1], step.heights[0]]) {
                Some(heights) if (heights[0] - heights[1]).abs() > 0.01 * projector.tolerance.intol => {
                    moves.extend([PassMove { side: Side::line(step.side.start, step.side.start), heights }, step]);
                }
                Some([from, _]) => moves.push(PassMove { heights: [from, step.heights[1]], ..step }),
                None => moves.push(step),
            }
        }
        Ok(moves)
    }

    /// The stepover that leaves no more than `scallop` on the steepest slope that some moves meet.
    pub(super) fn stepover<'a>(
        &self,
        scallop: f64,
        moves: impl Iterator<Item = &'a PassMove>,
    ) -> Result<f64, PocketFault> {
        let Floor::Shaped(projector, end_mill) = self else { return Ok(f64::INFINITY) };
        let mut cos = 1f64;
        for step in moves {
            let contact =
                projector.surface.drop_cutter(step.side.end, f64::NEG_INFINITY, None).map_err(PocketFault::Surface)?;
            cos = contact.map_or(cos, |contact| cos.min(contact.normal.z)).max(STEEPEST);
        }
        let (across, up) =
            (Vec3::new(0.0, (1.0 - cos * cos).sqrt(), cos), Vec3::new((1.0 - cos * cos).sqrt(), 0.0, cos));
        Ok(end_mill.stepover(scallop, across).min(end_mill.stepover(scallop, up)))
    }
}

fn project(projector: &Projector, side: &Side, spacing: f64) -> Result<Vec<PassMove>, PocketFault> {
    let length = side.length();
    let uncovered = |fraction: f64| PocketFault::NoFloor(side.point(fraction));
    if length == 0.0 {
        let contact = projector
            .surface
            .drop_cutter(side.start, f64::NEG_INFINITY, None)
            .map_err(PocketFault::Surface)?
            .ok_or_else(|| uncovered(0.0))?;
        return Ok(vec![PassMove { side: Side::line(side.start, side.start), heights: [contact.z; 2] }]);
    }
    // The gouge check is made on chords that keep this near an arc.
    let chord = (8.0 * side.radius() * 0.01 * projector.tolerance.intol).sqrt();
    let surface = &Unrolled { surface: projector.surface, side, length, chord };
    let curve = PlanPolyline::new(
        surface,
        &[Vec2::zeros(), Vec2::x() * length],
        spacing.min(side.radius() / 4.0),
        f64::NEG_INFINITY,
    );
    let segments = Projector { surface, ..*projector }.project(&curve).map_err(PocketFault::Surface)?.segments;
    let tips =
        segments.first().map(|segment| &segment.tips).filter(|tips| tips[0].x == 0.0).ok_or_else(|| uncovered(0.0))?;
    if tips[tips.len() - 1].x < length * (1.0 - 1e-12) {
        return Err(uncovered(tips[tips.len() - 1].x / length));
    }
    let between = |ends: &[Vec3]| {
        let part = side.part(surface.fraction(ends[0].x), surface.fraction(ends[1].x));
        PassMove {
            side: Side { arc: part.arc.filter(|arc| arc.sweep != 0.0), ..part },
            heights: [ends[0].z, ends[1].z],
        }
    };
    Ok(tips.windows(2).map(between).collect())
}

/// The surface under one side, straightened out: X is the distance along the side.
struct Unrolled<'a> {
    surface: &'a dyn DropSurface,
    side: &'a Side,
    length: f64,
    /// The longest chord that stands for a piece of the side.
    chord: f64,
}

impl Unrolled<'_> {
    fn fraction(&self, distance: f64) -> f64 {
        if distance < self.length * (1.0 - 1e-12) { distance / self.length } else { 1.0 }
    }
}

impl DropSurface for Unrolled<'_> {
    /// The contact point stays in the real surface's frame, as it serves only as a hint to that.
    fn drop_cutter(&self, axis: Vec2, floor: f64, hint: Option<Vec3>) -> Result<Option<CutterContact>, Impossible> {
        let (fraction, left) = (self.fraction(axis.x), self.side.left(self.fraction(axis.x)));
        let turned = |normal: Vec3| Vec3::new(normal.xy().perp(&left), normal.xy().dot(&left), normal.z);
        let contact = self.surface.drop_cutter(self.side.point(fraction), floor, hint)?;
        Ok(contact.map(|contact| CutterContact { normal: turned(contact.normal), ..contact }))
    }

    fn is_clear(&self, from: Vec3, to: Vec3) -> bool {
        let chords = ((to.x - from.x).abs() / self.chord).ceil().max(1.0);
        let tip = |n: usize| {
            let at = from.lerp(&to, n as f64 / chords);
            self.side.point(self.fraction(at.x)).push(at.z)
        };
        (0..chords as usize).all(|n| self.surface.is_clear(tip(n), tip(n + 1)))
    }
}
