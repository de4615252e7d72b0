//! Point-to-point motion, patterns, start-ups and pockets.

use super::verbs::Row;
use super::{Outcome, Run};
use crate::apt::form::{Found, fit, whole};
use crate::apt::value::Argument;
use crate::cl::instruction::{ConvexPocket, Order, PatternPoint, Round, StartUp, Stop, Target};
use crate::diag::Diagnostic;
use crate::geom::{Vec3, unit};

pub(super) const ROWS: &[Row] = &[
    ("GOTO", "xyz,ijk?,feed?", |run, f| {
        let target = run.target(f)?;
        run.go_to(target)
    }),
    ("GOTO", "x,y", |run, f| run.go_to(Target { tip: run.context.lift(f.numbers(0).into()), axis: None })),
    ("GOTO", "pattern,INVERS CONST OMIT RETAIN AVOID…", |run, f| {
        let stations = stations(&f.pattern(0), f.rest)?;
        run.spend(stations.len() / 4)?;
        run.order(Order::Pattern(stations))
    }),
    ("FROM", "xyz,ijk?,feed?", |run, f| run.target(f).and_then(|target| run.order(Order::From(target)))),
    ("FROM", "x,y", |run, f| run.order(Order::From(Target { tip: run.context.lift(f.numbers(0).into()), axis: None }))),
    ("GODLTA", "ijk,feed?", |run, f| run.with_feed(f.optional(1)).order(Order::GoDelta(f.xyz(0)))),
    ("GODLTA", "distance,feed?", |run, f| run.with_feed(f.optional(1)).order(Order::GoAlongAxis(f.number(0)))),
    ("MOVARC", "xyz,ijk,radius,ANGLE,degrees", |run, f| {
        let normal = unit(f.xyz(1)).ok_or("the arc's vector has no length")? * f.number(3).signum();
        let sweep = Some(f.number(3).abs())
            .filter(|sweep| (1e-9..=3.6e6).contains(sweep))
            .ok_or("an arc's angle must be more than zero, and at most 10,000 turns")?;
        let round = Round {
            centre: f.xyz(0),
            normal,
            radius: f.number(2),
            sweep,
            target: Target { tip: Vec3::zeros(), axis: None },
        };
        run.records
            .open_arc
            .replace((run.span, round))
            .map_or(Ok(()), |_| Err("the MOVARC before this one has had no GOTO".into()))
    }),
    ("RAPID", "", |run, _| run.order(Order::Rapid)),
    ("GO", "stop?,surface,stop?,surface?,TO|ON|PAST|TANTO|DSTAN|PSTAN?,surface?,feed?", |run, f| {
        run.start_up(f, false)
    }),
    ("OFFSET", "stop?,surface,stop?,surface?,feed?", |run, f| run.start_up(f, true)),
    (
        "POCKET",
        "effective radius,step,finish step,plunge feed,feed,finish feed,no override,point type,points…",
        |run, f| run.order(Order::ConvexPocket(pocket(f)?)),
    ),
];

impl Run<'_> {
    fn target(&mut self, found: &Found) -> Outcome<Target> {
        let axis = found
            .argument(1)
            .map(|item| {
                unit(found.xyz(1)).ok_or_else(|| Diagnostic::error("the tool axis has no length").at(item.span))
            })
            .transpose()?;
        self.with_feed(found.optional(2));
        Ok(Target { tip: found.xyz(0), axis })
    }

    fn go_to(&mut self, target: Target) -> Outcome {
        let round = self.records.open_arc.take().map(|(_, round)| Order::GoRound(Round { target, ..round }));
        self.order(round.unwrap_or(Order::GoTo(target)))
    }

    fn start_up(&mut self, found: &Found, offset: bool) -> Outcome {
        let count = if offset { 2 } else { 3 };
        let mut surfaces = vec![];
        for n in 0..count {
            match (found.argument(2 * n), found.argument(2 * n + 1)) {
                (_, Some(surface)) if surfaces.len() == n => {
                    surfaces.push((stop(found.word(2 * n)), self.named(surface)?))
                }
                (None, None) => {}
                (Some(stray), _) | (_, Some(stray)) => return Err(Diagnostic::error(
                    "a start-up names its drive, part and check surface in that order, each after its TO, ON or PAST",
                )
                .at(stray.span)
                .into()),
            }
        }
        self.with_feed(found.optional(2 * count)).order(Order::StartUp(StartUp { offset, surfaces }))
    }
}

/// TO is meant where no word is given.
pub(super) fn stop(word: &str) -> Stop {
    match word {
        "ON" => Stop::On,
        "PAST" => Stop::Past,
        "TANTO" | "DSTAN" => Stop::Tanto,
        "PSTAN" => Stop::Pstan,
        _ => Stop::To,
    }
}

/// The points of a pattern that its modifiers leave, in order, with those that AVOID adds.
fn stations(points: &[Vec3], mut modifiers: &[Argument]) -> Result<Vec<PatternPoint>, Diagnostic> {
    let said = |word: &str| modifiers.iter().any(|item| item.is(word));
    let (backwards, last) = (said("INVERS"), points.len() - 1);
    let renumbered = backwards && said("CONST");
    let (mut kept, mut lifts) = (vec![!said("RETAIN"); points.len()], vec![None; points.len()]);
    let mut omitted = vec![];
    while let Some(first) = modifiers.first() {
        let found = fit("INVERS|CONST|OMIT|RETAIN,…", modifiers)
            .or_else(|| fit("AVOID?,height,…", modifiers).filter(|_| first.is("AVOID")));
        let found = found.ok_or_else(|| {
            Diagnostic::error(format!("expected INVERS, CONST, OMIT, RETAIN or AVOID, not {}", first.described()))
                .at(first.span)
        })?;
        modifiers = found.rest;
        if first.is("INVERS") || first.is("CONST") {
            continue;
        }
        let before = modifiers.len();
        while let Some(range) = fit("first,THRU,last,…", modifiers).or_else(|| fit("n,…", modifiers)) {
            let [from, to] = [range.number(0), range.optional(1).unwrap_or(range.number(0))].map(|n| {
                whole(n, "a point's number", 1..=points.len() as u32).map_err(|error| error.at(modifiers[0].span))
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
    let (mut stations, mut lift): (Vec<PatternPoint>, Option<f64>) = (vec![], None);
    let raised = |tip: Vec3, height: f64| PatternPoint { tip: tip + Vec3::z() * height, raised: true };
    for (n, &tip) in (0..=last).map(|n| (n, &points[if backwards { last - n } else { n }])) {
        if kept[n] {
            stations.extend(lift.take().map(|height| raised(tip, height)));
            stations.push(PatternPoint { tip, raised: false });
        }
        // An obstacle after a point that is left out is still in the way.
        if let (Some(height), Some(&from)) = (
            lifts[n].filter(|&height| lift.is_none_or(|lift| height > lift)),
            stations.iter().rfind(|station| !station.raised),
        ) {
            stations.push(raised(from.tip, height));
            lift = Some(height);
        }
    }
    Ok(stations)
}

fn pocket(found: &Found) -> Result<ConvexPocket, Diagnostic> {
    let [effective_radius, step, finish_step] = found.numbers(0);
    let feeds: [f64; 3] = found.numbers(3);
    if effective_radius <= 0.0 || step <= 0.0 || finish_step < 0.0 || feeds.iter().any(|&feed| feed <= 0.0) {
        return Err(
            "POCKET's effective radius, step and feeds must be more than zero, and its finish step cannot be negative"
                .into(),
        );
    }
    let (capped, point_type) = (
        whole(found.number(6), "POCKET's seventh number", 0..=1)? == 0,
        whole(found.number(7), "POCKET's point type", 0..=3)?,
    );
    let (mut rest, mut corners) = (found.rest, vec![]);
    while let Some(first) = rest.first() {
        let corner = fit("xyz,…", rest)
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
