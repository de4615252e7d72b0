//! Geometry that travels with a path for pictures alone. It never moves the tool.

use crate::geom::{Affine, Vec3, flat};

/// Something to draw. It is held as points only, so that any map of the path maps it too.
#[derive(Clone, Debug, PartialEq)]
pub struct Figure {
    /// What the points mean.
    pub shape: FigureShape,
    /// Why it is drawn.
    pub role: FigureRole,
    /// As many as the shape needs.
    pub points: Vec<Vec3>,
    /// Its name, or what went wrong.
    pub label: String,
}

/// What a figure's points mean.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FigureShape {
    /// No points: the label alone.
    Note,
    /// One point.
    Point,
    /// Endless, through two points.
    Line,
    /// The centre, then the ends of two radii at right angles. A stretch makes it an ellipse.
    Circle,
    /// A segment for each two points: sections of a surface.
    Wires,
}

/// Why a figure is drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FigureRole {
    /// The part program defines it.
    Named,
    /// Where the path stops short, and why.
    Failure,
    /// The drive surface of the motion that failed.
    Drive,
    /// Its part surface.
    Part,
    /// Its check surface.
    Check,
}

impl FigureShape {
    pub(crate) const WORDS: [(FigureShape, &str); 5] = [
        (Self::Note, "NOTE"),
        (Self::Point, "POINT"),
        (Self::Line, "LINE"),
        (Self::Circle, "CIRCLE"),
        (Self::Wires, "WIRES"),
    ];

    pub(crate) fn word(self) -> &'static str {
        Self::WORDS[self as usize].1
    }
}

impl FigureRole {
    pub(crate) const WORDS: [(FigureRole, &str); 5] = [
        (Self::Named, "NAMED"),
        (Self::Failure, "FAILURE"),
        (Self::Drive, "DRIVE"),
        (Self::Part, "PART"),
        (Self::Check, "CHECK"),
    ];

    pub(crate) fn word(self) -> &'static str {
        Self::WORDS[self as usize].1
    }
}

impl Figure {
    /// Named figures from one program. No picture has room for more.
    pub(crate) const MOST_NAMED: usize = 1000;

    pub(crate) fn named(shape: FigureShape, points: Vec<Vec3>, name: &str) -> Figure {
        Figure { shape, role: FigureRole::Named, points, label: name.to_owned() }
    }

    pub(crate) fn point(name: &str, point: Vec3) -> Figure {
        Figure::named(FigureShape::Point, vec![point], name)
    }

    /// At Z = 0.
    pub(crate) fn line(name: &str, line: flat::Line) -> Figure {
        let foot = line.normal * line.offset;
        Figure::named(FigureShape::Line, vec![foot.push(0.0), (foot + flat::left_of(line.normal)).push(0.0)], name)
    }

    /// At Z = 0.
    pub(crate) fn circle(name: &str, circle: flat::Circle) -> Figure {
        let points = [circle.centre, circle.point(0.0), circle.point(90.0)];
        Figure::named(FigureShape::Circle, points.map(|point| point.push(0.0)).to_vec(), name)
    }

    /// Says that a program has `count` more names than [`Figure::MOST_NAMED`].
    pub(crate) fn left_out(count: usize) -> Figure {
        Figure::named(FigureShape::Note, vec![], &format!("names left out: {count}"))
    }

    pub(crate) fn mapped(mut self, map: &Affine) -> Figure {
        self.points.iter_mut().for_each(|point| *point = map.point(*point));
        self
    }

    /// Whether it has the points that its shape needs.
    pub(crate) fn is_sound(&self) -> bool {
        let counted = match self.shape {
            FigureShape::Note => self.points.is_empty(),
            FigureShape::Point => self.points.len() == 1,
            FigureShape::Line => self.points.len() == 2,
            FigureShape::Circle => self.points.len() == 3,
            FigureShape::Wires => self.points.len().is_multiple_of(2),
        };
        counted && self.points.iter().flatten().all(|part| part.is_finite())
    }
}
