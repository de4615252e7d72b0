//! The input as it was understood, for the user to check.

use super::deck::SPLINE_AS_GIVEN;
use crate::aircl::input::{Component, Deck, Interpolation, Model, Section, Side};
use crate::text::{Exact, Rounded};

/// INTYP's number.
fn code(interpolation: Interpolation) -> f64 {
    match interpolation {
        Interpolation::Spline => 0.0,
        Interpolation::Linear => 1.0,
        Interpolation::Polynomial(degree) => degree as f64,
    }
}

fn numbers(values: impl IntoIterator<Item = f64>) -> String {
    values.into_iter().map(|value| Exact(value).to_string()).collect::<Vec<_>>().join(", ")
}

/// Every value that is in force, as a DECK that says the same. NCLW and NCLF are 0 where they are not given.
pub fn list_deck(deck: &Deck) -> String {
    let along = [deck.along_chords, deck.along_span, deck.along_bulkheads, deck.along_streamlines];
    let mut types: Vec<f64> = along.into_iter().chain([deck.along_intersection]).map(code).collect();
    if deck.chords_as_given {
        types[0] = if types[0] == 0.0 { SPLINE_AS_GIVEN } else { -types[0] };
    }
    let [wing, fuselage, trim, upper, lower] =
        [deck.cut_wing, deck.cut_fuselage, deck.trim, deck.side == Side::Upper, deck.side == Side::Lower]
            .map(|truth| if truth { 'T' } else { 'F' });
    let [span, streamline] = [deck.points_along_span, deck.points_along_streamlines].map(|count| count.unwrap_or(0));
    let [xy, yz, zx] = deck.angles.map(Exact);
    let clearance = Exact(deck.clearance.unwrap_or(deck.set_point.z));
    let mut lines = vec![
        " $PRMTRS".into(),
        format!("  UPRSRF = {upper}, LWRSRF = {lower}, WING = {wing}, FUSLG = {fuselage}, TRIM = {trim},"),
        format!("  CUTRAD = {}, SCLPHT = {},", deck.cutter_radius, deck.scallop),
        format!("  ZSTEP = {}, TOLRNC = {},", deck.z_step, deck.tolerance),
        format!("  FDRATE = {}, RAPID = {},", deck.feed, deck.rapid_feed),
        format!("  SETPT = {}, CLRPLN = {clearance},", numbers(deck.set_point.iter().copied())),
        format!("  SCALE = {}, XYANGL = {xy}, YZANGL = {yz}, ZXANGL = {zx},", deck.scale),
        format!("  NPSW = {}, NPSF = {},", deck.least_wing_passes, deck.least_fuselage_passes),
        format!("  NCLW = {span}, NCLF = {streamline},"),
        format!("  INTYP = {},", numbers(types)),
        format!("  IPRNT = {}", numbers(deck.print.map(|level| level as f64))),
        " $".into(),
        format!("{:9} {}", deck.machine.0, deck.machine.1),
    ];
    lines.extend(deck.wing_segments.iter().map(|segment| {
        let letter = match segment.interpolation {
            Interpolation::Spline => 'S',
            Interpolation::Linear => 'L',
            Interpolation::Polynomial(_) => ' ',
        };
        format!("{:5}    {letter} {:4}", segment.last + 1, segment.points)
    }));
    lines.join("\n")
}

/// The sections of the side that is cut, with the slope at each point: that of the line between its neighbours.
pub fn list_model(model: &Model) -> String {
    let mut lines = vec![format!("PARTNO {}", model.title)];
    for (component, sections) in [(Component::Fuselage, &model.near.bulkheads), (Component::Wing, &model.near.chords)] {
        let ([along, across], name) = (component.axis_letters(), component.section().to_ascii_uppercase());
        for (section, number) in sections.iter().zip(1..) {
            lines.push(format!("\n{name} {number} AT {along} = {}", Rounded(section.station, 6)));
            lines.push(format!("{:>6} {across:>12} {:>12} {:>12}", "POINT", 'Z', "SLOPE"));
            lines.extend((0..section.points.len()).map(|index| row(section, index)));
        }
    }
    lines.join("\n")
}

fn row(section: &Section, index: usize) -> String {
    let points = &section.points;
    let step = points[(index + 1).min(points.len() - 1)] - points[index.saturating_sub(1)];
    let fixed = |value: f64| format!("{:.6}", (value * 1e6).round() / 1e6 + 0.0);
    let slope = match step.y / step.x {
        _ if points.len() == 1 => "POINT".into(),
        slope if slope.is_finite() => fixed(slope),
        _ => "VERTICAL".into(),
    };
    format!("{:6} {:>12} {:>12} {slope:>12}", index + 1, fixed(points[index].x), fixed(points[index].y))
}
