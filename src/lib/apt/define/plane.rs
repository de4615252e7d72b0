//! PLANE definitions.

use super::modifiers::sense;
use super::row::{Defined, Row, surface};
use crate::geom::surface::Plane;
use crate::geom::{Vec3, square_to, unit};

pub const FORMS: &[Row] = &[
    ("a,b,c,d", |f, _| surface(Plane::new(f.numbers(0).into(), f.number(3)))),
    ("point,point,point", |f, _| {
        spanned(f.xyz(0), f.xyz(1) - f.xyz(0), f.xyz(2) - f.xyz(0), "the three points lie in a line")
    }),
    ("point,PARLEL,plane", |f, _| surface(Ok(Plane::through(f.xyz(0), f.plane(1).normal)))),
    ("PARLEL,plane,side3,distance", |f, _| {
        let (plane, sense) = (f.plane(0), sense(f, 1, f.plane(0).normal)?);
        surface(Ok(Plane { normal: plane.normal * sense, offset: plane.offset * sense + f.number(2) }))
    }),
    ("point,PERPTO,vector", |f, _| {
        surface(Ok(Plane::through(f.xyz(0), unit(f.xyz(1)).ok_or("the vector has no length")?)))
    }),
    ("PERPTO,plane,point,point", |f, _| spanned(f.xyz(1), f.xyz(2) - f.xyz(1), f.plane(0).normal, ON_ONE_NORMAL)),
    ("point,point,PERPTO,plane", |f, _| spanned(f.xyz(0), f.xyz(1) - f.xyz(0), f.plane(2).normal, ON_ONE_NORMAL)),
    ("point,PERPTO,plane,plane", |f, _| {
        spanned(f.xyz(0), f.plane(1).normal, f.plane(2).normal, "the two planes are parallel")
    }),
];

const ON_ONE_NORMAL: &str = "the two points are the same, or one is straight above the other as seen from the plane";

/// The plane through a point that holds two directions.
fn spanned(point: Vec3, first: Vec3, second: Vec3, why_not: &str) -> Defined {
    surface(
        square_to(first, second)
            .map(|normal| Plane::through(point, normal))
            .ok_or_else(|| format!("{why_not}, so they fix no plane")),
    )
}
