//! REGION: surfaces finished in passes inside an outline.

use super::calculator::Calculator;
use super::path::Step;
use super::terrain::Above;
use crate::cl::instruction::Region;
use crate::diag::{Diagnostic, Failed, Log};
use crate::geom::{Pose, Vec2, Vec3, sin_cos};
use crate::surfacing::{Projector, Raster};
use crate::text::Rounded;

impl Calculator<'_> {
    pub(super) fn region(&mut self, order: &Region, log: &mut Log) -> Result<(), Failed> {
        let surfaces = order.surfaces.iter().map(|named| self.setup.build(named)).collect::<Result<Vec<_>, _>>()?;
        let [low, high] = order.outline.bounds();
        let above =
            self.clearance_over((low + high).push(-2.0 * self.setup.far()) / 2.0).or(self.tool.pose.map(|at| at.tip.z));
        let above = above.ok_or_else(|| {
            Diagnostic::error("REGION has no height to come down from")
                .help("give a clearance plane with CLRSRF, or a start with FROM")
        })?;
        let terrain = self.terrain("REGION", surfaces, &order.outline, Above::Air(above))?;
        let (surface, end_mill, (sin, cos)) = (terrain.surface(), terrain.end_mill(), sin_cos(order.angle));
        if order.step.is_some_and(|step| step > 2.0 * end_mill.radius() * (1.0 + 1e-9)) {
            let warning = format!(
                "STEP is more than the cutter's diameter, and is taken as {}",
                Rounded(2.0 * end_mill.radius(), 6)
            );
            self.warnings.push(Diagnostic::warning(warning));
        }
        let projector = Projector { surface: &surface, tolerance: terrain.tolerance };
        let polygon =
            &order.outline.polygon(self.setup.band(super::setup::Slot::Drive).width().max(1e-7 * end_mill.radius()));
        let raster = Raster {
            projector,
            end_mill,
            polygon,
            heading: Vec2::new(cos, sin),
            scallop: order.scallop,
            step: order.step,
        };
        let strokes = raster.strokes().map_err(explained)?;
        let Some(summit) = strokes.iter().flatten().map(|tip| tip.z).reduce(f64::max) else {
            let error = Diagnostic::error("inside this outline, the cutter comes down on none of the surfaces");
            return Err(error.help("check where the outline lies, and the units of an STL file").into());
        };
        for stroke in strokes {
            let work = self.highest_on_the_way(&projector, stroke[0].xy(), summit)?;
            // The stock's height is not known, so the cutter feeds all the way down.
            let over = self.clear_above(stroke[0], work);
            self.rapid_to(over, work, log)?;
            self.feed_along(stroke.into_iter().map(|tip| Step::Line(Pose::upright(tip))).collect(), log)?;
        }
        self.rise(summit, log)
    }

    /// A height, `summit` or more, at which the cutter can cross to `axis`. The way may lead outside the outline.
    fn highest_on_the_way(&self, projector: &Projector, axis: Vec2, summit: f64) -> Result<f64, Diagnostic> {
        let Some(at) = self.tool.pose else { return Ok(summit) };
        let crossing = |z: f64| [at.tip.xy().push(z), axis.push(z)];
        let [from, to] = crossing(at.tip.z.max(summit));
        if projector.surface.is_clear(from, to) {
            return Ok(summit);
        }
        let mut tips: Vec<Vec3> = vec![projector.lifted(from).map_err(explained)?];
        projector.move_over(tips[0], projector.lifted(to).map_err(explained)?, &mut tips).map_err(explained)?;
        Ok(tips.iter().map(|tip| tip.z).fold(summit, f64::max))
    }
}

fn explained(why: String) -> Diagnostic {
    Diagnostic::error(why).help("check the outline, SCALLP, STEP and the tolerances; a surface without end, such as an upright cylinder, must lie outside the outline")
}
