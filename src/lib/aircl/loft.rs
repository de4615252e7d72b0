//! The surface through a row of sections. A point of it has a lane, across the sections, and a place along that lane.

use super::curve::{Curve, Scheme};
use super::knots;
use super::model::Interpolation;
use super::rib::{Part, Rib};
use crate::geom::{Affine, Vec3, roots};

/// Normals come from differences over this share of the range each way, so that they turn smoothly at a corner.
const NUDGE: f64 = 1e-5;

#[derive(Clone, Debug)]
pub struct Loft {
    pub part: Part,
    ribs: Vec<Rib>,
    scheme: Scheme,
    /// The first place, which is before the first section if the surface is extended, and the last.
    pub range: [f64; 2],
    /// From the data's coordinates to the machine's. It keeps shape and hand.
    pub map: Affine,
}

/// The points of one lane: a streamline of the fuselage, or a stringer of the wing.
pub struct Stringer<'a> {
    loft: &'a Loft,
    curve: Curve,
}

/// A stringer, and its neighbours for the sake of normals.
pub struct Strip<'a>([Stringer<'a>; 3]);

impl Loft {
    /// `ends` is as for [`Scheme::new`]. The map is the identity.
    pub fn new(part: Part, ribs: Vec<Rib>, ends: &[(usize, Interpolation)]) -> Loft {
        let stringers = [0.0, 0.5, 1.0].map(|lane| ribs.iter().map(|rib| rib.at(lane)).collect());
        let scheme = Scheme::new(knots::choose(&stringers, part.axes()[0]), ends);
        Loft { part, ribs, range: scheme.range(), scheme, map: Affine::identity() }
    }

    pub fn stringer(&self, lane: f64) -> Stringer<'_> {
        Stringer {
            loft: self,
            curve: self.scheme.through(self.ribs.iter().map(|rib| self.map.point(rib.at(lane))).collect()),
        }
    }

    pub fn strip(&self, lane: f64) -> Strip<'_> {
        Strip([(lane - NUDGE).max(0.0), lane, (lane + NUDGE).min(1.0)].map(|lane| self.stringer(lane)))
    }

    /// Of the sections, in order.
    pub fn knots(&self) -> &[f64] {
        &self.scheme.knots
    }

    /// A section's, in the data's coordinates.
    pub fn station(&self, section: usize) -> f64 {
        self.ribs[section].at(0.0)[self.part.axes()[0]]
    }

    /// The first place, and those of the sections.
    pub fn section_places(&self) -> Vec<f64> {
        let extension = Some(self.range[0]).filter(|&first| first < self.knots()[0]);
        extension.into_iter().chain(self.knots().iter().copied()).collect()
    }

    /// The lanes of the points of the section that has most.
    pub fn point_lanes(&self) -> Vec<f64> {
        let most = self.ribs.iter().map(|rib| &rib.given).max_by_key(|lanes| lanes.len());
        most.filter(|lanes| !lanes.is_empty()).cloned().unwrap_or_else(|| vec![0.0, 1.0])
    }

    /// A function from a station, in the data's coordinates, to its place. A station before the first section's is on
    /// the extension; one after the last section's gives that.
    pub fn place_finder(&self) -> impl Fn(f64) -> f64 + '_ {
        let (curve, axis) =
            (self.scheme.through(self.ribs.iter().map(|rib| rib.at(0.0)).collect()), self.part.axes()[0]);
        move |station| {
            let (knots, miss) = (self.knots(), |place: f64| self.scheme.at(&curve, place)[axis] - station);
            match curve.points.partition_point(|point| point[axis] <= station) {
                0 => knots[0] - miss(knots[0]) / (miss(knots[0]) - miss(knots[0] - 1.0)),
                n if n == knots.len() => knots[n - 1],
                n => {
                    let [low, high] = [knots[n - 1], knots[n]].map(|knot| (knot, miss(knot)));
                    roots::bracketed(low, high, 1e-12 * high.0, |place| Some(miss(place))).unwrap_or(low.0)
                }
            }
        }
    }
}

impl Stringer<'_> {
    pub fn at(&self, place: f64) -> Vec3 {
        self.loft.scheme.at(&self.curve, place)
    }
}

impl Strip<'_> {
    pub fn point(&self, place: f64) -> Vec3 {
        self.0[1].at(place)
    }

    /// The ways that places and lanes run, not of unit length. At a section that is a point, those from just beside it.
    pub fn tangents(&self, place: f64) -> [Vec3; 2] {
        let [before, middle, after] = &self.0;
        let (loft, [first, last]) = (middle.loft, middle.loft.range);
        let nudge = NUDGE * (last - first);
        let inset = |rib: Option<&Rib>| if rib.is_some_and(Rib::is_a_point) { 10.0 * nudge } else { 0.0 };
        let place = place.clamp(first + inset(loft.ribs.first()), last - inset(loft.ribs.last()));
        [
            middle.at((place + nudge).min(last)) - middle.at((place - nudge).max(first)),
            after.at(place) - before.at(place),
        ]
    }

    /// Of unit length, out of the side that is cut. Up, where the surface has no area.
    pub fn normal(&self, place: f64) -> Vec3 {
        let [along, across] = self.tangents(place);
        let outwards = if self.0[1].loft.part == Part::Fuselage { along.cross(&across) } else { across.cross(&along) };
        outwards.try_normalize(0.0).unwrap_or(Vec3::z())
    }
}
