//! Clearing a pocket of any outline.
//!
//! Each level is cut in rings that follow the walls, from the inside out. The rings are planned once, in plan, and
//! draped over the floor; a level is then that path, raised wherever it is below the level's height.

mod floor;
mod leftovers;
mod misses;
mod moves;
mod rings;
mod strokes;
mod tours;
mod walls;

pub use floor::Floor;
pub use misses::Misses;
pub use moves::Move;

use crate::geom::cutter::Cutter;
use crate::geom::outline::{Outline, bounds, shown};
use crate::geom::{Impossible, Pose, Vec2, Vec3};
use crate::text::Rounded;
use moves::{Path, length, range};
use rings::Rings;
use strokes::Spacing;
use walls::Walls;

const MOST_MOVES: usize = 10_000_000;

/// Above the last level, the ridges that a rounded end leaves may be this fraction of a level's depth.
const ROUGH_RIDGE: f64 = 0.1;

fn too_many_moves() -> Impossible {
    "the pocket would take more than 10,000,000 moves; check its step, its depth of cut and its ramp".into()
}

pub struct Pocket<'a> {
    pub outline: &'a Outline,
    pub islands: &'a [Outline],
    pub floor: &'a Floor<'a>,
    /// The Z of the stock.
    pub top: f64,
    pub cutter: &'a Cutter,
    /// Stock to stay on the walls.
    pub thick: f64,
    /// Stock in a corner that is not worth a mention.
    pub tolerance: f64,
    /// The most that a level cuts, and that rings are apart.
    pub depth: f64,
    pub step: f64,
    pub scallop: Scallop,
    /// Degrees below level.
    pub ramp: f64,
    /// How far above the stock a ramp starts.
    pub lead: f64,
    /// Along the outer wall. Islands are cut the other way round.
    pub anticlockwise: bool,
}

/// The most that ridges between the last level's rings may stand.
#[derive(Clone, Copy)]
pub enum Scallop {
    /// Where the floor is level.
    OnTheLevel(f64),
    OnSlopes(f64),
}

/// A pocket, planned.
pub struct Clearing {
    pub misses: Misses,
    /// The Z above which the tip is clear of the stock and the floor.
    pub summit: f64,
    top: f64,
    bottom: f64,
    levels: usize,
    /// For the levels above the last, if they differ from it.
    rough: Option<Plan>,
    finish: Plan,
    slope: f64,
    lead: f64,
}

/// The tours of a level, draped over the floor.
struct Plan {
    tours: Vec<Draped>,
    spacing: Spacing,
    /// The height of what it leaves between rings.
    ridge: f64,
    cramped: Vec<Vec2>,
}

struct Draped {
    lap: Vec<Move>,
    cuts: Vec<Move>,
}

impl Plan {
    fn moves(&self) -> impl Iterator<Item = &Move> {
        self.tours.iter().flat_map(|tour| tour.lap.iter().chain(&tour.cuts))
    }
}

impl Pocket<'_> {
    pub fn plan(&self) -> Result<Clearing, Impossible> {
        let walls = Walls::new(self.outline, self.islands);
        // A tapered cutter is widest where it leaves the pocket, and how deep that is comes of a first plan.
        let (mut radius, top) = (self.cutter.shoulder(), self.top);
        let (Scallop::OnTheLevel(scallop) | Scallop::OnSlopes(scallop)) = self.scallop;
        let (outermost, mut finish, bottom) = loop {
            let outermost = self.outermost(&walls, radius)?;
            let finish = self.level(&walls, &outermost, self.spacing(radius + self.thick, scallop), scallop)?;
            let bottom = range(finish.moves())[0];
            if bottom >= top {
                let [bottom, top] = [bottom, top].map(|z| Rounded(z, 4));
                return Err(format!("the pocket's floor, at Z = {bottom}, is not below its top, at Z = {top}"));
            }
            match self.radius_at(top - bottom) {
                wider if wider > radius + walls.slack => radius = wider,
                _ => break (outermost, finish, bottom),
            }
        };
        if let Scallop::OnSlopes(_) = self.scallop {
            let step = self.floor.stepover(scallop, finish.moves())?;
            if step < finish.spacing.step {
                finish =
                    self.level(&walls, &outermost, Spacing { step, reach: step / 2.0, ..finish.spacing }, scallop)?;
            }
        }
        let bottom = bottom.min(range(finish.moves())[0]);
        let (levels, stand_off) = (((top - bottom) / self.depth - 1e-9).ceil().max(1.0), finish.spacing.stand_off);
        let ridge = scallop.max(ROUGH_RIDGE * (top - bottom) / levels);
        let differs = levels > 1.0 && self.spacing(stand_off, ridge).step > 1.1 * finish.spacing.step;
        let rough =
            differs.then(|| self.level(&walls, &outermost, self.spacing(stand_off, ridge), ridge)).transpose()?;
        let (slope, usual) = (self.ramp.to_radians().tan(), rough.as_ref().unwrap_or(&finish));
        let run = (top - bottom + levels * self.lead) / slope;
        let ramps: f64 = usual.tours.iter().map(|tour| run / length(&tour.lap) * tour.lap.len() as f64).sum();
        if levels * usual.moves().count() as f64 + ramps > MOST_MOVES as f64 {
            return Err(too_many_moves());
        }
        let is_a_wall = |step: &&Move| step.is_steep() && range([*step])[0] < top && step.rise().abs() > self.tolerance;
        let steep = finish.moves().find(is_a_wall).map(|step| step.side.start);
        let misses = Misses {
            steep,
            cramped: finish.cramped.clone(),
            ..misses::misses(&walls, &outermost, stand_off, self.tolerance)
        };
        let summit = range(finish.moves().chain(usual.moves()))[1].max(top);
        Ok(Clearing { misses, summit, top, bottom, levels: levels as usize, rough, finish, slope, lead: self.lead })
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

    fn outermost(&self, walls: &Walls, radius: f64) -> Result<Rings, Impossible> {
        let stand_off = radius + self.thick;
        if stand_off < 1e-6 * walls.most_room() {
            return Err("the cutter's radius, with the stock that is to stay on the walls, comes to nothing".into());
        }
        let rings = Rings::at(walls, stand_off)?;
        if !rings.rings.is_empty() {
            return Ok(rings);
        }
        let (mut fits, mut fails) = (0.0, stand_off.min(walls.most_room()));
        for _ in 0..24 {
            let middle = (fits + fails) / 2.0;
            *(if Rings::at(walls, middle)?.rings.is_empty() { &mut fails } else { &mut fits }) = middle;
        }
        let [needed, room] = [radius, (fails - self.thick).max(0.0)].map(|radius| Rounded(2.0 * radius, 4));
        Err(format!("the cutter, of diameter {needed}, fits nowhere in the pocket; it must be smaller than {room}"))
    }

    fn spacing(&self, stand_off: f64, ridge: f64) -> Spacing {
        let reach = self.radius_at(ridge).min(self.cutter.shoulder());
        Spacing { stand_off, reach, step: self.step.min(2.0 * reach) }
    }

    fn level(&self, walls: &Walls, outermost: &Rings, spacing: Spacing, ridge: f64) -> Result<Plan, Impossible> {
        let stand_off = spacing.stand_off;
        let strokes = strokes::strokes(walls, outermost, spacing)?;
        let (tours, cramped) = tours::tours(walls, strokes, stand_off, self.anticlockwise);
        if tours.is_empty() {
            return Err("the cutter fits the pocket so closely that it has no room to ramp down; drill it".into());
        }
        if let Some(place) = tours.iter().find_map(|tour| tour.fault(walls, stand_off)) {
            return Err(format!("no path that keeps off the pocket's walls was found near {}", shown(place)));
        }
        let drape = |tour: &tours::Tour| {
            Ok(Draped { lap: self.floor.project(&tour.lap)?, cuts: self.floor.project(&tour.cuts)? })
        };
        let tours = tours.iter().map(drape).collect::<Result<_, Impossible>>()?;
        let is_flat = self.radius_at(0.0) >= spacing.reach - walls.slack;
        Ok(Plan { tours, spacing, ridge: if is_flat { 0.0 } else { ridge.min(self.cutter.height()) }, cramped })
    }
}

impl Clearing {
    /// The cuts, in order. Each starts just above the stock, with nothing over it, and the cutter is lifted after each.
    pub fn passes(&self) -> impl Iterator<Item = Vec<Move>> {
        let height =
            |level: usize| self.bottom + (self.top - self.bottom) * ((self.levels - level) as f64 / self.levels as f64);
        let usual = self.rough.as_ref().unwrap_or(&self.finish);
        (1..=self.levels).flat_map(move |level| {
            let is_finish = level == self.levels && self.rough.is_some();
            let (plan, above) = (if is_finish { &self.finish } else { usual }, height(level - 1));
            // A tour that is all on the floor at one level has nothing to cut at the next.
            let has_work = move |tour: &&Draped| range(&tour.cuts)[0] < if is_finish { self.top } else { above };
            plan.tours.iter().filter(has_work).map(move |tour| {
                let stock = |floor: f64| (above.max(floor) + usual.ridge).min(self.top);
                let from = stock(self.floor_near(&tour.lap, usual)).max(tour.cuts[0].heights[0]) + self.lead;
                let mut path = Path::new(self.slope, plan.spacing.stand_off);
                path.ramp(&tour.lap, [from, height(level).max(tour.cuts[0].heights[0])]);
                // The last level goes down to the floor everywhere, which is nowhere below its own height.
                path.cut(&tour.cuts, height(level), stock(above));
                path.moves
            })
        })
    }

    /// The highest that the floor holds the cutter near a lap. On a slope, the steps between rings stand so high.
    fn floor_near(&self, lap: &[Move], plan: &Plan) -> f64 {
        let ([low, high], margin) =
            (bounds(lap.iter().map(|step| &step.side)), Vec2::repeat(2.0 * plan.spacing.stand_off));
        let is_near = |step: &&Move| {
            let [least, most] = step.side.bounds();
            step.heights != [self.bottom; 2] && least <= high + margin && most >= low - margin
        };
        range(plan.moves().filter(is_near).chain(lap))[1]
    }
}
