//! Statements that set the tool axis: TLAXIS, and VTLAXS and WCORN for swarf cutting.

use super::decoder::{Row, direction, order};
use crate::apt::form::{Match, whole_number};
use crate::cl::instruction::{AxisRule, DriveSide, Order, Role, Swarf, SwarfCorner, SwarfStart};
use crate::diag::Diagnostic;

pub const ROWS: &[Row] = &[
    ("TLAXIS", "ijk", |f, _| order(Order::ToolAxis(AxisRule::Fixed(direction(f, 0)?)))),
    ("TLAXIS", "NORMPS|NORMDS", |f, _| {
        order(Order::ToolAxis(AxisRule::Normal(if f.word(0) == "NORMPS" { Role::Part } else { Role::Drive })))
    }),
    ("TLAXIS", "one", |f, _| {
        if f.number(0) == 1.0 {
            order(Order::ToolAxis(AxisRule::Frozen))
        } else {
            Err("the only number that TLAXIS takes alone is 1, which holds the axis as it is".into())
        }
    }),
    ("TLAXIS", "PARLEL,which", |f, _| order(Order::ToolAxis(AxisRule::Rulings(role(f)?)))),
    ("TLAXIS", "ATANGL,which,angle", |f, _| order(Order::ToolAxis(leading(f)?))),
    ("TLAXIS", "ATANGL,which,angle,CUTANG,lead", |f, _| order(Order::ToolAxis(leading(f)?))),
    ("TLAXIS", "ATANGL,which,angle,ijk", |f, _| {
        order(Order::ToolAxis(AxisRule::FourAxis(role(f)?, lean(f)?, direction(f, 2)?)))
    }),
    ("VTLAXS", "ON,LEFT|RIGHT,tilt,diameter,corner radius,LEFT|RIGHT,ZSMALL?", |f, _| {
        order(Order::Swarf(Swarf::On(swarf_start(f)?)))
    }),
    ("VTLAXS", "OFF,LEFT|RIGHT,tilt", |f, _| order(Order::Swarf(Swarf::Off(tilt(f, 0)?)))),
    ("WCORN", "LEFT|RIGHT,tilt,LEFT|RIGHT,tilt,height,steps?", |f, _| {
        let steps = whole_number(f.optional(5).unwrap_or(6.0), "the number of steps", 1..=1000)?;
        order(Order::Swarf(Swarf::Corner(SwarfCorner {
            tilt_in: tilt(f, 0)?,
            tilt_out: tilt(f, 2)?,
            height: f.number(4).abs(),
            steps,
        })))
    }),
];

/// The surface that the first item picks.
pub fn role(found: &Match) -> Result<Role, Diagnostic> {
    let which = whole_number(found.number(0), "the surface's number", 1..=2)
        .map_err(|error| error.help("1 means the part surface, and 2 the drive surface"))?;
    Ok(if which == 1 { Role::Part } else { Role::Drive })
}

/// Item 1: degrees from the surface's normal to the tool axis.
fn lean(found: &Match) -> Result<f64, Diagnostic> {
    Some(found.number(1))
        .filter(|angle| angle.abs() <= 90.0)
        .ok_or_else(|| "the tool axis's angle must be from -90 to 90".into())
}

fn leading(found: &Match) -> Result<AxisRule, Diagnostic> {
    let (angle, lead) = (lean(found)?, found.number(2));
    if lead.abs() > angle.abs() {
        let error = Diagnostic::error("the lead is more than the whole angle from the normal, which includes it");
        return Err(error.help("for a pure lead or lag, make ATANGL's angle as large as CUTANG's"));
    }
    Ok(AxisRule::Leading(role(found)?, angle, lead))
}

/// From items `n` and `n + 1`, a side and an angle; positive to the left.
fn tilt(found: &Match, n: usize) -> Result<f64, Diagnostic> {
    let angle =
        Some(found.number(n + 1)).filter(|angle| angle.abs() < 80.0).ok_or("a tilt must be less than 80 degrees")?;
    Ok(if found.word(n) == "LEFT" { angle } else { -angle })
}

fn swarf_start(found: &Match) -> Result<SwarfStart, Diagnostic> {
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
