//! Projections, and their places on the sheet.

use super::canvas::Rect;
use crate::geom::{Vec2, Vec3};
use crate::plot::scene::{Bounds, Scene};
use crate::plot::{Layer, Options};

/// Round a panel's inside, for its name and its numbers.
const BORDER: Rect = Rect { low: Vec2::new(44.0, 22.0), high: Vec2::new(0.0, 18.0) };
/// Kept clear of the path at each edge, for labels.
const PADDING: f64 = 24.0;

/// Where the path is seen from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum View {
    /// From +Z
    #[value(alias = "xy")]
    Top,
    /// From -Y
    #[value(aliases = ["xz", "zx"])]
    Front,
    /// From +X
    #[value(aliases = ["yz", "right"])]
    Side,
    /// From +X, -Y and +Z
    #[value(alias = "isometric")]
    Iso,
}

impl View {
    pub(in crate::plot) fn name(self) -> &'static str {
        ["Top", "Front", "Side", "Isometric"][self as usize]
    }

    /// The axes that run to the right and upwards, if any do.
    pub(super) fn axes(self) -> Option<[usize; 2]> {
        [[0, 1], [0, 2], [1, 2]].get(self as usize).copied()
    }

    /// The unit vectors that point to the right and downwards.
    fn basis(self) -> [Vec3; 2] {
        let slanted = || [Vec3::new(1.0, 1.0, 0.0).normalize(), Vec3::new(1.0, -1.0, -2.0).normalize()];
        self.axes().map_or_else(slanted, |[right, up]| [Vec3::ith(right, 1.0), Vec3::ith(up, -1.0)])
    }
}

/// What a view has to hold, in the scene's lengths.
#[derive(Clone, Copy)]
pub struct Spread {
    view: View,
    seen: Rect,
}

impl Spread {
    pub fn of(scene: &Scene, view: View, options: &Options) -> Spread {
        let ([right, down], frame) = (view.basis(), scene.frame);
        let mut seen = Bounds::default();
        let mut include = |point: Vec3| seen = seen.with(Vec3::new(point.dot(&right), point.dot(&down), 0.0));
        let whisker = if scene.tilted && !options.hidden.contains(&Layer::Whiskers) { scene.whisker() } else { 0.0 };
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
        // The floor, which the isometric view draws; and the origin, if it costs little.
        for (x, y) in [frame.low.x, frame.high.x].into_iter().flat_map(|x| [(x, frame.low.y), (x, frame.high.y)]) {
            include(Vec3::new(x, y, frame.low.z));
        }
        if frame.with(Vec3::zeros()).diagonal() < 1.5 * frame.diagonal() {
            include(Vec3::zeros());
        }
        let least = Vec2::repeat(0.01 * frame.diagonal());
        Spread { view, seen: Rect::round(seen.centre().xy(), ((seen.high - seen.low).xy() / 2.0).sup(&least)) }
    }

    pub fn size(&self) -> Vec2 {
        self.seen.size()
    }

    /// The largest scale at which it goes into a cell of the sheet.
    pub fn fit(&self, cell: Rect) -> f64 {
        let room = inside(self.view, cell).size();
        room.map(|side| (side - 2.0 * PADDING).max(0.6 * side).max(1.0)).component_div(&self.size()).min()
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
