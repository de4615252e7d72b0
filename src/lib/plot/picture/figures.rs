//! Draws and labels the named geometry, and the surfaces of a failed cut.

use super::canvas::{Canvas, PathData, Rect, TextStyle};
use super::labels::LabelSpace;
use super::panel::Panel;
use crate::cl::{FigureRole, FigureShape};
use crate::geom::Vec2;
use crate::plot::View;
use crate::plot::scene::{Drawing, Scene};

const NAMES: TextStyle = TextStyle::new(11.0, "#4a5563");

fn projected(drawing: &Drawing, panel: &Panel) -> Vec<Vec<Vec2>> {
    drawing.lines.iter().map(|line| line.iter().map(|&point| panel.point(point)).collect()).collect()
}

/// Level lines and circles would all lie on one another, seen from the front or the side.
fn is_edge_on(drawing: &Drawing, view: View) -> bool {
    let is_level = || drawing.points().all(|point| point.z == drawing.lines[0][0].z);
    matches!(view, View::Front | View::Side) && drawing.shape != FigureShape::Point && is_level()
}

fn shown<'a>(scene: &'a Scene, panel: &'a Panel) -> impl Iterator<Item = &'a Drawing> {
    scene.drawings.iter().filter(|drawing| drawing.shape == FigureShape::Wires || !is_edge_on(drawing, panel.view))
}

/// Draws the geometry, which goes under the toolpath.
pub fn draw(canvas: &mut Canvas, scene: &Scene, panel: &Panel, space: &mut LabelSpace) {
    for drawing in shown(scene, panel) {
        let (mut data, lines) = (PathData::default(), projected(drawing, panel));
        for line in lines.iter().filter(|line| line.len() > 1) {
            data.line(super::path::simplified(line.iter().copied()));
            space.note_line(line, 1);
        }
        let (class, width) = match (drawing.role, drawing.shape) {
            (FigureRole::Named, _) => ("geometry", 0.8),
            (FigureRole::Failure, _) => ("cutter", 1.0),
            (_, FigureShape::Wires) => ("surface", 0.6),
            _ => ("surface", 2.0),
        };
        canvas.stroke(class, &data, drawing.colour(), width);
        if (drawing.role, drawing.shape) == (FigureRole::Named, FigureShape::Point) {
            point_mark(canvas, lines[0][0]);
            space.reserve(Rect::around(lines[0][0], Vec2::repeat(2.0)));
        }
    }
}

pub fn point_mark(canvas: &mut Canvas, at: Vec2) {
    let mut dot = PathData::default();
    dot.circle(at, 2.5);
    canvas.fill("point", &dot, "#4a5563");
}

pub fn failure_mark(canvas: &mut Canvas, at: Vec2) {
    let mut cross = PathData::default();
    cross.cross(at, Vec2::repeat(6.0));
    canvas.stroke("failure", &cross, "#fff", 6.0);
    canvas.stroke("failure", &cross, super::canvas::RED, 3.0);
}

/// Labels the failure first, and then points, which have the fewest places to choose from. Returns how many names found
/// no room.
pub fn label(canvas: &mut Canvas, scene: &Scene, panel: &Panel, names: bool, space: &mut LabelSpace) -> usize {
    let mut drawings: Vec<_> =
        shown(scene, panel).filter(|drawing| names || drawing.role != FigureRole::Named).collect();
    drawings.sort_by_key(|drawing| (drawing.role == FigureRole::Named, drawing.shape as u8));
    let mut unlabelled = 0;
    for drawing in drawings {
        let style =
            if drawing.role == FigureRole::Named { NAMES } else { TextStyle::new(12.0, drawing.colour()).bold() };
        let anchors = anchors(drawing, panel);
        if drawing.role == FigureRole::Failure {
            failure_mark(canvas, anchors[0]);
            space.reserve(Rect::around(anchors[0], Vec2::repeat(8.0)));
        }
        unlabelled += usize::from(!space.label(canvas, &drawing.label, style, anchors.into_iter(), None));
    }
    unlabelled
}

/// Places on a figure for its label, best first.
fn anchors(drawing: &Drawing, panel: &Panel) -> Vec<Vec2> {
    let points = projected(drawing, panel).concat();
    match (drawing.shape, &points[..]) {
        (FigureShape::Line, &[from, to]) => {
            [1.0, 0.0, 0.94, 0.06, 0.85, 0.15, 0.7, 0.3, 0.5].map(|fraction| from.lerp(&to, fraction)).to_vec()
        }
        (FigureShape::Point, &[at, ..]) if drawing.role == FigureRole::Failure => {
            let clear = [[1, -1], [-1, -1], [1, 1], [-1, 1]].map(|way| at + Vec2::from(way.map(f64::from)) * 7.0);
            [at].into_iter().chain(clear).collect()
        }
        _ => points.iter().copied().step_by(points.len().div_ceil(16)).collect(),
    }
}
