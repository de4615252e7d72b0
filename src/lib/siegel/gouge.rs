//! Whether the cutter, on its way along one wall, cuts into another.
//!
//! Only a run of walls that does not cross itself has a side that is all work, so only such runs are tried.

use super::curve::{Curve, angle};
use super::path::roll_round;
use super::route::{Leg, no_room};
use crate::diag::Diagnostic;
use crate::geom::{Vec2, shown};
use crate::text::Rounded;

/// Inches between curves that touch.
const TOUCHING: f64 = 1e-7;
/// Inches from their common end within which two walls that are all but tangent may cross again.
const BESIDE_THE_END: f64 = 0.01;
/// Degrees. Open walls that turn further than this from one to the other are passes of a spiral, and may overlap.
const FACING: f64 = 225.0;

pub fn check(legs: &[Leg]) -> Result<(), Diagnostic> {
    let bounds: Vec<_> = legs.iter().map(|leg| leg.cut.curve.bounds()).collect();
    // How far the walls have turned by the start of each.
    let mut turned = vec![0.0; legs.len()];
    let mut earliest = 0;
    for (last, leg) in legs.iter().enumerate() {
        if !leg.joined || leg.link || legs[last - 1].link {
            earliest = last;
            continue;
        }
        let before = &legs[last - 1].cut.curve;
        let corner = leg.roll.unwrap_or_else(|| angle(before.heading(1.0), leg.cut.curve.heading(0.0)));
        turned[last] = turned[last - 1] + before.turn() + corner;
        let reach = Vec2::repeat(2.0 * leg.cut.offset.abs() + TOUCHING);
        let (low, high) = (bounds[last][0] - reach, bounds[last][1] + reach);
        let overlaps = |&first: &usize| {
            let [least, most] = &bounds[first];
            least.x <= high.x && most.x >= low.x && least.y <= high.y && most.y >= low.y
        };
        for first in (earliest..last).rev().filter(overlaps) {
            let other = &legs[first];
            let closes = leg.outline.is_some_and(|start| first >= start);
            if crosses(other, leg, first + 1 == last, closes) {
                earliest = first + 1;
                break;
            }
            let facing = (turned[last] - turned[first] - other.cut.curve.turn()).abs() <= FACING;
            if closes || facing && other.cut.height == leg.cut.height {
                clears(legs, last, other).and_then(|()| clears(legs, first, leg))?;
            }
        }
    }
    Ok(())
}

/// Whether two walls touch anywhere but at the corners that they share.
fn crosses(first: &Leg, second: &Leg, adjacent: bool, closes: bool) -> bool {
    let is_near = |point: Vec2, end: Vec2| (point - end).norm() < BESIDE_THE_END;
    let ([start, _], [corner, end]) = (first.cut.ends, second.cut.ends);
    first.cut.curve.approaches(&second.cut.curve).any(|(point, distance)| {
        let shared = adjacent && is_near(point, corner) || closes && is_near(point, start) && is_near(point, end);
        distance < TOUCHING && !shared
    })
}

fn clears(legs: &[Leg], moving: usize, wall: &Leg) -> Result<(), Diagnostic> {
    let Leg { cut, path, roll, joined, .. } = legs[moving];
    let roll = roll.filter(|_| joined).map(|degrees| roll_round(&legs[moving - 1].cut.curve, cut.offset, degrees));
    let paths: Vec<Curve> = roll.into_iter().chain([path]).collect();
    let nearest = paths.iter().flat_map(|path| path.approaches(&wall.cut.curve)).min_by(|a, b| a.1.total_cmp(&b.1));
    match nearest.map(|(centre, distance)| (centre, cut.offset.abs() - distance)) {
        Some((centre, depth)) if depth > cut.tolerance.max(wall.cut.tolerance) => {
            let (centre, depth) = (shown(centre.push(cut.height)), Rounded(depth, 6));
            let error = no_room(format!("does not fit here: at {centre} it would go {depth} into another wall"), cut);
            Err(error.also(wall.cut.span, "that wall"))
        }
        _ => Ok(()),
    }
}
