//! The marks on the toolpath: arrows, holes, tool axes, and its start and end. Marks of one kind are kept apart.

use super::canvas::{Canvas, INK, PathData, Rect};
use super::labels::{CellGrid, LabelSpace};
use super::panel::Panel;
use super::path::Polyline;
use crate::geom::{Vec2, Vec3};
use crate::plot::drawing::ring;
use crate::plot::scene::{Pen, Scene};
use std::collections::BTreeMap;

/// Pixels along the path from one arrow to the next, and the least between any two.
const ARROW_PITCH: f64 = 130.0;
const ARROW_SPACING: f64 = 36.0;
const WHISKER_SPACING: f64 = 11.0;
pub const WHISKER: &str = "#66727f";

/// Accepts a point only if it is at least a given distance from all those accepted before.
struct Spacing(CellGrid<Option<Vec2>>, f64);

impl Spacing {
    fn new(panel: &Panel, apart: f64) -> Spacing {
        Spacing(CellGrid::new(panel.inside(), apart), apart)
    }

    fn admits(&mut self, point: Vec2) -> bool {
        let Spacing(cells, apart) = self;
        let neighbour = |n: i32| point + Vec2::new(f64::from(n % 3 - 1), f64::from(n / 3 - 1)) * *apart;
        let is_clear = cells.at(point).is_none()
            && (0..9).all(|n| cells.at(neighbour(n)).is_none_or(|other| (other - point).norm() >= *apart));
        if is_clear {
            *cells.at(point) = Some(point);
        }
        is_clear
    }
}

pub fn arrows(canvas: &mut Canvas, scene: &Scene, panel: &Panel, polylines: &[Polyline]) {
    let mut spacing = Spacing::new(panel, if scene.moves > 500 { 1.5 * ARROW_SPACING } else { ARROW_SPACING });
    let mut heads = BTreeMap::<usize, PathData>::new();
    // Cuts get their arrows before rapids do.
    for Polyline { tool, points, .. } in polylines.iter().rev() {
        let length: f64 = points.windows(2).map(|ends| (ends[1] - ends[0]).norm()).sum();
        let pitch = length / (length / ARROW_PITCH).ceil();
        let mut next = if length < 34.0 { f64::MAX } else { pitch / 2.0 };
        for ends in points.windows(2) {
            let (step, span) = (ends[1] - ends[0], (ends[1] - ends[0]).norm());
            while next < span {
                // Clear of the corners, where there is room to be.
                let at = ends[0] + step * (next.clamp(span.min(16.0) / 2.0, span - span.min(16.0) / 2.0) / span);
                if spacing.admits(at) {
                    heads.entry(*tool).or_default().arrow(at, step / span);
                }
                next += pitch;
            }
            next -= span;
        }
    }
    heads.iter().for_each(|(&tool, data)| arrow_heads(canvas, data, scene.tools.list[tool].line_colour()));
}

/// Draws arrowheads with a white edge, so that they show on a dense path.
pub fn arrow_heads(canvas: &mut Canvas, data: &PathData, colour: &str) {
    canvas.path("arrow", data, &format!(r##"fill="{colour}" stroke="#fff" stroke-width="1.2" paint-order="stroke""##));
}

/// Draws a short line up the tool axis at intervals along the cuts, and at the ends of other moves.
pub fn whiskers(canvas: &mut Canvas, scene: &Scene, panel: &Panel) {
    let apart = if scene.moves > 2000 { 2.0 * WHISKER_SPACING } else { WHISKER_SPACING };
    let (mut spacing, mut data, length) = (Spacing::new(panel, apart), PathData::default(), scene.whisker());
    let mut offer = |tip: Vec3, axis: Vec3| {
        let (foot, reach) = (panel.point(tip), panel.vector(axis * length));
        if reach.norm_squared() > 1.0 && spacing.admits(foot) {
            data.line([foot, foot + reach]);
        }
    };
    scene.vertices.iter().filter(|vertex| vertex.ends.is_some()).for_each(|vertex| offer(vertex.tip, vertex.axis()));
    for ends in scene.vertices.windows(2).filter(|ends| ends[1].pen == Pen::Cut).take(20_000) {
        let steps = (panel.vector(ends[1].tip - ends[0].tip).norm() / (2.0 * apart)) as usize + 1;
        for fraction in (1..=steps).map(|n| n as f64 / steps as f64) {
            let axis = ends[0].axis().lerp(&ends[1].axis(), fraction).try_normalize(1e-9).unwrap_or_default();
            offer(ends[0].tip.lerp(&ends[1].tip, fraction), axis);
        }
    }
    canvas.stroke("whisker", &data, WHISKER, 0.7);
}

/// Draws a ring at the top of each hole, of the cutter's size where that is known and large enough to see.
pub fn holes(canvas: &mut Canvas, scene: &Scene, panel: &Panel) {
    let mut by_tool = BTreeMap::<usize, (PathData, Vec<Vec2>)>::new();
    let mut crowd = Spacing::new(panel, 9.0);
    for hole in &scene.holes {
        let (at, (data, done)) = (panel.point(hole.top), by_tool.entry(scene.tool_at(hole.vertex)).or_default());
        // Another tool in the same hole has its own ring, unless holes are many.
        let is_new = if scene.holes.len() > 2000 {
            crowd.admits(at)
        } else {
            done.iter().all(|other| (other - at).norm() > 1.0)
        };
        if is_new {
            done.push(at);
            let radius = hole.radius.max(4.0 / panel.scale);
            let sides = (4.0 * (radius * panel.scale).sqrt()).clamp(10.0, 72.0) as usize;
            let rim = ring(hole.top, scene.vertices[hole.vertex].axis(), radius, sides);
            data.line(rim.map(|point| panel.point(point)));
            data.cross(at, Vec2::x() * 2.5);
        }
    }
    by_tool
        .iter()
        .for_each(|(&tool, (data, _))| canvas.stroke("hole", data, scene.tools.list[tool].line_colour(), 1.2));
}

pub fn ends(canvas: &mut Canvas, scene: &Scene, panel: &Panel, space: &mut LabelSpace) {
    let (Some(first), Some(last)) = (scene.vertices.first(), scene.vertices.last()) else { return };
    start_mark(canvas, panel.point(first.tip));
    space.reserve(Rect::around(panel.point(first.tip), Vec2::repeat(2.5)));
    if scene.failure.is_none() {
        end_mark(canvas, panel.point(last.tip));
    }
}

pub fn start_mark(canvas: &mut Canvas, at: Vec2) {
    let mut data = PathData::default();
    data.polygon([Vec2::x(), Vec2::y(), -Vec2::x(), -Vec2::y()].map(|way| at + way * 6.5));
    canvas.path("start", &data, &format!(r##"fill="#fff" stroke="{INK}" stroke-width="1.2""##));
}

pub fn end_mark(canvas: &mut Canvas, at: Vec2) {
    let mut data = PathData::default();
    data.rect(Rect::around(at, Vec2::repeat(2.5)));
    canvas.fill("end", &data, INK);
}
