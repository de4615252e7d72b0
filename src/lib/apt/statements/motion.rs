//! Point-to-point motion, patterns, start-ups and pockets.

use super::decoder::{Decoded, Decoder, Effect, Row, order, with_feed};
use crate::apt::form::{Match, match_form, whole_number};
use crate::apt::value::Argument;
use crate::cl::instruction::{ConvexPocket, Named, Order, PatternPoint, Round, StartUp, Stop, Target};
use crate::diag::Diagnostic;
use crate::geom::{Vec3, unit};

pub const ROWS: &[Row] = &[
    ("GOTO", "xyz,ijk?,feed?", |f, _| with_feed(f.optional(2), Order::GoTo(target(f)?))),
    ("GOTO", "x,y", |f, d| order(Order::GoTo(Target { tip: d.point_in_plan(f), axis: None }))),
    ("GOTO", "pattern,INVERS CONST OMIT RETAIN AVOID…", |f, d| {
        let points = pattern_points(&f.pattern(0), f.rest)?;
        d.count_work(points.len() / 4);
        order(Order::Pattern(points))
    }),
    ("FROM", "xyz,ijk?,feed?", |f, _| with_feed(f.optional(2), Order::From(target(f)?))),
    ("FROM", "x,y", |f, d| order(Order::From(Target { tip: d.point_in_plan(f), axis: None }))),
    ("GODLTA", "ijk,feed?", |f, _| with_feed(f.optional(1), Order::GoDelta(f.xyz(0)))),
    ("GODLTA", "distance,feed?", |f, _| with_feed(f.optional(1), Order::GoAlongAxis(f.number(0)))),
    ("MOVARC", "xyz,ijk,radius,ANGLE,degrees", |f, _| arc(f)),
    ("RAPID", "", |_, _| order(Order::Rapid)),
    ("GO", "stop?,surface,stop?,surface?,TO|ON|PAST|TANTO|DSTAN|PSTAN?,surface?,feed?", |f, d| {
        with_feed(f.optional(6), Order::StartUp(StartUp { offset: false, surfaces: start_surfaces(f, 3, d)? }))
    }),
    ("OFFSET", "stop?,surface,stop?,surface?,feed?", |f, d| {
        with_feed(f.optional(4), Order::StartUp(StartUp { offset: true, surfaces: start_surfaces(f, 2, d)? }))
    }),
    (
        "POCKET",
        "effective radius,step,finish step,plunge feed,feed,finish feed,no override,point type,points…",
        |f, _| order(Order::ConvexPocket(convex_pocket(f)?)),
    ),
    // Stands in for a verb that is added later, in the test of new words.
    #[cfg(test)]
    ("NEWVERB", "distance", |f, _| order(Order::GoAlongAxis(f.number(0)))),
];

/// A tool tip, and a tool axis if one follows it.
fn target(found: &Match) -> Result<Target, Diagnostic> {
    let axis = |item: &Argument| {
        unit(found.xyz(1)).ok_or_else(|| Diagnostic::error("the tool axis has no length").at(item.span))
    };
    Ok(Target { tip: found.xyz(0), axis: found.argument(1).map(axis).transpose()? })
}

fn arc(found: &Match) -> Decoded {
    let normal = unit(found.xyz(1)).ok_or("the arc's vector has no length")? * found.number(3).signum();
    let sweep = Some(found.number(3).abs())
        .filter(|sweep| (1e-9..=3.6e6).contains(sweep))
        .ok_or("an arc's angle must be more than zero, and at most 10,000 turns")?;
    let target = Target { tip: Vec3::zeros(), axis: None };
    Ok(Effect::BeginArc(Round { centre: found.xyz(0), normal, radius: found.number(2), sweep, target }))
}

/// The drive, part and check surface of a start-up, or as many of the first `most` as are given.
fn start_surfaces(found: &Match, most: usize, decoder: &mut Decoder) -> Result<Vec<(Stop, Named)>, Diagnostic> {
    let mut surfaces = vec![];
    for n in 0..most {
        match (found.argument(2 * n), found.argument(2 * n + 1)) {
            (_, Some(surface)) if surfaces.len() == n => {
                surfaces.push((stop(found.word(2 * n)), decoder.surface(surface)?))
            }
            (None, None) => {}
            (Some(stray), _) | (_, Some(stray)) => {
                let error =
                    "a start-up names its drive, part and check surface in that order, each after its TO, ON or PAST";
                return Err(Diagnostic::error(error).at(stray.span));
            }
        }
    }
    Ok(surfaces)
}

/// TO is meant where no word is given.
pub fn stop(word: &str) -> Stop {
    match word {
        "ON" => Stop::On,
        "PAST" => Stop::Past,
        "TANTO" | "DSTAN" => Stop::Tanto,
        "PSTAN" => Stop::Pstan,
        _ => Stop::To,
    }
}

/// The points of a pattern that OMIT and RETAIN leave, in the order of travel, with the raised points that AVOID adds.
fn pattern_points(points: &[Vec3], mut modifiers: &[Argument]) -> Result<Vec<PatternPoint>, Diagnostic> {
    let has = |word: &str| modifiers.iter().any(|item| item.is(word));
    let (backwards, last) = (has("INVERS"), points.len() - 1);
    let renumbered = backwards && has("CONST");
    let (mut kept, mut lifts) = (vec![!has("RETAIN"); points.len()], vec![None; points.len()]);
    let mut omitted = vec![];
    while let Some(first) = modifiers.first() {
        let found = match_form("INVERS|CONST|OMIT|RETAIN,…", modifiers)
            .or_else(|| match_form("AVOID?,height,…", modifiers).filter(|_| first.is("AVOID")));
        let found = found.ok_or_else(|| {
            Diagnostic::error(format!("expected INVERS, CONST, OMIT, RETAIN or AVOID, not {}", first.described()))
                .at(first.span)
        })?;
        modifiers = found.rest;
        if first.is("INVERS") || first.is("CONST") {
            continue;
        }
        let before = modifiers.len();
        while let Some(range) = match_form("first,THRU,last,…", modifiers).or_else(|| match_form("n,…", modifiers))
        {
            let [from, to] = [range.number(0), range.optional(1).unwrap_or(range.number(0))].map(|n| {
                whole_number(n, "a point's number", 1..=points.len() as u32)
                    .map_err(|error| error.at(modifiers[0].span))
            });
            let (from, to) = (from? as usize - 1, to? as usize - 1);
            for n in (from.min(to)..=from.max(to)).map(|n| if renumbered { last - n } else { n }) {
                match found.word(0) {
                    "OMIT" => omitted.push(n),
                    "RETAIN" => kept[n] = true,
                    _ => lifts[n] = Some(found.number(1)),
                }
            }
            modifiers = range.rest;
        }
        if modifiers.len() == before {
            return Err(Diagnostic::error(format!("{} must be followed by the numbers of points", found.word(0)))
                .at(first.span));
        }
    }
    omitted.into_iter().for_each(|n| kept[n] = false);
    let (mut path, mut lift): (Vec<PatternPoint>, Option<f64>) = (vec![], None);
    let raised = |tip: Vec3, height: f64| PatternPoint { tip: tip + Vec3::z() * height, raised: true };
    for (n, &tip) in (0..=last).map(|n| (n, &points[if backwards { last - n } else { n }])) {
        if kept[n] {
            path.extend(lift.take().map(|height| raised(tip, height)));
            path.push(PatternPoint { tip, raised: false });
        }
        // An obstacle after a point that is left out is still in the way.
        if let (Some(height), Some(&from)) =
            (lifts[n].filter(|&height| lift.is_none_or(|lift| height > lift)), path.iter().rfind(|point| !point.raised))
        {
            path.push(raised(from.tip, height));
            lift = Some(height);
        }
    }
    Ok(path)
}

/// IBM APT's POCKET, which clears a convex polygon.
fn convex_pocket(found: &Match) -> Result<ConvexPocket, Diagnostic> {
    let [effective_radius, step, finish_step] = found.numbers(0);
    let feeds: [f64; 3] = found.numbers(3);
    if effective_radius <= 0.0 || step <= 0.0 || finish_step < 0.0 || feeds.iter().any(|&feed| feed <= 0.0) {
        return Err(
            "POCKET's effective radius, step and feeds must be more than zero, and its finish step cannot be negative"
                .into(),
        );
    }
    let (capped, point_type) = (
        whole_number(found.number(6), "POCKET's seventh number", 0..=1)? == 0,
        whole_number(found.number(7), "POCKET's point type", 0..=3)?,
    );
    let (mut rest, mut corners) = (found.rest, vec![]);
    while let Some(first) = rest.first() {
        let corner = match_form("xyz,…", rest)
            .ok_or_else(|| Diagnostic::error("expected a point, or its three coordinates").at(first.span))?;
        corners.push(corner.xyz(0));
        rest = corner.rest;
    }
    if !(3..=1000).contains(&corners.len()) {
        return Err("a pocket has from 3 to 1000 points".into());
    }
    Ok(ConvexPocket {
        effective_radius,
        step,
        finish_step,
        feeds,
        capped,
        walls: point_type % 2 == 1,
        projected: point_type >= 2,
        corners,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The X and Z of each point that the tool visits, of points at X = 1, 2, 3 and 4.
    fn visited(modifiers: &str) -> Vec<(f64, f64)> {
        let points = [1.0, 2.0, 3.0, 4.0].map(|x| Vec3::x() * x);
        pattern_points(&points, &Argument::list(modifiers))
            .unwrap()
            .iter()
            .map(|point| (point.tip.x, point.tip.z))
            .collect()
    }

    #[test]
    fn points_are_numbered_in_the_order_of_travel_unless_const() {
        assert_eq!(visited("INVERS,OMIT,1,THRU,2"), [(2.0, 0.0), (1.0, 0.0)]);
        assert_eq!(visited("INVERS,CONST,OMIT,1,THRU,2"), [(4.0, 0.0), (3.0, 0.0)]);
    }

    #[test]
    fn avoid_lifts_the_tool_over_an_obstacle_after_an_omitted_point() {
        assert_eq!(visited("RETAIN,1,4,AVOID,5,2"), [(1.0, 0.0), (1.0, 5.0), (4.0, 5.0), (4.0, 0.0)]);
    }
}
