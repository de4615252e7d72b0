//! What is said when a strategy for REGION or POCKET fails, or leaves stock.

use crate::cl::instruction;
use crate::diag::Diagnostic;
use crate::geom::Impossible;
use crate::geom::outline::shown;
use crate::surfacing::convex_pocket::ConvexFault;
use crate::surfacing::pocket::{Floor, PocketFault, RestMaterial};
use crate::text::Rounded;

/// Places that one warning lists.
const MOST_LISTED: usize = 8;

pub fn region_fault(why: Impossible) -> Diagnostic {
    Diagnostic::error(why).help("check the outline, SCALLP, STEP and the tolerances; a surface without end, such as an upright cylinder, must lie outside the outline")
}

pub fn pocket_fault(fault: PocketFault, floor: &Floor) -> Diagnostic {
    let is_about_floor = matches!(fault, PocketFault::FloorNotBelowTop { .. } | PocketFault::NoFloor(_));
    let error = Diagnostic::error(match fault {
        PocketFault::TooManyMoves => {
            "the pocket would take more than 10,000,000 moves; check its step, its depth of cut and its ramp".into()
        }
        PocketFault::FloorNotBelowTop { floor, top } => {
            format!(
                "the pocket's floor, at Z = {}, is not below its top, at Z = {}",
                Rounded(floor, 4),
                Rounded(top, 4)
            )
        }
        PocketFault::NoFloor(place) => {
            format!("the cutter comes down on no part of the pocket's floor near {}", shown(place))
        }
        PocketFault::Surface(why) => why,
        PocketFault::NoWallOffset => {
            "the cutter's radius, with the stock that is to stay on the walls, comes to nothing".into()
        }
        PocketFault::CutterTooLarge { diameter, largest } => {
            let [diameter, largest] = [diameter, largest].map(|length| Rounded(length, 4));
            format!("the cutter, of diameter {diameter}, fits nowhere in the pocket; it must be smaller than {largest}")
        }
        PocketFault::NoRoomToRamp => {
            "the cutter fits the pocket so closely that it has no room to ramp down; drill it".into()
        }
        PocketFault::OpenRing(place) => format!("the pocket's rings cannot be closed near {}", shown(place)),
        PocketFault::Gouge(place) => {
            format!("no path that keeps off the pocket's walls was found near {}", shown(place))
        }
    });
    if is_about_floor && matches!(floor, Floor::Shaped(..)) {
        error.help(
            "the floor is the side of its surface that faces up just under TOP, and must lie under all the outline",
        )
    } else {
        error
    }
}

pub fn convex_fault(fault: ConvexFault) -> Diagnostic {
    match fault {
        ConvexFault::SteepFloor => "the pocket's floor must be 12 degrees or more from the tool axis".into(),
        ConvexFault::NotConvex(n) => Diagnostic::error(format!(
            "the pocket's outline is hollow, doubles back or repeats a point at point {}",
            n + 1
        ))
        .help("POCKET clears a convex polygon; split the area into convex parts"),
        ConvexFault::CutterTooLarge { radius, largest } => {
            let [radius, largest] = [radius, largest].map(|length| Rounded(length, 4));
            Diagnostic::error(format!(
                "the cutter, radius {radius}, does not fit in the pocket, which holds radius {largest}"
            ))
        }
        ConvexFault::TooManyRings { limit } => Diagnostic::error(format!("the pocket needs more than {limit} rings"))
            .help("check its effective radius and its steps"),
    }
}

pub fn stock_in_corners(safe_stepover: f64) -> Diagnostic {
    Diagnostic::warning(format!(
        "steps of more than {} may leave stock in the pocket's corners",
        Rounded(safe_stepover, 4)
    ))
    .help("make POCKET's seventh number 0 to have them shortened")
}

pub fn plane_too_low(crossing: f64) -> Diagnostic {
    let z = Rounded(crossing, 4);
    Diagnostic::warning(format!("the clearance plane is not above the work, so rapid moves cross at Z = {z}"))
        .help("raise CLRSRF; TRACUT does not move it")
}

/// Where stock stays because the cutter does not fit.
pub fn rest_material(rest: &RestMaterial, order: &instruction::Pocket) -> Vec<Diagnostic> {
    let listed = |places: Vec<String>| match places.len().saturating_sub(MOST_LISTED) {
        0 => places.join(", "),
        more => format!("{}, and {more} more", places[..MOST_LISTED].join(", ")),
    };
    let counted = |count: usize, noun: &str| if count == 1 { format!("a {noun}") } else { format!("{count} {noun}s") };
    let mut warnings = vec![];
    if let Some(most) = rest.corners.iter().map(|corner| corner.1).reduce(f64::max) {
        let places = listed(rest.corners.iter().map(|corner| shown(corner.0)).collect());
        let text =
            format!("the cutter cannot enter {} of the pocket, at {places}", counted(rest.corners.len(), "corner"));
        let help = format!(
            "it stays up to {} away; round the outline there, or follow with a smaller cutter",
            Rounded(most, 4)
        );
        warnings.push(Diagnostic::warning(text).help(help));
    }
    if !rest.necks.is_empty() {
        let places = listed(rest.necks.iter().map(|neck| shown(neck.0)).collect());
        let text = format!("the cutter cannot pass where the pocket narrows to a neck, at {places}");
        warnings.push(Diagnostic::warning(text).help("stock stays there; follow with a smaller cutter"));
    }
    if !rest.no_ramp.is_empty() {
        let places = listed(rest.no_ramp.iter().map(|&place| shown(place)).collect());
        let text = format!("the cutter has no room to ramp down, and so does not cut, at {places}");
        warnings.push(Diagnostic::warning(text).help("drill there, or follow with a smaller cutter"));
    }
    if let Some(place) = rest.steep {
        let text = format!(
            "the pocket's floor is steeper than 60 degrees, as at {}, and stock may stay beside it",
            shown(place)
        );
        warnings.push(
            Diagnostic::warning(text)
                .help("rings follow only the outlines: give an upright wall one, or finish with REGION"),
        );
    }
    let unmet = rest.islands.iter().map(|&n| {
        let warning = Diagnostic::warning("the cutter never comes to this island").at(order.islands[n].0);
        warning.help("it is outside the pocket, inside another island, or where the cutter does not fit")
    });
    warnings.extend(unmet.take(MOST_LISTED));
    warnings
}
