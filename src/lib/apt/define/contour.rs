//! CONTUR: a closed outline.

use super::row::{Context, Defined, Row};
use crate::apt::form::{Match, match_form};
use crate::apt::value::{Argument, Contour, Value};
use crate::diag::Diagnostic;
use crate::geom::outline::{Corner, Outline};
use std::rc::Rc;

pub const FORMS: &[Row] = &[
    ("outline,CLW|CCLW?", |f, _| {
        let Contour { outline, level } = Contour::of(f.argument(0).ok_or("expected an outline")?)?;
        let outline = f.argument(1).map(|sense| outline.running(sense.is("CCLW"))).unwrap_or(outline);
        Ok(Value::Contour(Rc::new(Contour { outline, level })))
    }),
    ("points and patterns; a circle and CLW or CCLW between two make an arc…", through_points),
];

/// How far an arc's end may be off its circle, in inches: enough for numbers typed to three decimals.
const ARC_TOLERANCE: f64 = 0.001;

fn through_points(found: &Match, context: &Context) -> Defined {
    let (mut rest, mut corners, mut level) = (found.rest, Vec::<Corner>::new(), f64::NEG_INFINITY);
    while let Some(first) = rest.first() {
        let value = first.value.as_ref();
        if let Some(points) = value.and_then(|value| value.pattern().or(value.point().map(|point| [point].into()))) {
            corners.extend(points.iter().map(|point| Corner { point: point.xy(), round: None }));
            level = points.iter().map(|point| point.z).fold(level, f64::max);
            rest = &rest[1..];
            continue;
        }
        let arc = match_form("circle,CLW|CCLW,…", rest).ok_or_else(|| unexpected(first))?;
        if value.is_some_and(Value::is_tilted) {
            return Err(Contour::tilted(first));
        }
        let from = corners
            .last_mut()
            .filter(|corner| corner.round.is_none())
            .ok_or_else(|| Diagnostic::error("this arc has no point to start from").at(first.span).help(EXAMPLE))?;
        (from.round, rest) = (Some((arc.circle(0), arc.word(1) == "CCLW")), arc.rest);
    }
    let outline = Outline::new(&corners, ARC_TOLERANCE * context.inch())?;
    Ok(Value::Contour(Rc::new(Contour { outline, level })))
}

const EXAMPLE: &str = "in CONTUR/P1, P2, C1, CCLW, P3, the side from P2 to P3 is an arc of C1";

fn unexpected(item: &Argument) -> Diagnostic {
    let error = match &item.value {
        Some(value) if value.circle().is_some() => Diagnostic::error("this circle needs CLW or CCLW after it"),
        Some(Value::Scalar(_)) => {
            Diagnostic::error("expected a point, not a number").help("put a point's coordinates in brackets: (1, 2)")
        }
        _ => Diagnostic::error(format!("expected a point, a pattern or a circle, not {}", item.described())),
    };
    error.at(item.span).help(EXAMPLE)
}
