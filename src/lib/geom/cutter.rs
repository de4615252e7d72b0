//! A cutter's shape: a convex solid of revolution.
//!
//! A cutter with a corner radius is also held as a smaller core, offset by that radius (its skin). A ball end's core is
//! a segment of its axis, so its contact with a surface usually costs one nearest-point query.

use super::{Impossible, Pose, Vec2, Vec3, from_axis, sin_cos};
use crate::text::Rounded;

/// The shape of a cutter, for finding where it touches a surface.
#[derive(Clone, Debug, PartialEq)]
pub struct Cutter {
    /// The core's outline as (radius, height), from the axis at the bottom to the axis at the top.
    outline: Vec<Vec2>,
    /// The corner's arc, which replaces the straight edge after `outline[first]`.
    corner: Option<Corner>,
    height: f64,
    flank_sin: f64,
    /// The lowest of the points that are farthest from the axis.
    widest: Vec2,
    /// The same cutter as a core and skin, with its top edge rounded as its corner is.
    rounded: Option<(Box<Cutter>, f64)>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
struct Corner {
    first: usize,
    centre: Vec2,
    radius: f64,
}

/// APT's seven dimensions. Angles are in degrees.
#[derive(Clone, Copy, Debug)]
pub struct Dimensions {
    /// The diameter at which the end cone and the flank would meet, if extended.
    pub diameter: f64,
    pub corner_radius: f64,
    /// The corner's centre, as its distance from the axis and its height above the tip.
    pub corner_centre: Vec2,
    /// The angle of the end cone above the horizontal.
    pub end_angle: f64,
    /// The taper of the flank, outwards from the axis.
    pub flank_angle: f64,
    pub height: f64,
}

impl Dimensions {
    /// A flat, bull or ball end.
    pub fn end_mill(diameter: f64, corner_radius: f64, height: f64) -> Dimensions {
        let corner_centre = Vec2::new(diameter / 2.0 - corner_radius, corner_radius);
        Dimensions { diameter, corner_radius, corner_centre, end_angle: 0.0, flank_angle: 0.0, height }
    }
}

impl Cutter {
    pub fn new(size: Dimensions) -> Result<Cutter, Impossible> {
        let Dimensions { diameter, corner_radius: radius, end_angle, flank_angle, .. } = size;
        if diameter < 0.0 || radius < 0.0 || size.height < 0.0 {
            return Err("a cutter's diameter, corner radius and height cannot be negative".into());
        }
        if end_angle < 0.0 || flank_angle < 0.0 || end_angle + flank_angle >= 90.0 {
            return Err("a cutter's end and flank angles cannot be negative, and must add up to less than 90".into());
        }
        let ((end_sin, end_cos), (flank_sin, flank_cos)) = (sin_cos(end_angle), sin_cos(flank_angle));
        let (end, flank) = (Vec2::new(end_cos, end_sin), Vec2::new(flank_sin, flank_cos));
        let intersection = end * (diameter / 2.0 / end_cos);
        let setback = radius * ((90.0 - end_angle - flank_angle) / 2.0).to_radians().tan();
        // Dimensions typed to three or four decimals may not quite close.
        let slack = 2e-3 * diameter;
        let tangent_centre = intersection - end * setback + Vec2::new(-end_sin, end_cos) * radius;
        let stated = non_tangent_corner(&size, intersection, end, flank)
            .filter(|_| (size.corner_centre - tangent_centre).norm() > slack);
        if stated.is_none() && setback > intersection.norm() + slack {
            let (radius, diameter) = (Rounded(radius, 6), Rounded(diameter, 6));
            return Err(format!("a corner radius of {radius} does not fit a cutter of diameter {diameter}"));
        }
        let (centre, low, high) = stated.unwrap_or_else(|| {
            // Put a ball's centre exactly on the axis, despite rounding.
            let out = if tangent_centre.x > 1e-12 * radius { tangent_centre.x } else { 0.0 };
            let centre = Vec2::new(out, tangent_centre.y);
            (centre, centre + Vec2::new(end_sin, -end_cos) * radius, centre + Vec2::new(flank_cos, -flank_sin) * radius)
        });
        let height = size.height.max(high.y);
        let rim = high + flank * ((height - high.y) / flank_cos);
        let corner = (radius > 0.0).then_some(Corner { first: 1, centre, radius });
        let outline = vec![Vec2::zeros(), low, high, rim, Vec2::new(0.0, height)];
        let rounded = (radius > 0.0 && stated.is_none() && end_angle == 0.0).then(|| {
            let top = centre + flank * ((height - radius - centre.y).max(0.0) / flank_cos);
            let outline = vec![Vec2::new(0.0, centre.y), centre, top, Vec2::new(0.0, top.y)];
            (Box::new(Cutter::of(outline, None, flank_sin)), radius)
        });
        Ok(Cutter { rounded, ..Cutter::of(outline, corner, flank_sin) })
    }

    fn of(outline: Vec<Vec2>, corner: Option<Corner>, flank_sin: f64) -> Cutter {
        let height = outline[outline.len() - 1].y;
        let cutter = Cutter { outline, corner, height, flank_sin, widest: Vec2::zeros(), rounded: None };
        Cutter { widest: cutter.profile_support(Vec2::x()), ..cutter }
    }

    /// A flat disc, `height` above the tip.
    pub fn ring(radius: f64, height: f64) -> Cutter {
        Cutter::of(vec![Vec2::new(0.0, height), Vec2::new(radius, height), Vec2::new(0.0, height)], None, 0.0)
    }

    pub fn height(&self) -> f64 {
        self.height
    }

    /// The greatest radius.
    pub fn radius(&self) -> f64 {
        self.widest.x
    }

    /// The radius where the corner ends and the flank starts.
    pub fn shoulder(&self) -> f64 {
        self.outline[self.outline.len() / 2].x
    }

    /// The core and the thickness of its skin. Together they are the cutter, but for a rounded top edge.
    pub fn core(&self) -> (&Cutter, f64) {
        self.rounded.as_ref().map_or((self, 0.0), |(core, skin)| (core, *skin))
    }

    /// Whether an outward normal, whose component along the axis is `upwards`, belongs to the end or the corner.
    pub fn is_below_flank(&self, upwards: f64) -> bool {
        upwards < -self.flank_sin - 1e-9
    }

    /// The radius, if this is a ball end with a straight shank.
    #[inline]
    pub fn ball(&self) -> Option<f64> {
        self.rounded.as_ref().filter(|(core, _)| core.widest.x == 0.0).map(|(_, skin)| *skin)
    }

    /// The circles at the corner and at the top, as (radius, height).
    pub fn rims(&self) -> [Vec2; 2] {
        [self.outline[1], self.outline[self.outline.len() - 2]]
    }

    /// The point of the profile that is farthest in `direction`; of several, the lowest and innermost.
    pub fn profile_support(&self, direction: Vec2) -> Vec2 {
        if let Some(point) = self.corner.and_then(|corner| self.on_corner(&corner, direction)) {
            return point;
        }
        // The outline is convex and starts at the bottom, so the answer ends the last edge that leads farther.
        let leads_on = |edge: &[Vec2]| {
            let (out, up) = (edge[1].x - edge[0].x, edge[1].y - edge[0].y);
            out * direction.x + up * direction.y > 1e-14 * (out.abs() + up.abs())
        };
        self.outline.windows(2).rfind(|edge| leads_on(edge)).map_or(self.outline[0], |edge| edge[1])
    }

    /// The point of the corner's arc that lies in `direction` from its centre, if the arc reaches so far round.
    fn on_corner(&self, corner: &Corner, direction: Vec2) -> Option<Vec2> {
        let (low, high) = (self.outline[corner.first] - corner.centre, self.outline[corner.first + 1] - corner.centre);
        (low.perp(&direction) > 0.0 && direction.perp(&high) > 0.0)
            .then(|| corner.centre + direction.normalize() * corner.radius)
    }

    /// The point of the cutter that is farthest in the unit `direction`.
    #[inline]
    pub fn support(&self, pose: &Pose, direction: Vec3) -> Vec3 {
        // Walls parallel to the axis, and floors perpendicular to it, are by far the commonest cases.
        if direction.dot(&pose.axis) == 0.0 {
            pose.tip + direction * self.widest.x + pose.axis * self.widest.y
        } else if direction == -pose.axis {
            pose.tip + pose.axis * self.outline[0].y
        } else {
            self.support_oblique(pose, direction)
        }
    }

    fn support_oblique(&self, pose: &Pose, direction: Vec3) -> Vec3 {
        let (outwards, flat) = split(direction, pose.axis);
        let point = self.profile_support(flat);
        pose.tip + outwards * point.x + pose.axis * point.y
    }

    /// Candidates for the outward unit normal at the cutter's point nearest `point`, which may be inside or outside it.
    pub fn normals_near(&self, pose: &Pose, point: Vec3) -> impl Iterator<Item = Vec3> {
        let (outwards, flat) = split(point - pose.tip, pose.axis);
        let edges = self.outline.windows(2).map(|edge| Vec2::new(edge[1].y - edge[0].y, edge[0].x - edge[1].x));
        let corners = self.outline.iter().copied().chain(self.corner.map(|corner| corner.centre));
        (edges.chain(corners.map(move |corner| flat - corner)))
            .filter_map(move |normal| (outwards * normal.x + pose.axis * normal.y).try_normalize(0.0))
    }

    /// The point of the solid that is nearest `point`.
    pub fn nearest(&self, pose: &Pose, point: Vec3) -> Vec3 {
        let (outwards, flat) = split(point - pose.tip, pose.axis);
        let mut outside = flat.y <= self.outline[0].y || flat.y >= self.height;
        let mut best = self.outline[0];
        for (n, edge) in self.outline.windows(2).enumerate() {
            let along = edge[1] - edge[0];
            let corner = self.corner.filter(|corner| corner.first == n);
            let beyond = along.perp(&(flat - edge[0])) < 0.0;
            outside |= beyond && corner.is_none_or(|corner| (flat - corner.centre).norm() > corner.radius);
            let fraction = (flat - edge[0]).dot(&along) / along.norm_squared();
            let on_edge = edge[0] + along * if fraction > 0.0 { fraction.min(1.0) } else { 0.0 };
            let next = corner.and_then(|corner| self.on_corner(&corner, flat - corner.centre)).unwrap_or(on_edge);
            // The difference of the squared distances, in a form that keeps its sign for a far point.
            if (next - best).dot(&(flat * 2.0 - next - best)) > 0.0 {
                best = next;
            }
        }
        if outside { pose.tip + outwards * best.x + pose.axis * best.y } else { point }
    }
}

/// For a corner that is not tangent to the end and the flank: its centre, and where it meets them.
fn non_tangent_corner(size: &Dimensions, intersection: Vec2, end: Vec2, flank: Vec2) -> Option<(Vec2, Vec2, Vec2)> {
    let (centre, radius) = (size.corner_centre, size.corner_radius);
    let cut = |direction: Vec2| {
        let (along, off) = ((centre - intersection).dot(&direction), (centre - intersection).perp(&direction));
        let slack = 2e-3 * size.diameter;
        let reach = along - (radius * radius - off * off).max(0.0).sqrt();
        (off.abs() <= radius + slack && reach > 0.0).then_some(reach)
    };
    let (back, up) = (cut(-end).filter(|&back| back <= intersection.norm())?, cut(flank)?);
    Some((centre, intersection - end * back, intersection + flank * up))
}

/// A vector's unit direction away from `axis`, and its lengths away from and along it.
fn split(vector: Vec3, axis: Vec3) -> (Vec3, Vec2) {
    let (outwards, radius) = from_axis(vector, axis);
    (outwards, Vec2::new(radius, vector.dot(&axis)))
}

#[cfg(test)]
mod tests {
    use super::*;

    const UPRIGHT: Pose = Pose { tip: Vec3::new(0.0, 0.0, 0.0), axis: Vec3::new(0.0, 0.0, 1.0) };

    #[test]
    fn a_bull_nose_stands_off_a_slope_by_the_textbook_amount() {
        let cutter = Cutter::new(Dimensions::end_mill(1.0, 0.2, 5.0)).unwrap();
        let normal = Vec3::new(0.6, 0.0, 0.8);
        assert!((cutter.support(&UPRIGHT, -normal).dot(&-normal) - (0.3 * 0.6 + 0.2 * (1.0 - 0.8))).abs() < 1e-14);
    }

    #[test]
    fn a_tilted_flat_end_is_flat_within_rounding_of_its_axis() {
        let (cutter, axis) =
            (Cutter::new(Dimensions::end_mill(1.0, 0.0, 5.0)).unwrap(), Vec3::new(3.0, 1.0, 7.0).normalize());
        for n in 1..200 {
            let down = -(axis + Vec3::x() * (f64::from(n) * 1e-15)).normalize();
            assert!(cutter.support(&Pose { axis, ..UPRIGHT }, down).dot(&axis).abs() < 1e-12);
        }
    }

    #[test]
    fn a_tapered_cutter_is_widest_at_the_top() {
        let cutter = Cutter::new(Dimensions { flank_angle: 45.0, ..Dimensions::end_mill(1.0, 0.0, 2.0) }).unwrap();
        assert!((cutter.radius() - 2.5).abs() < 1e-12);
    }

    #[test]
    fn points_come_to_the_nearest_part() {
        let cutter = Cutter::new(Dimensions::end_mill(2.0, 0.5, 3.0)).unwrap();
        for (point, nearest) in [
            ([0.2, 0.0, -1.0], [0.2, 0.0, 0.0]),
            ([0.0, 3.5, -3.5], [0.0, 0.8, 0.1]),
            ([-4.0, 0.0, 2.0], [-1.0, 0.0, 2.0]),
            ([4.0, 0.0, 9.0], [1.0, 0.0, 3.0]),
            ([0.8, 0.0, 0.2], [0.8, 0.0, 0.2]),
        ] {
            assert!((cutter.nearest(&UPRIGHT, point.into()) - Vec3::from(nearest)).norm() < 1e-14, "{point:?}");
        }
    }

    #[test]
    fn a_corner_wider_than_the_cutter_is_refused() {
        assert!(Cutter::new(Dimensions::end_mill(1.0, 0.6, 5.0)).unwrap_err().contains("does not fit"));
    }
}
