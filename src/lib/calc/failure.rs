//! Figures that show where a motion failed, and against what.

use super::calculator::Calculator;
use super::event::{Event, What};
use super::sections::sections;
use crate::cl::instruction::{Named, Order};
use crate::cl::{Body, Figure, FigureRole, FigureShape, Record};
use crate::diag::{Diagnostic, Failed, Log};
use crate::geom::outline::Outline;
use crate::geom::surface::{Cylinder, Plane, Surface};
use crate::geom::{Affine, PARALLEL, Vec3, flat};

impl Calculator<'_> {
    /// Ends the path with figures for `error`, which `statement` drew.
    pub fn draw_failure(
        &mut self,
        statement: Option<&Record>,
        error: &Diagnostic,
        log: &mut Log,
    ) -> Result<(), Failed> {
        let place = error.span().map(|span| span.place).or(statement.map(|record| record.place)).unwrap_or_default();
        let tip = self.tool.actual.or(self.tool.pose).map(|pose| pose.tip);
        let shape = if tip.is_some() { FigureShape::Point } else { FigureShape::Note };
        let mut figures = vec![(FigureRole::Failure, Figure::named(shape, Vec::from_iter(tip), error.message()))];
        if let Some(Body::Instruction(instruction)) = statement.map(|record| &record.body) {
            figures.extend(self.against(&instruction.order, tip.unwrap_or_default()));
        }
        let tracut = self.tracut;
        let figures = figures.into_iter().map(|(role, figure)| Figure { role, ..figure.mapped(&tracut) });
        figures.filter(Figure::is_sound).try_for_each(|figure| {
            self.output.put_last(Event { span: place.into(), what: What::Other(Box::new(figure.at(place).body)) }, log)
        })
    }

    fn against(&mut self, order: &Order, tip: Vec3) -> Vec<(FigureRole, Figure)> {
        use FigureRole::{Check, Drive, Part};
        let part = (Part, self.setup.part.named.clone());
        let (surfaces, outlines): (Vec<(FigureRole, Named)>, Vec<_>) = match order {
            Order::StartUp(start_up) => {
                let named = [Drive, Part, Check].into_iter().zip(start_up.surfaces.iter().map(|it| it.1.clone()));
                (named.chain((start_up.surfaces.len() < 2).then_some(part)).collect(), vec![])
            }
            Order::Cut(cut) => {
                let checks = cut.checks.iter().map(|check| (Check, check.surface.clone()));
                (checks.chain([(Drive, cut.drive.clone()), part]).collect(), vec![])
            }
            Order::Region(region) => (
                region.surfaces.iter().map(|named| (Part, named.clone())).collect(),
                vec![(&region.outline, "outline")],
            ),
            Order::Pocket(cavity) => {
                let islands = cavity.islands.iter().map(|(_, island)| (island, "island"));
                (vec![], islands.chain([(&cavity.outline, "outline")]).collect())
            }
            _ => return vec![],
        };
        // The level floor that the cutter stands on would only hide the rest.
        let is_floor = |surface: &dyn Surface| {
            surface.as_a::<Plane>().is_some_and(|plane| plane.normal.z.abs() == 1.0 && plane.distance(tip).abs() < 1e-6)
        };
        let built = surfaces.iter().filter_map(|(role, named)| Some((*role, self.setup.build(named).ok()?)));
        let built: Vec<_> = built.filter(|(role, built)| *role != Part || !is_floor(&*built.surface)).collect();
        let gaps = built.iter().map(|(_, built)| 1.5 * built.surface.foot(tip).distance.abs());
        let reach = Some(gaps.fold(3.0 * self.setup.cutter_diameter, f64::max)).filter(|&reach| reach > 1e-6);
        let surfaces = built
            .iter()
            .map(|(role, built)| (*role, drawn(&built.named.name, &*built.surface, tip, reach.unwrap_or(1.0))));
        surfaces.chain(outlines.into_iter().map(|(outline, name)| (Drive, traced(name, outline)))).collect()
    }
}

/// At Z = 0.
fn traced(name: &str, outline: &Outline) -> Figure {
    let [low, high] = outline.bounds();
    let corners = outline.polygon(2e-4 * (high - low).norm());
    let sides = corners.iter().zip(corners.iter().cycle().skip(1));
    Figure::named(FigureShape::Wires, sides.flat_map(|(from, to)| [from.push(0.0), to.push(0.0)]).collect(), name)
}

/// A line or a circle at the height of `tip`; of any other surface, sections round its point nearest `tip`.
fn drawn(name: &str, surface: &dyn Surface, tip: Vec3, reach: f64) -> Figure {
    let name = &name.replace('`', "");
    let lift = Affine::translation(Vec3::z() * tip.z);
    if let Some(plane) = surface.as_a::<Plane>().filter(|plane| plane.normal.z.abs() <= PARALLEL) {
        return Figure::line(name, flat::Line { normal: plane.normal.xy(), offset: plane.offset }).mapped(&lift);
    }
    if let Some(round) = surface.as_a::<Cylinder>().filter(|round| round.axis.xy().norm() <= PARALLEL) {
        return Figure::circle(name, flat::Circle { centre: round.point.xy(), radius: round.radius }).mapped(&lift);
    }
    let (foot, grain) = (surface.foot(tip), surface.feature_size());
    // Twice the grain takes in the whole of a sphere.
    let half = if grain.is_finite() { (2.1 * grain).max(0.5 * reach).min(3.0 * reach) } else { reach };
    Figure::named(FigureShape::Wires, sections(surface, tip - foot.normal * foot.distance, half), name)
}
