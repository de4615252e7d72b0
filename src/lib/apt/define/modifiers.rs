//! Modifiers that choose between two solutions, such as XLARGE, or name a coordinate plane, such as XYPLAN.

use crate::apt::form::Match;
use crate::diag::Diagnostic;
use crate::geom::{Vec2, Vec3};

/// Of two answers, the one that item `n`, a word such as XLARGE, picks.
pub fn pick(found: &Match, n: usize, [a, b]: [Vec2; 2]) -> Result<Vec2, Diagnostic> {
    let along = (a - b).dot(&found.direction(n).xy());
    if along.abs() < 1e-9 * (a - b).norm() && (a - b).norm() > 1e-9 {
        return Err(ambiguous(found, n));
    }
    Ok(if along >= 0.0 { a } else { b })
}

/// 1 if `direction` points the way that item `n` names, such as XLARGE, and -1 if it points the other way.
pub fn sense(found: &Match, n: usize, direction: Vec3) -> Result<f64, Diagnostic> {
    let along = direction.dot(&found.direction(n));
    if along.abs() < 1e-9 { Err(ambiguous(found, n)) } else { Ok(along.signum()) }
}

fn ambiguous(found: &Match, n: usize) -> Diagnostic {
    let error = Diagnostic::error(format!(
        "{} does not tell the two possibilities apart: they do not differ along that axis",
        found.word(n)
    ))
    .help("choose by another axis");
    found.argument(n).map_or(error.clone(), |argument| error.at(argument.span))
}

/// The two axes of XYPLAN, YZPLAN or ZXPLAN.
pub fn axes(view: &str) -> [Vec3; 2] {
    match view {
        "YZPLAN" | "YZROT" | "NOX" => [Vec3::y(), Vec3::z()],
        "ZXPLAN" | "ZXROT" | "NOY" => [Vec3::z(), Vec3::x()],
        _ => [Vec3::x(), Vec3::y()],
    }
}

/// The point at polar coordinates in the plane that `view` names.
pub fn polar(view: &str, radius: f64, degrees: f64) -> Vec3 {
    let ([first, second], (sin, cos)) = (axes(view), crate::geom::sin_cos(degrees));
    (first * cos + second * sin) * radius
}
