//! A smooth surface through a grid of points: a bicubic spline.
//!
//! `spacing` gives each row and column its parameter, `bicubic` fits the spline, and `tree` finds the nearest point.

mod bicubic;
mod spacing;
mod table;
mod tree;

use super::canon::CanonReader;
use super::{Canon, Cloud, Foot, Surface, shared};
use crate::geom::{Affine, Impossible, Vec3};
use bicubic::Bicubic;
use std::rc::Rc;
use std::sync::{Arc, OnceLock};
use table::Table;
use tree::Tree;

/// The positive side is the one from which the second row is on the left of the first.
#[derive(Clone, Debug)]
pub struct Grid {
    points: Arc<Cloud>,
    columns: usize,
    /// The spline's parameters are chosen before this is applied, so a stretched grid is the exact image of the plain
    /// one.
    frame: Affine,
    fitted: OnceLock<Arc<Fitted>>,
}

#[derive(Debug)]
struct Fitted {
    bicubic: Bicubic,
    tree: Tree,
    feature_size: f64,
}

impl Grid {
    pub(super) const KIND: u16 = 10;
    pub const MOST_POINTS: usize = 1_000_000;

    /// The surface through `points`, which are given row by row.
    pub fn new(points: Vec<Vec3>, columns: usize) -> Result<Grid, Impossible> {
        let grid = Grid::placed(Cloud::new(points), columns, Affine::identity())?;
        spacing::check(grid.table())?;
        Ok(grid)
    }

    fn placed(points: Arc<Cloud>, columns: usize, frame: Affine) -> Result<Grid, Impossible> {
        let count = points.points().len();
        if columns < 2 || count / columns < 2 || !count.is_multiple_of(columns) || count > Grid::MOST_POINTS {
            return Err(format!("a mesh has at least 2 rows and 2 columns, and {} points at most", Grid::MOST_POINTS));
        }
        frame.inverse().ok_or("the matrix flattens space")?;
        Ok(Grid { points, columns, frame, fitted: OnceLock::new() })
    }

    pub(super) fn read(numbers: &mut CanonReader) -> Result<Grid, Impossible> {
        let grid = Grid::placed(numbers.cloud()?, numbers.one()? as usize, Affine::from_rows(&numbers.take()?))?;
        spacing::check(grid.table())?;
        Ok(grid)
    }

    fn table(&self) -> Table<'_> {
        let points = self.points.points();
        Table { points, counts: [self.columns, points.len() / self.columns] }
    }

    fn fitted(&self) -> &Fitted {
        self.fitted.get_or_init(|| {
            let bicubic = Bicubic::new(self.table(), &self.frame);
            Arc::new(Fitted { tree: Tree::new(&bicubic), feature_size: bicubic.feature_size(), bicubic })
        })
    }
}

impl Surface for Grid {
    fn foot(&self, point: Vec3) -> Foot {
        let Fitted { bicubic, tree, .. } = self.fitted();
        let place = tree.nearest(bicubic, point);
        let here = bicubic.local(place);
        let facing = if self.frame.mirrors() { -1.0 } else { 1.0 };
        Foot::on_tangent_plane(here.normal() * facing, point - here.point, bicubic.is_at_border(place))
    }

    fn canon(&self) -> Canon {
        Canon::of(Self::KIND, &[&[self.points.key() as f64, self.columns as f64], &self.frame.rows()])
    }

    fn mapped(&self, map: &Affine) -> Result<Rc<dyn Surface>, Impossible> {
        shared(Grid::placed(self.points.clone(), self.columns, map.after(&self.frame)))
    }

    fn feature_size(&self) -> f64 {
        self.fitted().feature_size
    }

    fn clouds(&self) -> Vec<Arc<Cloud>> {
        vec![self.points.clone()]
    }
}
