//! POCKET with an outline.

use super::calculator::Calculator;
use super::path::{Bend, Step};
use super::setup::{Built, Slot};
use super::terrain::Above;
use crate::cl::Sense;
use crate::cl::instruction::{self, Level};
use crate::diag::{Diagnostic, Failed, Log};
use crate::geom::cutter::Cutter;
use crate::geom::outline::{SideArc, shown};
use crate::geom::surface::Plane;
use crate::geom::{Arc, Pose, Vec3};
use crate::surfacing::Projector;
use crate::surfacing::pocket::{Floor, Misses, Move, Pocket, Scallop};
use crate::text::Rounded;

/// Places that one warning lists.
const MOST_LISTED: usize = 8;

enum Shape {
    Height(f64),
    Surface(Built),
}

impl Calculator<'_> {
    pub(super) fn cavity(&mut self, order: &instruction::Pocket, log: &mut Log) -> Result<(), Failed> {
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
        let top = self.top(order)?;
        let (height, terrain) = match self.level(&floor)? {
            Shape::Height(z) => (z + thick_floor, None),
            Shape::Surface(built) => {
                (top, Some(self.terrain("POCKET", vec![built], &order.outline, Above::Stock(top))?))
            }
        };
        let surface = terrain.as_ref().map(|terrain| (terrain, terrain.surface()));
        let floor = surface.as_ref().map_or(Floor::Level(height), |(terrain, surface)| {
            Floor::Shaped(Projector { surface, tolerance: terrain.tolerance }, terrain.end_mill())
        });
        // Facets or a bowl may rise to the pocket's own walls, and the cutter must not be lifted onto those.
        let spare = terrain.as_ref().map_or(0.0, |terrain| (terrain.berth() - thick_walls).clamp(0.0, drive.outer));
        let pocket = Pocket {
            outline: &order.outline,
            islands: &order.islands.iter().map(|island| island.1.clone()).collect::<Vec<_>>(),
            floor: &floor,
            top,
            cutter: &cutter,
            thick: thick_walls + spare,
            tolerance: drive.width(),
            depth: order.depth.unwrap_or(cutter.shoulder()),
            step: order.step.unwrap_or(cutter.shoulder()),
            scallop: order.scallop.map_or(
                Scallop::OnTheLevel(if part.outer > 0.0 { part.outer } else { part.width() }),
                Scallop::OnSlopes,
            ),
            ramp: order.ramp,
            lead: self.air_gap() / 10.0,
            anticlockwise: order.climb ^ (self.spindle == Sense::Anticlockwise) ^ self.tracut.mirrors(),
        };
        let clearing = pocket.plan().map_err(|why| match &terrain {
            Some(_) if why.contains("floor") => Diagnostic::error(why).help(
                "the floor is the side of its surface that faces up just under TOP, and must lie under all the outline",
            ),
            _ => Diagnostic::error(why),
        })?;
        self.warnings.extend(warnings(&clearing.misses, order));
        for pass in clearing.passes() {
            let Some(start) = pass.first().map(Move::start) else { continue };
            self.rapid_to(start + Vec3::z() * (self.air_gap() - pocket.lead), clearing.summit, log)?;
            let steps = pass.iter().map(|step| as_step(step, drive.width()));
            self.feed_along([Step::Line(Pose::upright(start))].into_iter().chain(steps).collect(), log)?;
        }
        self.rise(clearing.summit, log)
    }

    fn level(&mut self, level: &Level) -> Result<Shape, Diagnostic> {
        let built = match level {
            Level::Height(z) => return Ok(Shape::Height(*z)),
            Level::Surface(named) => self.setup.build(named)?,
        };
        match built.surface.as_a::<Plane>() {
            Some(plane) if plane.normal.xy().norm() < 1e-12 => Ok(Shape::Height(plane.offset / plane.normal.z)),
            _ => Ok(Shape::Surface(built)),
        }
    }

    /// The highest that the stock is, inside the outline.
    fn top(&mut self, order: &instruction::Pocket) -> Result<f64, Diagnostic> {
        let built = match self.level(&order.top)? {
            Shape::Height(z) => return Ok(z),
            Shape::Surface(built) => built,
        };
        let plane = built.surface.as_a::<Plane>().filter(|plane| plane.normal.z.abs() > 1e-3).ok_or_else(|| {
            let error = Diagnostic::error("a pocket's TOP must be a height, or a plane that is not upright");
            error.at(built.named.span).help("give the height of the stock's highest point")
        })?;
        let [low, high] = order.outline.bounds();
        let corners = order.outline.polygon(1e-6 * (high - low).norm());
        let heights = corners.iter().map(|corner| (plane.offset - plane.normal.xy().dot(corner)) / plane.normal.z);
        Ok(heights.fold(f64::NEG_INFINITY, f64::max))
    }
}

fn as_step(step: &Move, tolerance: f64) -> Step {
    // A scrap of helix, as at the brink of a cliff, is a line to any machine.
    let is_bent = |arc: &SideArc| {
        step.heights[0] == step.heights[1] || step.side.length() * arc.sweep.abs() / 8.0 > 0.005 * tolerance
    };
    let Some(SideArc { centre, sweep }) = step.side.arc.filter(is_bent) else {
        return Step::Line(Pose::upright(step.end()));
    };
    let (centre, normal) = (centre.push(step.heights[0]), Vec3::z() * sweep.signum());
    let arc = Arc { end: step.end(), centre, normal, sweep: sweep.abs().to_degrees() };
    Step::Arc(Bend { start: Pose::upright(step.start()), arc, tolerance: tolerance.max(1e-7), outside: false })
}

fn warnings(misses: &Misses, order: &instruction::Pocket) -> Vec<Diagnostic> {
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
    if let Some(place) = misses.steep {
        let text = format!(
            "the pocket's floor is steeper than 60 degrees, as at {}, and stock may stay beside it",
            shown(place)
        );
        warnings.push(
            Diagnostic::warning(text)
                .help("rings follow only the outlines: give an upright wall one, or finish with REGION"),
        );
    }
    let unmet = misses.islands.iter().map(|&n| {
        let warning = Diagnostic::warning("the cutter never comes to this island").at(order.islands[n].0);
        warning.help("it is outside the pocket, inside another island, or where the cutter does not fit")
    });
    warnings.extend(unmet.take(MOST_LISTED));
    warnings
}
