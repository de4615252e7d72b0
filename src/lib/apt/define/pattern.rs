//! PATERN definitions: rows, bolt circles and grids of points.

use super::row::{Context, Defined, Row};
use crate::apt::form::{Match, match_form, whole_number};
use crate::apt::value::{Argument, Value};
use crate::diag::Diagnostic;
use crate::geom::{Vec3, unit};

/// The most points in one pattern.
const MOST_POINTS: u32 = 1_000_000;

pub const FORMS: &[Row] = &[
    ("LINEAR,point,point,count", |f, _| pattern(fractions(f.number(2))?.map(|t| f.xyz(0) + (f.xyz(1) - f.xyz(0)) * t))),
    ("LINEAR,point,vector,count", |f, _| pattern(multiples(f, 1)?.into_iter().map(|step| f.xyz(0) + step))),
    ("LINEAR,point,vector,INCR,steps…", |f, _| pattern(steps_along(f, 1)?.into_iter().map(|step| f.xyz(0) + step))),
    ("ARC,circle,start,end,CLW|CCLW,count", |f, c| {
        let sweep = sweep((f.number(2) - f.number(1)) * sign_of_sense(f, 3), c);
        on_circle(f, c, fractions(f.number(4))?.map(|t| t * sweep * sign_of_sense(f, 3)))
    }),
    ("ARC,circle,start,CLW|CCLW,INCR,steps…", |f, c| {
        on_circle(f, c, running_totals(f.rest)?.into_iter().map(|angle| angle * sign_of_sense(f, 2)))
    }),
    ("PARLEL,pattern,pattern", |f, _| {
        let (column, row) = (f.pattern(0), f.pattern(1));
        let shared = |point: &Vec3| [column[0], column[column.len() - 1]].iter().any(|end| (end - point).norm() < 1e-6);
        let mut row = row.to_vec();
        if !shared(&row[0]) {
            row.reverse();
        }
        if !shared(&row[0]) {
            return Err("the two patterns must share their first or last point".into());
        }
        grid(&column, &row.iter().map(|point| point - row[0]).collect::<Vec<_>>())
    }),
    ("PARLEL,pattern,vector,count", |f, _| grid(&f.pattern(0), &multiples(f, 1)?)),
    ("PARLEL,pattern,vector,INCR,steps…", |f, _| grid(&f.pattern(0), &steps_along(f, 1)?)),
    ("RANDOM,points and patterns…", |f, _| {
        let points = |item: &Argument| {
            let points =
                item.value.as_ref().and_then(|value| value.pattern().or(value.point().map(|point| [point].into())));
            points.ok_or_else(|| {
                Diagnostic::error(format!("expected a point or a pattern, not {}", item.described())).at(item.span)
            })
        };
        let parts = f.rest.iter().map(points).collect::<Result<Vec<_>, _>>()?;
        pattern(parts.iter().flat_map(|part| part.iter().copied()))
    }),
];

fn pattern(points: impl Iterator<Item = Vec3>) -> Defined {
    let points: Vec<Vec3> = points.take(MOST_POINTS as usize + 1).collect();
    if points.is_empty() || points.len() > MOST_POINTS as usize {
        return Err(format!("a pattern must have from 1 to {MOST_POINTS} points").into());
    }
    Ok(Value::Pattern(points.into()))
}

fn count(number: f64) -> Result<u32, Diagnostic> {
    whole_number(number, "the number of points", 1..=MOST_POINTS)
}

/// `number` fractions, evenly spaced from 0 to 1.
fn fractions(number: f64) -> Result<impl Iterator<Item = f64>, Diagnostic> {
    let count = count(number)?;
    Ok((0..count).map(move |n| f64::from(n) / f64::from((count - 1).max(1))))
}

/// 0, 1, 2… times the vector that is item `n`. The item after it says how many.
fn multiples(found: &Match, n: usize) -> Result<Vec<Vec3>, Diagnostic> {
    Ok((0..count(found.number(n + 1))?).map(|times| found.xyz(n) * f64::from(times)).collect())
}

fn steps_along(found: &Match, n: usize) -> Result<Vec<Vec3>, Diagnostic> {
    let direction = unit(found.xyz(n)).ok_or("the vector has no length, so it gives no direction")?;
    Ok(running_totals(found.rest)?.into_iter().map(|distance| direction * distance).collect())
}

/// Zero, and the sums of the steps: each a number or `count,AT,step`, and INCR may be repeated before any of them.
fn running_totals(mut steps: &[Argument]) -> Result<Vec<f64>, Diagnostic> {
    let mut totals = vec![0.0];
    while let Some(first) = steps.first() {
        let repeated =
            match_form("INCR?,count,AT,step,…", steps).map(|found| (found.number(1), found.number(2), found.rest));
        let (times, step, rest) = repeated
            .or_else(|| match_form("INCR?,step,…", steps).map(|found| (1.0, found.number(1), found.rest)))
            .ok_or_else(|| {
                Diagnostic::error(format!("expected a step, or count,AT,step, not {}", first.described()))
                    .at(first.span)
            })?;
        let start = totals[totals.len() - 1];
        totals.extend(
            (1..=count(times)?).map(|n| start + step * f64::from(n)).take(MOST_POINTS as usize + 1 - totals.len()),
        );
        steps = rest;
    }
    if totals.len() < 2 { Err("INCR must be followed by steps".into()) } else { Ok(totals) }
}

/// -1 if item `n` is CLW, and otherwise 1.
fn sign_of_sense(found: &Match, n: usize) -> f64 {
    if found.word(n) == "CLW" { -1.0 } else { 1.0 }
}

/// The degrees to an end that lies `ahead` of the start. From an angle to itself is a full turn.
fn sweep(ahead: f64, context: &Context) -> f64 {
    if ahead <= -360.0 {
        let warning = Diagnostic::warning("the end angle is a turn or more behind the start, where IBM APT differs");
        context.warn(warning.help("the points go the way named, until they reach the end angle"));
    }
    if ahead > 0.0 { ahead } else { 360.0 - (-ahead).rem_euclid(360.0) }
}

fn on_circle(found: &Match, context: &Context, angles: impl Iterator<Item = f64>) -> Defined {
    pattern(angles.map(|angle| context.on_z_surface(found.circle(0).point(found.number(1) + angle))))
}

/// A copy of `column` at each shift. Every other one runs backwards, so that the tool zigzags.
fn grid(column: &[Vec3], shifts: &[Vec3]) -> Defined {
    let last = column.len() - 1;
    pattern(
        shifts
            .iter()
            .enumerate()
            .flat_map(|(n, shift)| (0..=last).map(move |k| column[if n % 2 == 0 { k } else { last - k }] + shift)),
    )
}
