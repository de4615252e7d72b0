//! The courses that the ball follows: along a surface's stringers, and along the wing's meeting with the fuselage.

use super::knots::running_sums;
use super::loft::Strip;
use super::rib::{Part, between};
use super::solid::{Panel, Solid};
use crate::geom::{Impossible, Vec3, across};
use crate::surfacing::{CurveFamily, CutterLocation, DriveCurve, EndMill, SamplePoint};
use rayon::prelude::*;

/// The passes over one panel.
pub struct Passes<'a> {
    pub solid: &'a Solid,
    pub panel: &'a Panel,
    pub radius: f64,
    pub marks: Vec<SamplePoint>,
}

pub struct Along<'a> {
    passes: &'a Passes<'a>,
    strip: Strip<'a>,
}

/// The ball against a point of a surface, if nothing else is in its way. It cannot reach under an overhang.
pub fn against(point: Vec3, normal: Vec3, radius: f64) -> CutterLocation {
    let normal = normal.xy().push(normal.z.max(0.0)).try_normalize(0.0).unwrap_or(Vec3::z());
    CutterLocation { tip: point + (normal - Vec3::z()) * radius, point, normal, on_part: true }
}

impl Solid {
    /// A spot on `part`, raised out of whatever it is in.
    pub fn cleared(&self, spot: CutterLocation, part: Part) -> CutterLocation {
        self.hit(spot.tip).map_or(spot, |(hit, rest)| CutterLocation {
            on_part: hit == Some(part),
            ..CutterLocation::at_contact(spot.tip.xy(), rest)
        })
    }
}

impl<'a> Passes<'a> {
    /// `kept` are the places that must be points of each pass.
    pub fn new(solid: &'a Solid, panel: &'a Panel, radius: f64, kept: &[f64]) -> Passes<'a> {
        /// Between marks, whatever the cutter: a share of the whole length.
        const FINEST: f64 = 1e-3;
        let loft = &panel.loft;
        let (sections, scale) = (loft.section_places(), loft.map.vector(Vec3::x()).norm());
        let stride = (0.5 * radius / scale).max(FINEST * (loft.range[1] - loft.range[0]));
        let others = sections.windows(2).flat_map(|pair| {
            let steps = ((pair[1] - pair[0]) / stride).ceil().max(2.0) as usize;
            (0..steps).map(move |n| pair[0] + (pair[1] - pair[0]) * n as f64 / steps as f64)
        });
        let mut marks: Vec<SamplePoint> =
            (others.chain([loft.range[1]]).map(|place| SamplePoint { param: place, required: false }))
                .chain(kept.iter().map(|&place| SamplePoint { param: place, required: true }))
                .collect();
        marks.sort_by(|a, b| a.param.total_cmp(&b.param));
        marks.dedup_by(|next, last| {
            let same = next.param - last.param < 1e-6 * stride;
            last.required |= same && next.required;
            same
        });
        Passes { solid, panel, radius, marks }
    }

    fn ball(&self, strip: &Strip, place: f64) -> CutterLocation {
        against(strip.point(place), strip.normal(place), self.radius)
    }

    /// How many steps over the scallop needs up to each of the net's lanes, and whether the panel is a plane ruled by
    /// straight stringers.
    ///
    /// Between two balls, the scallop is the product of the steps of their centres and of their contacts, over eight
    /// radii. So the geometric mean of those steps counts as the step on a plane does.
    pub fn steps_needed(&self, scallop: f64) -> (Vec<f64>, bool) {
        let row = |&lane: &f64| {
            let strip = self.panel.loft.strip(lane);
            let ball = |mark: &SamplePoint| (self.ball(&strip, mark.param), strip.tangents(mark.param)[0]);
            self.marks.iter().map(ball).collect()
        };
        let rows: Vec<Vec<(CutterLocation, Vec3)>> = self.panel.net.lanes.par_iter().map(row).collect();
        let is_plain = rows.iter().all(|row| {
            row.iter()
                .all(|(spot, along)| (spot.normal - rows[0][0].0.normal).norm() < 1e-5 && along.angle(&row[0].1) < 1e-5)
        });
        // The margin is for what the moves leave, and for the terms that the product leaves out.
        let stepover =
            EndMill::new(self.radius, self.radius).stepover(scallop, Vec3::z()) * if is_plain { 1.0 } else { 0.92 };
        let steps = rows.windows(2).map(|pair| {
            let step = |((a, along), (b, _)): (&(CutterLocation, Vec3), &(CutterLocation, Vec3))| {
                let heading = along.try_normalize(0.0).unwrap_or_default();
                let [contact, centre] = [b.point - a.point, b.tip - a.tip].map(|step| across(step, heading).norm());
                // Round a sharp edge the contact stands still, and in a tight hollow the centre does.
                (contact * centre.max(contact / 4.0)).sqrt().max(centre * stepover / (0.5 * self.radius).max(stepover))
            };
            pair[0].iter().zip(&pair[1]).map(step).fold(0.0, f64::max) / stepover
        });
        (running_sums(steps), is_plain)
    }

    /// `count` lanes, from edge to edge, each needing as many steps as the next.
    pub fn lanes(&self, steps: &[f64], count: usize) -> Vec<f64> {
        let table: Vec<(f64, f64)> = steps.iter().copied().zip(self.panel.net.lanes.iter().copied()).collect();
        let inner = (1..count - 1).map(|n| between(&table, steps[steps.len() - 1] * n as f64 / (count - 1) as f64));
        let mut lanes: Vec<f64> = std::iter::once(0.0).chain(inner).chain([1.0]).collect();
        lanes.dedup();
        lanes
    }
}

impl CurveFamily for Passes<'_> {
    fn curve(&self, lane: f64) -> impl DriveCurve {
        Along { passes: self, strip: self.panel.loft.strip(lane) }
    }

    fn min_stepover(&self, [first, last]: [f64; 2]) -> f64 {
        (last - first) / 128.0
    }
}

impl DriveCurve for Along<'_> {
    fn sample_points(&self) -> Vec<SamplePoint> {
        self.passes.marks.clone()
    }

    /// A wing pass ends at the fuselage. A fuselage pass goes on, over the wing's root.
    fn locate(&self, place: f64, _: Option<Vec3>) -> Result<Option<CutterLocation>, Impossible> {
        let Passes { solid, panel, .. } = self.passes;
        let (ball, part) = (self.passes.ball(&self.strip, place), panel.loft.part);
        Ok((part == Part::Fuselage || !solid.is_blocked_by(Part::Fuselage, ball.tip))
            .then(|| solid.cleared(ball, part)))
    }
}

/// The ball against the wing and the fuselage at once. Its places are the wing's lanes.
pub struct Intersection<'a>(pub &'a Passes<'a>);

impl DriveCurve for Intersection<'_> {
    fn sample_points(&self) -> Vec<SamplePoint> {
        self.0.panel.net.lanes.iter().map(|&place| SamplePoint { param: place, required: false }).collect()
    }

    fn locate(&self, lane: f64, _: Option<Vec3>) -> Result<Option<CutterLocation>, Impossible> {
        let (wing, strip) = (self.0, self.0.panel.loft.strip(lane));
        let is_blocked = |place: f64| wing.solid.is_blocked_by(Part::Fuselage, wing.ball(&strip, place).tip);
        let last_blocked = wing.marks.iter().rposition(|mark| is_blocked(mark.param));
        let Some([inner, outer]) = last_blocked.and_then(|n| wing.marks.get(n..n + 2)) else { return Ok(None) };
        let (mut inner, mut outer) = (inner.param, outer.param);
        for _ in 0..24 {
            let middle = inner.midpoint(outer);
            *(if is_blocked(middle) { &mut inner } else { &mut outer }) = middle;
        }
        Ok(Some(wing.solid.cleared(wing.ball(&strip, outer), Part::Wing)))
    }
}

/// The ball beside an edge of a body, with its centre level with it: the body's outline from above.
pub struct Outline<'a> {
    passes: &'a Passes<'a>,
    strip: Strip<'a>,
    /// Whether the edge is the first lane, and not the last.
    is_first: bool,
}

impl<'a> Outline<'a> {
    pub fn new(passes: &'a Passes<'a>, is_first: bool) -> Outline<'a> {
        Outline { passes, strip: passes.panel.loft.strip(if is_first { 0.0 } else { 1.0 }), is_first }
    }
}

impl DriveCurve for Outline<'_> {
    fn sample_points(&self) -> Vec<SamplePoint> {
        self.passes.marks.clone()
    }

    fn locate(&self, place: f64, _: Option<Vec3>) -> Result<Option<CutterLocation>, Impossible> {
        let Passes { solid, panel, radius, .. } = self.passes;
        let (part, along) = (panel.loft.part, self.strip.tangents(place)[0]);
        let on_the_left = part == Part::Fuselage || self.is_first;
        let ball =
            against(self.strip.point(place), Vec3::z().cross(&along) * if on_the_left { 1.0 } else { -1.0 }, *radius);
        // Seen from above, the other body is in the way at any depth.
        let other = if part == Part::Wing { Part::Fuselage } else { Part::Wing };
        Ok((!solid.is_blocked_by(other, ball.tip.xy().push(solid.bottom()))).then(|| solid.cleared(ball, part)))
    }
}
