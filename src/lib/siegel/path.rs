//! The cutter's moves, as records for `apt-calc`.

use super::curve::{Curve, angle_round};
use super::program::{Action, Program, same_within};
use super::route::Leg;
use crate::cl::instruction::{Order, Round, Target};
use crate::cl::{Body, Command, Feed, Instruction, Record, Sense, Speed, Spindle};
use crate::diag::{Diagnostic, Log, Span};
use crate::geom::flat::{Circle, Line, left_of};
use crate::geom::{Vec2, Vec3};

/// Inches a minute, for a program that has no cut to give one.
const USUAL_FEED: f64 = 5.0;
/// Inches. A shorter move is rounding.
const NO_MOVE: f64 = 1e-8;
/// Degrees. A link that would have to roll further round a wall's end is on the wall's other side.
const LONGEST_ROLL: f64 = 270.0;

/// The way round the end of a curve, for a cutter `offset` to its left.
pub fn roll_round(curve: &Curve, offset: f64, sweep: f64) -> Curve {
    let circle = Circle { centre: curve.point(1.0), radius: offset.abs() };
    Curve::Round { circle, spoke: left_of(curve.heading(1.0)) * offset.signum(), sweep }
}

#[derive(Default)]
struct Path {
    records: Vec<Record>,
    /// The statement in hand.
    span: Span,
    at: Vec2,
    height: f64,
    feed: f64,
    /// The feed, radius and tolerance that the records have given.
    stated: [f64; 3],
}

pub fn records(program: &Program, legs: &[Leg], rpm: Option<f64>, log: &mut Log) -> Vec<Record> {
    let actions = || legs.first().map_or(&program.after, |leg| &leg.cut.before).iter();
    let idle_feed = actions().find_map(|(_, action)| if let Action::Feed(feed) = action { Some(*feed) } else { None });
    let feed = idle_feed.or(legs.first().map(|leg| leg.cut.feed)).unwrap_or_else(|| {
        if let Some(&(span, _)) = actions().find(|(_, action)| matches!(action, Action::Plunge(_) | Action::Raise(_))) {
            log.report(
                Diagnostic::warning(format!("no cut gives a feed, so it is {USUAL_FEED} inches a minute")).at(span),
            );
        }
        USUAL_FEED
    });
    let mut path = Path { feed, ..Path::default() };
    path.order(Order::From(path.target(Vec2::zeros())));
    let (speed, sense) = (rpm.map(Speed::Rpm), Some(Sense::Clockwise));
    path.put(Body::Spindle(Spindle { running: true, speed, sense, rest: vec![] }));
    for (index, leg) in legs.iter().enumerate() {
        let before = index.checked_sub(1).map(|before| &legs[before]);
        // The cutter gets to the start of a wall while it is highest: after a RAISE, and before a PLUNGE.
        let (first, rest) = leg.cut.before.split_at(highest(&leg.cut.before, path.height));
        path.act(first);
        path.take_up(leg);
        if !leg.link {
            path.go_to_start(before.filter(|before| !before.link), leg, log);
        }
        path.act(rest);
        (path.span, path.feed) = (leg.cut.span, leg.cut.feed);
        if leg.link {
            path.link(before, leg, legs.get(index + 1));
        } else {
            path.follow(leg.path);
        }
    }
    path.act(&program.after);
    path.records
}

/// How many of the actions are done before the cutter leaves its greatest height for good.
fn highest(actions: &[(Span, Action)], mut height: f64) -> usize {
    let (mut top, mut count) = (height, 0);
    for (index, (_, action)) in actions.iter().enumerate() {
        if let Action::Plunge(to) | Action::Raise(to) = action {
            height = *to;
        }
        if height >= top {
            (top, count) = (height, index + 1);
        }
    }
    count
}

impl Path {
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
        if std::mem::replace(&mut self.stated[0], self.feed) != self.feed {
            self.put(Body::Feed(Feed::PerMinute(self.feed)));
        }
        self.order(order);
    }

    fn act(&mut self, actions: &[(Span, Action)]) {
        for &(span, action) in actions {
            self.span = span;
            match action {
                Action::Plunge(height) | Action::Raise(height) => {
                    self.height = height;
                    self.cut(Order::GoTo(self.target(self.at)));
                }
                Action::Feed(feed) => self.feed = feed,
                Action::Stop => self.put(Body::Command(Command::new("STOP", vec![]))),
                Action::End => self.put(Body::Command(Command::new("END", vec![]))),
            }
        }
    }

    /// States a leg's cutter and tolerance, if they are new.
    fn take_up(&mut self, Leg { cut, .. }: &Leg) {
        self.span = cut.span;
        if std::mem::replace(&mut self.stated[1], cut.offset.abs()) != cut.offset.abs() {
            self.put(Body::Cutter(vec![2.0 * cut.offset.abs()]));
        }
        if std::mem::replace(&mut self.stated[2], cut.tolerance) != cut.tolerance {
            self.order(Order::Outtol(vec![cut.tolerance]));
        }
    }

    fn go(&mut self, to: Vec2) {
        if (to - self.at).norm() > NO_MOVE {
            self.at = to;
            self.cut(Order::GoTo(self.target(to)));
        }
    }

    /// Gets to a point, by moving the end of the last straight move if that is all but there.
    fn reach(&mut self, point: Vec2) {
        let (target, near) = (self.target(point), (point - self.at).norm() <= same_within(self.stated[2]));
        if let Some(Record { body: Body::Instruction(last), .. }) = self.records.last_mut()
            && let (Order::GoTo(end), true) = (&mut last.order, near)
        {
            (*end, self.at) = (target, point);
        }
        self.go(point);
    }

    fn follow(&mut self, curve: Curve) {
        match curve {
            Curve::Round { circle, sweep, .. } if curve.length() > 10.0 * NO_MOVE => {
                self.reach(curve.point(0.0));
                self.at = curve.point(1.0);
                let (centre, normal) = (circle.centre.push(self.height), Vec3::z() * sweep.signum());
                let target = self.target(self.at);
                self.cut(Order::GoRound(Round { centre, normal, radius: circle.radius, sweep: sweep.abs(), target }));
            }
            _ => self.go(curve.point(1.0)),
        }
    }

    /// From the end of the wall `before`, or from wherever the cutter is. Of two cutters, the larger's way is taken.
    fn go_to_start(&mut self, before: Option<&Leg>, leg: &Leg, log: &mut Log) {
        if let Some((before, degrees)) = before.zip(leg.roll) {
            let offset = before.cut.offset.abs().max(leg.cut.offset.abs()).copysign(leg.cut.offset);
            self.follow(roll_round(&before.cut.curve, offset, degrees));
        }
        let start = leg.path.point(0.0);
        if (start - self.at).norm() <= same_within(leg.cut.tolerance) {
            return;
        }
        if before.is_some_and(|before| before.cut.offset * leg.cut.offset < 0.0) && self.height < 0.0 {
            let warning = Diagnostic::warning("the cutter changes sides through the work, at the start of this cut");
            log.report(warning.at(leg.cut.span).help("RAISE it before this cut, and PLUNGE again"));
        }
        self.go(start);
    }

    /// Goes straight to the start of the next wall, but round the ends of the walls unless it is above the start.
    fn link(&mut self, before: Option<&Leg>, leg: &Leg, next: Option<&Leg>) {
        let is_wall = |other: &&Leg| !other.link;
        let (next, offset) = (next.filter(is_wall), leg.cut.offset);
        let ends = [self.at, next.map_or(leg.path.point(1.0), |next| next.path.point(0.0))];
        let pivots = [before.filter(is_wall).map(|wall| (wall, 1.0)), next.map(|wall| (wall, 0.0))];
        // A line has a circle's centre on its left by the radius, and the cutter has the work on its other side.
        let pivots = [0, 1].map(|end| {
            let (wall, fraction) =
                pivots[end].filter(|(wall, _)| wall.cut.offset * offset > 0.0 && self.height <= 0.0)?;
            let circle = Circle { centre: wall.cut.curve.point(fraction), radius: -wall.cut.offset };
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
        let (spoke, tangent) = ((ends[end] - centre).normalize(), -line.normal * radius.signum());
        let (away, spokes) = if end == 0 { (-1.0, [spoke, tangent]) } else { (1.0, [tangent, spoke]) };
        let sweep = angle_round(spokes[0], spokes[1], radius.signum());
        if if rolled[end] { sweep.abs() > LONGEST_ROLL } else { left_of(line.normal).dot(&spoke) * away < -1e-6 } {
            return None;
        }
        let circle = Circle { centre, radius: radius.abs() };
        rolls[end] = rolled[end].then_some(Curve::Round { circle, spoke: spokes[0], sweep });
    }
    Some(rolls)
}
