//! Geometric definitions. Each type has a table of forms; a new form is one row.

mod canon;
mod circle;
mod contur;
mod curved;
mod line;
mod matrix;
mod pattern;
mod plane;
mod point;
mod tabcyl;
mod vector;

pub use canon::canonical_form;
pub use contur::listed;

use super::form::{Found, fit, mismatch};
use super::value::{Argument, Value};
use crate::diag::Diagnostic;
use crate::geom::surface::{Plane, Surface};
use crate::geom::{Impossible, Vec2, Vec3};
use std::cell::RefCell;
use std::rc::Rc;

pub type Made = Result<Value, Diagnostic>;

/// A form, and how to make the value from what matched it.
type Row = (&'static str, fn(&Found, &Context) -> Made);

/// A type of geometry.
pub struct Kind {
    pub word: &'static str,
    forms: &'static [Row],
}

const KINDS: &[Kind] = &[
    Kind { word: "POINT", forms: point::FORMS },
    Kind { word: "LINE", forms: line::FORMS },
    Kind { word: "PLANE", forms: plane::FORMS },
    Kind { word: "CIRCLE", forms: circle::FORMS },
    Kind { word: "VECTOR", forms: vector::FORMS },
    Kind { word: "MATRIX", forms: matrix::FORMS },
    Kind { word: "PATERN", forms: pattern::FORMS },
    Kind { word: "CONTUR", forms: contur::FORMS },
    Kind { word: "SPHERE", forms: curved::SPHERE },
    Kind { word: "CYLNDR", forms: curved::CYLNDR },
    Kind { word: "CONE", forms: curved::CONE },
    Kind { word: "TORUS", forms: curved::TORUS },
    Kind { word: "QADRIC", forms: curved::QADRIC },
    Kind { word: "ELLIPS", forms: curved::ELLIPS },
    Kind { word: "HYPERB", forms: curved::HYPERB },
    Kind { word: "GCONIC", forms: curved::GCONIC },
    Kind { word: "LCONIC", forms: curved::LCONIC },
    Kind { word: "RLDSRF", forms: curved::RLDSRF },
    Kind { word: "MESH", forms: curved::MESH },
    Kind { word: "POLCON", forms: &[] },
    Kind { word: "TABCYL", forms: tabcyl::FORMS },
];

pub fn kind(word: &str) -> Option<&'static Kind> {
    KINDS.iter().find(|kind| kind.word == word)
}

pub fn kinds() -> impl Iterator<Item = &'static str> {
    KINDS.iter().map(|kind| kind.word)
}

/// What a definition depends on beside its arguments.
pub struct Context {
    /// ZSURF's plane.
    pub z_surface: Option<Plane>,
    /// In the program's units.
    pub inch: f64,
    pub warnings: RefCell<Vec<Diagnostic>>,
}

impl Context {
    /// The point of ZSURF's plane, or of Z = 0, above `point`.
    pub fn lift(&self, point: Vec2) -> Vec3 {
        self.z_surface.and_then(|plane| plane.pierce(point.push(0.0), Vec3::z())).unwrap_or(point.push(0.0))
    }
}

impl Kind {
    /// `None` if the arguments fit no form.
    pub fn define(&self, arguments: &[Argument], context: &Context) -> Option<Made> {
        let made = match arguments.iter().take(2).position(|argument| argument.is("CANON")) {
            Some(at) => canon::define(self.word, arguments[..at].first(), &arguments[at + 1..], context),
            None => self.forms.iter().find_map(|(form, make)| Some(make(&fit(form, arguments)?, context)))?,
        };
        Some(made.and_then(|value| {
            let value = if let Value::Surface(_, surface) = value { Value::Surface(self.word, surface) } else { value };
            let sane = |number: &f64| number.abs() < 1e30;
            let finite = value.pattern().map_or_else(
                || canonical_form(&value).iter().flatten().all(sane),
                |points| points.iter().flatten().all(sane),
            );
            if finite { Ok(value) } else { Err("the numbers in this definition are too large to work with".into()) }
        }))
    }

    pub fn mismatch(&self, arguments: &[Argument]) -> Diagnostic {
        let canon = canon::fields(self.word).map(|fields| format!("CANON,{fields}"));
        mismatch(self.word, arguments, self.forms.iter().map(|row| row.0).chain(canon.as_deref()))
    }
}

/// A surface as a value. [`Kind::define`] gives it its word.
fn surface<T: Surface>(surface: Result<T, Impossible>) -> Made {
    Ok(Value::Surface("", Rc::new(surface?)))
}

/// Of two answers, the one that item `n`, a word such as XLARGE, picks.
fn pick(found: &Found, n: usize, [a, b]: [Vec2; 2]) -> Result<Vec2, Diagnostic> {
    let lead = (a - b).dot(&found.direction(n).xy());
    if lead.abs() < 1e-9 * (a - b).norm() && (a - b).norm() > 1e-9 {
        return Err(undecided(found, n, "the two answers are level that way"));
    }
    Ok(if lead >= 0.0 { a } else { b })
}

/// 1 if `direction` leans the way that item `n` names, and -1 if it leans against it.
fn sense(found: &Found, n: usize, direction: Vec3) -> Result<f64, Diagnostic> {
    let lead = direction.dot(&found.direction(n));
    if lead.abs() < 1e-9 { Err(undecided(found, n, "both are level that way")) } else { Ok(lead.signum()) }
}

fn undecided(found: &Found, n: usize, why: &str) -> Diagnostic {
    let error = Diagnostic::error(format!("{} does not tell the two possibilities apart: {why}", found.word(n)))
        .help("choose by another axis");
    found.argument(n).map_or(error.clone(), |argument| error.at(argument.span))
}

/// The two axes of XYPLAN, YZPLAN or ZXPLAN.
fn axes(view: &str) -> [Vec3; 2] {
    match view {
        "YZPLAN" | "YZROT" | "NOX" => [Vec3::y(), Vec3::z()],
        "ZXPLAN" | "ZXROT" | "NOY" => [Vec3::z(), Vec3::x()],
        _ => [Vec3::x(), Vec3::y()],
    }
}

fn polar(view: &str, radius: f64, degrees: f64) -> Vec3 {
    let ([first, second], (sin, cos)) = (axes(view), crate::geom::sin_cos(degrees));
    (first * cos + second * sin) * radius
}
