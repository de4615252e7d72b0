//! The cuts, in the order that they are made.

use super::loft::Loft;
use super::model::Deck;
use super::passes::{Intersection, Outline, Passes};
use super::rib::Part;
use super::solid::{Panel, Solid};
use crate::geom::{Impossible, Vec2, Vec3};
use crate::surfacing::{AdaptiveStepover, EndMill, PassSegment, Polyline, Projector, Tolerance, zigzags};

/// Passes over one panel, and cuts down the leading edge.
const MOST_PASSES: usize = 100_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stage {
    Fuselage,
    Intersection,
    Wing,
    Trim,
}

impl Stage {
    pub fn name(self) -> &'static str {
        match self {
            Stage::Fuselage => "FUSELAGE",
            Stage::Intersection => "INTERSECTION",
            Stage::Wing => "WING",
            Stage::Trim => "TRIM",
        }
    }
}

pub struct Operation {
    pub stage: Stage,
    pub passes: usize,
    /// The cutter goes to the clearance plane between them.
    pub strokes: Vec<Polyline>,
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
            self.solid.panels.iter().map(passes).partition(|passes| passes.panel.loft.part == Part::Fuselage);
        let crease = match wing.first().filter(|_| !body.is_empty() && (deck.cut_wing || deck.cut_fuselage)) {
            Some(wing) => self.projector.project(&Intersection(wing))?.pieces,
            None => vec![],
        };
        let mut operations = vec![];
        for (n, panel) in body.iter().enumerate().filter(|_| deck.cut_fuselage) {
            let passes = self.cover(panel, if n == 0 { deck.least_fuselage_passes } else { 2 }, &crease)?;
            let count = passes.len();
            operations.push(self.operation(Stage::Fuselage, count, zigzags(passes).concat())?);
        }
        operations.push(self.operation(
            Stage::Intersection,
            1,
            crease.iter().map(|piece| piece.tips.clone()).collect(),
        )?);
        if let Some(wing) = wing.first().filter(|_| deck.cut_wing) {
            let passes = self.cover(wing, deck.least_wing_passes, &crease)?;
            let count = passes.len();
            let mut strokes = vec![];
            for run in zigzags(passes) {
                // Each run starts in solid stock: the first at the leading edge, and any other behind the fuselage.
                strokes.extend(self.stepped_down(&run[0], top)?);
                strokes.extend(run);
            }
            operations.push(self.operation(Stage::Wing, count, strokes)?);
        }
        if deck.trim {
            operations.push(Operation {
                stage: Stage::Trim,
                passes: 1,
                strokes: self.trim(body.first(), wing.first())?,
            });
        }
        operations.retain(|operation| !operation.strokes.is_empty());
        Ok(operations)
    }

    /// The places of NCLF's, NCLW's or the interpolation cards' points. TOLRNC weeds them.
    fn kept(&self, panel: &Panel) -> Vec<f64> {
        let (deck, loft) = (self.deck, &panel.loft);
        let last = loft.knots().len() - 1;
        let is_apron = loft.part == Part::Fuselage && !std::ptr::eq(panel, &self.solid.panels[0]);
        let asked = if loft.part == Part::Wing { deck.points_along_span } else { deck.points_along_streamlines };
        match asked {
            _ if deck.tolerance > 0.0 || is_apron => vec![],
            _ if loft.part == Part::Wing && !deck.stretches.is_empty() => {
                let firsts = std::iter::once(0).chain(deck.stretches.iter().map(|stretch| stretch.last));
                firsts.zip(&deck.stretches).flat_map(|(first, to)| spread(loft, [first, to.last], to.points)).collect()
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
        let (deck, name) = (self.deck, passes.panel.loft.part.name());
        let (steps, is_plain) = passes.steps_needed(deck.scallop);
        let count = (steps[steps.len() - 1] - 1e-6).ceil() + 1.0;
        if count > MOST_PASSES as f64 {
            return Err(format!("the {name} needs more than {MOST_PASSES} passes"));
        }
        // On a plane the passes are at the very limit, which must not be lost to rounding.
        let scallop = Some(deck.scallop * if is_plain { 1.0 + 1e-5 } else { 1.0 });
        let end_mill = EndMill::new(deck.cutter_radius, deck.cutter_radius);
        let cover = AdaptiveStepover { projector: self.projector, end_mill, scallop, borders, label: name };
        cover.passes(passes, &passes.lanes(&steps, (count as usize).max(least).max(2)))
    }

    fn operation(&self, stage: Stage, passes: usize, strokes: Vec<Polyline>) -> Result<Operation, Impossible> {
        Ok(Operation { stage, passes, strokes: self.link(strokes)? })
    }

    /// A link stays down unless it is longer than the cutter is wide, and so would cut a slot of its own.
    fn link(&self, strokes: Vec<Polyline>) -> Result<Vec<Polyline>, Impossible> {
        let longest = 2.0 * self.deck.cutter_radius;
        self.projector.connect(strokes, |from: Vec2, to: Vec2| ((to - from).norm() <= longest).then(Vec::new))
    }

    /// The cuts to and fro above a pass, in equal steps of ZSTEP or less. The last of them ends over the pass's start.
    fn stepped_down(&self, pass: &Polyline, top: f64) -> Result<Vec<Polyline>, Impossible> {
        let depth = top - pass.iter().map(|tip| tip.z).fold(f64::MAX, f64::min);
        let cuts = (depth / self.deck.z_step - 1e-9).ceil().max(1.0);
        if cuts > MOST_PASSES as f64 {
            return Err(format!("ZSTEP needs more than {MOST_PASSES} cuts down the leading edge"));
        }
        let cut = |above: usize| {
            let level = top - depth * (1.0 - above as f64 / cuts);
            let mut tips: Vec<Vec3> = pass.iter().map(|tip| tip.xy().push(tip.z.max(level))).collect();
            if above % 2 == 1 {
                tips.reverse();
            }
            tips
        };
        Ok((1..cuts as usize).rev().map(cut).collect())
    }

    /// From the nose to the wing's tip, and from the tip to the tail.
    fn trim(&self, fuselage: Option<&Passes>, wing: Option<&Passes>) -> Result<Vec<Polyline>, Impossible> {
        let edge = |passes: Option<&Passes>, is_first: bool| -> Result<Vec<Polyline>, Impossible> {
            let pass = passes.map(|passes| self.projector.project(&Outline::new(passes, is_first))).transpose()?;
            Ok(pass.unwrap_or_default().pieces.into_iter().map(|piece| piece.tips).collect())
        };
        let (leading, mut trailing) = (edge(wing, true)?, edge(wing, false)?);
        trailing.reverse();
        trailing.iter_mut().for_each(|stroke| stroke.reverse());
        let aft = wing.map(|wing| (wing.panel.loft.map.vector(Vec3::x()), wing.panel.net.points[0][0]));
        let is_ahead = |stroke: &Polyline| aft.is_none_or(|(aft, root)| aft.dot(&(stroke[0] - root)) < 0.0);
        let (ahead, behind): (Vec<Polyline>, Vec<Polyline>) = edge(fuselage, false)?.into_iter().partition(is_ahead);
        Ok([self.link([ahead, leading].concat())?, self.link([trailing, behind].concat())?].concat())
    }
}

/// The places of `count` stations, evenly from one section to another.
fn spread(loft: &Loft, sections: [usize; 2], count: usize) -> Vec<f64> {
    let ([first, last], place_of, steps) = (sections.map(|n| loft.station(n)), loft.place_finder(), count.max(2) - 1);
    (0..=steps).map(|n| place_of(first + (last - first) * n as f64 / steps as f64)).collect()
}
