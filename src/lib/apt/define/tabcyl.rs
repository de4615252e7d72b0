//! TABCYL definitions (tabulated cylinders), and finding points on one for other definitions.

use super::modifiers::{axes, polar};
use super::row::{Context, Defined, Row, surface};
use crate::apt::form::{Match, match_form};
use crate::apt::value::Argument;
use crate::diag::Diagnostic;
use crate::geom::flat::turned;
use crate::geom::surface::{Curve, Fit, Knot, Tabcyl};
use crate::geom::{Affine, Vec2, Vec3, any_across, unit};

/// The length of the straight extension past each end of the curve, in inches.
const EXTENSION: f64 = 10.0;
const MOST_POINTS: usize = 100_000;

pub const FORMS: &[Row] = &[
    ("NOX|NOY|NOZ|RTHETA|THETAR,SPLINE|TWOPT|FOURPT|PTSLOP|PTNORM,TRFORM?,matrix?,points…", |f, c| {
        let [first, second] = axes(f.word(0));
        tabulated(f, c, f.word(0), 1, [first, second, first.cross(&second)])
    }),
    ("XYZ,SPLINE|TWOPT|FOURPT,TRFORM?,matrix?,vector,points…", |f, c| {
        let generatrix = unit(f.xyz(3)).ok_or("the vector has no length")?;
        let first = any_across(generatrix);
        tabulated(f, c, "XYZ", 0, [first, generatrix.cross(&first), generatrix])
    }),
];

/// Item `n` is the fitting method; TRFORM and its matrix follow.
fn tabulated(found: &Match, context: &Context, layout: &str, n: usize, axes: [Vec3; 3]) -> Defined {
    if found.argument(n + 1).is_some() != found.argument(n + 2).is_some() {
        return Err("TRFORM and its matrix go together".into());
    }
    let (mut frame, matrix) = (Affine::frame(axes, Vec3::zeros()), found.matrix(n + 2));
    let mut knots = knots(found, layout, found.word(n), &frame)?;
    if matrix.direction(axes[2]).cross(&axes[2]).norm() < 1e-9 {
        let flat = |vector: Vec3| frame.linear.tr_mul(&vector).xy();
        for Knot { point, tangent } in &mut knots {
            *point = flat(matrix.point(frame.point(point.push(0.0))));
            *tangent = tangent.map(|tangent| flat(matrix.vector(frame.vector(tangent.push(0.0)))));
        }
    } else {
        frame = matrix.after(&frame);
        let warning = Diagnostic::warning(
            "TRFORM turns this TABCYL out of its plane, rulings and all; IBM APT does not turn the rulings",
        );
        context.warn(warning.help("if the program was proved on IBM APT, compare the paths"));
    }
    let last = knots.len().saturating_sub(1);
    let inner = knots.iter_mut().take(last).skip(1).filter(|_| found.word(n) == "SPLINE");
    if inner.filter_map(|knot| knot.tangent.take()).count() > 0 {
        let warning = Diagnostic::warning("SPLINE keeps a slope or a normal only at the first and the last point");
        context.warn(warning.help("TWOPT keeps them all, but its curvature may jump"));
    }
    let fit = match found.word(n) {
        "SPLINE" => Fit::Spline,
        "FOURPT" => Fit::FourPoint,
        _ => Fit::Local,
    };
    surface(Tabcyl::new(&frame, &Curve::fair(&knots, fit, EXTENSION * context.inch())?))
}

/// The points, in the plane of `frame`, with the slopes or normals that go with them.
fn knots(found: &Match, layout: &str, method: &str, frame: &Affine) -> Result<Vec<Knot>, Diagnostic> {
    let (mut rest, mut knots) = (found.rest, vec![]);
    let expected = |what: &str, at: &[Argument], n: usize| {
        Diagnostic::error(format!("expected {what} for point {n}")).at(at
            .first()
            .or(found.rest.last())
            .map(|item| item.span)
            .unwrap_or_default())
    };
    while !rest.is_empty() {
        let n = knots.len() + 1;
        let in_space = match_form(if layout == "XYZ" { "xyz,…" } else { "point,…" }, rest)
            .map(|point| (frame.linear.tr_mul(&point.xyz(0)).xy(), point.rest));
        let in_plane = || {
            let pair = match_form("u,v,…", rest).filter(|_| layout != "XYZ")?;
            let point = match (layout, pair.numbers(0)) {
                ("RTHETA", [radius, angle]) | ("THETAR", [angle, radius]) => polar("XYPLAN", radius, angle).xy(),
                (_, pair) => pair.into(),
            };
            Some((point, pair.rest))
        };
        let (point, after) = in_space.or_else(in_plane).ok_or_else(|| {
            expected(if layout == "XYZ" { "a point or three numbers" } else { "a point or two numbers" }, rest, n)
        })?;
        let given =
            match method {
                "PTSLOP" | "PTNORM" => Some(match_form("SLOPE|NORMAL?,value,…", after).ok_or_else(|| {
                    expected(if method == "PTSLOP" { "a slope" } else { "a normal's angle" }, after, n)
                })?),
                "SPLINE" | "TWOPT" if layout != "XYZ" => match_form("SLOPE|NORMAL,value,…", after),
                _ => None,
            };
        let tangent = given.as_ref().map(|given| match (given.word(0), method) {
            ("SLOPE", _) | ("", "PTSLOP") => Vec2::new(1.0, given.number(1)),
            _ => turned(-Vec2::y(), given.number(1)),
        });
        knots.push(Knot { point, tangent });
        rest = given.map_or(after, |given| given.rest);
    }
    if knots.len() > MOST_POINTS {
        Err(format!("a TABCYL can have {MOST_POINTS} points at most").into())
    } else {
        Ok(knots)
    }
}

/// Of the places on the TABCYL of item `n` where `f` of the point and the unit tangent is zero, the one nearest `near`.
pub fn nearest_place(
    found: &Match,
    n: usize,
    near: Vec2,
    f: impl Fn(Vec2, Vec2) -> f64,
) -> Result<Option<(Vec2, Vec2)>, Diagnostic> {
    let curve = found
        .surface(n)
        .as_a::<Tabcyl>()
        .and_then(Tabcyl::plan)
        .ok_or("this definition needs a TABCYL that is perpendicular to the XY plane")?;
    let places = curve.places_where(f).into_iter().map(|place| curve.at(place));
    Ok(places.min_by(|a, b| (a.0 - near).norm().total_cmp(&(b.0 - near).norm())))
}
