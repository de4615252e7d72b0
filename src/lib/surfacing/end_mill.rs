//! An upright ball, bull-nose or flat end mill, and its drop-cutter contact with a point, an edge or a facet.
//!
//! The shank is taken to go up for ever, so whatever is above a safe position is safe too.

use crate::geom::mesh::Facet;
use crate::geom::{Vec2, Vec3, fraction_along, greater, roots};

/// A level disc, the core, offset all round by the corner radius.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct EndMill {
    /// The core's radius.
    pub flat: f64,
    /// The corner radius.
    pub corner: f64,
    /// The core's height above the cutter's tip.
    pub height: f64,
}

/// Where a lowered cutter stops.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct CutterContact {
    /// The height of the tip.
    pub z: f64,
    /// The contact point.
    pub point: Vec3,
    /// The unit normal, from the contact point into the cutter.
    pub normal: Vec3,
}

impl EndMill {
    pub fn new(radius: f64, corner: f64) -> EndMill {
        EndMill { flat: radius - corner, corner, height: corner }
    }

    pub fn radius(&self) -> f64 {
        self.flat + self.corner
    }

    /// Larger all round, with the tip still counted where it was. If `by` is negative, it is smaller by at most that.
    pub fn grown(&self, by: f64) -> EndMill {
        // A sharp corner recedes by √2 times what its faces do.
        let inset = (-by - self.corner).max(0.0) * std::f64::consts::FRAC_1_SQRT_2;
        EndMill { flat: (self.flat - inset).max(0.0), corner: (self.corner + by).max(0.0), height: self.height + inset }
    }

    /// How far apart two samples may be, for a ball not to sink by `unseen` between them without their normals showing
    /// it.
    pub fn sample_spacing(&self, unseen: f64) -> f64 {
        (2.0 * (self.radius() * unseen).sqrt()).min(self.radius() / 2.0)
    }

    /// The most that `-direction · (point - tip)` is for any point of the cutter. `direction` must not point down.
    #[inline(always)]
    pub fn extent(&self, direction: Vec3) -> f64 {
        let rim = if self.flat > 0.0 { self.flat * direction.xy().norm() } else { 0.0 };
        rim + self.corner * direction.norm() - self.height * direction.z
    }

    /// Whether [`EndMill::extent`] is less than `room`.
    #[inline(always)]
    pub fn keeps_within(&self, direction: Vec3, room: f64) -> bool {
        let rim = if self.flat > 0.0 { self.flat * direction.xy().norm() } else { 0.0 };
        let left = room + self.height * direction.z - rim;
        left > 0.0 && left * left > self.corner * self.corner * direction.norm_squared()
    }

    /// The point of the core, or above it, that is nearest `point`.
    #[inline(always)]
    pub fn core_near(&self, tip: Vec3, point: Vec3) -> Vec3 {
        let mut plan = tip.xy();
        if self.flat > 0.0 {
            plan += (point.xy() - plan).cap_magnitude(self.flat);
        }
        plan.push(greater(point.z, tip.z + self.height))
    }

    pub fn on_point(&self, axis: Vec2, point: Vec3) -> Option<CutterContact> {
        let inwards = axis - point.xy();
        let distance = inwards.norm();
        // Points that were worked out to lie on the rim must not be lost to rounding.
        if distance > self.radius() + 1e-13 * (self.radius() + axis.amax()) {
            return None;
        }
        let out = (distance - self.flat).max(0.0).min(self.corner);
        let up = ((self.corner - out) * (self.corner + out)).sqrt();
        let normal = if out > 0.0 { (inwards * (out / distance)).push(up) / self.corner } else { Vec3::z() };
        Some(CutterContact { z: point.z + up - self.height, point, normal })
    }

    /// Exact but for rounding. It may answer `None` if the tip comes down to `floor`.
    pub fn on_facet(&self, axis: Vec2, facet: &Facet, floor: f64) -> Option<CutterContact> {
        let [a, b, c] = *facet;
        let area = (b - a).cross(&(c - a));
        let area = area * 1f64.copysign(area.z);
        // An upright facet, or a sliver, may be met at any edge. Another is met at one that its plane's contact is
        // beyond.
        let mut beyond = [true; 3];
        if area.z * area.z > 1e-18 * (b - a).norm_squared() * (c - a).norm_squared() {
            if self.keeps_within(area, area.dot(&(axis.push(0.0) - a)) + floor * area.z) {
                return None;
            }
            let (normal, scale) = (area * area.norm().recip(), (b - a).xy().perp(&(c - a).xy()).recip());
            let downhill = if self.flat > 0.0 { normal.xy().try_normalize(0.0) } else { None };
            let offset = axis - downhill.unwrap_or_default() * self.flat - normal.xy() * self.corner - a.xy();
            let (s, t) = (offset.perp(&(c - a).xy()) * scale, (b - a).xy().perp(&offset) * scale);
            beyond = [t < 0.0, s + t > 1.0, s < 0.0];
            if !(beyond[0] || beyond[1] || beyond[2]) {
                let point = a + (b - a) * s + (c - a) * t;
                return Some(CutterContact { z: point.z + self.corner * normal.z - self.height, point, normal });
            }
        }
        let (mut best, mut floor) = (None, floor);
        for n in 0..3 {
            let (from, to) = (facet[n], facet[(n + 1) % 3]);
            if beyond[n] && !self.clears_edge(axis, from, to, floor) {
                let (low, high) = if from.z < to.z { (from, to) } else { (to, from) };
                if let Some(contact) = self.on_edge(axis, low, high, floor).filter(|contact| contact.z > floor) {
                    (best, floor) = (Some(contact), contact.z);
                }
            }
        }
        best
    }

    /// Whether a ball, with its tip at `floor`, is plainly above an edge.
    #[inline]
    fn clears_edge(&self, axis: Vec2, from: Vec3, to: Vec3, floor: f64) -> bool {
        let centre = axis.push(floor + self.height);
        let away = || from + (to - from) * fraction_along(centre, from, to) - centre;
        self.flat == 0.0 && greater(from.z, to.z) <= centre.z && away().norm_squared() >= self.corner * self.corner
    }

    /// The height at which the cutter touches a point of an edge is concave along it, and so has one peak.
    #[inline(never)]
    fn on_edge(&self, axis: Vec2, low: Vec3, high: Vec3, floor: f64) -> Option<CutterContact> {
        let (run, climb) = ((high - low).xy(), high.z - low.z);
        let length = run.norm();
        if length <= 1e-12 * climb {
            return self.on_point(axis, high);
        }
        // Places on the edge's line are measured in plan, from its point nearest the axis.
        let (start, aside) = ((low.xy() - axis).dot(&run) / length, (low.xy() - axis).perp(&run) / length);
        let rim = (self.radius() * self.radius() - aside * aside).sqrt();
        if rim.is_nan() || start > rim || start + length < -rim {
            return None;
        }
        let at = |param: f64| low.lerp(&high, ((param - start) / length).clamp(0.0, 1.0));
        let peak = match (self.flat > 0.0, self.corner > 0.0) {
            (false, _) => rim * climb / (high - low).norm(),
            (true, false) => rim,
            (true, true) => {
                let inner = (self.flat * self.flat - aside * aside).max(0.0).sqrt().max(start);
                let outer = rim.min(start + length);
                let out = (aside.hypot(inner.min(outer)) - self.flat).max(0.0);
                if at(outer).z + (self.corner * self.corner - out * out).sqrt() - self.height <= floor {
                    return None;
                }
                self.peak_on_corner(climb / length, aside, inner, outer)
            }
        };
        let mut contact = self.on_point(axis, at(peak))?;
        if self.corner == 0.0 && climb > 0.0 && peak < start + length {
            let square_to_edge = ((axis - contact.point.xy()) * climb).push(rim * length);
            contact.normal = square_to_edge.try_normalize(0.0).unwrap_or(Vec3::z());
        }
        Some(contact)
    }

    /// Where, from `inner` to `outer`, a bull nose's corner is as steep along an edge as the edge is.
    fn peak_on_corner(&self, slope: f64, aside: f64, inner: f64, outer: f64) -> f64 {
        let steeper = |param: f64| {
            let square = param * param + aside * aside;
            let out = (square.sqrt() - self.flat).max(0.0);
            (out * param).powi(2) - slope * slope * square * (self.corner * self.corner - out * out)
        };
        // Where the place is zero, so is all of this; the edge still climbs there.
        let inner = inner.max(1e-9 * outer);
        match (steeper(inner), steeper(outer)) {
            _ if outer <= inner => outer,
            (first, _) if first >= 0.0 => inner,
            (_, last) if last <= 0.0 => outer,
            (first, last) => {
                let tolerance = 1e-9 * (outer - inner);
                roots::bracketed((inner, first), (outer, last), tolerance, |param| Some(steeper(param)))
                    .unwrap_or(outer)
            }
        }
    }

    /// The stepover in plan that leaves no more than `scallop` on a plane. The plane's unit normal is given with the
    /// passes running along X.
    pub fn stepover(&self, scallop: f64, normal: Vec3) -> f64 {
        let squeeze = (1.0 - normal.y * normal.y).max(0.0).sqrt();
        if self.flat == 0.0 || normal.z == 1.0 {
            let rise = scallop.min(self.corner);
            return 2.0 * (self.flat + (rise * (2.0 * self.corner - rise)).sqrt()) * squeeze;
        }
        let Some(sideways) = (Vec3::y() - normal * normal.y).try_normalize(1e-9) else { return 0.0 };
        // Seen along the pass, the cutter is convex: its width at the scallop's height is where its tangents say.
        let extent = |direction: Vec3| self.flat * direction.xy().norm() + self.corner;
        let half_width = |side: Vec3| {
            let reach = |angle: f64| {
                let (sin, cos) = angle.sin_cos();
                (extent(normal * cos + side * sin) - (extent(normal) - scallop) * cos) / sin
            };
            // The last tangent is upright, along the shank.
            reach(roots::least(0.0, normal.z.max(1e-9).atan2(-side.z), reach))
        };
        (half_width(sideways) + half_width(-sideways)).max(0.0) * squeeze
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geom::mesh::tests::{noise, scattered};

    /// Table II of the AIRCL manual: passes an inch, for diameters of 0.25, 0.5, 0.75 and 1.
    #[test]
    fn a_balls_stepover_is_as_the_aircl_table_says() {
        let table = [
            (0.050, [5.00, 3.33, 2.67, 2.29]),
            (0.040, [5.46, 3.68, 2.97, 2.55]),
            (0.030, [6.16, 4.21, 3.40, 2.93]),
            (0.020, [7.37, 5.10, 4.14, 3.57]),
            (0.015, [8.42, 5.86, 4.76, 4.11]),
            (0.010, [10.21, 7.14, 5.81, 5.03]),
            (0.005, [14.27, 10.05, 8.19, 7.09]),
            (0.002, [22.45, 15.84, 12.93, 11.19]),
            (0.001, [31.69, 22.38, 18.27, 15.82]),
        ];
        for (scallop, row) in table {
            for (radius, passes) in [0.125, 0.25, 0.375, 0.5].into_iter().zip(row) {
                let ours = 1.0 / EndMill::new(radius, radius).stepover(scallop, Vec3::z());
                assert!((ours - passes).abs() < 0.02, "{scallop} {radius}: {ours}");
            }
        }
    }

    #[test]
    fn a_flat_end_leaves_stairs_across_a_slope_and_ellipses_up_it() {
        let flat = EndMill::new(0.5, 0.0);
        // A stair of tread w stands w sin(slope) proud.
        assert!((flat.stepover(0.003, Vec3::new(0.0, 0.6, 0.8)) - 0.003 / 0.6).abs() < 1e-7);
        // Up the slope the rim looks like an ellipse, 0.5 by 0.3.
        let width = 2.0 * 0.5 * (1.0 - (0.297f64 / 0.3).powi(2)).sqrt();
        assert!((flat.stepover(0.003, Vec3::new(0.6, 0.0, 0.8)) - width).abs() < 1e-7);
    }

    #[test]
    fn no_point_of_a_facet_holds_the_cutter_higher_than_its_contact() {
        let mut next = noise(3);
        for facet in scattered(400, 5) {
            for end_mill in
                [EndMill::new(0.4, 0.4), EndMill::new(0.4, 0.1), EndMill::new(0.4, 0.0), EndMill::new(0.4, 1e-4)]
            {
                let axis = facet[0].xy() + Vec2::new(next(), next()) * 0.5;
                let contact = end_mill.on_facet(axis, &facet, f64::NEG_INFINITY);
                let height = |point: Vec3| {
                    let out = ((point.xy() - axis).norm() - end_mill.flat).max(0.0);
                    point.z - end_mill.corner + (end_mill.corner.powi(2) - out * out).sqrt()
                };
                let grid = (0..=20).flat_map(|i| (0..=20 - i).map(move |j| (f64::from(i) / 20.0, f64::from(j) / 20.0)));
                let most = grid
                    .map(|(s, t)| height(facet[0] + (facet[1] - facet[0]) * s + (facet[2] - facet[0]) * t))
                    .fold(-9.0, f64::max);
                assert!(contact.map_or(-9.0, |contact| contact.z) >= most - 1e-8, "{end_mill:?} {facet:?} {axis}");
                // The facet is touched, and lies behind the tangent plane there.
                if let Some(CutterContact { z, point, normal }) = contact {
                    assert!((normal.dot(&(axis.push(z) - point)) - end_mill.extent(normal)).abs() < 1e-8);
                    assert!(facet.iter().all(|corner| normal.dot(&(corner - point)) < 1e-4), "{end_mill:?} {facet:?}");
                }
            }
        }
    }
}
