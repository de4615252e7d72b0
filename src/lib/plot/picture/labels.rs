//! Finding room for labels: none covers another, and each covers as little of the lines as it can.

use super::canvas::{Canvas, Rect, TextStyle, shortened};
use crate::geom::Vec2;

/// Pixels along the side of a cell in which lines are noted.
const CELL: f64 = 3.0;
/// Pixels between a label and its figure.
const GAP: f64 = 4.0;
/// The share of a view that labels may cover.
const MOST_COVERED: f64 = 0.15;

/// A grid of square cells over a view, each with a value.
pub struct CellGrid<T> {
    low: Vec2,
    side: f64,
    columns: usize,
    values: Vec<T>,
}

impl<T: Clone + Default> CellGrid<T> {
    pub fn new(area: Rect, side: f64) -> CellGrid<T> {
        let [columns, rows] = [area.size().x, area.size().y].map(|length| (length / side) as usize + 1);
        CellGrid { low: area.low, side, columns, values: vec![T::default(); columns * rows] }
    }

    /// The cell that holds a point. A point outside gets a cell at the edge.
    pub fn at(&mut self, point: Vec2) -> &mut T {
        let (column, row) =
            (((point.x - self.low.x) / self.side) as usize, ((point.y - self.low.y) / self.side) as usize);
        let n =
            row.saturating_mul(self.columns).saturating_add(column.min(self.columns - 1)).min(self.values.len() - 1);
        &mut self.values[n]
    }

    /// Visits the cells that a segment passes through, some more than once.
    pub fn along(&mut self, from: Vec2, to: Vec2, mut visit: impl FnMut(&mut T)) {
        let steps = ((to - from).amax() / self.side).min(1e4) as usize + 1;
        let (dx, dy) = ((to.x - from.x) / steps as f64, (to.y - from.y) / steps as f64);
        (0..=steps).for_each(|n| visit(self.at(Vec2::new(from.x + dx * n as f64, from.y + dy * n as f64))));
    }
}

/// What has been drawn in a view so far, so that a label can keep clear of it.
pub struct LabelSpace {
    area: Rect,
    /// The cost of covering each cell, which depends on the lines that cross it.
    ink: CellGrid<u8>,
    taken: Vec<Rect>,
    covered: f64,
}

impl LabelSpace {
    pub fn new(area: Rect) -> LabelSpace {
        LabelSpace { area, ink: CellGrid::new(area, CELL), taken: vec![], covered: 0.0 }
    }

    pub fn note_line(&mut self, points: &[Vec2], weight: u8) {
        points.windows(2).for_each(|ends| self.ink.along(ends[0], ends[1], |ink| *ink = weight.max(*ink)));
    }

    pub fn reserve(&mut self, rect: Rect) {
        self.taken.push(rect);
    }

    /// Writes `text` beside one of `anchors`, preferring the earlier ones and the direction `side`. Returns false if
    /// there is no room.
    pub fn label(
        &mut self,
        canvas: &mut Canvas,
        text: &str,
        style: TextStyle,
        anchors: impl Iterator<Item = Vec2>,
        side: Option<Vec2>,
    ) -> bool {
        if self.covered > MOST_COVERED * self.area.size().product() {
            return false;
        }
        let text = shortened(text, style, 0.6 * self.area.size().x);
        let half = Vec2::new(style.width(&text) / 2.0 + 1.5, style.size * 0.55);
        let ways = [[1, -1], [-1, -1], [1, 1], [-1, 1], [1, 0], [0, -1], [-1, 0], [0, 1]]
            .map(|way| Vec2::from(way.map(f64::from)));
        let mut best = None::<(f64, Rect)>;
        for (rank, anchor) in anchors.enumerate() {
            for way in ways {
                let rect = Rect::around(anchor + way.component_mul(&half) + way.normalize() * GAP, half);
                if self.area.holds(rect.low)
                    && self.area.holds(rect.high)
                    && !self.taken.iter().any(|taken| taken.meets(&rect))
                {
                    let off_side = side.map_or(0.0, |side| 4.0 * (1.0 - side.dot(&way.normalize())));
                    let cost = self.lines_under(rect) + 0.3 * rank as f64 + off_side;
                    best = best.filter(|best| best.0 <= cost).or(Some((cost, rect)));
                }
            }
        }
        let Some((_, rect)) = best else { return false };
        canvas.text(rect.centre() + Vec2::y() * (0.36 * style.size), &text, style.centred().haloed());
        self.covered += rect.size().product();
        self.reserve(rect);
        true
    }

    fn lines_under(&mut self, rect: Rect) -> f64 {
        let mut total = 0.0;
        for row in 0..=(rect.size().y / CELL) as usize {
            let y = rect.low.y + row as f64 * CELL;
            self.ink.along(Vec2::new(rect.low.x, y), Vec2::new(rect.high.x, y), |ink| total += f64::from(*ink));
        }
        total
    }
}
