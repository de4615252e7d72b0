//! `aircl`: machines an aircraft model's wing and fuselage from their sections, with a ball end mill.
//!
//! `cards` reads the two input files into the types of `input`. Each section becomes a `rib`, and each component a
//! `loft` through its ribs. The ball follows the lofts exactly (`passes`), and is kept from gouging a `solid` made of
//! their facets. `plan` puts the cuts in order, and `records` writes them.

mod airframe;
mod cards;
mod curve;
mod input;
mod knots;
mod loft;
mod passes;
mod plan;
mod printout;
mod records;
mod rib;
mod solid;
mod tessellation;

use crate::cl::Sink;
use crate::diag::{Diagnostic, Failed, Log};
use crate::geom::{Vec3, shown};
use crate::surfacing::DropSurface;
use crate::text::Rounded;
use airframe::Airframe;
use input::{Deck, Interpolation, Model};
use plan::Planner;
use solid::Solid;

/// How far the cutter may enter the model when TOLRNC is 0, in inches.
const USUAL_TOLERANCE: f64 = 0.001;

/// An input file, whose lines are card images.
#[derive(Clone, Copy, Debug)]
pub struct Cards<'a> {
    /// What messages call it.
    pub name: &'a str,
    /// Its bytes, in any common encoding.
    pub bytes: &'a [u8],
}

/// Works out the toolpath for the upper or lower side of a model's right half. If that fails, nothing is put in `sink`.
pub fn machine(deck: Cards, tape4: Cards, sink: &mut dyn Sink, log: &mut Log) -> Result<(), Failed> {
    let (mut deck, model) = read(deck, tape4, log)?;
    let too_fine = |why: String| {
        let help = "make TOLRNC, SCLPHT, ZSTEP or CUTRAD larger, and check SCALE";
        Diagnostic::error(why).at(deck.span).help(help)
    };
    let (map, tolerance) =
        (airframe::placement(&deck), if deck.tolerance > 0.0 { deck.tolerance } else { USUAL_TOLERANCE });
    // The tolerance must stay well below the ball's radius.
    let tolerance = tolerance.min(deck.cutter_radius / 2.0);
    let (near, far) = (Airframe::new(&model.near, &deck).joined(), Airframe::new(&model.far, &deck));
    let solid = Solid::new(near.mapped(map), far.mapped(map), &map, deck.cutter_radius, tolerance).map_err(too_fine)?;
    let clearance = clearance(&deck, &solid, log);
    deck.set_point = set_point(&deck, &solid, clearance, log)?;
    let top = deck.set_point.z.max(solid.top());
    let operations = Planner::new(&deck, &solid, tolerance).operations(top).map_err(too_fine)?;
    if operations.is_empty() {
        let help = "set WING, FUSLG or TRIM for a body that TAPE4 has, and that shows on this side";
        return Err(Diagnostic::error("there is nothing to cut").at(deck.span).help(help).into());
    }
    printout::work(&deck, &model, &solid, &operations, log);
    records::write(&deck, &model, &operations, clearance, sink, &log.sources)
}

pub(crate) fn read(deck: Cards, tape4: Cards, log: &mut Log) -> Result<(Deck, Model), Failed> {
    let mut deck = cards::read_deck(deck.name, deck.bytes, log)?;
    let model = cards::read_tape4(tape4.name, tape4.bytes, &mut deck, log)?;
    printout::input(&deck, &model, log);
    unused_variable_warnings(&deck, &model).for_each(|warning| log.report(warning));
    Ok((deck, model))
}

/// The height of the clearance plane.
fn clearance(deck: &Deck, solid: &Solid, log: &mut Log) -> f64 {
    /// How far above the model a clearance plane that is too low is put, in inches.
    const ROOM: f64 = 0.1;
    let (asked, top) = (deck.clearance.unwrap_or(deck.set_point.z), solid.top());
    if asked >= top - 1e-9 {
        return asked;
    }
    let [asked, shown_top, raised] = [asked, top, top + ROOM].map(|z| Rounded(z, 4));
    let warning =
        format!("the clearance plane, Z = {asked}, is below the model's top at {shown_top}; it is raised to {raised}");
    let variable = if deck.clearance.is_some() { "CLRPLN" } else { "SETPT" };
    log.report(Diagnostic::warning(warning).at(deck.place_of(variable)).help("give CLRPLN a height above the stock"));
    top + ROOM
}

/// Where the cutter starts. The default, the origin, is usually inside the model's nose, and is then raised to the
/// clearance plane.
fn set_point(deck: &Deck, solid: &Solid, clearance: f64, log: &mut Log) -> Result<Vec3, Diagnostic> {
    if solid.is_clear(deck.set_point, deck.set_point) {
        return Ok(deck.set_point);
    }
    let fault = format!("at the set point, {}, the cutter is in the model or under it", shown(deck.set_point));
    let help = format!("the model's top is at Z = {}; give SETPT a position above the stock", Rounded(solid.top(), 4));
    if deck.given.iter().any(|given| given.0 == "SETPT") {
        return Err(Diagnostic::error(fault).at(deck.place_of("SETPT")).help(help));
    }
    let raised = deck.set_point.xy().push(clearance);
    log.report(Diagnostic::warning(format!("{fault}; set it at {} instead", shown(raised))).at(deck.span).help(help));
    Ok(raised)
}

/// Warnings about variables that the deck sets to no effect.
fn unused_variable_warnings(deck: &Deck, model: &Model) -> impl Iterator<Item = Diagnostic> {
    let weeded = "TOLRNC leaves only the points that the shape needs";
    let (span, streamline) = (deck.points_along_span.is_some(), deck.points_along_streamlines.is_some());
    let is_joined = !model.near.bulkheads.is_empty() && !model.near.chords.is_empty();
    let cases = [
        (
            is_joined && deck.along_intersection != Interpolation::Linear,
            "INTYP",
            "INTYP(5)",
            "the intersection is worked out at every point, and not interpolated",
        ),
        (span && deck.tolerance > 0.0, "NCLW", "NCLW", weeded),
        (streamline && deck.tolerance > 0.0, "NCLF", "NCLF", weeded),
    ];
    cases.into_iter().filter(|case| case.0).map(|(_, variable, shown, reason)| {
        Diagnostic::warning(format!("{shown} has no effect: {reason}")).at(deck.place_of(variable))
    })
}
