//! A panel: one view of the scene, scaled and placed on the sheet.

use super::canvas::Rect;
use crate::geom::{Vec2, Vec3};
use crate::plot::scene::{Extent, Scene};
use crate::plot::{Layer, Options, View};

/// The margins round a panel, in pixels, for its name and its axis numbers.
const BORDER: Rect = Rect { low: Vec2::new(44.0, 22.0), high: Vec2::new(0.0, 18.0) };
/// The pixels kept clear of the toolpath at each edge, for labels.
const PADDING: f64 = 24.0;

/// The rectangle that the scene covers in one view, in the scene's units.
#[derive(Clone, Copy)]
pub struct Projection {
    view: View,
    seen: Rect,
}

impl Projection {
    pub fn of(scene: &Scene, view: View, options: &Options) -> Projection {
        let ([right, down], frame) = (view.basis(), scene.frame);
        let mut seen = Extent::default();
        let mut include = |point: Vec3| seen = seen.with(Vec3::new(point.dot(&right), point.dot(&down), 0.0));
        let whisker = if scene.tilted && options.shows(Layer::Whiskers) { scene.whisker() } else { 0.0 };
        for vertex in &scene.vertices {
            include(vertex.tip);
            if whisker > 0.0 {
                include(vertex.tip + vertex.axis() * whisker);
            }
        }
        scene.drawings.iter().flat_map(|drawing| drawing.points()).for_each(&mut include);
        for hole in &scene.holes {
            [right, -right, down, -down].into_iter().for_each(|way| include(hole.top + way * hole.radius));
        }
        // Include the floor grid, which the isometric view draws, and the origin if it is not far off.
        for (x, y) in [frame.low.x, frame.high.x].into_iter().flat_map(|x| [(x, frame.low.y), (x, frame.high.y)]) {
            include(Vec3::new(x, y, frame.low.z));
        }
        if frame.with(Vec3::zeros()).diagonal() < 1.5 * frame.diagonal() {
            include(Vec3::zeros());
        }
        let least = Vec2::repeat(0.01 * frame.diagonal());
        Projection { view, seen: Rect::around(seen.centre().xy(), ((seen.high - seen.low).xy() / 2.0).sup(&least)) }
    }

    pub fn size(&self) -> Vec2 {
        self.seen.size()
    }

    /// The largest scale at which it goes into a cell of the sheet.
    pub fn fit(&self, cell: Rect) -> f64 {
        let size = inside(self.view, cell).size();
        size.map(|side| (side - 2.0 * PADDING).max(0.6 * side).max(1.0)).component_div(&self.size()).min()
    }

    pub fn placed(&self, cell: Rect, scale: f64) -> Panel {
        let origin = inside(self.view, cell).centre() - self.seen.centre() * scale;
        Panel { view: self.view, cell, scale, origin, basis: self.view.basis().map(|way| way * scale) }
    }

    pub fn alone_in(&self, cell: Rect) -> Panel {
        self.placed(cell, self.fit(cell))
    }
}

fn inside(view: View, cell: Rect) -> Rect {
    match view {
        View::Iso => Rect { low: cell.low + Vec2::y() * BORDER.low.y, high: cell.high - BORDER.high },
        _ => Rect { low: cell.low + BORDER.low, high: cell.high - BORDER.high },
    }
}

pub struct Panel {
    pub view: View,
    pub cell: Rect,
    /// Pixels to a unit of length.
    pub scale: f64,
    pub origin: Vec2,
    basis: [Vec3; 2],
}

impl Panel {
    pub fn inside(&self) -> Rect {
        inside(self.view, self.cell)
    }

    pub fn vector(&self, vector: Vec3) -> Vec2 {
        Vec2::new(vector.dot(&self.basis[0]), vector.dot(&self.basis[1]))
    }

    pub fn point(&self, point: Vec3) -> Vec2 {
        self.origin + self.vector(point)
    }
}
