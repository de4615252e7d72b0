//! What the cutter does where one cut meets the next.

use super::curve::{Curve, angle_round};
use super::program::coincidence;

/// Radians. Cuts that turn back on each other more nearly than this form a cusp, whose curvature gives its side.
const CUSP: f64 = 1e-3;
/// Inches by which rounding may put a stop beyond the end of its cut.
pub const OVERRUN: f64 = 1e-7;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Corner {
    /// The offsets meet, or so nearly that a straight step between them keeps within the tolerance.
    Smooth,
    /// The cutter rolls round the corner, by these degrees anticlockwise.
    Outside(f64),
    /// The cutter leaves the first cut at one fraction, and joins the second at the other.
    Inside(f64, f64),
}

impl Corner {
    /// For a cutter `offset` to the left. `None` if it cannot touch both cuts at once.
    pub fn between(first: &Curve, second: &Curve, offset: f64, tolerance: f64) -> Option<Corner> {
        let (arriving, leaving, side) = (first.tangent(1.0), second.tangent(0.0), offset.signum());
        if offset.abs() * (leaving - arriving).norm() <= coincidence(tolerance) {
            return Some(Corner::Smooth);
        }
        let curvature = first.sweep() / first.length() + second.sweep() / second.length();
        let leftwards = if (leaving + arriving).norm() < CUSP && curvature.abs() > 1e-9 {
            -curvature
        } else {
            Some(arriving.perp(&leaving)).filter(|sine| sine.abs() > 1e-9).unwrap_or(-side)
        };
        if leftwards * side < 0.0 {
            return Some(Corner::Outside(angle_round(arriving, leaving, -side)));
        }
        let slight = offset.abs() * (1.0 - arriving.dot(&leaving)) <= tolerance / 2.0;
        Self::inside(first.offset(offset)?.reversed(), second.offset(offset)?).or(slight.then_some(Corner::Smooth))
    }

    /// The crossing that is nearest to the corner, of two offsets that both lead away from it.
    fn inside(back: Curve, on: Curve) -> Option<Corner> {
        let fraction = |curve: &Curve, point| {
            let fraction = curve.fraction(point);
            ((fraction - fraction.clamp(0.0, 1.0)).abs() * curve.length() <= OVERRUN)
                .then_some(fraction.clamp(0.0, 1.0))
        };
        let stops = back.intersections(&on)?.map(|point| fraction(&back, point).zip(fraction(&on, point)));
        let lost = |&(first, second): &(f64, f64)| first * back.length() + second * on.length();
        let (first, second) = stops.into_iter().flatten().min_by(|a, b| lost(a).total_cmp(&lost(b)))?;
        Some(Corner::Inside(1.0 - first, second))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geom::Vec2;

    /// East for 4 inches and then north for 2, with a cutter of radius 1 on either side.
    #[test]
    fn a_left_turn_is_an_inside_corner_on_the_left_and_an_outside_one_on_the_right() {
        let [a, b, c] = [Vec2::zeros(), Vec2::new(4.0, 0.0), Vec2::new(4.0, 2.0)];
        let corner =
            |offset| Corner::between(&Curve::Line { from: a, to: b }, &Curve::Line { from: b, to: c }, offset, 1e-4);
        assert_eq!(corner(1.0), Some(Corner::Inside(0.75, 0.5)));
        assert_eq!(corner(-1.0), Some(Corner::Outside(90.0)));
        assert_eq!(corner(3.0), None);
    }
}
