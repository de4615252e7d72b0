//! The cuts, in the order that they are made.

use super::input::{Component, Deck};
use super::loft::Loft;
use super::passes::{Intersection, Passes, TrimCurve};
use super::solid::{Panel, Solid};
use crate::geom::{Impossible, Vec2, Vec3};
use crate::surfacing::{AdaptiveStepover, EndMill, PassSegment, Polyline, Projector, Tolerance, zigzags};

/// The most passes over one panel, and the most cuts down the leading edge.
const MOST_PASSES: usize = 100_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OperationKind {
    Fuselage,
    Intersection,
    Wing,
    Trim,
}

impl OperationKind {
    pub fn name(self) -> &'static str {
        match self {
            OperationKind::Fuselage => "FUSELAGE",
            OperationKind::Intersection => "INTERSECTION",
            OperationKind::Wing => "WING",
            OperationKind::Trim => "TRIM",
        }
    }
}

pub struct Operation {
    pub kind: OperationKind,
    pub passes: usize,
    /// The cutter retracts to the clearance plane between these.
    pub cuts: Vec<Polyline>,
}

pub struct Planner<'a> {
    deck: &'a Deck,
    solid: &'a Solid,
    projector: Projector<'a>,
}

impl<'a> Planner<'a> {
    pub fn new(deck: &'a Deck, solid: &'a Solid, tolerance: f64) -> Planner<'a> {
        let (intol, outtol) = (tolerance / 2.0, tolerance.min(deck.scallop / 10.0));
        // A pass that strays sideways widens the gap to its neighbour.
        let sideways = 0.01 * EndMill::new(deck.cutter_radius, deck.cutter_radius).stepover(deck.scallop, Vec3::z());
        let tolerance = Tolerance { intol, outtol, deviation: intol.min(sideways), negligible: tolerance / 16.0 };
        Planner { deck, solid, projector: Projector { surface: solid, tolerance } }
    }

    /// `top` is the height from which the leading edge is stepped down.
    pub fn operations(&self, top: f64) -> Result<Vec<Operation>, Impossible> {
        let deck = self.deck;
        let passes = |panel: &'a Panel| Passes::new(self.solid, panel, deck.cutter_radius, &self.kept(panel));
        let (body, wing): (Vec<Passes>, Vec<Passes>) =
            self.solid.panels.iter().map(passes).partition(|passes| passes.panel.loft.component == Component::Fuselage);
        let intersection = match wing.first().filter(|_| !body.is_empty() && (deck.cut_wing || deck.cut_fuselage)) {
            Some(wing) => self.projector.project(&Intersection(wing))?.segments,
            None => vec![],
        };
        let mut operations = vec![];
        for (n, panel) in body.iter().enumerate().filter(|_| deck.cut_fuselage) {
            let passes = self.cover(panel, if n == 0 { deck.least_fuselage_passes } else { 2 }, &intersection)?;
            let count = passes.len();
            operations.push(self.operation(OperationKind::Fuselage, count, zigzags(passes).concat())?);
        }
        operations.push(self.operation(
            OperationKind::Intersection,
            1,
            intersection.iter().map(|piece| piece.tips.clone()).collect(),
        )?);
        if let Some(wing) = wing.first().filter(|_| deck.cut_wing) {
            let passes = self.cover(wing, deck.least_wing_passes, &intersection)?;
            let count = passes.len();
            let mut cuts = vec![];
            for run in zigzags(passes) {
                // Each run starts in solid stock: the first at the leading edge, and any other behind the fuselage.
                cuts.extend(self.stepped_down(&run[0], top)?);
                cuts.extend(run);
            }
            operations.push(self.operation(OperationKind::Wing, count, cuts)?);
        }
        if deck.trim {
            operations.push(Operation {
                kind: OperationKind::Trim,
                passes: 1,
                cuts: self.trim(body.first(), wing.first())?,
            });
        }
        operations.retain(|operation| !operation.cuts.is_empty());
        Ok(operations)
    }

    /// The `v` of the points that NCLF, NCLW or the interpolation cards ask for. None is required if TOLRNC is given.
    fn kept(&self, panel: &Panel) -> Vec<f64> {
        let (deck, loft) = (self.deck, &panel.loft);
        let last = loft.knots().len() - 1;
        let is_skirt = loft.component == Component::Fuselage && !std::ptr::eq(panel, &self.solid.panels[0]);
        let asked =
            if loft.component == Component::Wing { deck.points_along_span } else { deck.points_along_streamlines };
        match asked {
            _ if deck.tolerance > 0.0 || is_skirt => vec![],
            _ if loft.component == Component::Wing && !deck.wing_segments.is_empty() => {
                let firsts = std::iter::once(0).chain(deck.wing_segments.iter().map(|segment| segment.last));
                firsts
                    .zip(&deck.wing_segments)
                    .flat_map(|(first, to)| spread(loft, [first, to.last], to.points))
                    .collect()
            }
            Some(count) => spread(loft, [0, last], count),
            None => loft.knots().to_vec(),
        }
    }

    fn cover(
        &self,
        passes: &Passes,
        least: usize,
        borders: &[PassSegment],
    ) -> Result<Vec<Vec<PassSegment>>, Impossible> {
        let (deck, name) = (self.deck, passes.panel.loft.component.name());
        let (steps, is_planar) = passes.steps_needed(deck.scallop);
        let count = (steps[steps.len() - 1] - 1e-6).ceil() + 1.0;
        if count > MOST_PASSES as f64 {
            return Err(format!("the {name} needs more than {MOST_PASSES} passes"));
        }
        // On a plane the scallop is exactly at its limit, and rounding must not call for another pass.
        let scallop = Some(deck.scallop * if is_planar { 1.0 + 1e-5 } else { 1.0 });
        let end_mill = EndMill::new(deck.cutter_radius, deck.cutter_radius);
        let cover = AdaptiveStepover { projector: self.projector, end_mill, scallop, borders, label: name };
        cover.passes(passes, &passes.u_values(&steps, (count as usize).max(least).max(2)))
    }

    fn operation(&self, kind: OperationKind, passes: usize, cuts: Vec<Polyline>) -> Result<Operation, Impossible> {
        Ok(Operation { kind, passes, cuts: self.link(cuts)? })
    }

    /// A link stays down unless it is longer than the cutter is wide, and so would cut a slot of its own.
    fn link(&self, cuts: Vec<Polyline>) -> Result<Vec<Polyline>, Impossible> {
        let longest = 2.0 * self.deck.cutter_radius;
        self.projector.connect(cuts, |from: Vec2, to: Vec2| ((to - from).norm() <= longest).then(Vec::new))
    }

    /// The roughing cuts back and forth above a pass, with an equal stepdown of ZSTEP or less. The last of them ends
    /// over the pass's start.
    fn stepped_down(&self, pass: &Polyline, top: f64) -> Result<Vec<Polyline>, Impossible> {
        let depth = top - pass.iter().map(|tip| tip.z).fold(f64::MAX, f64::min);
        let levels = (depth / self.deck.z_step - 1e-9).ceil().max(1.0);
        if levels > MOST_PASSES as f64 {
            return Err(format!("ZSTEP needs more than {MOST_PASSES} cuts down the leading edge"));
        }
        let cut = |above: usize| {
            let level = top - depth * (1.0 - above as f64 / levels);
            let mut tips: Vec<Vec3> = pass.iter().map(|tip| tip.xy().push(tip.z.max(level))).collect();
            if above % 2 == 1 {
                tips.reverse();
            }
            tips
        };
        Ok((1..levels as usize).rev().map(cut).collect())
    }

    /// The trim cuts: from the nose to the wing's tip, and from the tip to the tail.
    fn trim(&self, fuselage: Option<&Passes>, wing: Option<&Passes>) -> Result<Vec<Polyline>, Impossible> {
        let edge = |passes: Option<&Passes>, is_first: bool| -> Result<Vec<Polyline>, Impossible> {
            let pass = passes.map(|passes| self.projector.project(&TrimCurve::new(passes, is_first))).transpose()?;
            Ok(pass.unwrap_or_default().segments.into_iter().map(|piece| piece.tips).collect())
        };
        let (leading, mut trailing) = (edge(wing, true)?, edge(wing, false)?);
        trailing.reverse();
        trailing.iter_mut().for_each(|cut| cut.reverse());
        let aft = wing.map(|wing| (wing.panel.loft.map.vector(Vec3::x()), wing.panel.tessellation.points[0][0]));
        let is_ahead = |cut: &Polyline| aft.is_none_or(|(aft, root)| aft.dot(&(cut[0] - root)) < 0.0);
        let (ahead, behind): (Vec<Polyline>, Vec<Polyline>) = edge(fuselage, false)?.into_iter().partition(is_ahead);
        Ok([self.link([ahead, leading].concat())?, self.link([trailing, behind].concat())?].concat())
    }
}

/// The `v` of `count` stations, evenly spaced from one section to another.
fn spread(loft: &Loft, sections: [usize; 2], count: usize) -> Vec<f64> {
    let ([first, last], v_of, steps) = (sections.map(|n| loft.station(n)), loft.v_finder(), count.max(2) - 1);
    (0..=steps).map(|n| v_of(first + (last - first) * n as f64 / steps as f64)).collect()
}
