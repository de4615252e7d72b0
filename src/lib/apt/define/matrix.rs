//! MATRIX definitions.

use super::modifiers::axes;
use super::row::{Defined, Row};
use crate::apt::form::{Match, match_form};
use crate::apt::value::{Argument, Value};
use crate::diag::Diagnostic;
use crate::geom::surface::Plane;
use crate::geom::{Affine, square_to};
use std::rc::Rc;

pub const FORMS: &[Row] = &[
    ("a1,b1,c1,d1,a2,b2,c2,d2,a3,b3,c3,d3", |f, _| matrix(Affine::from_rows(&f.numbers(0)))),
    ("TRANSL,x,y,z?,and another…", |f, _| product(Factor::Translation(translation(f)), f.rest)),
    ("XYROT|YZROT|ZXROT,angle,and another…", |f, _| product(Factor::Rotation(rotation(f)), f.rest)),
    ("SCALE,factor,and another…", |f, _| product(Factor::Other(Affine::scaling(f.number(0))), f.rest)),
    ("matrix,and another…", |f, _| product(Factor::Other(f.matrix(0)), f.rest)),
    ("INVERS,matrix", |f, _| matrix(f.matrix(0).inverse().ok_or("the matrix is singular, so it has no inverse")?)),
    ("plane,plane,plane", |f, _| {
        let planes = [0, 1, 2].map(|n| f.plane(n));
        let axes = Affine::frame(planes.map(|plane| plane.normal), Plane::meet(planes).unwrap_or_default());
        axes.uniform_scale(1e-3).ok_or("the three planes must be perpendicular to one another")?;
        matrix(axes)
    }),
    ("point,vector,vector", |f, _| {
        let third = square_to(f.xyz(1), f.xyz(2)).ok_or("the vectors are parallel, or one has no length")?;
        let first = f.xyz(1).normalize();
        matrix(Affine::frame([first, third.cross(&first), third], f.xyz(0)))
    }),
    ("MIRROR,view,view?,view?", |f, _| {
        let normals = (0..3)
            .filter(|&n| f.argument(n).is_some() && (0..n).all(|before| f.word(before) != f.word(n)))
            .map(|n| axes(f.word(n)))
            .map(|[first, second]| first.cross(&second));
        matrix(normals.fold(Affine::identity(), |so_far, normal| Affine::mirror(normal, 0.0).after(&so_far)))
    }),
    ("MIRROR,line", |f, _| mirror(f)),
    ("MIRROR,plane", |f, _| mirror(f)),
];

fn matrix(matrix: Affine) -> Defined {
    Ok(Value::Matrix(Rc::new(matrix)))
}

fn mirror(found: &Match) -> Defined {
    matrix(Affine::mirror(found.plane(0).normal, found.plane(0).offset))
}

fn translation(found: &Match) -> Affine {
    Affine::translation(found.numbers(0).into())
}

fn rotation(found: &Match) -> Affine {
    let [first, second] = axes(found.word(0));
    Affine::rotation(first.cross(&second), found.number(1))
}

enum Factor {
    Translation(Affine),
    Rotation(Affine),
    Other(Affine),
}

/// The second factor acts first, except that a spelt-out rotation and TRANSL act in the order written.
fn product(first: Factor, rest: &[Argument]) -> Defined {
    let second = (match_form("TRANSL,x,y,z?", rest).map(|found| Factor::Translation(translation(&found))))
        .or_else(|| match_form("XYROT|YZROT|ZXROT,angle", rest).map(|found| Factor::Rotation(rotation(&found))))
        .or_else(|| match_form("SCALE,factor", rest).map(|found| Factor::Other(Affine::scaling(found.number(0)))))
        .or_else(|| match_form("matrix?", rest).map(|found| Factor::Other(found.matrix(0))));
    use Factor::{Other, Rotation, Translation};
    match (first, second) {
        (Rotation(first), Some(Translation(second))) | (Translation(first), Some(Rotation(second))) => {
            matrix(second.after(&first))
        }
        (
            Translation(first) | Rotation(first) | Other(first),
            Some(Translation(second) | Rotation(second) | Other(second)),
        ) => matrix(first.after(&second)),
        (_, None) => Err(Diagnostic::error(
            "a matrix can be followed by just one more: TRANSL, a rotation, SCALE or a named matrix",
        )
        .at(rest[0].span)
        .help("build a longer product in steps")),
    }
}
