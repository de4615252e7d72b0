//! The drive curves that the ball follows: a surface's stringers, the wing's intersection with the fuselage, and the
//! trim round the model.

use super::input::Component;
use super::knots::running_sums;
use super::loft::Strip;
use super::rib::interpolate;
use super::solid::{Panel, Solid};
use crate::geom::{Impossible, Vec3, across};
use crate::surfacing::{CurveFamily, CutterLocation, DriveCurve, EndMill, SamplePoint};
use rayon::prelude::*;

/// The passes over one panel.
pub struct Passes<'a> {
    pub solid: &'a Solid,
    pub panel: &'a Panel,
    pub radius: f64,
    pub samples: Vec<SamplePoint>,
}

/// One pass, along a stringer.
pub struct PassCurve<'a> {
    passes: &'a Passes<'a>,
    strip: Strip<'a>,
}

/// The ball touching a point of a surface, whatever else may be in its way. It cannot reach under an overhang.
pub fn ball_touching(point: Vec3, normal: Vec3, radius: f64) -> CutterLocation {
    let normal = normal.xy().push(normal.z.max(0.0)).try_normalize(0.0).unwrap_or(Vec3::z());
    CutterLocation { tip: point + (normal - Vec3::z()) * radius, point, normal, on_part: true }
}

impl<'a> Passes<'a> {
    /// `kept` are the values of `v` that must be points of each pass.
    pub fn new(solid: &'a Solid, panel: &'a Panel, radius: f64, kept: &[f64]) -> Passes<'a> {
        /// The least distance between samples, however small the cutter, as a fraction of the whole length.
        const FINEST: f64 = 1e-3;
        let loft = &panel.loft;
        let (sections, scale) = (loft.section_v_values(), loft.map.vector(Vec3::x()).norm());
        let stride = (0.5 * radius / scale).max(FINEST * (loft.range[1] - loft.range[0]));
        let others = sections.windows(2).flat_map(|pair| {
            let steps = ((pair[1] - pair[0]) / stride).ceil().max(2.0) as usize;
            (0..steps).map(move |n| pair[0] + (pair[1] - pair[0]) * n as f64 / steps as f64)
        });
        let mut samples: Vec<SamplePoint> =
            (others.chain([loft.range[1]]).map(|v| SamplePoint { param: v, required: false }))
                .chain(kept.iter().map(|&v| SamplePoint { param: v, required: true }))
                .collect();
        samples.sort_by(|a, b| a.param.total_cmp(&b.param));
        samples.dedup_by(|next, last| {
            let same = next.param - last.param < 1e-6 * stride;
            last.required |= same && next.required;
            same
        });
        Passes { solid, panel, radius, samples }
    }

    fn ball(&self, strip: &Strip, v: f64) -> CutterLocation {
        ball_touching(strip.point(v), strip.normal(v), self.radius)
    }

    /// How many stepovers the scallop height needs up to each `u` of the tessellation, and whether the panel is a plane
    /// ruled by straight stringers.
    ///
    /// Between two balls, the scallop is the product of the steps of their centres and of their contacts, over eight
    /// radii. So the geometric mean of those steps counts as the step on a plane does.
    pub fn steps_needed(&self, scallop: f64) -> (Vec<f64>, bool) {
        let row = |&u: &f64| {
            let strip = self.panel.loft.strip(u);
            let ball = |sample: &SamplePoint| (self.ball(&strip, sample.param), strip.tangents(sample.param)[0]);
            self.samples.iter().map(ball).collect()
        };
        let rows: Vec<Vec<(CutterLocation, Vec3)>> = self.panel.tessellation.u_values.par_iter().map(row).collect();
        let is_planar = rows.iter().all(|row| {
            row.iter().all(|(location, along)| {
                (location.normal - rows[0][0].0.normal).norm() < 1e-5 && along.angle(&row[0].1) < 1e-5
            })
        });
        // The 8% margin covers the stock that the tolerance leaves, and the terms that the product leaves out.
        let stepover =
            EndMill::new(self.radius, self.radius).stepover(scallop, Vec3::z()) * if is_planar { 1.0 } else { 0.92 };
        let steps = rows.windows(2).map(|pair| {
            let step = |((a, along), (b, _)): (&(CutterLocation, Vec3), &(CutterLocation, Vec3))| {
                let heading = along.try_normalize(0.0).unwrap_or_default();
                let [contact, centre] = [b.point - a.point, b.tip - a.tip].map(|step| across(step, heading).norm());
                // Round a sharp edge the contact stands still, and in a tight hollow the centre does.
                (contact * centre.max(contact / 4.0)).sqrt().max(centre * stepover / (0.5 * self.radius).max(stepover))
            };
            pair[0].iter().zip(&pair[1]).map(step).fold(0.0, f64::max) / stepover
        });
        (running_sums(steps), is_planar)
    }

    /// The `u` of `count` passes from edge to edge, with an equal share of the stepovers between each two.
    pub fn u_values(&self, steps: &[f64], count: usize) -> Vec<f64> {
        let table: Vec<(f64, f64)> =
            steps.iter().copied().zip(self.panel.tessellation.u_values.iter().copied()).collect();
        let inner = (1..count - 1).map(|n| interpolate(&table, steps[steps.len() - 1] * n as f64 / (count - 1) as f64));
        let mut u_values: Vec<f64> = std::iter::once(0.0).chain(inner).chain([1.0]).collect();
        u_values.dedup();
        u_values
    }
}

impl CurveFamily for Passes<'_> {
    fn curve(&self, u: f64) -> impl DriveCurve {
        PassCurve { passes: self, strip: self.panel.loft.strip(u) }
    }

    fn min_stepover(&self, [first, last]: [f64; 2]) -> f64 {
        (last - first) / 128.0
    }
}

impl DriveCurve for PassCurve<'_> {
    fn sample_points(&self) -> Vec<SamplePoint> {
        self.passes.samples.clone()
    }

    /// A wing pass ends at the fuselage. A fuselage pass goes on, over the wing's root.
    fn locate(&self, v: f64, _: Option<Vec3>) -> Result<Option<CutterLocation>, Impossible> {
        let Passes { solid, panel, .. } = self.passes;
        let (ball, component) = (self.passes.ball(&self.strip, v), panel.loft.component);
        Ok((component == Component::Fuselage || !solid.is_blocked_by(Component::Fuselage, ball.tip))
            .then(|| solid.lifted_clear(ball, component)))
    }
}

/// The pencil pass, where the ball touches the wing and the fuselage at once. Its parameter is the wing's `u`.
pub struct Intersection<'a>(pub &'a Passes<'a>);

impl DriveCurve for Intersection<'_> {
    fn sample_points(&self) -> Vec<SamplePoint> {
        self.0.panel.tessellation.u_values.iter().map(|&v| SamplePoint { param: v, required: false }).collect()
    }

    fn locate(&self, u: f64, _: Option<Vec3>) -> Result<Option<CutterLocation>, Impossible> {
        let (wing, strip) = (self.0, self.0.panel.loft.strip(u));
        let is_blocked = |v: f64| wing.solid.is_blocked_by(Component::Fuselage, wing.ball(&strip, v).tip);
        let last_blocked = wing.samples.iter().rposition(|sample| is_blocked(sample.param));
        let Some([inner, outer]) = last_blocked.and_then(|n| wing.samples.get(n..n + 2)) else { return Ok(None) };
        let (mut inner, mut outer) = (inner.param, outer.param);
        for _ in 0..24 {
            let middle = inner.midpoint(outer);
            *(if is_blocked(middle) { &mut inner } else { &mut outer }) = middle;
        }
        Ok(Some(wing.solid.lifted_clear(wing.ball(&strip, outer), Component::Wing)))
    }
}

/// The trim pass: the ball beside an edge of a component, with its centre level with that edge.
pub struct TrimCurve<'a> {
    passes: &'a Passes<'a>,
    strip: Strip<'a>,
    /// Whether the edge is at `u` = 0, and not at `u` = 1.
    is_first: bool,
}

impl<'a> TrimCurve<'a> {
    pub fn new(passes: &'a Passes<'a>, is_first: bool) -> TrimCurve<'a> {
        TrimCurve { passes, strip: passes.panel.loft.strip(if is_first { 0.0 } else { 1.0 }), is_first }
    }
}

impl DriveCurve for TrimCurve<'_> {
    fn sample_points(&self) -> Vec<SamplePoint> {
        self.passes.samples.clone()
    }

    fn locate(&self, v: f64, _: Option<Vec3>) -> Result<Option<CutterLocation>, Impossible> {
        let Passes { solid, panel, radius, .. } = self.passes;
        let (component, along) = (panel.loft.component, self.strip.tangents(v)[0]);
        let on_the_left = component == Component::Fuselage || self.is_first;
        let ball =
            ball_touching(self.strip.point(v), Vec3::z().cross(&along) * if on_the_left { 1.0 } else { -1.0 }, *radius);
        // Seen from above, the other component is in the way at any depth.
        let other = if component == Component::Wing { Component::Fuselage } else { Component::Wing };
        Ok((!solid.is_blocked_by(other, ball.tip.xy().push(solid.bottom())))
            .then(|| solid.lifted_clear(ball, component)))
    }
}
