//! What is drawn on the path: arrows, holes, tool axes, and its two ends. None may crowd another of its kind.

use super::canvas::{Canvas, INK, Outline, Rect};
use super::labels::{Cells, Room};
use super::path::Strand;
use super::view::Panel;
use crate::geom::{Vec2, Vec3};
use crate::plot::drawing::ring;
use crate::plot::scene::{Pen, Scene};
use std::collections::BTreeMap;

/// Pixels along the path from one arrow to the next, and the least between any two.
const ARROW_PITCH: f64 = 130.0;
const ARROW_ROOM: f64 = 36.0;
const WHISKER_ROOM: f64 = 11.0;
pub const WHISKER: &str = "#66727f";

/// Admits points that are at least some way from all those admitted before.
struct Spacing(Cells<Option<Vec2>>, f64);

impl Spacing {
    fn new(panel: &Panel, apart: f64) -> Spacing {
        Spacing(Cells::new(panel.inside(), apart), apart)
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

pub fn arrows(canvas: &mut Canvas, scene: &Scene, panel: &Panel, strands: &[Strand]) {
    let mut spacing = Spacing::new(panel, if scene.moves > 500 { 1.5 * ARROW_ROOM } else { ARROW_ROOM });
    let mut heads = BTreeMap::<usize, Outline>::new();
    // Cuts have the first choice.
    for Strand { tool, points, .. } in strands.iter().rev() {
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
    heads.iter().for_each(|(&tool, outline)| arrow_heads(canvas, outline, scene.tools.list[tool].ink()));
}

/// Edged in white, to show on a dense path.
pub fn arrow_heads(canvas: &mut Canvas, outline: &Outline, colour: &str) {
    canvas.path(
        "arrow",
        outline,
        &format!(r##"fill="{colour}" stroke="#fff" stroke-width="1.2" paint-order="stroke""##),
    );
}

/// Up the tool from its cuts, and from the ends of its other moves.
pub fn whiskers(canvas: &mut Canvas, scene: &Scene, panel: &Panel) {
    let apart = if scene.moves > 2000 { 2.0 * WHISKER_ROOM } else { WHISKER_ROOM };
    let (mut spacing, mut outline, length) = (Spacing::new(panel, apart), Outline::default(), scene.whisker());
    let mut offer = |tip: Vec3, axis: Vec3| {
        let (foot, reach) = (panel.point(tip), panel.vector(axis * length));
        if reach.norm_squared() > 1.0 && spacing.admits(foot) {
            outline.line([foot, foot + reach]);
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
    canvas.stroke("whisker", &outline, WHISKER, 0.7);
}

/// A ring at the top of each, of the cutter's size where that is known and large enough to see.
pub fn holes(canvas: &mut Canvas, scene: &Scene, panel: &Panel) {
    let mut by_tool = BTreeMap::<usize, (Outline, Vec<Vec2>)>::new();
    let mut crowd = Spacing::new(panel, 9.0);
    for hole in &scene.holes {
        let (at, (outline, done)) = (panel.point(hole.top), by_tool.entry(scene.tool_at(hole.vertex)).or_default());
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
            outline.line(rim.map(|point| panel.point(point)));
            outline.cross(at, Vec2::x() * 2.5);
        }
    }
    by_tool.iter().for_each(|(&tool, (outline, _))| canvas.stroke("hole", outline, scene.tools.list[tool].ink(), 1.2));
}

pub fn ends(canvas: &mut Canvas, scene: &Scene, panel: &Panel, room: &mut Room) {
    let (Some(first), Some(last)) = (scene.vertices.first(), scene.vertices.last()) else { return };
    start_mark(canvas, panel.point(first.tip));
    room.reserve(Rect::round(panel.point(first.tip), Vec2::repeat(2.5)));
    if scene.failure.is_none() {
        end_mark(canvas, panel.point(last.tip));
    }
}

pub fn start_mark(canvas: &mut Canvas, at: Vec2) {
    let mut outline = Outline::default();
    outline.polygon([Vec2::x(), Vec2::y(), -Vec2::x(), -Vec2::y()].map(|way| at + way * 6.5));
    canvas.path("start", &outline, &format!(r##"fill="#fff" stroke="{INK}" stroke-width="1.2""##));
}

pub fn end_mark(canvas: &mut Canvas, at: Vec2) {
    let mut outline = Outline::default();
    outline.rect(Rect::round(at, Vec2::repeat(2.5)));
    canvas.fill("end", &outline, INK);
}
