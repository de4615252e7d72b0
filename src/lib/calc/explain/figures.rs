//! Figures that show where a motion failed, and against what.

use super::sections::sections;
use crate::calc::state::{MotionSetup, SurfaceCache};
use crate::cl::instruction::{Named, Order};
use crate::cl::{Body, Figure, FigureRole, FigureShape, Record};
use crate::diag::{Diagnostic, Place};
use crate::geom::outline::Outline;
use crate::geom::surface::{Cylinder, Plane, Surface};
use crate::geom::{Affine, PARALLEL, Vec3, flat};

/// The figures for `error`, which `statement` caused with the cutter at `tip`, and the source line that they belong to.
pub fn failure_figures(
    error: &Diagnostic,
    statement: Option<&Record>,
    tip: Option<Vec3>,
    setup: MotionSetup,
    cache: &mut SurfaceCache,
) -> (Place, Vec<Figure>) {
    let place = error.span().map(|span| span.place).or(statement.map(|record| record.place)).unwrap_or_default();
    let shape = if tip.is_some() { FigureShape::Point } else { FigureShape::Note };
    let mut figures = vec![(FigureRole::Failure, Figure::named(shape, Vec::from_iter(tip), error.message()))];
    if let Some(Body::Instruction(instruction)) = statement.map(|record| &record.body) {
        let MotionGeometry { surfaces, outlines } = MotionGeometry::of(&instruction.order, &setup.part.named);
        figures.extend(surface_figures(&surfaces, tip.unwrap_or_default(), setup.cutter.diameter(), cache));
        figures.extend(outlines.into_iter().map(|(outline, name)| (FigureRole::Drive, traced(name, outline))));
    }
    (place, figures.into_iter().map(|(role, figure)| Figure { role, ..figure }).collect())
}

/// What a statement moves the cutter against.
#[derive(Default)]
struct MotionGeometry<'a> {
    surfaces: Vec<(FigureRole, &'a Named)>,
    /// Each with its label.
    outlines: Vec<(&'a Outline, &'static str)>,
}

impl<'a> MotionGeometry<'a> {
    /// `part` is the part surface in force.
    fn of(order: &'a Order, part: &'a Named) -> Self {
        use FigureRole::{Check, Drive, Part};
        let MotionGeometry { mut surfaces, mut outlines } = MotionGeometry::default();
        match order {
            Order::StartUp(start_up) => {
                surfaces.extend([Drive, Part, Check].into_iter().zip(start_up.surfaces.iter().map(|(_, named)| named)));
                surfaces.extend((start_up.surfaces.len() < 2).then_some((Part, part)));
            }
            Order::Cut(cut) => {
                surfaces.extend(cut.checks.iter().map(|check| (Check, &check.surface)));
                surfaces.extend([(Drive, &cut.drive), (Part, part)]);
            }
            Order::Region(region) => {
                surfaces.extend(region.surfaces.iter().map(|named| (Part, named)));
                outlines.push((&region.outline, "outline"));
            }
            Order::Pocket(pocket) => {
                outlines.extend(pocket.islands.iter().map(|(_, island)| (island, "island")));
                outlines.push((&pocket.outline, "outline"));
            }
            Order::From(_)
            | Order::GoTo(_)
            | Order::GoDelta(_)
            | Order::GoAlongAxis(_)
            | Order::GoRound(_)
            | Order::Pattern(_)
            | Order::ConvexPocket(_)
            | Order::Rapid
            | Order::Direction(_)
            | Order::DirectionTowards(_)
            | Order::Directions(_)
            | Order::DirectionsTowards(_)
            | Order::SurfaceVectors(_)
            | Order::PartSurface(_)
            | Order::LevelPartSurface
            | Order::NoPartSurface
            | Order::DriveSide(_)
            | Order::TipOnPart(_)
            | Order::Intol(_)
            | Order::Outtol(_)
            | Order::Thick(_)
            | Order::Ring(..)
            | Order::ToolAxis(_)
            | Order::Multax(_)
            | Order::LongestStep(_)
            | Order::SlowDown(_)
            | Order::Output(_)
            | Order::Tracut(_)
            | Order::Index(_)
            | Order::IndexEnd(_)
            | Order::Copy(_)
            | Order::Label(_)
            | Order::Transfer(_)
            | Order::Swarf(_)
            | Order::MeshPoints(..)
            | Order::Limit(_) => {}
        }
        MotionGeometry { surfaces, outlines }
    }
}

/// Each surface is drawn large enough to reach the cutter. One that cannot be built is left out.
fn surface_figures(
    surfaces: &[(FigureRole, &Named)],
    tip: Vec3,
    diameter: f64,
    cache: &mut SurfaceCache,
) -> Vec<(FigureRole, Figure)> {
    // The level floor that the cutter stands on would only hide the rest.
    let is_floor = |surface: &dyn Surface| {
        surface.as_a::<Plane>().is_some_and(|plane| plane.normal.z.abs() == 1.0 && plane.distance(tip).abs() < 1e-6)
    };
    let built = surfaces.iter().filter_map(|(role, named)| Some((*role, cache.build(named).ok()?)));
    let built: Vec<_> =
        built.filter(|(role, surface)| *role != FigureRole::Part || !is_floor(&*surface.geometry)).collect();
    let gaps = built.iter().map(|(_, surface)| 1.5 * surface.geometry.foot(tip).distance.abs());
    let reach = Some(gaps.fold(3.0 * diameter, f64::max)).filter(|&reach| reach > 1e-6).unwrap_or(1.0);
    built.iter().map(|(role, surface)| (*role, drawn(&surface.named.name, &*surface.geometry, tip, reach))).collect()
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
    let (foot, feature_size) = (surface.foot(tip), surface.feature_size());
    // Twice the feature size takes in the whole of a sphere.
    let half = if feature_size.is_finite() { (2.1 * feature_size).max(0.5 * reach).min(3.0 * reach) } else { reach };
    Figure::named(FigureShape::Wires, sections(surface, tip - foot.normal * foot.distance, half), name)
}
