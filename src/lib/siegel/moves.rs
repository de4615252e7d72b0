//! The cutter's moves, as records for `apt-calc`.

use super::curve::{Curve, angle_round};
use super::program::{Program, Step, coincidence};
use super::route::Segment;
use crate::cl::instruction::{Order, Round, Target};
use crate::cl::{Body, Command, Feed, Instruction, Record, Sense, Speed, Spindle};
use crate::diag::{Diagnostic, Log, Span};
use crate::geom::flat::{Circle, Line, left_of};
use crate::geom::{Vec2, Vec3};

/// Inches a minute, for a program that has no cut to give one.
const DEFAULT_FEED: f64 = 5.0;
/// A move that is shorter than this, in inches, is only rounding error.
const NO_MOVE: f64 = 1e-8;
/// Degrees. A link that would have to roll further round a wall's end is on the wall's other side.
const LONGEST_ROLL: f64 = 270.0;

/// The feed, cutter radius and tolerance that the records have given so far. Each is stated again only when it changes.
#[derive(Default)]
struct Stated {
    feed: f64,
    radius: f64,
    tolerance: f64,
}

#[derive(Default)]
struct MoveWriter {
    records: Vec<Record>,
    /// The statement that is being written.
    span: Span,
    at: Vec2,
    height: f64,
    feed: f64,
    stated: Stated,
}

pub fn records(program: &Program, segments: &[Segment], rpm: Option<f64>, log: &mut Log) -> Vec<Record> {
    let steps = || segments.first().map_or(&program.after, |segment| &segment.cut.before).iter();
    let feed_of_empty_cut = steps().find_map(|(_, step)| if let Step::Feed(feed) = step { Some(*feed) } else { None });
    let feed = feed_of_empty_cut.or(segments.first().map(|segment| segment.cut.feed)).unwrap_or_else(|| {
        if let Some(&(span, _)) = steps().find(|(_, step)| matches!(step, Step::Plunge(_) | Step::Raise(_))) {
            log.report(
                Diagnostic::warning(format!("no cut gives a feed, so it is {DEFAULT_FEED} inches a minute")).at(span),
            );
        }
        DEFAULT_FEED
    });
    let mut writer = MoveWriter { feed, ..MoveWriter::default() };
    writer.order(Order::From(writer.target(Vec2::zeros())));
    let (speed, sense) = (rpm.map(Speed::Rpm), Some(Sense::Clockwise));
    writer.put(Body::Spindle(Spindle { running: true, speed, sense, rest: vec![] }));
    for (index, segment) in segments.iter().enumerate() {
        let before = index.checked_sub(1).map(|before| &segments[before]);
        // The cutter gets to the start of a wall while it is highest: after a RAISE, and before a PLUNGE.
        let (first, rest) = segment.cut.before.split_at(highest(&segment.cut.before, writer.height));
        writer.perform(first);
        writer.state_cutter(segment);
        if !segment.link {
            writer.go_to_start(before.filter(|before| !before.link), segment, log);
        }
        writer.perform(rest);
        (writer.span, writer.feed) = (segment.cut.span, segment.cut.feed);
        if segment.link {
            writer.link(before, segment, segments.get(index + 1));
        } else {
            writer.follow(segment.path);
        }
    }
    writer.perform(&program.after);
    writer.records
}

/// How many of the steps are done before the cutter leaves its greatest height for good.
fn highest(steps: &[(Span, Step)], mut height: f64) -> usize {
    let (mut top, mut count) = (height, 0);
    for (index, (_, step)) in steps.iter().enumerate() {
        if let Step::Plunge(to) | Step::Raise(to) = step {
            height = *to;
        }
        if height >= top {
            (top, count) = (height, index + 1);
        }
    }
    count
}

impl MoveWriter {
    fn put(&mut self, body: Body) {
        self.records.push(Record { place: self.span.place, body });
    }

    fn order(&mut self, order: Order) {
        self.put(Body::Instruction(Box::new(Instruction { span: self.span, calls: vec![], order })));
    }

    fn target(&self, point: Vec2) -> Target {
        Target { tip: point.push(self.height), axis: None }
    }

    fn cut(&mut self, order: Order) {
        if std::mem::replace(&mut self.stated.feed, self.feed) != self.feed {
            self.put(Body::Feed(Feed::PerMinute(self.feed)));
        }
        self.order(order);
    }

    fn perform(&mut self, steps: &[(Span, Step)]) {
        for &(span, step) in steps {
            self.span = span;
            match step {
                Step::Plunge(height) | Step::Raise(height) => {
                    self.height = height;
                    self.cut(Order::GoTo(self.target(self.at)));
                }
                Step::Feed(feed) => self.feed = feed,
                Step::Stop => self.put(Body::Command(Command::new("STOP", vec![]))),
                Step::End => self.put(Body::Command(Command::new("END", vec![]))),
            }
        }
    }

    /// States a segment's cutter and tolerance, if they are new.
    fn state_cutter(&mut self, Segment { cut, .. }: &Segment) {
        self.span = cut.span;
        if std::mem::replace(&mut self.stated.radius, cut.offset.abs()) != cut.offset.abs() {
            self.put(Body::Cutter(vec![2.0 * cut.offset.abs()]));
        }
        if std::mem::replace(&mut self.stated.tolerance, cut.tolerance) != cut.tolerance {
            self.order(Order::Outtol(vec![cut.tolerance]));
        }
    }

    fn go(&mut self, to: Vec2) {
        if (to - self.at).norm() > NO_MOVE {
            self.at = to;
            self.cut(Order::GoTo(self.target(to)));
        }
    }

    /// Gets to a point, by moving the end of the last straight move if that is almost there.
    fn reach(&mut self, point: Vec2) {
        let (target, near) = (self.target(point), (point - self.at).norm() <= coincidence(self.stated.tolerance));
        if let Some(Record { body: Body::Instruction(last), .. }) = self.records.last_mut()
            && let (Order::GoTo(end), true) = (&mut last.order, near)
        {
            (*end, self.at) = (target, point);
        }
        self.go(point);
    }

    fn follow(&mut self, curve: Curve) {
        match curve {
            Curve::Arc { circle, sweep, .. } if curve.length() > 10.0 * NO_MOVE => {
                self.reach(curve.point(0.0));
                self.at = curve.point(1.0);
                let (centre, normal) = (circle.centre.push(self.height), Vec3::z() * sweep.signum());
                let target = self.target(self.at);
                self.cut(Order::GoRound(Round { centre, normal, radius: circle.radius, sweep: sweep.abs(), target }));
            }
            _ => self.go(curve.point(1.0)),
        }
    }

    /// Moves to a wall's start, rolling round the end of the wall `before` by the larger of the two cutter radii.
    fn go_to_start(&mut self, before: Option<&Segment>, segment: &Segment, log: &mut Log) {
        if let Some((before, degrees)) = before.zip(segment.roll) {
            let offset = before.cut.offset.abs().max(segment.cut.offset.abs()).copysign(segment.cut.offset);
            self.follow(before.cut.curve.roll_round_end(offset, degrees));
        }
        let start = segment.path.point(0.0);
        if (start - self.at).norm() <= coincidence(segment.cut.tolerance) {
            return;
        }
        if before.is_some_and(|before| before.cut.offset * segment.cut.offset < 0.0) && self.height < 0.0 {
            let warning = Diagnostic::warning("the cutter changes sides through the work, at the start of this cut");
            log.report(warning.at(segment.cut.span).help("RAISE it before this cut, and PLUNGE again"));
        }
        self.go(start);
    }

    /// Goes straight to the start of the next wall. At or below the starting height, it rolls round the walls' ends.
    fn link(&mut self, before: Option<&Segment>, segment: &Segment, next: Option<&Segment>) {
        let is_wall = |other: &&Segment| !other.link;
        let (next, offset) = (next.filter(is_wall), segment.cut.offset);
        let ends = [self.at, next.map_or(segment.path.point(1.0), |next| next.path.point(0.0))];
        let pivots = [before.filter(is_wall).map(|wall| (wall, 1.0)), next.map(|wall| (wall, 0.0))];
        // A line has a circle's centre on its left by the radius, and the cutter has the work on its other side.
        let pivots = [0, 1].map(|end| {
            let (wall, frstep) =
                pivots[end].filter(|(wall, _)| wall.cut.offset * offset > 0.0 && self.height <= 0.0)?;
            let circle = Circle { centre: wall.cut.curve.point(frstep), radius: -wall.cut.offset };
            (((ends[end] - circle.centre).norm() - circle.radius.abs()).abs() < 1e-7).then_some(circle)
        });
        let ways = [[false, false], [false, true], [true, false], [true, true]];
        let rolls = ways.into_iter().find_map(|rolled| way_round(ends, pivots, rolled));
        rolls.into_iter().flatten().flatten().for_each(|roll| self.follow(roll));
        self.go(ends[1]);
    }
}

/// The rolls at those `ends` of a straight move that are `rolled`, if the move then keeps clear of both pivots.
fn way_round(ends: [Vec2; 2], pivots: [Option<Circle>; 2], rolled: [bool; 2]) -> Option<[Option<Curve>; 2]> {
    let circle = |end: usize| if rolled[end] { pivots[end] } else { Some(Circle { centre: ends[end], radius: 0.0 }) };
    let line = Line::tangent(&circle(0)?, &circle(1)?)?;
    let mut rolls = [None; 2];
    for (end, pivot) in pivots.into_iter().enumerate() {
        let Some(Circle { centre, radius }) = pivot else { continue };
        let (radial, tangent) = ((ends[end] - centre).normalize(), -line.normal * radius.signum());
        let (away, radials) = if end == 0 { (-1.0, [radial, tangent]) } else { (1.0, [tangent, radial]) };
        let sweep = angle_round(radials[0], radials[1], radius.signum());
        if if rolled[end] { sweep.abs() > LONGEST_ROLL } else { left_of(line.normal).dot(&radial) * away < -1e-6 } {
            return None;
        }
        let circle = Circle { centre, radius: radius.abs() };
        rolls[end] = rolled[end].then_some(Curve::Arc { circle, radial: radials[0], sweep });
    }
    Some(rolls)
}
