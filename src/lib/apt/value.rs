//! What a symbol can stand for, and what a statement is given.

use crate::diag::{Diagnostic, Span};
use crate::geom::outline::Outline;
use crate::geom::surface::{Cylinder, Plane, Surface};
use crate::geom::{Affine, Impossible, PARALLEL, Vec3, flat};
use std::rc::Rc;

/// A word of the language or a name of the program, in upper case.
pub type Name = Rc<str>;

/// What a symbol holds, or an expression gives.
#[derive(Clone, Debug)]
pub enum Value {
    Scalar(f64),
    Point(Vec3),
    Vector(Vec3),
    /// Three numbers in brackets: a point or a vector.
    Triple(Vec3),
    Matrix(Rc<Affine>),
    Pattern(Rc<[Vec3]>),
    /// With the type word that defined it, such as LINE.
    Surface(&'static str, Rc<dyn Surface>),
    Contour(Rc<Contour>),
    Text(Rc<str>),
}

/// A CONTUR.
#[derive(Clone, Debug)]
pub struct Contour {
    pub outline: Outline,
    /// The Z of its highest point.
    pub level: f64,
}

impl Contour {
    /// A circle serves as an outline too.
    pub fn of(item: &Argument) -> Result<Contour, Diagnostic> {
        let placed = |error: String| Diagnostic::error(error).at(item.span);
        match (&item.value, item.value.as_ref().and_then(|value| value.circle().zip(value.as_a::<Cylinder>()))) {
            (Some(Value::Contour(contour)), _) => Ok(Contour::clone(contour)),
            (Some(value), _) if value.is_tilted() => Err(Contour::tilted(item)),
            (_, Some((circle, cylinder))) => {
                Ok(Contour { outline: Outline::circle(circle).map_err(placed)?, level: cylinder.point.z })
            }
            _ => Err(placed(format!("expected an outline, a CONTUR or a CIRCLE, not {}", item.described()))),
        }
    }

    pub fn tilted(item: &Argument) -> Diagnostic {
        Diagnostic::error("an outline is seen from above, and this is tilted in the reference system in force")
            .at(item.span)
    }
}

impl Value {
    /// APT's word for its type.
    pub fn type_word(&self) -> &'static str {
        match self {
            Value::Scalar(_) => "SCALAR",
            Value::Point(_) | Value::Triple(_) => "POINT",
            Value::Vector(_) => "VECTOR",
            Value::Matrix(_) => "MATRIX",
            Value::Pattern(_) => "PATERN",
            Value::Surface(kind, _) => kind,
            Value::Contour(_) => "CONTUR",
            Value::Text(_) => "TEXT",
        }
    }

    /// Its type, as a message names it.
    pub fn described(&self) -> String {
        match self.type_word() {
            "SCALAR" => "number".into(),
            "PATERN" => "pattern".into(),
            "CONTUR" => "outline".into(),
            "CYLNDR" => "cylinder".into(),
            kind => kind.to_lowercase(),
        }
    }

    pub fn number(&self) -> Option<f64> {
        if let Value::Scalar(number) = self { Some(*number) } else { None }
    }

    pub fn point(&self) -> Option<Vec3> {
        if let Value::Point(point) | Value::Triple(point) = self { Some(*point) } else { None }
    }

    pub fn vector(&self) -> Option<Vec3> {
        if let Value::Vector(vector) | Value::Triple(vector) = self { Some(*vector) } else { None }
    }

    pub fn matrix(&self) -> Option<Affine> {
        if let Value::Matrix(matrix) = self { Some(**matrix) } else { None }
    }

    pub fn pattern(&self) -> Option<Rc<[Vec3]>> {
        if let Value::Pattern(points) = self { Some(points.clone()) } else { None }
    }

    pub fn surface(&self) -> Option<&Rc<dyn Surface>> {
        if let Value::Surface(_, surface) = self { Some(surface) } else { None }
    }

    pub fn is_outline(&self) -> bool {
        matches!(self, Value::Contour(_)) || self.circle().is_some()
    }

    pub fn as_a<T: Surface>(&self) -> Option<&T> {
        self.surface()?.as_a()
    }

    /// Whether this is a line or a circle that a reference system has tilted away from Z.
    pub fn is_tilted(&self) -> bool {
        match self.type_word() {
            "LINE" => self.as_a::<Plane>().is_some_and(|plane| plane.normal.z.abs() > PARALLEL),
            "CIRCLE" => self.as_a::<Cylinder>().is_some_and(|cylinder| cylinder.axis.xy().norm() > PARALLEL),
            _ => false,
        }
    }

    /// A line is a vertical plane, and any vertical plane is a line. Of a tilted line, this is its trace on Z = 0.
    pub fn line(&self) -> Option<flat::Line> {
        let plane = self.as_a::<Plane>().filter(|plane| plane.normal.z.abs() <= PARALLEL || self.is_tilted())?;
        let length = Some(plane.normal.xy().norm()).filter(|&length| length > PARALLEL)?;
        Some(flat::Line { normal: plane.normal.xy() / length, offset: plane.offset / length })
    }

    /// A circle is a vertical cylinder, and any vertical cylinder is a circle.
    /// A tilted circle counts by its centre and radius.
    pub fn circle(&self) -> Option<flat::Circle> {
        let cylinder =
            self.as_a::<Cylinder>().filter(|cylinder| cylinder.axis.xy().norm() <= PARALLEL || self.is_tilted())?;
        Some(flat::Circle { centre: cylinder.point.xy(), radius: cylinder.radius })
    }

    /// In another reference system. Numbers and matrices are the same in all.
    pub fn mapped(&self, map: &Affine) -> Result<Value, Impossible> {
        Ok(match self {
            Value::Point(point) => Value::Point(map.point(*point)),
            Value::Vector(vector) => Value::Vector(map.vector(*vector)),
            Value::Pattern(points) => Value::Pattern(points.iter().map(|&point| map.point(point)).collect()),
            Value::Surface(kind, surface) => Value::Surface(kind, surface.mapped(map)?),
            Value::Contour(contour) => {
                let level = map.point(Vec3::z() * contour.level).z;
                Value::Contour(Rc::new(Contour { outline: contour.outline.mapped(map)?, level }))
            }
            other => other.clone(),
        })
    }
}

/// One thing between commas. A bare word that is also a symbol has both a word and a value, and the
/// statement's form says which is meant. An empty field has neither.
#[derive(Clone, Debug)]
pub struct Argument {
    pub span: Span,
    pub word: Option<Name>,
    pub value: Option<Value>,
}

impl Argument {
    pub fn is(&self, word: &str) -> bool {
        self.word.as_deref() == Some(word)
    }

    pub fn number(&self) -> Option<f64> {
        self.value.as_ref()?.number()
    }

    /// The word, if it is not the name of a value.
    pub fn bare_word(&self) -> Option<&Name> {
        self.word.as_ref().filter(|_| self.value.is_none())
    }

    pub fn is_empty(&self) -> bool {
        self.word.is_none() && self.value.is_none()
    }

    /// Arguments for a test, from text such as `1,CLW,RPM=500`, where the last is a name with a value.
    #[cfg(test)]
    pub fn list(text: &str) -> Vec<Argument> {
        let argument = |field: &str| {
            let (word, number) = field.split_once('=').unwrap_or((field, field));
            let word = word.starts_with(char::is_alphabetic).then(|| word.into());
            Argument { span: Span::default(), word, value: number.parse().ok().map(Value::Scalar) }
        };
        text.split(',').map(argument).collect()
    }

    /// As it would stand in a form.
    pub fn described(&self) -> String {
        self.value
            .as_ref()
            .map(Value::described)
            .or(self.word.as_deref().map(str::to_owned))
            .unwrap_or_else(|| "(nothing)".into())
    }
}
