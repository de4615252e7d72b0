//! What a row of a definition table is given, and what it returns.

use crate::apt::form::Match;
use crate::apt::value::Value;
use crate::cl::Units;
use crate::diag::Diagnostic;
use crate::geom::surface::{Plane, Surface};
use crate::geom::{Impossible, Vec2, Vec3};
use std::cell::RefCell;
use std::rc::Rc;

/// A form, and how to make the value from the arguments that matched it.
pub type Row = (&'static str, fn(&Match, &Context) -> Defined);

pub type Defined = Result<Value, Diagnostic>;

/// What a definition depends on besides its arguments. It also collects the definition's warnings.
pub struct Context {
    /// ZSURF's plane.
    z_surface: Option<Plane>,
    units: Units,
    warnings: RefCell<Vec<Diagnostic>>,
}

impl Context {
    pub fn new(z_surface: Option<Plane>, units: Units) -> Context {
        Context { z_surface, units, warnings: RefCell::default() }
    }

    /// One inch, in the program's units.
    pub fn inch(&self) -> f64 {
        Units::Inch.convert(1.0, self.units)
    }

    /// The point with this X and Y on ZSURF's plane, or else on Z = 0.
    pub fn on_z_surface(&self, point: Vec2) -> Vec3 {
        self.z_surface.and_then(|plane| plane.pierce(point.push(0.0), Vec3::z())).unwrap_or(point.push(0.0))
    }

    pub fn warn(&self, warning: Diagnostic) {
        self.warnings.borrow_mut().push(warning);
    }

    pub fn take_warnings(&self) -> Vec<Diagnostic> {
        self.warnings.take()
    }
}

/// A surface as a value. Its type word is filled in by the table of types.
pub fn surface<T: Surface>(surface: Result<T, Impossible>) -> Defined {
    Ok(Value::Surface("", Rc::new(surface?)))
}
