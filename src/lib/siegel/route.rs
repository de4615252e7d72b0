//! What each cut is for, and how much of it the cutter can reach.
//!
//! A cut is a wall of the work, unless it is a link: a straight cut that only takes the cutter to or from one.
//! A link has no corners to stop short at, so the walls at its ends are cut whole.

use super::corner::{Corner, OVERRUN};
use super::curve::Curve;
use super::program::{Action, Cut, Program, same_within};
use crate::diag::Diagnostic;
use crate::geom::shown;
use crate::text::Rounded;

pub struct Leg<'a> {
    pub cut: &'a Cut,
    pub link: bool,
    /// It carries on the wall before it, with the same cutter on the same side.
    pub joined: bool,
    /// The first leg of the closed outline that it is part of.
    pub outline: Option<usize>,
    /// The fractions of the cut between which the cutter touches it.
    kept: [f64; 2],
    /// The path of the cutter's centre along it.
    pub path: Curve,
    /// Degrees by which the cutter rolls round its start.
    pub roll: Option<f64>,
}

const OFFSET_HELP: &str =
    "use a smaller cutter, or check RIGHT and LEFT; give TOOL RADIUS = 0 for moves that cut no wall";

pub fn no_room(message: String, cut: &Cut) -> Diagnostic {
    Diagnostic::error(format!("a cutter of radius {} {message}", Rounded(cut.offset.abs(), 7)))
        .at(cut.span)
        .help(OFFSET_HELP)
}

pub fn plan(program: &Program) -> Result<Vec<Leg<'_>>, Diagnostic> {
    let mut legs: Vec<Leg> = vec![];
    for (index, cut) in program.cuts.iter().enumerate() {
        let path = cut.curve.offset(cut.offset).ok_or_else(|| {
            let radius = cut.curve.length() / cut.curve.turn().abs().to_radians();
            no_room(format!("does not fit inside this arc, of radius {}", Rounded(radius, 7)), cut)
        })?;
        let link = is_traverse(program, index);
        let joined = legs.last().is_some_and(|last| {
            let level = last.cut.height == cut.height || last.cut.height.max(cut.height) < 0.0;
            !last.link && !link && level && last.cut.offset == cut.offset && cut.offset != 0.0
        });
        legs.push(Leg { cut, link, joined, outline: None, kept: [0.0, 1.0], path, roll: None });
    }
    let outlines = find_outlines(&mut legs);
    find_leads(&mut legs);
    for next in 1..legs.len() {
        if has_corner(&legs, next) {
            legs[next].roll = turn_corner(&mut legs, next - 1, next, [true; 2])?;
        }
    }
    for (first, last) in outlines {
        let loose = [!has_corner(&legs, last + 1), !has_corner(&legs, first)];
        turn_corner(&mut legs, last, first, loose)?;
    }
    for leg in &mut legs {
        if (leg.kept[0] - leg.kept[1]) * leg.path.length() > OVERRUN {
            return Err(no_room("does not fit between the corners at the ends of this cut".into(), leg.cut));
        }
        leg.path = leg.path.part([leg.kept[0], leg.kept[1].max(leg.kept[0])]);
    }
    Ok(legs)
}

/// Whether a cut is the only one from a RAISE or the start to a PLUNGE or the END, and no lower than the start.
fn is_traverse(program: &Program, index: usize) -> bool {
    let (cut, next) = (&program.cuts[index], program.cuts.get(index + 1));
    let raised = cut.before.iter().any(|(_, action)| matches!(action, Action::Raise(_)));
    let came_up = index > 0 && raised && program.cuts[index - 1].height < cut.height;
    let goes_down = next.is_some_and(|next| next.height < cut.height);
    let alone = (came_up || index == 0) && goes_down || came_up && next.is_none();
    alone && cut.height >= 0.0 && cut.curve.is_straight() && cut.offset != 0.0
}

/// Whether this leg and the one before it are walls with the cutter on the same side.
fn has_corner(legs: &[Leg], next: usize) -> bool {
    let pair = next.checked_sub(1).and_then(|before| legs.get(before..=next));
    matches!(pair, Some([first, second]) if !first.link && !second.link && first.cut.offset * second.cut.offset > 0.0)
}

/// The first and last legs of each run of walls that comes back to its start, and holds no smaller one.
fn find_outlines(legs: &mut [Leg]) -> Vec<(usize, usize)> {
    let (mut outlines, mut earliest) = (vec![], 0);
    let starts: Vec<_> = legs.iter().map(|leg| leg.cut.ends[0]).collect();
    for last in 0..legs.len() {
        let cut = legs[last].cut;
        earliest = if legs[last].joined { earliest } else { last };
        let near = same_within(cut.tolerance);
        let Some(first) = (earliest..=last).rfind(|&first| (starts[first] - cut.ends[1]).amax() <= near) else {
            continue;
        };
        let no_area = last - first < 2 && legs[first].cut.curve.is_straight() && cut.curve.is_straight();
        // The way out from the origin and the way home may meet at any angle.
        let leads = first == 0 && Corner::between(&cut.curve, &legs[0].cut.curve, cut.offset, cut.tolerance).is_none();
        if !no_area && !leads && cut.offset != 0.0 {
            legs[first..=last].iter_mut().for_each(|leg| leg.outline = leg.outline.or(Some(first)));
            outlines.push((first, last));
            earliest = first + 1;
        }
    }
    outlines
}

/// Makes links of the single straight cuts that lead to a closed outline, or away from one.
fn find_leads(legs: &mut [Leg]) {
    for index in 0..legs.len() {
        let (leg, next) = (&legs[index], legs.get(index + 1).filter(|next| next.joined));
        let before = leg.joined.then(|| &legs[index - 1]);
        let mut neighbours = before.into_iter().chain(next).peekable();
        let leads = neighbours.peek().is_some() && neighbours.all(|neighbour| neighbour.outline.is_some());
        legs[index].link |= leads && leg.outline.is_none() && leg.cut.curve.is_straight();
    }
}

/// Stops either leg short, as `trimmed` allows, if their corner is an inside one. Gives the roll round an outside one.
/// Each leg's own cutter is fitted to the corner, so that neither of two sizes gouges.
fn turn_corner(legs: &mut [Leg], first: usize, second: usize, trimmed: [bool; 2]) -> Result<Option<f64>, Diagnostic> {
    let (arriving, leaving, mut roll) = (legs[first].cut, legs[second].cut, None);
    for (end, cut) in [arriving, leaving].into_iter().enumerate().filter(|&(end, _)| trimmed[end]) {
        let corner = Corner::between(&arriving.curve, &leaving.curve, cut.offset, cut.tolerance).ok_or_else(|| {
            let place = shown(leaving.ends[0].push(cut.height));
            let other = if end == 0 { leaving } else { arriving };
            no_room(format!("does not fit the inside corner at {place}"), cut)
                .also(other.span, "the corner's other side")
        })?;
        match corner {
            Corner::Smooth => {}
            Corner::Outside(degrees) => roll = Some(degrees),
            Corner::Inside(stop, _) if end == 0 => legs[first].kept[1] = stop,
            Corner::Inside(_, start) => legs[second].kept[0] = start,
        }
    }
    Ok(roll)
}
