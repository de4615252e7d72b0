//! The points of a grid, reached by rows or by columns alike.

use crate::geom::Vec3;

/// Points, row by row.
#[derive(Clone, Copy)]
pub(super) struct Table<'a> {
    pub points: &'a [Vec3],
    /// The number of points in a row, and in a column.
    pub counts: [usize; 2],
}

impl Table<'_> {
    /// The index of point `n` of row `line` (axis 0) or of column `line` (axis 1).
    pub fn index(&self, axis: usize, line: usize, n: usize) -> usize {
        if axis == 0 { line * self.counts[0] + n } else { n * self.counts[0] + line }
    }

    pub fn at(&self, axis: usize, line: usize, n: usize) -> Vec3 {
        self.points[self.index(axis, line, n)]
    }
}
