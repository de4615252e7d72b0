//! A piece of geometry that is drawn beside the toolpath: a named point, line or circle, or a failed cut's surface.

use crate::cl::{FigureRole, FigureShape};
use crate::diag::Place;
use crate::geom::Vec3;

pub struct Drawing {
    pub role: FigureRole,
    pub shape: FigureShape,
    pub label: String,
    pub place: Place,
    /// The polylines to draw. A point is a polyline of one point.
    pub lines: Vec<Vec<Vec3>>,
}

impl Drawing {
    pub fn colour(&self) -> &'static str {
        match self.role {
            FigureRole::Named => "#8793a1",
            FigureRole::Drive => "#1b1f24",
            FigureRole::Part => "#b59a3c",
            FigureRole::Failure | FigureRole::Check => "#d7191c",
        }
    }

    pub fn points(&self) -> impl Iterator<Item = Vec3> + '_ {
        self.lines.iter().flatten().copied()
    }
}
