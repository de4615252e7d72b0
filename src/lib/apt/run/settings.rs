//! Statements that set how later ones are read or carried out.

use super::verbs::Row;
use super::{Outcome, Run};
use crate::apt::form::{Found, whole};
use crate::apt::value::Argument;
use crate::cl::instruction::{AxisRule, Copies, DriveSide, Order, Role, SlowDown, Swarf, SwarfCorner, SwarfStart};
use crate::cl::{Body, Units};
use crate::diag::Diagnostic;
use crate::geom::surface::Plane;
use crate::geom::{Affine, Vec3, unit};
use std::rc::Rc;

pub(super) const ROWS: &[Row] = &[
    ("TLLFT", "", |run, _| run.order(Order::DriveSide(DriveSide::Left))),
    ("TLRGT", "", |run, _| run.order(Order::DriveSide(DriveSide::Right))),
    ("TLON", "", |run, _| run.order(Order::DriveSide(DriveSide::On))),
    ("TLNDON", "", |run, _| run.order(Order::DriveSide(DriveSide::On))),
    ("TLONPS", "", |run, _| run.order(Order::TipOnPart(true))),
    ("TLOFPS", "", |run, _| run.order(Order::TipOnPart(false))),
    ("INDIRV", "ijk", |run, f| run.order(Order::Direction(direction(f, 0)?))),
    ("INDIRP", "xyz", |run, f| run.order(Order::DirectionTowards(f.xyz(0)))),
    ("INDIRP", "x,y", |run, f| run.order(Order::DirectionTowards(run.context.lift(f.numbers(0).into())))),
    ("INDIRV", "a vector or nothing for each of a start-up's surfaces…", |run, f| {
        run.order(Order::Directions(per_surface("INDIRV", "ijk,…", f.rest)?))
    }),
    ("INDIRP", "a point or nothing for each of a start-up's surfaces…", |run, f| {
        run.order(Order::DirectionsTowards(per_surface("INDIRP", "xyz,…", f.rest)?))
    }),
    ("SRFVCT", "a vector or nothing for each of the drive part and check surfaces…", |run, f| {
        run.order(Order::SurfaceVectors(per_surface("SRFVCT", "ijk,…", f.rest)?))
    }),
    ("PSIS", "surface", |run, f| {
        run.named(f.argument(0).ok_or("expected a surface")?).and_then(|part| run.order(Order::PartSurface(part)))
    }),
    ("LIMSRF", "OFF|NOMORE", |run, _| run.order(Order::Limit(None))),
    ("LIMSRF", "surface", |run, f| {
        run.named(f.argument(0).ok_or("expected a surface")?).and_then(|top| run.order(Order::Limit(Some(top))))
    }),
    ("AUTOPS", "", |run, _| run.order(Order::LevelPartSurface)),
    ("NOPS", "", |run, _| run.order(Order::NoPartSurface)),
    ("INTOL", PER_SURFACE, |run, f| run.order(Order::Intol(tolerances(f)?))),
    ("OUTTOL", PER_SURFACE, |run, f| run.order(Order::Outtol(tolerances(f)?))),
    ("TOLER", PER_SURFACE, |run, f| {
        run.order(Order::Outtol(tolerances(f)?)).and_then(|()| run.order(Order::Intol(vec![0.0])))
    }),
    ("THICK", PER_SURFACE, |run, f| run.order(Order::Thick((0..4).filter_map(|n| f.optional(n)).collect()))),
    ("MAXDP", "length", |run, f| {
        run.order(Order::LongestStep(
            Some(f.number(0)).filter(|&length| length > 0.0).ok_or("MAXDP must be more than zero")?,
        ))
    }),
    ("CUTTER", "diameter,corner radius?", |run, f| run.cutter(f)),
    ("CUTTER", "diameter,corner radius,corner out,corner up,end angle,flank angle,height", |run, f| run.cutter(f)),
    ("CUTTER", "OPTION,which,radius,height", |run, f| {
        let size = Some((f.number(1), f.number(2)))
            .filter(|size| size.0 >= 0.0)
            .ok_or("the ring's radius cannot be negative")?;
        run.order(Order::Ring(role(f)?, Some(size)))
    }),
    ("CUTTER", "OPTION,which,OFF", |run, f| run.order(Order::Ring(role(f)?, None))),
    ("MULTAX", "ON|OFF?", |run, f| {
        run.multax_held |= f.argument(0).is_none();
        if run.multax_held && f.word(0) == "OFF" {
            run.report(
                Diagnostic::warning("MULTAX/OFF has no effect after a plain MULTAX")
                    .help("use MULTAX/ON where it is to be turned off again"),
            );
        }
        run.order(Order::Multax(run.multax_held || f.word(0) == "ON"))
    }),
    ("TLAXIS", "ijk", |run, f| run.order(Order::ToolAxis(AxisRule::Fixed(direction(f, 0)?)))),
    ("TLAXIS", "NORMPS|NORMDS", |run, f| {
        run.order(Order::ToolAxis(AxisRule::Normal(if f.word(0) == "NORMPS" { Role::Part } else { Role::Drive })))
    }),
    ("TLAXIS", "one", |run, f| {
        if f.number(0) == 1.0 {
            run.order(Order::ToolAxis(AxisRule::Frozen))
        } else {
            Err("the only number that TLAXIS takes alone is 1, which holds the axis as it is".into())
        }
    }),
    ("TLAXIS", "PARLEL,which", |run, f| run.order(Order::ToolAxis(AxisRule::Rulings(role(f)?)))),
    ("TLAXIS", "ATANGL,which,angle", |run, f| run.order(Order::ToolAxis(leading(f)?))),
    ("TLAXIS", "ATANGL,which,angle,CUTANG,lead", |run, f| run.order(Order::ToolAxis(leading(f)?))),
    ("TLAXIS", "ATANGL,which,angle,ijk", |run, f| {
        run.order(Order::ToolAxis(AxisRule::FourAxis(role(f)?, lean(f)?, direction(f, 2)?)))
    }),
    ("VTLAXS", "ON,LEFT|RIGHT,tilt,diameter,corner radius,LEFT|RIGHT,ZSMALL?", |run, f| {
        run.order(Order::Swarf(Swarf::On(swarf_start(f)?)))
    }),
    ("VTLAXS", "OFF,LEFT|RIGHT,tilt", |run, f| run.order(Order::Swarf(Swarf::Off(tilt(f, 0)?)))),
    ("WCORN", "LEFT|RIGHT,tilt,LEFT|RIGHT,tilt,height,steps?", |run, f| {
        let steps = whole(f.optional(5).unwrap_or(6.0), "the number of steps", 1..=1000)?;
        run.order(Order::Swarf(Swarf::Corner(SwarfCorner {
            tilt_in: tilt(f, 0)?,
            tilt_out: tilt(f, 2)?,
            height: f.number(4).abs(),
            steps,
        })))
    }),
    ("FEDRAT", "feed,IPM|IPR|MMPM|MMPR|PERMIN|PERREV?", |run, f| run.feed(f.number(0), f.word(1))),
    ("FEDRAT", "IPM|IPR|MMPM|MMPR|PERMIN|PERREV,feed", |run, f| run.feed(f.number(1), f.word(0))),
    ("FEDRAT", "IPM|IPR|MMPM|MMPR?,feed,RANGE,LOW|MEDIUM|HIGH", |run, f| run.feed_in_range(f, f.word(2).into())),
    ("FEDRAT", "IPM|IPR|MMPM|MMPR?,feed,RANGE,n", |run, f| run.feed_in_range(f, f.number(2).into())),
    ("FEDRAT", "distance,slow feed", |run, f| run.order(slow_down(f, 0)?)),
    ("FEDRAT", "feed,distance,slow feed", |run, f| run.with_feed(f.optional(0)).order(slow_down(f, 1)?)),
    ("CUT", "", |run, _| run.order(Order::Output(true))),
    ("DNTCUT", "", |run, _| run.order(Order::Output(false))),
    ("DNTCUT", "PRINT", |run, _| {
        run.report(
            Diagnostic::warning("DNTCUT prints nothing here")
                .help("apt-calc --trace shows the moves that are left out"),
        );
        run.order(Order::Output(false))
    }),
    ("TRACUT", "matrix", |run, f| run.order(Order::Tracut(Some(solid(f.matrix(0))?)))),
    ("TRACUT", "NOMORE|OFF", |run, _| run.order(Order::Tracut(None))),
    ("INDEX", "n", |run, f| run.order(Order::Index(index(f)?))),
    ("INDEX", "n,NOMORE", |run, f| run.order(Order::IndexEnd(index(f)?))),
    ("COPY", "n,SAME,count", |run, f| run.copy(f, Affine::identity(), 1)),
    ("COPY", "n,TRANSL,ijk,count", |run, f| run.copy(f, Affine::translation(f.xyz(1)), 2)),
    ("COPY", "n,XYROT,angle,count", |run, f| run.copy(f, Affine::rotation(Vec3::z(), f.number(1)), 2)),
    ("COPY", "n,MODIFY,matrix,count", |run, f| run.copy(f, solid(f.matrix(1))?, 2)),
    ("UNITS", "MM|INCHES|INCH|IN", |run, f| {
        let units = if f.word(0) == "MM" { Units::Millimetre } else { Units::Inch };
        run.context.inch = Units::Inch.convert(1.0, units);
        Ok(run.records.set_units(units, run.span)?)
    }),
    ("ZSURF", "plane", |run, f| run.set_z_surface(f.plane(0))),
    ("ZSURF", "a,b,c,d", |run, f| run.set_z_surface(Plane::new(f.numbers(0).into(), f.number(3))?)),
    ("ZSURF", "z", |run, f| run.set_z_surface(Plane::level(f.number(0)))),
    ("ZSURF", "NOMORE|OFF", |run, _| run.set_z_surface(Plane::level(0.0))),
    ("REFSYS", "matrix", |run, f| run.set_system(Some(solid(f.matrix(0))?))),
    ("REFSYS", "NOMORE|OFF", |run, _| run.set_system(None)),
    ("CANON", "ON|OFF", |run, f| run.allow_redefinition(f)),
    ("REDEF", "ON|OFF", |run, f| run.allow_redefinition(f)),
    ("CONTIN", "", |_, _| Ok(())),
    ("FINI", "", |run, _| {
        run.finished = true;
        Ok(())
    }),
];

const PER_SURFACE: &str = "part,drive?,check?,second check?";

impl Run<'_> {
    fn cutter(&mut self, found: &Found) -> Outcome {
        self.records.push(self.span, Body::Cutter((0..7).filter_map(|n| found.optional(n)).collect()));
        Ok(())
    }

    fn copy(&mut self, found: &Found, matrix: Affine, count: usize) -> Outcome {
        self.order(Order::Copy(Copies {
            index: index(found)?,
            matrix,
            count: whole(found.number(count), "the number of copies", 0..=1_000_000)?,
        }))
    }

    fn set_z_surface(&mut self, plane: Plane) -> Outcome {
        plane.pierce(Vec3::zeros(), Vec3::z()).ok_or("an upright plane gives no Z")?;
        self.context.z_surface = Some(plane);
        Ok(())
    }

    fn set_system(&mut self, system: Option<Affine>) -> Outcome {
        self.symbols.system = system.map(Rc::new);
        Ok(())
    }

    fn allow_redefinition(&mut self, found: &Found) -> Outcome {
        self.symbols.redefining = found.word(0) == "ON";
        Ok(())
    }
}

fn solid(matrix: Affine) -> Result<Affine, Diagnostic> {
    matrix.inverse().map(|_| matrix).ok_or_else(|| "this matrix flattens space".into())
}

fn direction(found: &Found, n: usize) -> Result<Vec3, Diagnostic> {
    unit(found.xyz(n)).ok_or_else(|| "the vector has no length, so it gives no direction".into())
}

fn index(found: &Found) -> Result<u32, Diagnostic> {
    whole(found.number(0), "an index", 0..=1_000_000_000)
}

fn role(found: &Found) -> Result<Role, Diagnostic> {
    let which = whole(found.number(0), "the surface's number", 1..=2)
        .map_err(|error| error.help("1 means the part surface, and 2 the drive surface"))?;
    Ok(if which == 1 { Role::Part } else { Role::Drive })
}

fn tolerances(found: &Found) -> Result<Vec<f64>, Diagnostic> {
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
        let found = crate::apt::form::fit(form, fields);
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

fn lean(found: &Found) -> Result<f64, Diagnostic> {
    Some(found.number(1))
        .filter(|angle| angle.abs() <= 90.0)
        .ok_or_else(|| "the tool axis's angle must be from -90 to 90".into())
}

fn leading(found: &Found) -> Result<AxisRule, Diagnostic> {
    let (angle, lead) = (lean(found)?, found.number(2));
    if lead.abs() > angle.abs() {
        let error = Diagnostic::error("the lead is more than the whole angle from the normal, which includes it");
        return Err(error.help("for a pure lead or lag, make ATANGL's angle as large as CUTANG's"));
    }
    Ok(AxisRule::Leading(role(found)?, angle, lead))
}

/// From items `n` and `n + 1`, a side and an angle; positive to the left.
fn tilt(found: &Found, n: usize) -> Result<f64, Diagnostic> {
    let angle =
        Some(found.number(n + 1)).filter(|angle| angle.abs() < 80.0).ok_or("a tilt must be less than 80 degrees")?;
    Ok(if found.word(n) == "LEFT" { angle } else { -angle })
}

fn swarf_start(found: &Found) -> Result<SwarfStart, Diagnostic> {
    let ([diameter, corner_radius], sunk) = (found.numbers(2), found.argument(5).is_some());
    if !(0.0..=diameter / 2.0).contains(&corner_radius) || sunk && corner_radius > 0.0 {
        return Err("the corner radius must be from zero to half the diameter, and zero with ZSMALL".into());
    }
    Ok(SwarfStart {
        tilt: tilt(found, 0)?,
        diameter,
        corner_radius,
        side: if found.word(4) == "LEFT" { DriveSide::Left } else { DriveSide::Right },
        sunk,
    })
}

/// From items `n` and `n + 1`. Without a basic feed before them, it is for one cut.
fn slow_down(found: &Found, n: usize) -> Result<Order, Diagnostic> {
    let [distance, feed] = found.numbers(n);
    if distance < 0.0 || feed <= 0.0 {
        return Err("a slow-down's distance cannot be negative, and its feed must be more than zero".into());
    }
    Ok(Order::SlowDown(SlowDown { distance, feed, once: n == 0 }))
}
