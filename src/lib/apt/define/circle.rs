//! CIRCLE definitions. Constructions ignore Z.

use super::line::facing;
use super::modifiers::{pick, sense};
use super::row::{Defined, Row, surface};
use super::tabcyl;
use crate::apt::form::Match;
use crate::diag::Diagnostic;
use crate::geom::flat::{Circle, left_of};
use crate::geom::surface::Cylinder;
use crate::geom::{Vec2, Vec3};

pub const FORMS: &[Row] = &[
    ("x,y,radius", |f, _| circle(f.numbers(0).into(), f.number(2))),
    ("x,y,z,radius", |f, _| circle(f.numbers(0).into(), f.number(3))),
    ("CENTER,point,RADIUS,radius", |f, _| circle(f.xy(0), f.number(1))),
    ("CENTER,x,y,z?,RADIUS,radius", |f, _| circle(f.numbers(0).into(), f.number(3))),
    ("CENTER,point,TANTO,line", |f, _| circle(f.xy(0), f.line(1).distance(f.xy(0)).abs())),
    ("CENTER,point,point", |f, _| circle(f.xy(0), (f.xy(1) - f.xy(0)).norm())),
    ("CENTER,point,LARGE|SMALL,TANTO,circle", |f, _| {
        let (apart, radius) = ((f.circle(2).centre - f.xy(0)).norm(), f.circle(2).radius);
        circle(f.xy(0), if f.word(1) == "LARGE" { apart + radius } else { (apart - radius).abs() })
    }),
    ("point,point,point", |f, _| {
        let through = Circle::through(f.xy(0), f.xy(1), f.xy(2))
            .ok_or("the three points lie in a line, so they fix no circle")?;
        circle(through.centre, through.radius)
    }),
    ("side,point,point,RADIUS,radius", |f, _| {
        let around = |n: usize| Circle { centre: f.xy(n), radius: f.number(3) };
        picked(f, 0, around(1).meet(&around(2)), 3, "the points are the same, or more than a diameter apart")
    }),
    ("side,line,side,line,RADIUS,radius", |f, _| {
        let centre = facing(f, 1, 0)?.shifted(f.number(4)).meet(&facing(f, 3, 2)?.shifted(f.number(4)));
        circle(centre.ok_or("the lines are parallel, so they fix no circle")?, f.number(4))
    }),
    ("TANTO,line,side,point,RADIUS,radius", |f, _| {
        let (line, radius) = (f.line(0), f.number(3));
        let (height, around) = (line.distance(f.xy(2)), Circle { centre: f.xy(2), radius });
        // From a point on the line, the two answers are on its two sides.
        let on_line = (height.abs() < 1e-9 * (1.0 + line.offset.abs()))
            .then(|| [1.0, -1.0].map(|side| around.centre + line.normal * (side * radius)));
        picked(
            f,
            1,
            on_line.or_else(|| line.shifted(radius.copysign(height)).meet_circle(&around)),
            3,
            "the point is more than a diameter from the line",
        )
    }),
    ("side,line,side,IN|OUT,circle,RADIUS,radius", |f, _| {
        picked(
            f,
            2,
            facing(f, 1, 0)?.shifted(f.number(5)).meet_circle(&centres(f, 3, 5)),
            5,
            "no circle of this radius touches both the line and the circle in that way",
        )
    }),
    ("side,IN|OUT,circle,IN|OUT,circle,RADIUS,radius", |f, _| {
        picked(
            f,
            0,
            centres(f, 1, 5).meet(&centres(f, 3, 5)),
            5,
            "no circle of this radius touches both circles in that way",
        )
    }),
    ("TANTO,line,side,tabcyl,side,point,RADIUS,radius", |f, _| line_and_tabcyl(f)),
];

fn circle(centre: Vec2, radius: f64) -> Defined {
    surface(Cylinder::new(centre.push(0.0), Vec3::z(), radius))
}

/// The circle whose centre item `side` picks, with the radius of item `radius`.
fn picked(found: &Match, side: usize, centres: Option<[Vec2; 2]>, radius: usize, impossible: &str) -> Defined {
    if found.number(radius) < 0.0 {
        return Err("a radius cannot be negative".into());
    }
    circle(pick(found, side, centres.ok_or(impossible)?)?, found.number(radius))
}

/// The locus of the centres of circles tangent to item `n + 1`. Item `n` is IN or OUT, and item `radius` their radius.
fn centres(found: &Match, n: usize, radius: usize) -> Circle {
    let (other, radius) = (found.circle(n + 1), found.number(radius));
    Circle {
        radius: if found.word(n) == "OUT" { other.radius + radius } else { (other.radius - radius).abs() },
        ..other
    }
}

fn line_and_tabcyl(found: &Match) -> Defined {
    let (radius, near) = (found.number(5), found.xy(4));
    let path = facing(found, 0, 1)?.shifted(radius);
    // The side is named where the curve passes the point.
    let (_, tangent) = tabcyl::nearest_place(found, 2, near, |point, tangent| tangent.dot(&(point - near)))?
        .ok_or("the point is not near the TABCYL")?;
    let offset = radius * sense(found, 3, left_of(tangent).push(0.0))?;
    let centre = |point: Vec2, tangent: Vec2| point + left_of(tangent) * offset;
    let touching = tabcyl::nearest_place(found, 2, near, |point, tangent| path.distance(centre(point, tangent)))?;
    let (point, tangent) = touching.ok_or_else(|| {
        Diagnostic::error("no circle of this radius touches both the line and the TABCYL on those sides")
    })?;
    circle(centre(point, tangent), radius)
}
