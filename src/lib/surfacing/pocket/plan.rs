//! Plans a pocket's levels, and gives its passes.
//!
//! Each level is cut in rings that follow the walls, from the inside out. The rings are planned once, in plan, and
//! projected onto the floor; a level is then that path, raised wherever it is below the level's height.

use super::chains::{self, CutChain};
use super::contours::{self, RingSpacing};
use super::fault::{MOST_MOVES, PocketFault};
use super::floor::Floor;
use super::moves::{PassBuilder, is_steep, length, range};
use super::rest_material::{self, RestMaterial};
use super::rings::Rings;
use super::walls::Walls;
use crate::geom::cutter::Cutter;
use crate::geom::outline::{Outline, bounds};
use crate::geom::{Pose, Vec2, Vec3};
use crate::surfacing::pass::{Pass, PassEntry, PassMove};

/// Above the last level, the scallops that a rounded end leaves may be this fraction of the stepdown.
const ROUGH_SCALLOP: f64 = 0.1;

/// How far above the stock a ramp starts.
fn ramp_start(air_gap: f64) -> f64 {
    air_gap / 10.0
}

/// What POCKET is to clear, and how.
pub struct PocketJob<'a> {
    pub outline: &'a Outline,
    pub islands: &'a [Outline],
    pub floor: &'a Floor<'a>,
    /// The Z of the stock.
    pub top: f64,
    pub cutter: &'a Cutter,
    /// The stock to stay on the walls.
    pub stock_allowance: f64,
    /// Stock in a corner that is not worth a mention.
    pub tolerance: f64,
    /// The most that a level cuts.
    pub stepdown: f64,
    /// The most that rings are apart.
    pub stepover: f64,
    pub scallop: Scallop,
    /// The ramp angle, in degrees below level.
    pub ramp: f64,
    /// How far above the stock a rapid stops.
    pub air_gap: f64,
    /// The direction along the outer wall. Islands are cut the other way round.
    pub anticlockwise: bool,
}

/// The greatest scallop height between the last level's rings.
#[derive(Clone, Copy)]
pub enum Scallop {
    /// Where the floor is level.
    OnFlats(f64),
    OnSlopes(f64),
}

/// A pocket, planned.
pub struct PocketPlan {
    pub rest_material: RestMaterial,
    /// The Z above which the tip is clear of the stock and the floor.
    pub highest: f64,
    top: f64,
    bottom: f64,
    levels: usize,
    /// For the levels above the last, if they differ from it.
    rough: Option<LevelPlan>,
    finish: LevelPlan,
    slope: f64,
    air_gap: f64,
}

/// The chains of a level, projected onto the floor.
struct LevelPlan {
    chains: Vec<ProjectedChain>,
    spacing: RingSpacing,
    /// The height of the scallops between its rings.
    cusp: f64,
    no_ramp: Vec<Vec2>,
}

struct ProjectedChain {
    ramp_loop: Vec<PassMove>,
    cuts: Vec<PassMove>,
}

impl LevelPlan {
    fn moves(&self) -> impl Iterator<Item = &PassMove> {
        self.chains.iter().flat_map(|chain| chain.ramp_loop.iter().chain(&chain.cuts))
    }
}

impl PocketJob<'_> {
    pub fn plan(&self) -> Result<PocketPlan, PocketFault> {
        let walls = Walls::new(self.outline, self.islands);
        // A tapered cutter is widest where it leaves the pocket, and how deep that is comes of a first plan.
        let (mut radius, top) = (self.cutter.shoulder(), self.top);
        let (Scallop::OnFlats(scallop) | Scallop::OnSlopes(scallop)) = self.scallop;
        let (outermost, mut finish, bottom) = loop {
            let outermost = self.outermost(&walls, radius)?;
            let finish =
                self.level(&walls, &outermost, self.spacing(radius + self.stock_allowance, scallop), scallop)?;
            let bottom = range(finish.moves())[0];
            if bottom >= top {
                return Err(PocketFault::FloorNotBelowTop { floor: bottom, top });
            }
            match self.radius_at(top - bottom) {
                wider if wider > radius + walls.epsilon => radius = wider,
                _ => break (outermost, finish, bottom),
            }
        };
        if let Scallop::OnSlopes(_) = self.scallop {
            let stepover = self.floor.stepover(scallop, finish.moves())?;
            if stepover < finish.spacing.stepover {
                finish = self.level(
                    &walls,
                    &outermost,
                    RingSpacing { stepover, reach: stepover / 2.0, ..finish.spacing },
                    scallop,
                )?;
            }
        }
        let bottom = bottom.min(range(finish.moves())[0]);
        let (levels, wall_offset) =
            (((top - bottom) / self.stepdown - 1e-9).ceil().max(1.0), finish.spacing.wall_offset);
        let cusp = scallop.max(ROUGH_SCALLOP * (top - bottom) / levels);
        let differs = levels > 1.0 && self.spacing(wall_offset, cusp).stepover > 1.1 * finish.spacing.stepover;
        let rough =
            differs.then(|| self.level(&walls, &outermost, self.spacing(wall_offset, cusp), cusp)).transpose()?;
        let (slope, usual) = (self.ramp.to_radians().tan(), rough.as_ref().unwrap_or(&finish));
        let run = (top - bottom + levels * ramp_start(self.air_gap)) / slope;
        let ramps: f64 =
            usual.chains.iter().map(|chain| run / length(&chain.ramp_loop) * chain.ramp_loop.len() as f64).sum();
        if levels * usual.moves().count() as f64 + ramps > MOST_MOVES as f64 {
            return Err(PocketFault::TooManyMoves);
        }
        let is_a_wall =
            |step: &&PassMove| is_steep(step) && range([*step])[0] < top && step.rise().abs() > self.tolerance;
        let steep = finish.moves().find(is_a_wall).map(|step| step.side.start);
        let rest_material = RestMaterial {
            steep,
            no_ramp: finish.no_ramp.clone(),
            ..rest_material::rest_material(&walls, &outermost, wall_offset, self.tolerance)
        };
        let highest = range(finish.moves().chain(usual.moves()))[1].max(top);
        Ok(PocketPlan {
            rest_material,
            highest,
            top,
            bottom,
            levels: levels as usize,
            rough,
            finish,
            slope,
            air_gap: self.air_gap,
        })
    }

    /// The cutter's radius at `height` above its tip, or at its top.
    fn radius_at(&self, height: f64) -> f64 {
        let (height, upright) = (height.min(self.cutter.height()), Pose::upright(Vec3::zeros()));
        let (mut inside, mut outside) = (0.0, self.cutter.radius());
        for _ in 0..60 {
            let point = Vec3::new((inside + outside) / 2.0, 0.0, height);
            let holds = (self.cutter.nearest(&upright, point) - point).norm() <= 1e-14 * point.amax();
            *(if holds { &mut inside } else { &mut outside }) = point.x;
        }
        outside
    }

    fn outermost(&self, walls: &Walls, radius: f64) -> Result<Rings, PocketFault> {
        let wall_offset = radius + self.stock_allowance;
        if wall_offset < 1e-6 * walls.largest_radius() {
            return Err(PocketFault::NoWallOffset);
        }
        let rings = Rings::at(walls, wall_offset)?;
        if !rings.rings.is_empty() {
            return Ok(rings);
        }
        let (mut fits, mut fails) = (0.0, wall_offset.min(walls.largest_radius()));
        for _ in 0..24 {
            let middle = (fits + fails) / 2.0;
            *(if Rings::at(walls, middle)?.rings.is_empty() { &mut fails } else { &mut fits }) = middle;
        }
        Err(PocketFault::CutterTooLarge {
            diameter: 2.0 * radius,
            largest: 2.0 * (fails - self.stock_allowance).max(0.0),
        })
    }

    fn spacing(&self, wall_offset: f64, cusp: f64) -> RingSpacing {
        let reach = self.radius_at(cusp).min(self.cutter.shoulder());
        RingSpacing { wall_offset, reach, stepover: self.stepover.min(2.0 * reach) }
    }

    fn level(
        &self,
        walls: &Walls,
        outermost: &Rings,
        spacing: RingSpacing,
        cusp: f64,
    ) -> Result<LevelPlan, PocketFault> {
        let wall_offset = spacing.wall_offset;
        let contours = contours::contours(walls, outermost, spacing)?;
        let (chains, no_ramp) = chains::chains(walls, contours, wall_offset, self.anticlockwise);
        if chains.is_empty() {
            return Err(PocketFault::NoRoomToRamp);
        }
        if let Some(place) = chains.iter().find_map(|chain| chain.first_gouge(walls, wall_offset)) {
            return Err(PocketFault::Gouge(place));
        }
        let project_chain = |chain: &CutChain| {
            Ok(ProjectedChain {
                ramp_loop: self.floor.project(&chain.ramp_loop)?,
                cuts: self.floor.project(&chain.cuts)?,
            })
        };
        let chains = chains.iter().map(project_chain).collect::<Result<_, PocketFault>>()?;
        let is_flat = self.radius_at(0.0) >= spacing.reach - walls.epsilon;
        Ok(LevelPlan { chains, spacing, cusp: if is_flat { 0.0 } else { cusp.min(self.cutter.height()) }, no_ramp })
    }
}

impl PocketPlan {
    /// The cuts, in order. Each starts just above the stock, with nothing over it, and the cutter is lifted after each.
    pub fn passes(&self) -> impl Iterator<Item = Pass> {
        let height =
            |level: usize| self.bottom + (self.top - self.bottom) * ((self.levels - level) as f64 / self.levels as f64);
        let usual = self.rough.as_ref().unwrap_or(&self.finish);
        (1..=self.levels).flat_map(move |level| {
            let is_finish = level == self.levels && self.rough.is_some();
            let (plan, above) = (if is_finish { &self.finish } else { usual }, height(level - 1));
            // A chain that is all on the floor at one level has nothing to cut at the next.
            let has_work =
                move |chain: &&ProjectedChain| range(&chain.cuts)[0] < if is_finish { self.top } else { above };
            plan.chains.iter().filter(has_work).filter_map(move |chain| {
                let stock = |floor: f64| (above.max(floor) + usual.cusp).min(self.top);
                let from = stock(self.floor_near(&chain.ramp_loop, usual)).max(chain.cuts[0].heights[0])
                    + ramp_start(self.air_gap);
                let mut path = PassBuilder::new(self.slope, plan.spacing.wall_offset);
                path.ramp(&chain.ramp_loop, [from, height(level).max(chain.cuts[0].heights[0])]);
                // The last level goes down to the floor everywhere, which is nowhere below its own height.
                path.cut(&chain.cuts, height(level), stock(above));
                let (moves, entry) =
                    (path.into_moves(), PassEntry::RapidToWithin(self.air_gap - ramp_start(self.air_gap)));
                Some(Pass { start: moves.first()?.start(), moves, entry, obstacle_height: self.highest })
            })
        })
    }

    /// The highest that the floor holds the cutter near a ramp's loop. On a slope, the steps between rings stand so
    /// high.
    fn floor_near(&self, ramp_loop: &[PassMove], plan: &LevelPlan) -> f64 {
        let ([low, high], margin) =
            (bounds(ramp_loop.iter().map(|step| &step.side)), Vec2::repeat(2.0 * plan.spacing.wall_offset));
        let is_near = |step: &&PassMove| {
            let [least, most] = step.side.bounds();
            step.heights != [self.bottom; 2] && least <= high + margin && most >= low - margin
        };
        range(plan.moves().filter(is_near).chain(ramp_loop))[1]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geom::cutter::Dimensions;
    use crate::geom::flat::Circle;

    /// A round pocket of diameter 4, from Z = 0 down to `floor`, in stepdowns of 1 at most.
    fn round(diameter: f64, floor: f64) -> Result<PocketPlan, PocketFault> {
        let pocket = PocketJob {
            outline: &Outline::circle(Circle { centre: Vec2::zeros(), radius: 2.0 }).unwrap(),
            islands: &[],
            floor: &Floor::Level(floor),
            top: 0.0,
            cutter: &Cutter::new(Dimensions::end_mill(diameter, 0.0, 5.0)).unwrap(),
            stock_allowance: 0.0,
            tolerance: 0.001,
            stepdown: 1.0,
            stepover: 0.5,
            scallop: Scallop::OnFlats(0.001),
            ramp: 3.0,
            air_gap: 0.1,
            anticlockwise: true,
        };
        pocket.plan()
    }

    #[test]
    fn there_is_a_pass_for_each_of_the_equal_stepdowns() {
        let ends: Vec<f64> =
            round(1.0, -1.5).unwrap().passes().map(|pass| pass.moves.last().unwrap().end().z).collect();
        assert_eq!(ends, [-0.75, -1.5]);
    }

    #[test]
    fn a_fault_says_what_is_wrong() {
        assert_eq!(round(1.0, 1.0).err(), Some(PocketFault::FloorNotBelowTop { floor: 1.0, top: 0.0 }));
        // The message gives the largest diameter to four decimals.
        let fault = round(5.0, -1.0).err();
        assert!(
            matches!(fault, Some(PocketFault::CutterTooLarge { largest, .. }) if (largest - 4.0).abs() < 5e-5),
            "{fault:?}"
        );
    }
}
