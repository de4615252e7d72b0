//! The gouge check: whether the cutter, on its way along one wall, cuts into another.
//!
//! Only a run of walls that does not cross itself has material all along one side, so only such runs are checked.

use super::curve::{Curve, angle};
use super::route::{Segment, does_not_fit};
use crate::diag::Diagnostic;
use crate::geom::{Vec2, shown};
use crate::text::Rounded;

/// Curves that are nearer than this, in inches, touch.
const TOUCHING: f64 = 1e-7;
/// Inches from their common end within which two walls that are nearly tangent may cross again.
const BESIDE_THE_END: f64 = 0.01;
/// Degrees. Open walls that turn further than this from one to the other are passes of a spiral, and may overlap.
const FACING: f64 = 225.0;

pub fn check(segments: &[Segment]) -> Result<(), Diagnostic> {
    let bounds: Vec<_> = segments.iter().map(|segment| segment.cut.curve.bounds()).collect();
    // How far the walls have turned by the start of each.
    let mut turned = vec![0.0; segments.len()];
    let mut earliest = 0;
    for (last, segment) in segments.iter().enumerate() {
        if !segment.joined || segment.link || segments[last - 1].link {
            earliest = last;
            continue;
        }
        let before = &segments[last - 1].cut.curve;
        let corner = segment.roll.unwrap_or_else(|| angle(before.tangent(1.0), segment.cut.curve.tangent(0.0)));
        turned[last] = turned[last - 1] + before.sweep() + corner;
        let reach = Vec2::repeat(2.0 * segment.cut.offset.abs() + TOUCHING);
        let (low, high) = (bounds[last][0] - reach, bounds[last][1] + reach);
        let overlaps = |&first: &usize| {
            let [least, most] = &bounds[first];
            least.x <= high.x && most.x >= low.x && least.y <= high.y && most.y >= low.y
        };
        for first in (earliest..last).rev().filter(overlaps) {
            let other = &segments[first];
            let closes = segment.outline.is_some_and(|start| first >= start);
            if crosses(other, segment, first + 1 == last, closes) {
                earliest = first + 1;
                break;
            }
            let facing = (turned[last] - turned[first] - other.cut.curve.sweep()).abs() <= FACING;
            if closes || facing && other.cut.height == segment.cut.height {
                check_clear(segments, last, other).and_then(|()| check_clear(segments, first, segment))?;
            }
        }
    }
    Ok(())
}

/// Whether two walls touch anywhere but at the corners that they share.
fn crosses(first: &Segment, second: &Segment, adjacent: bool, closes: bool) -> bool {
    let is_near = |point: Vec2, end: Vec2| (point - end).norm() < BESIDE_THE_END;
    let ([start, _], [corner, end]) = (first.cut.ends, second.cut.ends);
    first.cut.curve.approaches(&second.cut.curve).any(|(point, distance)| {
        let shared = adjacent && is_near(point, corner) || closes && is_near(point, start) && is_near(point, end);
        distance < TOUCHING && !shared
    })
}

/// Fails if the cutter, on the segment `moving`, goes into `wall` by more than the tolerance.
fn check_clear(segments: &[Segment], moving: usize, wall: &Segment) -> Result<(), Diagnostic> {
    let Segment { cut, path, roll, joined, .. } = segments[moving];
    let roll =
        roll.filter(|_| joined).map(|degrees| segments[moving - 1].cut.curve.roll_round_end(cut.offset, degrees));
    let paths: Vec<Curve> = roll.into_iter().chain([path]).collect();
    let nearest = paths.iter().flat_map(|path| path.approaches(&wall.cut.curve)).min_by(|a, b| a.1.total_cmp(&b.1));
    match nearest.map(|(centre, distance)| (centre, cut.offset.abs() - distance)) {
        Some((centre, depth)) if depth > cut.tolerance.max(wall.cut.tolerance) => {
            let (centre, depth) = (shown(centre.push(cut.height)), Rounded(depth, 6));
            let error =
                does_not_fit(format!("does not fit here: at {centre} it would go {depth} into another wall"), cut);
            Err(error.also(wall.cut.span, "that wall"))
        }
        _ => Ok(()),
    }
}
