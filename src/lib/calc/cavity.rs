//! POCKET with an outline.

use super::calculator::Calculator;
use super::path::{Bend, Step};
use super::setup::Slot;
use crate::cl::Sense;
use crate::cl::instruction::{Cavity, Level};
use crate::diag::{Diagnostic, Failed, Log};
use crate::geom::cutter::Cutter;
use crate::geom::outline::{Curl, shown};
use crate::geom::surface::Plane;
use crate::geom::{Arc, Pose, Vec3};
use crate::surfacing::pocket::{Floor, Misses, Move, Pocket};
use crate::text::Rounded;

/// Places that one warning lists.
const MOST_LISTED: usize = 8;

impl Calculator<'_> {
    pub(super) fn cavity(&mut self, order: &Cavity, log: &mut Log) -> Result<(), Failed> {
        let size = self.upright_cutter("POCKET")?;
        let cutter = Cutter::new(size).map_err(Diagnostic::error)?;
        if let Some(step) = order.step.filter(|&step| step > 2.0 * cutter.shoulder() * (1.0 + 1e-9)) {
            let [step, diameter] = [step, 2.0 * cutter.shoulder()].map(|length| Rounded(length, 6));
            let warning = format!("STEP, {step}, is more than the cutter's diameter, and is taken as {diameter}");
            self.warnings.push(Diagnostic::warning(warning));
        }
        let [thick_floor, thick_walls] = [Slot::Part, Slot::Drive].map(|slot| {
            self.setup.thick.get(usize::from(slot == Slot::Drive)).or(self.setup.thick.last()).copied().unwrap_or(0.0)
        });
        let (part, drive) = (self.setup.band(Slot::Part), self.setup.band(Slot::Drive));
        let floor = order.floor.clone().unwrap_or_else(|| Level::Surface(self.setup.part.named.clone()));
        let pocket = Pocket {
            outline: &order.outline,
            islands: &order.islands.iter().map(|island| island.1.clone()).collect::<Vec<_>>(),
            floor: &self.floor(&floor, thick_floor)?,
            top: &self.floor(&order.top, 0.0)?,
            cutter: &cutter,
            thick: thick_walls,
            tolerance: drive.width(),
            depth: order.depth.unwrap_or(cutter.shoulder()),
            step: order.step.unwrap_or(cutter.shoulder()),
            scallop: order.scallop.unwrap_or(if part.outer > 0.0 { part.outer } else { part.width() }),
            ramp: order.ramp,
            lead: self.air_gap() / 10.0,
            anticlockwise: order.climb ^ (self.spindle == Sense::Anticlockwise) ^ self.tracut.mirrors(),
        };
        let clearing = pocket.plan().map_err(Diagnostic::error)?;
        self.warnings.extend(warnings(&clearing.misses, order));
        for pass in clearing.passes() {
            let Some(start) = pass.first().map(Move::start) else { continue };
            self.rapid_to(start + Vec3::z() * (self.air_gap() - pocket.lead), clearing.summit, log)?;
            let steps = pass.iter().map(|step| as_step(step, drive.width()));
            self.feed_along([Step::Line(Pose::upright(start))].into_iter().chain(steps).collect(), log)?;
        }
        self.rise(clearing.summit, log)
    }

    fn floor(&mut self, level: &Level, thick: f64) -> Result<Floor, Diagnostic> {
        let built = match level {
            Level::Height(z) => return Ok(Floor::Level(z + thick)),
            Level::Surface(named) => self.setup.build(named)?,
        };
        match built.surface.as_a::<Plane>() {
            Some(plane) if plane.normal.xy().norm() < 1e-12 => Ok(Floor::Level(plane.offset / plane.normal.z + thick)),
            _ => Err(Diagnostic::error(format!("{} is not level", built.named.name))),
        }
    }
}

fn as_step(step: &Move, tolerance: f64) -> Step {
    let Some(Curl { centre, sweep }) = step.side.curl else { return Step::Line(Pose::upright(step.end())) };
    let (centre, normal) = (centre.push(step.heights[0]), Vec3::z() * sweep.signum());
    let arc = Arc { end: step.end(), centre, normal, sweep: sweep.abs().to_degrees() };
    Step::Arc(Bend { start: Pose::upright(step.start()), arc, tolerance: tolerance.max(1e-7), outside: false })
}

fn warnings(misses: &Misses, order: &Cavity) -> Vec<Diagnostic> {
    let listed = |places: Vec<String>| match places.len().saturating_sub(MOST_LISTED) {
        0 => places.join(", "),
        more => format!("{}, and {more} more", places[..MOST_LISTED].join(", ")),
    };
    let counted = |count: usize, noun: &str| if count == 1 { format!("a {noun}") } else { format!("{count} {noun}s") };
    let mut warnings = vec![];
    if let Some(most) = misses.corners.iter().map(|corner| corner.1).reduce(f64::max) {
        let places = listed(misses.corners.iter().map(|corner| shown(corner.0)).collect());
        let text =
            format!("the cutter cannot enter {} of the pocket, at {places}", counted(misses.corners.len(), "corner"));
        let help = format!(
            "it stays up to {} away; round the outline there, or follow with a smaller cutter",
            Rounded(most, 4)
        );
        warnings.push(Diagnostic::warning(text).help(help));
    }
    if !misses.necks.is_empty() {
        let places = listed(misses.necks.iter().map(|neck| shown(neck.0)).collect());
        let text = format!("the cutter cannot pass where the pocket narrows to a neck, at {places}");
        warnings.push(Diagnostic::warning(text).help("stock stays there; follow with a smaller cutter"));
    }
    if !misses.cramped.is_empty() {
        let places = listed(misses.cramped.iter().map(|&place| shown(place)).collect());
        let text = format!("the cutter has no room to ramp down, and so does not cut, at {places}");
        warnings.push(Diagnostic::warning(text).help("drill there, or follow with a smaller cutter"));
    }
    let unmet = misses.islands.iter().map(|&n| {
        let warning = Diagnostic::warning("the cutter never comes to this island").at(order.islands[n].0);
        warning.help("it is outside the pocket, inside another island, or where the cutter does not fit")
    });
    warnings.extend(unmet.take(MOST_LISTED));
    warnings
}
