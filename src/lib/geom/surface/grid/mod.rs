//! A smooth surface through a grid of points: a bicubic spline.
//!
//! `spacing` gives each row and column its parameter, `net` fairs the points, and `tree` finds the nearest point.

mod net;
mod spacing;
mod tree;

use super::{Canon, Cloud, Foot, Numbers, Surface, shared};
use crate::geom::{Affine, Impossible, Vec3};
use net::Net;
use std::rc::Rc;
use std::sync::{Arc, OnceLock};
use tree::Tree;

/// The positive side is the one from which the second row is on the left of the first.
#[derive(Clone, Debug)]
pub struct Grid {
    points: Arc<Cloud>,
    columns: usize,
    /// The points are faired before they are moved, so a stretched grid is the image of the plain one.
    frame: Affine,
    faired: OnceLock<Arc<Faired>>,
}

#[derive(Debug)]
struct Faired {
    net: Net,
    tree: Tree,
    feature_size: f64,
}

/// Points, row by row.
#[derive(Clone, Copy)]
struct Table<'a> {
    points: &'a [Vec3],
    /// The number of points in a row, and in a column.
    counts: [usize; 2],
}

impl Table<'_> {
    /// The index of point `n` of a row (way 0) or a column (way 1).
    fn index(&self, way: usize, line: usize, n: usize) -> usize {
        if way == 0 { line * self.counts[0] + n } else { n * self.counts[0] + line }
    }

    fn at(&self, way: usize, line: usize, n: usize) -> Vec3 {
        self.points[self.index(way, line, n)]
    }
}

impl Grid {
    pub(super) const KIND: u16 = 10;
    pub const MOST_POINTS: usize = 1_000_000;

    /// Through `points`, given row by row.
    pub fn new(points: Vec<Vec3>, columns: usize) -> Result<Grid, Impossible> {
        let grid = Grid::placed(Cloud::new(points), columns, Affine::identity())?;
        spacing::vet(grid.table())?;
        Ok(grid)
    }

    fn placed(points: Arc<Cloud>, columns: usize, frame: Affine) -> Result<Grid, Impossible> {
        let count = points.points().len();
        if columns < 2 || count / columns < 2 || !count.is_multiple_of(columns) || count > Grid::MOST_POINTS {
            return Err(format!("a mesh has at least 2 rows and 2 columns, and {} points at most", Grid::MOST_POINTS));
        }
        frame.inverse().ok_or("the matrix flattens space")?;
        Ok(Grid { points, columns, frame, faired: OnceLock::new() })
    }

    pub(super) fn read(numbers: &mut Numbers) -> Result<Grid, Impossible> {
        let grid = Grid::placed(numbers.cloud()?, numbers.one()? as usize, Affine::from_rows(&numbers.take()?))?;
        spacing::vet(grid.table())?;
        Ok(grid)
    }

    fn table(&self) -> Table<'_> {
        let points = self.points.points();
        Table { points, counts: [self.columns, points.len() / self.columns] }
    }

    fn faired(&self) -> &Faired {
        self.faired.get_or_init(|| {
            let net = Net::new(self.table(), &self.frame);
            Arc::new(Faired { tree: Tree::new(&net), feature_size: net.feature_size(), net })
        })
    }
}

impl Surface for Grid {
    fn foot(&self, point: Vec3) -> Foot {
        let Faired { net, tree, .. } = self.faired();
        let place = tree.nearest(net, point);
        let here = net.local(place);
        let facing = if self.frame.mirrors() { -1.0 } else { 1.0 };
        Foot::on_tangent_plane(here.normal() * facing, point - here.point, net.is_at_border(place))
    }

    fn canon(&self) -> Canon {
        Canon::of(Self::KIND, &[&[self.points.key() as f64, self.columns as f64], &self.frame.rows()])
    }

    fn mapped(&self, map: &Affine) -> Result<Rc<dyn Surface>, Impossible> {
        shared(Grid::placed(self.points.clone(), self.columns, map.after(&self.frame)))
    }

    fn feature_size(&self) -> f64 {
        self.faired().feature_size
    }

    fn clouds(&self) -> Vec<Arc<Cloud>> {
        vec![self.points.clone()]
    }
}
