//! VECTOR definitions.

use super::modifiers::{polar, sense};
use super::row::{Defined, Row};
use crate::apt::form::Match;
use crate::apt::value::Value;
use crate::geom::flat::{left_of, turned};
use crate::geom::{Vec3, square_to, unit};

pub const FORMS: &[Row] = &[
    ("ijk", |f, _| Ok(Value::Vector(f.xyz(0)))),
    ("xyz,xyz", |f, _| Ok(Value::Vector(f.xyz(1) - f.xyz(0)))),
    ("UNIT,ijk", |f, _| unit_vector(f)),
    ("UNIT,point", |f, _| unit_vector(f)),
    ("factor,TIMES,vector", |f, _| Ok(Value::Vector(f.xyz(1) * f.number(0)))),
    ("factor,TIMES,point", |f, _| Ok(Value::Vector(f.xyz(1) * f.number(0)))),
    ("vector,CROSS|PLUS|MINUS,vector", |f, _| combined(f)),
    ("vector,CROSS|PLUS|MINUS,point", |f, _| combined(f)),
    ("point,CROSS|PLUS|MINUS,vector", |f, _| combined(f)),
    ("point,CROSS|PLUS|MINUS,point", |f, _| combined(f)),
    ("LENGTH,length,ATANGL,angle,view", |f, _| Ok(Value::Vector(polar(f.word(2), f.number(0), f.number(1))))),
    ("PERPTO,plane,sense", |f, _| directed(f, 1, f.plane(0).normal)),
    ("PARLEL,INTOF,plane,plane,sense", |f, _| {
        directed(f, 2, square_to(f.plane(0).normal, f.plane(1).normal).ok_or("the planes are parallel")?)
    }),
    ("ATANGL,angle,line,sense", |f, _| directed(f, 2, turned(left_of(f.line(1).normal), f.number(0)).push(0.0))),
];

fn unit_vector(found: &Match) -> Defined {
    Ok(Value::Vector(unit(found.xyz(0)).ok_or("the vector has no length, so it has no direction")?))
}

fn combined(found: &Match) -> Defined {
    let (first, second) = (found.xyz(0), found.xyz(2));
    Ok(Value::Vector(match found.word(1) {
        "CROSS" => first.cross(&second),
        "PLUS" => first + second,
        _ => first - second,
    }))
}

/// `direction` or its opposite, whichever item `n` picks.
fn directed(found: &Match, n: usize, direction: Vec3) -> Defined {
    Ok(Value::Vector(direction * sense(found, n, direction)?))
}
