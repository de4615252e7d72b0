//! The lofted surface through a row of sections. Its parameter `u` runs round each section, from 0 to 1, and `v` runs
//! from section to section, in units of about the length.

use super::curve::{Curve, Interpolator};
use super::input::{Component, Interpolation};
use super::knots;
use super::rib::Rib;
use crate::geom::{Affine, Vec3, roots};

/// Normals come from central differences over this fraction of the range, so that they turn smoothly at a corner.
const STEP: f64 = 1e-5;

#[derive(Clone, Debug)]
pub struct Loft {
    pub component: Component,
    ribs: Vec<Rib>,
    interpolator: Interpolator,
    /// The first `v`, which is before the first section if the surface is extended, and the last.
    pub range: [f64; 2],
    /// From the data's coordinates to the machine's. It only scales and rotates.
    pub map: Affine,
}

/// A curve of constant `u`: a streamline of the fuselage, or a stringer of the wing.
pub struct Stringer<'a> {
    loft: &'a Loft,
    curve: Curve,
}

/// A stringer, with a close neighbour on each side from which to find normals.
pub struct Strip<'a>([Stringer<'a>; 3]);

impl Loft {
    /// `ends` is as for [`Interpolator::new`]. The map is the identity.
    pub fn new(component: Component, ribs: Vec<Rib>, ends: &[(usize, Interpolation)]) -> Loft {
        let stringers = [0.0, 0.5, 1.0].map(|u| ribs.iter().map(|rib| rib.at(u)).collect());
        let interpolator = Interpolator::new(knots::choose(&stringers, component.axes()[0]), ends);
        Loft { component, ribs, range: interpolator.range(), interpolator, map: Affine::identity() }
    }

    pub fn stringer(&self, u: f64) -> Stringer<'_> {
        Stringer {
            loft: self,
            curve: self.interpolator.through(self.ribs.iter().map(|rib| self.map.point(rib.at(u))).collect()),
        }
    }

    pub fn strip(&self, u: f64) -> Strip<'_> {
        Strip([(u - STEP).max(0.0), u, (u + STEP).min(1.0)].map(|u| self.stringer(u)))
    }

    /// The `v` of each section, in order.
    pub fn knots(&self) -> &[f64] {
        &self.interpolator.knots
    }

    /// A section's station, in the data's coordinates.
    pub fn station(&self, section: usize) -> f64 {
        self.ribs[section].at(0.0)[self.component.axes()[0]]
    }

    /// The `v` of each section, after that of the extension if there is one.
    pub fn section_v_values(&self) -> Vec<f64> {
        let extension = Some(self.range[0]).filter(|&first| first < self.knots()[0]);
        extension.into_iter().chain(self.knots().iter().copied()).collect()
    }

    /// The `u` of each point of the section that has most points.
    pub fn given_u_values(&self) -> Vec<f64> {
        let most = self.ribs.iter().map(|rib| &rib.given).max_by_key(|u_values| u_values.len());
        most.filter(|u_values| !u_values.is_empty()).cloned().unwrap_or_else(|| vec![0.0, 1.0])
    }

    /// A function from a station, in the data's coordinates, to its `v`. A station before the first section is on the
    /// extension, and one after the last section gives that section's `v`.
    pub fn v_finder(&self) -> impl Fn(f64) -> f64 + '_ {
        let (curve, axis) =
            (self.interpolator.through(self.ribs.iter().map(|rib| rib.at(0.0)).collect()), self.component.axes()[0]);
        move |station| {
            let (knots, miss) = (self.knots(), |v: f64| self.interpolator.at(&curve, v)[axis] - station);
            match curve.points.partition_point(|point| point[axis] <= station) {
                0 => knots[0] - miss(knots[0]) / (miss(knots[0]) - miss(knots[0] - 1.0)),
                n if n == knots.len() => knots[n - 1],
                n => {
                    let [low, high] = [knots[n - 1], knots[n]].map(|knot| (knot, miss(knot)));
                    roots::bracketed(low, high, 1e-12 * high.0, |v| Some(miss(v))).unwrap_or(low.0)
                }
            }
        }
    }
}

impl Stringer<'_> {
    pub fn at(&self, v: f64) -> Vec3 {
        self.loft.interpolator.at(&self.curve, v)
    }
}

impl Strip<'_> {
    pub fn point(&self, v: f64) -> Vec3 {
        self.0[1].at(v)
    }

    /// The tangents along `v` and along `u`, not of unit length. At a section that is a point, they are taken just
    /// beside it.
    pub fn tangents(&self, v: f64) -> [Vec3; 2] {
        let [before, middle, after] = &self.0;
        let (loft, [first, last]) = (middle.loft, middle.loft.range);
        let step = STEP * (last - first);
        let inset = |rib: Option<&Rib>| if rib.is_some_and(Rib::is_a_point) { 10.0 * step } else { 0.0 };
        let v = v.clamp(first + inset(loft.ribs.first()), last - inset(loft.ribs.last()));
        [middle.at((v + step).min(last)) - middle.at((v - step).max(first)), after.at(v) - before.at(v)]
    }

    /// The unit normal, out of the side that is cut. It is +Z where the surface has no area.
    pub fn normal(&self, v: f64) -> Vec3 {
        let [along, across] = self.tangents(v);
        let outwards =
            if self.0[1].loft.component == Component::Fuselage { along.cross(&across) } else { across.cross(&along) };
        outwards.try_normalize(0.0).unwrap_or(Vec3::z())
    }
}
