//! The path in one view, thinned until its size depends on the pixels and not on the moves.

use super::canvas::{Canvas, PathData, pen};
use super::labels::{CellGrid, LabelSpace};
use super::panel::Panel;
use crate::geom::Vec2;
use crate::plot::scene::{Pen, Scene};

/// Pixels that a dropped point may be from the line that is left.
const TOLERANCE: f64 = 0.2;
/// Beyond this many segments, those that are wholly hidden by others are dropped too.
const MANY_SEGMENTS: usize = 5000;
/// The most bytes in one SVG element. Some XML readers refuse long attributes.
const LONGEST_ELEMENT: usize = 30_000;

/// A polyline of one tool and one pen.
pub struct Polyline {
    pub tool: usize,
    pub pen: Pen,
    pub points: Vec<Vec2>,
}

/// Simplifies a polyline. A point is dropped if the line goes on forwards past it, within [`TOLERANCE`] of every point
/// since the last one kept.
pub fn simplified(mut points: impl Iterator<Item = Vec2>) -> Vec<Vec2> {
    let Some(first) = points.next() else { return vec![] };
    let (mut kept, mut anchor, mut last) = (vec![first], first, first);
    // The heading from the anchor, the slopes off it that all points so far allow, and how far they reach.
    let mut corridor = None::<(Vec2, f64, f64, f64)>;
    for point in points {
        if let Some((heading, low, high, reach)) = &mut corridor {
            let (along, off) = (heading.dot(&(point - anchor)), heading.perp(&(point - anchor)));
            if along >= *reach - TOLERANCE && (*low * along..=*high * along).contains(&off) {
                *low = low.max((off - TOLERANCE) / along);
                *high = high.min((off + TOLERANCE) / along);
                (*reach, last) = (reach.max(along), point);
                continue;
            }
            kept.push(last);
            anchor = last;
        }
        let reach = (point - anchor).norm();
        corridor =
            (reach > TOLERANCE).then(|| ((point - anchor) / reach, -TOLERANCE / reach, TOLERANCE / reach, reach));
        last = point;
    }
    kept.push(last);
    kept
}

/// The simplified toolpath in drawing order: rapids under cuts, and tool by tool.
pub fn thinned(scene: &Scene, panel: &Panel, rapids: bool) -> Vec<Polyline> {
    let mut polylines = vec![];
    for group in &scene.groups {
        let mut start = group.vertices.start;
        for run in scene.vertices[group.vertices.clone()].chunk_by(|a, b| a.pen == b.pen) {
            let pen = run[0].pen;
            if pen == Pen::Cut || pen == Pen::Rapid && rapids {
                let points = scene.vertices[start - 1..start + run.len()].iter().map(|vertex| panel.point(vertex.tip));
                polylines.push(Polyline { tool: group.tool, pen, points: simplified(points) });
            }
            start += run.len();
        }
    }
    polylines.sort_by_key(|strand| (strand.pen as u8, strand.tool));
    if segments(&polylines) > MANY_SEGMENTS { uncovered(polylines, panel) } else { polylines }
}

fn segments(polylines: &[Polyline]) -> usize {
    polylines.iter().map(|strand| strand.points.len() - 1).sum()
}

/// Drops hidden segments. Going from the last drawn to the first, it keeps those that cross a pixel that no other of
/// their pen has.
fn uncovered(polylines: Vec<Polyline>, panel: &Panel) -> Vec<Polyline> {
    let [mut cuts, mut rapids] = [1.0, 2.0].map(|side| CellGrid::<bool>::new(panel.inside(), side));
    let mut kept = vec![];
    for Polyline { tool, pen, points } in polylines.into_iter().rev() {
        let painted = if pen == Pen::Cut { &mut cuts } else { &mut rapids };
        let shows = |ends: &[Vec2]| {
            let mut fresh = false;
            painted.along(ends[0], ends[1], |cell| fresh |= !std::mem::replace(cell, true));
            // A segment within one pixel joins its neighbours.
            (fresh, (ends[1] - ends[0]).amax() < 1.0)
        };
        let mut start = None;
        let ending = [(false, false)];
        for (n, (fresh, tiny)) in points.windows(2).map(shows).chain(ending).enumerate() {
            match start {
                None if fresh => start = Some((n, n)),
                Some((first, _)) if fresh => start = Some((first, n)),
                Some((first, last)) if !tiny || n > last + 2 => {
                    kept.push(Polyline { tool, pen, points: points[first..=last + 1].to_vec() });
                    start = None;
                }
                _ => {}
            }
        }
    }
    kept.reverse();
    kept
}

pub fn paint(colour: &str, kind: Pen, cut_width: f64) -> String {
    match kind {
        Pen::Rapid => pen(colour, 0.9) + r#" stroke-dasharray="5 4" stroke-opacity="0.75""#,
        _ => pen(colour, cut_width) + r#" stroke-linecap="round""#,
    }
}

pub fn draw(canvas: &mut Canvas, scene: &Scene, polylines: &[Polyline], space: &mut LabelSpace) {
    // Finer lines keep close passes apart.
    let width = [(500, 1.6), (50_000, 1.0)].iter().find(|(most, _)| scene.moves <= *most).map_or(0.8, |row| row.1);
    for alike in polylines.chunk_by(|a, b| (a.tool, a.pen) == (b.tool, b.pen)) {
        let Polyline { tool, pen, .. } = alike[0];
        let (class, paint) =
            (if pen == Pen::Cut { "cut" } else { "rapid" }, paint(scene.tools.list[tool].line_colour(), pen, width));
        let mut data = PathData::default();
        for Polyline { points, .. } in alike {
            space.note_line(points, if pen == Pen::Cut { 3 } else { 1 });
            for start in (0..points.len() - 1).step_by(1000) {
                data.line(points[start..].iter().take(1001).copied());
                if data.bytes() > LONGEST_ELEMENT {
                    canvas.path(class, &std::mem::take(&mut data), &paint);
                }
            }
        }
        canvas.path(class, &data, &paint);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn kept(points: &[[f64; 2]]) -> Vec<[f64; 2]> {
        simplified(points.iter().map(|&point| point.into())).into_iter().map(Into::into).collect()
    }

    #[test]
    fn a_straight_run_keeps_its_ends_and_a_turn_back_keeps_its_tip() {
        assert_eq!(kept(&[[0.0, 0.0], [1.0, 0.05], [2.0, 0.0], [9.0, 0.0]]), [[0.0, 0.0], [9.0, 0.0]]);
        assert_eq!(kept(&[[0.0, 0.0], [9.0, 0.0], [4.0, 0.0]]), [[0.0, 0.0], [9.0, 0.0], [4.0, 0.0]]);
    }

    #[test]
    fn a_circle_keeps_few_chords_and_none_sags_far() {
        let on_circle = |n: i32| Vec2::new((f64::from(n) * 1e-4).cos(), (f64::from(n) * 1e-4).sin()) * 300.0;
        let points = simplified((0..62_832).map(on_circle));
        assert!(points.len() < 130, "{}", points.len());
        assert!(points.windows(2).all(|ends| ((ends[0] + ends[1]) / 2.0).norm() > 300.0 - 1.01 * TOLERANCE));
    }
}
