//! MATRIX

use super::{Made, Row, axes};
use crate::apt::form::{Found, fit};
use crate::apt::value::{Argument, Value};
use crate::diag::Diagnostic;
use crate::geom::surface::Plane;
use crate::geom::{Affine, square_to};
use std::rc::Rc;

pub const FORMS: &[Row] = &[
    ("a1,b1,c1,d1,a2,b2,c2,d2,a3,b3,c3,d3", |f, _| matrix(Affine::from_rows(&f.numbers(0)))),
    ("TRANSL,x,y,z?,and another…", |f, _| product(Factor::Shift(shift(f)), f.rest)),
    ("XYROT|YZROT|ZXROT,angle,and another…", |f, _| product(Factor::Turn(turn(f)), f.rest)),
    ("SCALE,factor,and another…", |f, _| product(Factor::Other(Affine::scaling(f.number(0))), f.rest)),
    ("matrix,and another…", |f, _| product(Factor::Other(f.matrix(0)), f.rest)),
    ("INVERS,matrix", |f, _| matrix(f.matrix(0).inverse().ok_or("the matrix flattens space, so it has no inverse")?)),
    ("plane,plane,plane", |f, _| {
        let planes = [0, 1, 2].map(|n| f.plane(n));
        let axes = Affine::frame(planes.map(|plane| plane.normal), Plane::meet(planes).unwrap_or_default());
        axes.uniform_scale(1e-3).ok_or("the three planes must be square to one another")?;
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

fn matrix(matrix: Affine) -> Made {
    Ok(Value::Matrix(Rc::new(matrix)))
}

fn mirror(found: &Found) -> Made {
    matrix(Affine::mirror(found.plane(0).normal, found.plane(0).offset))
}

fn shift(found: &Found) -> Affine {
    Affine::translation(found.numbers(0).into())
}

fn turn(found: &Found) -> Affine {
    let [first, second] = axes(found.word(0));
    Affine::rotation(first.cross(&second), found.number(1))
}

enum Factor {
    Shift(Affine),
    Turn(Affine),
    Other(Affine),
}

/// The second factor acts first, except that a spelt-out rotation and TRANSL act in the order written.
fn product(first: Factor, rest: &[Argument]) -> Made {
    let second = (fit("TRANSL,x,y,z?", rest).map(|found| Factor::Shift(shift(&found))))
        .or_else(|| fit("XYROT|YZROT|ZXROT,angle", rest).map(|found| Factor::Turn(turn(&found))))
        .or_else(|| fit("SCALE,factor", rest).map(|found| Factor::Other(Affine::scaling(found.number(0)))))
        .or_else(|| fit("matrix?", rest).map(|found| Factor::Other(found.matrix(0))));
    use Factor::{Other, Shift, Turn};
    match (first, second) {
        (Turn(first), Some(Shift(second))) | (Shift(first), Some(Turn(second))) => matrix(second.after(&first)),
        (Shift(first) | Turn(first) | Other(first), Some(Shift(second) | Turn(second) | Other(second))) => {
            matrix(first.after(&second))
        }
        (_, None) => Err(Diagnostic::error(
            "a matrix can be followed by just one more: TRANSL, a rotation, SCALE or a named matrix",
        )
        .at(rest[0].span)
        .help("build a longer product in steps")),
    }
}
