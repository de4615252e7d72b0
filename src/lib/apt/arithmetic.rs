//! Arithmetic: the operators and the functions. Angles are in degrees.

use super::form::{Match, match_form};
use super::value::Argument;
use crate::diag::Diagnostic;
use crate::geom::{PARALLEL, Vec2, sin_cos};

type Answer = Result<f64, &'static str>;

/// A function's name, its arguments, and how to work it out.
type Row = (&'static str, &'static str, fn(&Match) -> Answer);

/// A function may have several rows, one for each list of arguments that it takes.
const FUNCTIONS: &[Row] = &[
    ("ABSF", "number", |f| Ok(f.number(0).abs())),
    // A difference that should be zero may come out just below it.
    ("SQRTF", "number", |f| {
        if f.number(0) > -1e-10 { Ok(f.number(0).max(0.0).sqrt()) } else { Err("a negative number has no square root") }
    }),
    ("SINF", "angle", |f| Ok(sin_cos(f.number(0)).0)),
    ("COSF", "angle", |f| Ok(sin_cos(f.number(0)).1)),
    ("TANF", "angle", |f| {
        Some(sin_cos(f.number(0)))
            .filter(|&(_, cos)| cos != 0.0)
            .map(|(sin, cos)| sin / cos)
            .ok_or("a right angle has no tangent")
    }),
    ("ASINF", "number", |f| Ok(within_one(f)?.asin().to_degrees())),
    ("ACOSF", "number", |f| Ok(within_one(f)?.acos().to_degrees())),
    ("ATANF", "number", |f| Ok(f.number(0).atan().to_degrees())),
    ("ATAN2F", "rise,run", |f| {
        if f.numbers(0) == [0.0; 2] {
            Err("0 over 0 has no angle")
        } else {
            Ok(f.number(0).atan2(f.number(1)).to_degrees())
        }
    }),
    ("EXPF", "number", |f| Ok(f.number(0).exp())),
    ("LOGF", "number", |f| Ok(positive(f)?.ln())),
    ("LOG10F", "number", |f| Ok(positive(f)?.log10())),
    ("DOTF", "vector,vector", |f| Ok(f.xyz(0).dot(&f.xyz(1)))),
    ("LNTHF", "vector", |f| Ok(f.xyz(0).norm())),
    ("LNTHF", "point", |f| Ok(f.xyz(0).norm())),
    ("NUMF", "pattern", |f| Ok(f.pattern(0).len() as f64)),
    ("ANGLF", "circle,point", |f| polar_angle(f.xy(1) - f.circle(0).centre)),
    ("ANGLF", "point,circle", |f| polar_angle(f.xy(0) - f.circle(1).centre)),
    ("DISTF", "point,point", |f| Ok((f.xyz(1) - f.xyz(0)).norm())),
    ("DISTF", "plane,plane", |f| {
        let (first, second) = (f.plane(0), f.plane(1));
        let parallel = first.normal.cross(&second.normal).norm() < 1e3 * PARALLEL;
        parallel
            .then(|| second.distance(first.normal * first.offset).abs())
            .ok_or("they are not parallel, so there is no single distance between them")
    }),
    ("DISTF", "point,surface", |f| Ok(f.surface(1).foot(f.xyz(0)).distance.abs())),
    ("DISTF", "surface,point", |f| Ok(f.surface(0).foot(f.xyz(1)).distance.abs())),
];

pub fn functions() -> impl Iterator<Item = &'static str> {
    FUNCTIONS.iter().map(|row| row.0)
}

fn within_one(found: &Match) -> Answer {
    if found.number(0).abs() < 1.0 + 1e-10 {
        Ok(found.number(0).clamp(-1.0, 1.0))
    } else {
        Err("a sine or a cosine is from -1 to 1")
    }
}

fn positive(found: &Match) -> Answer {
    if found.number(0) > 0.0 { Ok(found.number(0)) } else { Err("only a number above zero has a logarithm") }
}

/// From 0 to 360 degrees.
fn polar_angle(radial: Vec2) -> Answer {
    let degrees = radial.y.atan2(radial.x).to_degrees();
    if radial.norm() == 0.0 {
        Err("the point is the circle's centre")
    } else {
        Ok(if degrees < -1e-10 { degrees + 360.0 } else { degrees.max(0.0) })
    }
}

fn finite(answer: Answer) -> Result<f64, Diagnostic> {
    Ok(answer.and_then(|number| if number.is_finite() { Ok(number) } else { Err("the result is too large") })?)
}

/// `None` if the arguments match no form of the function.
pub fn call(name: &str, arguments: &[Argument]) -> Option<Result<f64, Diagnostic>> {
    FUNCTIONS
        .iter()
        .filter(|row| row.0 == name)
        .find_map(|(_, form, function)| Some(finite(function(&match_form(form, arguments)?))))
}

pub fn mismatch(name: &str, arguments: &[Argument]) -> Diagnostic {
    let given: Vec<_> = arguments.iter().map(Argument::described).collect();
    let forms: Vec<_> = FUNCTIONS.iter().filter(|row| row.0 == name).map(|row| format!("{name}({})", row.1)).collect();
    Diagnostic::error(format!("there is no function {name}({})", given.join(",")))
        .help(format!("there is {}", forms.join(", ")))
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
}

impl Operator {
    pub fn apply(self, left: f64, right: f64) -> Result<f64, Diagnostic> {
        finite(match self {
            Operator::Add => Ok(left + right),
            Operator::Subtract => Ok(left - right),
            Operator::Multiply => Ok(left * right),
            Operator::Divide if right == 0.0 => Err("this divides by zero"),
            Operator::Divide => Ok(left / right),
            Operator::Power if left < 0.0 && right.fract() != 0.0 => Err("a negative number has only whole powers"),
            Operator::Power if left == 0.0 && right < 0.0 => Err("this divides by zero"),
            Operator::Power => Ok(left.powf(right)),
        })
    }
}
