//! Offsetting the cuts by the cutter's radius, and trimming them at inside corners.
//!
//! A cut is a wall of the work, unless it is a link: a straight cut that only takes the cutter to or from one.
//! A link has no corners to stop short at, so the walls at its ends are cut whole.

use super::corner::{Corner, OVERRUN};
use super::curve::Curve;
use super::program::{Cut, Program, Step, coincidence};
use crate::diag::Diagnostic;
use crate::geom::shown;
use crate::text::Rounded;

/// A cut, with the path that the cutter takes along it.
pub struct Segment<'a> {
    pub cut: &'a Cut,
    /// It is a link, not a wall.
    pub link: bool,
    /// It continues the wall before it, with the same cutter on the same side.
    pub joined: bool,
    /// The first segment of the closed outline that it is part of.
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

pub fn does_not_fit(message: String, cut: &Cut) -> Diagnostic {
    Diagnostic::error(format!("a cutter of radius {} {message}", Rounded(cut.offset.abs(), 7)))
        .at(cut.span)
        .help(OFFSET_HELP)
}

pub fn plan(program: &Program) -> Result<Vec<Segment<'_>>, Diagnostic> {
    let mut segments: Vec<Segment> = vec![];
    for (index, cut) in program.cuts.iter().enumerate() {
        let path = cut.curve.offset(cut.offset).ok_or_else(|| {
            let radius = cut.curve.length() / cut.curve.sweep().abs().to_radians();
            does_not_fit(format!("does not fit inside this arc, of radius {}", Rounded(radius, 7)), cut)
        })?;
        let link = is_traverse(program, index);
        let joined = segments.last().is_some_and(|last| {
            let level = last.cut.height == cut.height || last.cut.height.max(cut.height) < 0.0;
            !last.link && !link && level && last.cut.offset == cut.offset && cut.offset != 0.0
        });
        segments.push(Segment { cut, link, joined, outline: None, kept: [0.0, 1.0], path, roll: None });
    }
    let outlines = find_outlines(&mut segments);
    find_leads(&mut segments);
    for next in 1..segments.len() {
        if has_corner(&segments, next) {
            segments[next].roll = turn_corner(&mut segments, next - 1, next, [true; 2])?;
        }
    }
    for (first, last) in outlines {
        let untrimmed = [!has_corner(&segments, last + 1), !has_corner(&segments, first)];
        turn_corner(&mut segments, last, first, untrimmed)?;
    }
    for segment in &mut segments {
        if (segment.kept[0] - segment.kept[1]) * segment.path.length() > OVERRUN {
            return Err(does_not_fit("does not fit between the corners at the ends of this cut".into(), segment.cut));
        }
        segment.path = segment.path.part([segment.kept[0], segment.kept[1].max(segment.kept[0])]);
    }
    Ok(segments)
}

/// Whether a cut is the only one from a RAISE or the start to a PLUNGE or the END, and no lower than the start.
fn is_traverse(program: &Program, index: usize) -> bool {
    let (cut, next) = (&program.cuts[index], program.cuts.get(index + 1));
    let raised = cut.before.iter().any(|(_, action)| matches!(action, Step::Raise(_)));
    let came_up = index > 0 && raised && program.cuts[index - 1].height < cut.height;
    let goes_down = next.is_some_and(|next| next.height < cut.height);
    let alone = (came_up || index == 0) && goes_down || came_up && next.is_none();
    alone && cut.height >= 0.0 && cut.curve.is_straight() && cut.offset != 0.0
}

/// Whether this segment and the one before it are walls with the cutter on the same side.
fn has_corner(segments: &[Segment], next: usize) -> bool {
    let pair = next.checked_sub(1).and_then(|before| segments.get(before..=next));
    matches!(pair, Some([first, second]) if !first.link && !second.link && first.cut.offset * second.cut.offset > 0.0)
}

/// The first and last segments of each run of walls that comes back to its start, and holds no smaller one.
fn find_outlines(segments: &mut [Segment]) -> Vec<(usize, usize)> {
    let (mut outlines, mut earliest) = (vec![], 0);
    let starts: Vec<_> = segments.iter().map(|segment| segment.cut.ends[0]).collect();
    for last in 0..segments.len() {
        let cut = segments[last].cut;
        earliest = if segments[last].joined { earliest } else { last };
        let near = coincidence(cut.tolerance);
        let Some(first) = (earliest..=last).rfind(|&first| (starts[first] - cut.ends[1]).amax() <= near) else {
            continue;
        };
        let no_area = last - first < 2 && segments[first].cut.curve.is_straight() && cut.curve.is_straight();
        // The way out from the origin and the way home may meet at any angle.
        let leads =
            first == 0 && Corner::between(&cut.curve, &segments[0].cut.curve, cut.offset, cut.tolerance).is_none();
        if !no_area && !leads && cut.offset != 0.0 {
            segments[first..=last].iter_mut().for_each(|segment| segment.outline = segment.outline.or(Some(first)));
            outlines.push((first, last));
            earliest = first + 1;
        }
    }
    outlines
}

/// Marks lead-ins and lead-outs as links: single straight cuts to or from a closed outline.
fn find_leads(segments: &mut [Segment]) {
    for index in 0..segments.len() {
        let (segment, next) = (&segments[index], segments.get(index + 1).filter(|next| next.joined));
        let before = segment.joined.then(|| &segments[index - 1]);
        let mut neighbours = before.into_iter().chain(next).peekable();
        let leads = neighbours.peek().is_some() && neighbours.all(|neighbour| neighbour.outline.is_some());
        segments[index].link |= leads && segment.outline.is_none() && segment.cut.curve.is_straight();
    }
}

/// Stops either segment short, as `trimmed` allows, if their corner is an inside one. Gives the roll round an outside one.
/// Each segment's own cutter is fitted to the corner, so that neither of two sizes gouges.
fn turn_corner(
    segments: &mut [Segment],
    first: usize,
    second: usize,
    trimmed: [bool; 2],
) -> Result<Option<f64>, Diagnostic> {
    let (arriving, leaving, mut roll) = (segments[first].cut, segments[second].cut, None);
    for (end, cut) in [arriving, leaving].into_iter().enumerate().filter(|&(end, _)| trimmed[end]) {
        let corner = Corner::between(&arriving.curve, &leaving.curve, cut.offset, cut.tolerance).ok_or_else(|| {
            let place = shown(leaving.ends[0].push(cut.height));
            let other = if end == 0 { leaving } else { arriving };
            does_not_fit(format!("does not fit the inside corner at {place}"), cut)
                .also(other.span, "the corner's other side")
        })?;
        match corner {
            Corner::Smooth => {}
            Corner::Outside(degrees) => roll = Some(degrees),
            Corner::Inside(stop, _) if end == 0 => segments[first].kept[1] = stop,
            Corner::Inside(_, start) => segments[second].kept[0] = start,
        }
    }
    Ok(roll)
}
