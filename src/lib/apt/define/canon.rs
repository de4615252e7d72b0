//! Canonical forms as IBM APT lists them, for CANON, OBTAIN and PRINT.

use super::row::{Context, Defined, surface};
use crate::apt::value::{Argument, Value};
use crate::diag::Diagnostic;
use crate::geom::surface::{Cone, CubicSpan, Curve, Cylinder, Plane, Polyconic, Quadric, Sphere, Tabcyl, Torus};
use crate::geom::{Affine, Vec2, Vec3};
use std::rc::Rc;

/// What the numbers of a type's canonical form are.
pub fn fields(kind: &str) -> Option<&'static str> {
    Some(match kind {
        "POINT" | "VECTOR" => "x,y,z",
        "LINE" | "PLANE" => "a,b,c,d",
        "CIRCLE" | "CYLNDR" => "x,y,z,i,j,k,radius",
        "SPHERE" => "x,y,z,radius",
        "CONE" => "x,y,z,i,j,k,cosine",
        "TORUS" => "x,y,z,i,j,k,ring radius,tube radius",
        "MATRIX" => "a1,b1,c1,d1,a2,b2,c2,d2,a3,b3,c3,d3",
        "QADRIC" | "ELLIPS" | "HYPERB" | "GCONIC" | "LCONIC" => "xx,yy,zz,constant,yz/2,zx/2,xy/2,x/2,y/2,z/2",
        "POLCON" => "79 numbers…",
        "TABCYL" => "count,k,nine of a rotation,seven for each span,u,v…",
        _ => return None,
    })
}

/// `None` for patterns, outlines, tabulated cylinders, ruled surfaces and meshes, whose forms have no fixed length.
pub fn canonical_form(value: &Value) -> Option<Vec<f64>> {
    match value {
        Value::Scalar(number) => Some(vec![*number]),
        Value::Point(xyz) | Value::Vector(xyz) | Value::Triple(xyz) => Some(xyz.as_slice().to_vec()),
        Value::Matrix(matrix) => Some(matrix.rows().to_vec()),
        Value::Pattern(_) | Value::Contour(_) | Value::Text(_) | Value::Surface("TABCYL" | "RLDSRF" | "MESH", _) => {
            None
        }
        Value::Surface(_, surface) => {
            Some(match surface.as_a::<Quadric>().map(|quadric| quadric.coefficients(Vec3::zeros())) {
                Some([xx, yy, zz, rest @ .., constant]) => {
                    [xx, yy, zz, constant].into_iter().chain(rest.map(|whole| whole / 2.0)).collect()
                }
                None => surface.canon().numbers,
            })
        }
    }
}

fn from_canonical_form(kind: &str, numbers: &[f64], context: &Context) -> Defined {
    let vector = |at: usize| Vec3::from_column_slice(&numbers[at..at + 3]);
    if matches!((kind, numbers.len()), ("LINE" | "PLANE", 4)) && (vector(0).norm() - 1.0).abs() > 1e-3 {
        let warning =
            Diagnostic::warning("this normal is not of unit length, so all four numbers are scaled to make it so");
        context.warn(warning.help("IBM APT leaves them, and then measures wrong distances from the surface"));
    }
    match (kind, numbers) {
        ("POINT", [_, _, _]) => Ok(Value::Point(vector(0))),
        ("VECTOR", [_, _, _]) => Ok(Value::Vector(vector(0))),
        ("LINE" | "PLANE", &[_, _, _, offset]) => surface(Plane::new(vector(0), offset)),
        ("CIRCLE" | "CYLNDR", &[_, _, _, _, _, _, radius]) => surface(Cylinder::new(vector(0), vector(3), radius)),
        ("SPHERE", &[_, _, _, radius]) => surface(Sphere::new(vector(0), radius)),
        ("CONE", &[_, _, _, _, _, _, cosine]) => surface(Cone::new(vector(0), vector(3), cosine)),
        ("TORUS", &[_, _, _, _, _, _, major, minor]) => surface(Torus::new(vector(0), vector(3), major, minor)),
        ("MATRIX", _) if numbers.len() == 12 => {
            Ok(Value::Matrix(Rc::new(Affine::from_rows(&std::array::from_fn(|n| numbers[n])))))
        }
        ("QADRIC" | "ELLIPS" | "HYPERB" | "GCONIC" | "LCONIC", &[xx, yy, zz, constant, yz, zx, xy, x, y, z]) => {
            surface(Quadric::new(
                Vec3::zeros(),
                [xx, yy, zz, 2.0 * yz, 2.0 * zx, 2.0 * xy, 2.0 * x, 2.0 * y, 2.0 * z, constant],
            ))
        }
        // The last row, of square-root terms, may be left out where there are none.
        ("POLCON", [roots, ..]) if numbers.len() == 79 || numbers.len() == 72 && *roots == 1.0 => {
            surface(Polyconic::new(std::array::from_fn(|n| numbers.get(n).copied().unwrap_or(0.0))))
        }
        ("TABCYL", [count, _, rest @ ..]) if *count >= 2.0 && rest.len() as f64 == 7.0 * count + 4.0 => {
            tabcyl(&rest[..9], &rest[9..])
        }
        _ => Err(match fields(kind) {
            Some(fields) => {
                Diagnostic::error(format!("{} numbers are not the canonical form of a {kind}", numbers.len()))
                    .help(format!("{kind}/CANON,{fields}"))
            }
            None => format!("a {kind} cannot be defined with CANON").into(),
        }),
    }
}

/// Each span is `u, v, a, b, length, max, min`, where the cubic over the chord is `a x³ + b x² + c x`.
/// The extensions are the first and the last span.
fn tabcyl(rotation: &[f64], table: &[f64]) -> Defined {
    let span = |row: &[f64]| {
        let (start, end) = (Vec2::new(row[0], row[1]), Vec2::new(row[7], row[8]));
        let (cube, square) = (row[2] * (end - start).norm_squared(), row[3] * (end - start).norm());
        CubicSpan::new(start, end, [-cube - square, 2.0 * cube + square])
    };
    let spans = table.windows(9).step_by(7).map(span).collect::<Result<_, _>>()?;
    let frame = Affine::frame([0, 3, 6].map(|at| Vec3::from_column_slice(&rotation[at..at + 3])), Vec3::zeros());
    surface(Tabcyl::new(&frame, &Curve { spans, extension: 0.0 }))
}

/// `kind/[model,]CANON,fields`. An empty or missing field is the model's.
pub fn define(kind: &str, model: Option<&Argument>, fields: &[Argument], context: &Context) -> Defined {
    let not_a_number =
        |field: &Argument| Diagnostic::error(format!("expected a number, not {}", field.described())).at(field.span);
    let Some(model) = model else {
        // Points and vectors may stand for their three numbers.
        let numbers = |field: &Argument| {
            field
                .value
                .as_ref()
                .filter(|value| value.surface().is_none())
                .and_then(canonical_form)
                .ok_or_else(|| not_a_number(field))
        };
        return from_canonical_form(
            kind,
            &fields.iter().map(numbers).collect::<Result<Vec<_>, _>>()?.concat(),
            context,
        );
    };
    let value = model
        .value
        .as_ref()
        .filter(|value| value.type_word() == kind || self::fields(value.type_word()) == self::fields(kind));
    let value = value.ok_or_else(|| {
        Diagnostic::error(format!("expected a {kind} to copy, not {}", model.described())).at(model.span)
    })?;
    if fields.iter().all(Argument::is_empty) && value.type_word() == kind {
        return Ok(value.clone());
    }
    let mut numbers =
        canonical_form(value).ok_or_else(|| format!("a {kind} can be copied with CANON, but not changed"))?;
    for (n, field) in fields.iter().enumerate().filter(|(_, field)| !field.is_empty()) {
        let count = numbers.len();
        let place = numbers
            .get_mut(n)
            .ok_or_else(|| Diagnostic::error(format!("a {kind} has only {count} numbers")).at(field.span))?;
        *place = field.number().ok_or_else(|| not_a_number(field))?;
    }
    from_canonical_form(kind, &numbers, context)
}
