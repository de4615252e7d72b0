//! LINE definitions. Which way each form's normal points is as in IBM APT, since OBTAIN shows it.

use super::modifiers::sense;
use super::row::{Defined, Row, surface};
use super::tabcyl;
use crate::apt::form::Match;
use crate::geom::flat::{Circle, Line, left_of, turned};
use crate::geom::surface::Plane;
use crate::geom::{PARALLEL, Vec2};

pub const FORMS: &[Row] = &[
    ("x,y,x,y", |f, _| joining(f.numbers(0).into(), f.numbers(2).into())),
    ("xyz,xyz", |f, _| joining(f.xy(0), f.xy(1))),
    ("XAXIS|YAXIS", |f, _| {
        line(Line::through(Vec2::zeros(), if f.word(0) == "XAXIS" { Vec2::y() } else { Vec2::x() }))
    }),
    ("point,ATANGL|SLOPE,value,XAXIS|YAXIS?", |f, _| {
        line(Line::through(f.xy(0), turned(if f.word(3) == "YAXIS" { Vec2::x() } else { Vec2::y() }, angle(f, 1))))
    }),
    ("point,ATANGL|SLOPE,value,line", |f, _| line(Line::through(f.xy(0), turned(f.line(3).normal, angle(f, 1))))),
    ("ATANGL|SLOPE,value,INTERC,XAXIS|YAXIS?,distance", |f, _| {
        let axis = if f.word(2) == "XAXIS" { Vec2::x() } else { Vec2::y() };
        line(Line::through(axis * f.number(3), turned(Vec2::y(), angle(f, 0))))
    }),
    ("point,PARLEL,line", |f, _| line(Line::through(f.xy(0), f.line(1).normal))),
    ("point,PERPTO,line", |f, _| line(Line::through(f.xy(0), left_of(f.line(1).normal)))),
    ("PARLEL,line,side,distance", |f, _| line(facing(f, 0, 1)?.shifted(f.number(2)))),
    ("point,LEFT|RIGHT,TANTO,circle", |f, _| {
        tangent(
            Circle { centre: f.xy(0), radius: 0.0 },
            f,
            1,
            "the point is inside the circle, so no tangent goes through it",
        )
    }),
    ("LEFT|RIGHT,TANTO,circle,LEFT|RIGHT,TANTO,circle", |f, _| {
        tangent(signed_circle(f, 0), f, 2, "the circles overlap, or one holds the other, so they have no such tangent")
    }),
    ("INTOF,plane,plane", |f, _| {
        let (first, second) = (f.plane(0), f.plane(1));
        let normal = (first.normal * second.normal.z - second.normal * first.normal.z).xy();
        let offset = first.offset * second.normal.z - second.offset * first.normal.z;
        let length = Some(normal.norm())
            .filter(|&length| length > PARALLEL)
            .ok_or("the planes are parallel, or meet in a vertical line")?;
        line(Line { normal: normal / length, offset: offset / length })
    }),
    ("point,TANTO,tabcyl,point", |f, _| on_tabcyl(f, left_of, "no tangent to the TABCYL goes through the point")),
    ("point,PERPTO,tabcyl,point?", |f, _| {
        on_tabcyl(f, |tangent| tangent, "no normal to the TABCYL goes through the point")
    }),
    ("point,TANTO,tabcyl", |f, c| {
        let foot = f.surface(1).foot(f.xyz(0));
        if foot.distance.abs() < 1e-4 * c.inch() {
            return line(Line::through(
                f.xy(0),
                foot.normal.xy().try_normalize(PARALLEL).ok_or("the TABCYL is horizontal there")?,
            ));
        }
        on_tabcyl(f, left_of, "no tangent to the TABCYL goes through the point")
    }),
];

fn line(line: Line) -> Defined {
    surface(Ok(Plane::upright(line)))
}

fn joining(start: Vec2, end: Vec2) -> Defined {
    line(Line::joining(start, end).ok_or("the two points are the same in X and Y, so they fix no line")?)
}

/// Degrees, from items `n` and `n + 1`: ATANGL or SLOPE, and its value.
fn angle(found: &Match, n: usize) -> f64 {
    if found.word(n) == "SLOPE" { found.number(n + 1).atan().to_degrees() } else { found.number(n + 1) }
}

/// The line of item `line`, with its normal to the side that item `side` names.
pub fn facing(found: &Match, line: usize, side: usize) -> Result<Line, crate::diag::Diagnostic> {
    let line = found.line(line);
    Ok(if sense(found, side, line.normal.push(0.0))? > 0.0 { line } else { line.flipped() })
}

/// The circle after item `n`, LEFT or RIGHT, with the sign of radius that [`Line::tangent`] takes.
fn signed_circle(found: &Match, n: usize) -> Circle {
    let circle = found.circle(n + 1);
    Circle { radius: if found.word(n) == "LEFT" { -circle.radius } else { circle.radius }, ..circle }
}

fn tangent(first: Circle, found: &Match, n: usize, impossible: &str) -> Defined {
    let tangent = Line::tangent(&first, &signed_circle(found, n)).ok_or(impossible)?;
    line(if found.word(n) == "LEFT" { tangent.flipped() } else { tangent })
}

/// The line through the first point whose normal is `normal` of the curve's tangent where it meets the curve.
fn on_tabcyl(found: &Match, normal: fn(Vec2) -> Vec2, impossible: &str) -> Defined {
    let (through, near) = (found.xy(0), found.xy(if found.argument(2).is_some() { 2 } else { 0 }));
    let (_, tangent) = tabcyl::nearest_place(found, 1, near, |point, tangent| normal(tangent).dot(&(point - through)))?
        .ok_or(impossible)?;
    line(Line::through(through, normal(tangent)))
}
