//! The types of geometry, and matching a definition against its type's forms.

use super::canon::{self, canonical_form};
use super::row::{Context, Defined, Row};
use super::{circle, contour, curved, line, matrix, pattern, plane, point, tabcyl, vector};
use crate::apt::form::{first_match, mismatch};
use crate::apt::value::{Argument, Value};
use crate::diag::{Diagnostic, nearest};

/// No number in a definition may be so large, which leaves room to square and multiply them.
const TOO_LARGE: f64 = 1e30;

pub struct GeometryType {
    word: &'static str,
    forms: &'static [Row],
}

const TYPES: &[GeometryType] = &[
    GeometryType { word: "POINT", forms: point::FORMS },
    GeometryType { word: "LINE", forms: line::FORMS },
    GeometryType { word: "PLANE", forms: plane::FORMS },
    GeometryType { word: "CIRCLE", forms: circle::FORMS },
    GeometryType { word: "VECTOR", forms: vector::FORMS },
    GeometryType { word: "MATRIX", forms: matrix::FORMS },
    GeometryType { word: "PATERN", forms: pattern::FORMS },
    GeometryType { word: "CONTUR", forms: contour::FORMS },
    GeometryType { word: "SPHERE", forms: curved::SPHERE },
    GeometryType { word: "CYLNDR", forms: curved::CYLNDR },
    GeometryType { word: "CONE", forms: curved::CONE },
    GeometryType { word: "TORUS", forms: curved::TORUS },
    GeometryType { word: "QADRIC", forms: curved::QADRIC },
    GeometryType { word: "ELLIPS", forms: curved::ELLIPS },
    GeometryType { word: "HYPERB", forms: curved::HYPERB },
    GeometryType { word: "GCONIC", forms: curved::GCONIC },
    GeometryType { word: "LCONIC", forms: curved::LCONIC },
    GeometryType { word: "RLDSRF", forms: curved::RLDSRF },
    GeometryType { word: "MESH", forms: curved::MESH },
    GeometryType { word: "POLCON", forms: &[] },
    GeometryType { word: "TABCYL", forms: tabcyl::FORMS },
    // Stands in for a type that is added later, in the test of new words.
    #[cfg(test)]
    GeometryType { word: "NEWTYPE", forms: point::FORMS },
];

pub fn find_type(word: &str) -> Option<&'static GeometryType> {
    TYPES.iter().find(|known| known.word == word)
}

pub fn type_words() -> impl Iterator<Item = &'static str> {
    TYPES.iter().map(|known| known.word)
}

/// Every word that a definition looks for among its arguments.
#[cfg(test)]
pub fn minor_words() -> impl Iterator<Item = &'static str> {
    TYPES.iter().flat_map(|known| known.forms).flat_map(|row| crate::apt::form::words_in(row.0))
}

pub fn no_such_type(word: &str) -> Diagnostic {
    let error = format!("`{word}` is not a type of geometry");
    match nearest(word, type_words()) {
        Some(guess) => Diagnostic::error(format!("{error}; did you mean `{guess}`?")),
        None => Diagnostic::error(error).help(format!("the types are {}", type_words().collect::<Vec<_>>().join(", "))),
    }
}

impl GeometryType {
    pub fn define(&self, arguments: &[Argument], context: &Context) -> Defined {
        self.warn_if_tilted(arguments, context);
        let value = match arguments.iter().take(2).position(|argument| argument.is("CANON")) {
            Some(at) => canon::define(self.word, arguments[..at].first(), &arguments[at + 1..], context)?,
            None => {
                let (found, define) =
                    first_match(self.forms.iter().copied(), arguments).ok_or_else(|| self.mismatch(arguments))?;
                define(&found, context)?
            }
        };
        let value = if let Value::Surface(_, surface) = value { Value::Surface(self.word, surface) } else { value };
        let in_range = |number: &f64| number.abs() < TOO_LARGE;
        let is_usable = value.pattern().map_or_else(
            || canonical_form(&value).iter().flatten().all(in_range),
            |points| points.iter().flatten().all(in_range),
        );
        if is_usable { Ok(value) } else { Err("the numbers in this definition are too large to work with".into()) }
    }

    /// Constructions in the XY plane need vertical lines and circles, which REFSYS may have tilted.
    fn warn_if_tilted(&self, arguments: &[Argument], context: &Context) {
        // POINT/INTOF,plane,plane,plane works in space, so no POINT with four arguments is checked.
        let in_plan = matches!(self.word, "LINE" | "CIRCLE" | "PATERN") || self.word == "POINT" && arguments.len() != 4;
        if let Some(tilted) = arguments.iter().find(|item| in_plan && item.value.as_ref().is_some_and(Value::is_tilted))
        {
            let warning = "this is not vertical in the reference system in force, and is taken as if it were";
            let help = "a line counts by its trace on Z = 0, and a circle by its centre's X and Y";
            context.warn(Diagnostic::warning(warning).at(tilted.span).help(help));
        }
    }

    fn mismatch(&self, arguments: &[Argument]) -> Diagnostic {
        let canon = canon::fields(self.word).map(|fields| format!("CANON,{fields}"));
        mismatch(self.word, arguments, self.forms.iter().map(|row| row.0).chain(canon.as_deref()))
    }
}
