//! Statements that set how later ones are read or carried out.

use super::decoder::{Decoded, Effect, Multax, Row, direction, feed, order, with_feed};
use super::tool_axis::role;
use crate::apt::form::{Match, match_form, whole_number};
use crate::apt::value::Argument;
use crate::cl::instruction::{Copies, DriveSide, Order, SlowDown};
use crate::cl::{Command, Parameter, Units};
use crate::diag::Diagnostic;
use crate::geom::surface::Plane;
use crate::geom::{Affine, Vec3};

pub const ROWS: &[Row] = &[
    ("TLLFT", "", |_, _| order(Order::DriveSide(DriveSide::Left))),
    ("TLRGT", "", |_, _| order(Order::DriveSide(DriveSide::Right))),
    ("TLON", "", |_, _| order(Order::DriveSide(DriveSide::On))),
    ("TLNDON", "", |_, _| order(Order::DriveSide(DriveSide::On))),
    ("TLONPS", "", |_, _| order(Order::TipOnPart(true))),
    ("TLOFPS", "", |_, _| order(Order::TipOnPart(false))),
    ("INDIRV", "ijk", |f, _| order(Order::Direction(direction(f, 0)?))),
    ("INDIRP", "xyz", |f, _| order(Order::DirectionTowards(f.xyz(0)))),
    ("INDIRP", "x,y", |f, d| order(Order::DirectionTowards(d.point_in_plan(f)))),
    ("INDIRV", "a vector or nothing for each of a start-up's surfaces…", |f, _| {
        order(Order::Directions(per_surface("INDIRV", "ijk,…", f.rest)?))
    }),
    ("INDIRP", "a point or nothing for each of a start-up's surfaces…", |f, _| {
        order(Order::DirectionsTowards(per_surface("INDIRP", "xyz,…", f.rest)?))
    }),
    ("SRFVCT", "a vector or nothing for each of the drive part and check surfaces…", |f, _| {
        order(Order::SurfaceVectors(per_surface("SRFVCT", "ijk,…", f.rest)?))
    }),
    ("PSIS", "surface", |f, d| order(Order::PartSurface(d.surface_at(f, 0)?))),
    ("LIMSRF", "OFF|NOMORE", |_, _| order(Order::Limit(None))),
    ("LIMSRF", "surface", |f, d| order(Order::Limit(Some(d.surface_at(f, 0)?)))),
    ("AUTOPS", "", |_, _| order(Order::LevelPartSurface)),
    ("NOPS", "", |_, _| order(Order::NoPartSurface)),
    ("INTOL", PER_SURFACE, |f, _| order(Order::Intol(tolerances(f)?))),
    ("OUTTOL", PER_SURFACE, |f, _| order(Order::Outtol(tolerances(f)?))),
    ("TOLER", PER_SURFACE, |f, _| {
        Ok(Effect::Several(vec![order(Order::Outtol(tolerances(f)?))?, order(Order::Intol(vec![0.0]))?]))
    }),
    ("THICK", PER_SURFACE, |f, _| order(Order::Thick((0..4).filter_map(|n| f.optional(n)).collect()))),
    ("MAXDP", "length", |f, _| {
        order(Order::LongestStep(
            Some(f.number(0)).filter(|&length| length > 0.0).ok_or("MAXDP must be more than zero")?,
        ))
    }),
    ("CUTTER", "diameter,corner radius?", |f, _| cutter(f)),
    ("CUTTER", "diameter,corner radius,corner out,corner up,end angle,flank angle,height", |f, _| cutter(f)),
    ("CUTTER", "OPTION,which,radius,height", |f, _| {
        let size = Some((f.number(1), f.number(2)))
            .filter(|size| size.0 >= 0.0)
            .ok_or("the ring's radius cannot be negative")?;
        order(Order::Ring(role(f)?, Some(size)))
    }),
    ("CUTTER", "OPTION,which,OFF", |f, _| order(Order::Ring(role(f)?, None))),
    ("MULTAX", "ON|OFF?", |f, _| {
        Ok(Effect::Multax(match f.word(0) {
            "ON" => Multax::On,
            "OFF" => Multax::Off,
            _ => Multax::Plain,
        }))
    }),
    ("FEDRAT", "feed,IPM|IPR|MMPM|MMPR|PERMIN|PERREV?", |f, _| Ok(feed(f.number(0), f.word(1)))),
    ("FEDRAT", "IPM|IPR|MMPM|MMPR|PERMIN|PERREV,feed", |f, _| Ok(feed(f.number(1), f.word(0)))),
    ("FEDRAT", "IPM|IPR|MMPM|MMPR?,feed,RANGE,LOW|MEDIUM|HIGH", |f, _| feed_in_range(f, f.word(2).into())),
    ("FEDRAT", "IPM|IPR|MMPM|MMPR?,feed,RANGE,n", |f, _| feed_in_range(f, f.number(2).into())),
    ("FEDRAT", "distance,slow feed", |f, _| order(slow_down(f, 0)?)),
    ("FEDRAT", "feed,distance,slow feed", |f, _| with_feed(f.optional(0), slow_down(f, 1)?)),
    ("CUT", "", |_, _| order(Order::Output(true))),
    ("DNTCUT", "", |_, _| order(Order::Output(false))),
    ("DNTCUT", "PRINT", |_, d| {
        d.warn(
            Diagnostic::warning("DNTCUT prints nothing here")
                .help("apt-calc --trace shows the moves that are left out"),
        );
        order(Order::Output(false))
    }),
    ("TRACUT", "matrix", |f, _| order(Order::Tracut(Some(invertible(f.matrix(0))?)))),
    ("TRACUT", "NOMORE|OFF", |_, _| order(Order::Tracut(None))),
    ("INDEX", "n", |f, _| order(Order::Index(index(f)?))),
    ("INDEX", "n,NOMORE", |f, _| order(Order::IndexEnd(index(f)?))),
    ("COPY", "n,SAME,count", |f, _| copy(f, Affine::identity(), 1)),
    ("COPY", "n,TRANSL,ijk,count", |f, _| copy(f, Affine::translation(f.xyz(1)), 2)),
    ("COPY", "n,XYROT,angle,count", |f, _| copy(f, Affine::rotation(Vec3::z(), f.number(1)), 2)),
    ("COPY", "n,MODIFY,matrix,count", |f, _| copy(f, invertible(f.matrix(1))?, 2)),
    ("UNITS", "MM|INCHES|INCH|IN", |f, _| {
        Ok(Effect::Units(if f.word(0) == "MM" { Units::Millimetre } else { Units::Inch }))
    }),
    ("ZSURF", "plane", |f, _| Ok(Effect::ZSurface(f.plane(0)))),
    ("ZSURF", "a,b,c,d", |f, _| Ok(Effect::ZSurface(Plane::new(f.numbers(0).into(), f.number(3))?))),
    ("ZSURF", "z", |f, _| Ok(Effect::ZSurface(Plane::level(f.number(0))))),
    ("ZSURF", "NOMORE|OFF", |_, _| Ok(Effect::ZSurface(Plane::level(0.0)))),
    ("REFSYS", "matrix", |f, _| Ok(Effect::ReferenceSystem(Some(invertible(f.matrix(0))?)))),
    ("REFSYS", "NOMORE|OFF", |_, _| Ok(Effect::ReferenceSystem(None))),
    ("CANON", "ON|OFF", |f, _| Ok(Effect::AllowRedefinition(f.word(0) == "ON"))),
    ("REDEF", "ON|OFF", |f, _| Ok(Effect::AllowRedefinition(f.word(0) == "ON"))),
    ("CONTIN", "", |_, _| Ok(Effect::Nothing)),
    ("FINI", "", |_, _| Ok(Effect::Finish)),
];

const PER_SURFACE: &str = "part,drive?,check?,second check?";

fn cutter(found: &Match) -> Decoded {
    Ok(Effect::Cutter((0..7).filter_map(|n| found.optional(n)).collect()))
}

/// The first two items are the unit, if there is one, and the rate.
fn feed_in_range(found: &Match, range: Parameter) -> Decoded {
    let range = Effect::Command(Command::new("FEDRAT", vec!["RANGE".into(), range]));
    Ok(Effect::Several(vec![range, feed(found.number(1), found.word(0))]))
}

/// Item `count` is the number of copies.
fn copy(found: &Match, matrix: Affine, count: usize) -> Decoded {
    let index = index(found)?;
    let count = whole_number(found.number(count), "the number of copies", 0..=1_000_000)?;
    order(Order::Copy(Copies { index, matrix, count }))
}

fn invertible(matrix: Affine) -> Result<Affine, Diagnostic> {
    matrix.inverse().map(|_| matrix).ok_or_else(|| "this matrix is singular: it flattens space".into())
}

fn index(found: &Match) -> Result<u32, Diagnostic> {
    whole_number(found.number(0), "an index", 0..=1_000_000_000)
}

fn tolerances(found: &Match) -> Result<Vec<f64>, Diagnostic> {
    let list: Vec<f64> = (0..4).filter_map(|n| found.optional(n)).collect();
    if list.iter().any(|&tolerance| tolerance != 0.0 && !(1e-8..=1e3).contains(&tolerance)) {
        return Err("a tolerance must be zero, or from 0.00000001 to 1000".into());
    }
    Ok(list)
}

/// A point or a direction, as `form` says, or an empty field, for up to three surfaces.
fn per_surface(word: &str, form: &'static str, mut fields: &[Argument]) -> Result<Vec<Option<Vec3>>, Diagnostic> {
    let (mut vectors, are_points) = (vec![], form.starts_with("xyz"));
    while let Some(first) = fields.first() {
        let found = match_form(form, fields);
        if found.is_none() && !first.is_empty() || vectors.len() == 3 {
            return Err(Diagnostic::error(format!(
                "{word} takes up to three {}: for the drive, part and check surface",
                if are_points { "points" } else { "vectors" }
            ))
            .at(first.span));
        }
        vectors.push(
            found.as_ref().map(|found| if are_points { Ok(found.xyz(0)) } else { direction(found, 0) }).transpose()?,
        );
        fields = found.map_or(&fields[1..], |found| found.rest);
    }
    Ok(vectors)
}

/// A slow-down before a cut's end, from items `n` and `n + 1`. With no basic feed before them, it is for one cut only.
fn slow_down(found: &Match, n: usize) -> Result<Order, Diagnostic> {
    let [distance, feed] = found.numbers(n);
    if distance < 0.0 || feed <= 0.0 {
        return Err("a slow-down's distance cannot be negative, and its feed must be more than zero".into());
    }
    Ok(Order::SlowDown(SlowDown { distance, feed, once: n == 0 }))
}
