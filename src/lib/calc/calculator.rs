//! Carries out instructions one by one.

use super::event::{Axes, Event, Purpose, What};
use super::output::Output;
use super::path::{Step, split_off_tail};
use super::pocket;
use super::setup::{Built, Setup, Slot};
use super::startup::under_rule;
use super::tool::Tool;
use super::transfer::Transfers;
use crate::cl::instruction::{self, AxisRule, Order, SlowDown, Target};
use crate::cl::{Body, Feed, Instruction, Record, Sense, Sink, cutter_shape};
use crate::diag::{Diagnostic, Failed, Log, Span};
use crate::geom::cutter::Dimensions;
use crate::geom::surface::Plane;
use crate::geom::{Affine, Pose, Vec3, shown, unit};
use crate::path::Follower;
use crate::text::Rounded;
use std::io::Write;

pub struct Calculator<'a> {
    pub output: Output<'a>,
    pub transfers: Transfers,
    pub(super) setup: Setup,
    pub(super) tool: Tool,
    /// As CUTTER gave it.
    pub(super) cutter: Option<Dimensions>,
    pub(super) spindle: Sense,
    /// Keeps the clearance plane.
    pub(super) follower: Follower,
    /// The highest place known to be clear, after TRACUT: where there is no clearance plane, rapids cross at its height.
    pub(super) high_point: Option<Vec3>,
    /// TRACUT's matrix now, and when the cutter last moved.
    pub(super) tracut: Affine,
    pub(super) last_tracut: Affine,
    pub(super) axes: Axes,
    /// False from DNTCUT to CUT.
    pub(super) cutting: bool,
    feed: Option<Feed>,
    /// FEDRAT's lasting slow-down, and its slow-down for the next cut.
    slow_downs: [Option<SlowDown>; 2],
    trace: Option<&'a mut dyn Write>,
    /// The statement in hand, and its warnings.
    pub(super) span: Span,
    pub(super) warnings: Vec<Diagnostic>,
    warned: Warned,
}

/// Warnings that are given once in a program.
#[derive(Default)]
struct Warned {
    no_cutter: bool,
    no_multax: bool,
}

impl<'a> Calculator<'a> {
    pub fn new(sink: &'a mut dyn Sink, trace: Option<&'a mut dyn Write>) -> Self {
        Calculator {
            output: Output::new(sink),
            transfers: Transfers::default(),
            setup: Setup::new(),
            tool: Tool::default(),
            cutter: None,
            spindle: Sense::Clockwise,
            follower: Follower::default(),
            high_point: None,
            tracut: Affine::identity(),
            last_tracut: Affine::identity(),
            axes: Axes::Upright,
            cutting: true,
            feed: None,
            slow_downs: [None; 2],
            trace,
            span: Span::default(),
            warnings: vec![],
            warned: Warned::default(),
        }
    }

    pub fn take(&mut self, record: Record, log: &mut Log) -> Result<(), Failed> {
        let mut next = self.transfers.admit(record);
        while let Some(Record { place, body }) = next {
            match body {
                Body::Instruction(instruction) => self.obey(&instruction, log)?,
                body => self.pass_on(place.into(), body, log)?,
            }
            next = self.transfers.replay();
        }
        Ok(())
    }

    fn pass_on(&mut self, span: Span, body: Body, log: &mut Log) -> Result<(), Failed> {
        match &body {
            Body::SourceText(_) => return Ok(()),
            Body::Units(units) => self.setup.units = *units,
            Body::Cutter(dimensions) => {
                self.setup.set_cutter(dimensions).map_err(|error| error.at(span))?;
                self.cutter = cutter_shape(dimensions, self.setup.units).ok();
            }
            Body::Spindle(spindle) => self.spindle = spindle.sense.unwrap_or(self.spindle),
            Body::Feed(feed) => (self.feed, self.slow_downs[0]) = (Some(*feed), None),
            Body::From(_) | Body::Goto(_) | Body::Arc(_) => {
                return Err(Diagnostic::error("the stream has cutter locations among its instructions").into());
            }
            _ => {}
        }
        self.follower.note(&body)?;
        self.output.put(Event { span, what: What::Other(Box::new(body)) }, log)
    }

    fn obey(&mut self, instruction: &Instruction, log: &mut Log) -> Result<(), Failed> {
        self.span = instruction.span;
        let outcome = self.carry_out(&instruction.order, log);
        let placed = |diagnostic: Diagnostic| diagnostic.at(instruction.span).called_from(&instruction.calls);
        self.warnings.drain(..).for_each(|warning| log.report(placed(warning)));
        outcome.map_err(|failed| if let Failed::With(error) = failed { Failed::With(placed(error)) } else { failed })
    }

    fn carry_out(&mut self, order: &Order, log: &mut Log) -> Result<(), Failed> {
        self.ignore_limit(order);
        match order {
            Order::From(target) => {
                let pose = self.aim_at(target);
                self.tool = Tool { pose: Some(pose), actual: None, ..std::mem::take(&mut self.tool) };
                self.note_height(pose.tip);
                if self.cutting {
                    self.emit(What::From(pose, self.axes), log)?;
                }
            }
            Order::GoTo(target) => {
                let pose = self.aim_at(target);
                self.go(pose, Purpose::Position, log)?;
            }
            Order::GoDelta(step) => self.go_by(|_| *step, log)?,
            Order::GoAlongAxis(distance) => self.go_by(|axis| axis * *distance, log)?,
            Order::GoRound(arc) => self.go_round(arc, log)?,
            Order::Pattern(stations) => {
                for station in stations {
                    let pose = self.aim_at(&Target { tip: station.tip, axis: None });
                    self.go(pose, if station.raised { Purpose::Lift } else { Purpose::Position }, log)?;
                }
            }
            Order::StartUp(start_up) => self.start_up(start_up, log)?,
            Order::Cut(cut) => self.cut(cut, log)?,
            Order::ConvexPocket(pocket) => self.pocket(pocket, log)?,
            Order::Pocket(cavity) => self.cavity(cavity, log)?,
            Order::Region(region) => self.region(region, log)?,
            Order::Rapid => self.emit(What::Rapid, log)?,
            Order::Direction(direction) => {
                self.tool.aim(unit(*direction).ok_or_else(|| Diagnostic::error("the direction has no length"))?)
            }
            Order::DirectionTowards(point) => self.tool.aim(self.tool.direction_to(*point)?),
            Order::Directions(rays) => self.tool.aim_each(rays.clone()),
            Order::DirectionsTowards(points) => {
                let rays = points.iter().map(|point| point.map(|point| self.tool.direction_to(point)).transpose());
                self.tool.aim_each(rays.collect::<Result<_, _>>()?);
            }
            Order::SurfaceVectors(vectors) => self.tool.surface_vectors.clone_from(vectors),
            Order::PartSurface(named) => self.setup.part = self.setup.build(named)?,
            Order::MeshPoints(piece, last) => self.setup.clouds.add(piece, *last).map_err(Diagnostic::error)?,
            Order::Limit(named) => self.set_limit(named.as_ref())?,
            Order::LevelPartSurface => {
                let z = self.tool.place()?.tip.z;
                self.setup.part = Built::plane(format!("the plane Z = {}", Rounded(z, 4)), Plane::level(z));
            }
            Order::NoPartSurface => self.tool.no_part_surface = true,
            Order::DriveSide(side) => self.setup.side = Some(*side),
            Order::TipOnPart(on) => self.setup.tip_on_part = *on,
            Order::Intol(list) => self.setup.intol.clone_from(list),
            Order::Outtol(list) => self.setup.outtol.clone_from(list),
            Order::Thick(list) => self.setup.thick.clone_from(list),
            Order::Ring(role, size) => self.setup.set_ring(*role, *size),
            Order::ToolAxis(rule) => {
                self.setup.rule =
                    if *rule == AxisRule::Frozen { AxisRule::Fixed(self.pose_or_origin().axis) } else { *rule }
            }
            Order::Multax(on) => self.axes = if *on { Axes::Written } else { Axes::Upright },
            Order::LongestStep(length) => self.setup.longest_step = *length,
            Order::SlowDown(slow_down) => self.slow_downs[usize::from(slow_down.once)] = Some(*slow_down),
            Order::Output(on) => {
                if let (false, true, Some(pose)) = (std::mem::replace(&mut self.cutting, *on), *on, self.tool.pose) {
                    self.moves(vec![Step::Line(pose)], Purpose::Position, log)?;
                }
            }
            Order::Tracut(matrix) => {
                self.output.set_tracut(*matrix, log)?;
                self.tracut = matrix.unwrap_or(Affine::identity());
            }
            Order::Index(index) => self.output.copier(log)?.start(*index),
            Order::IndexEnd(index) => self.output.copier(log)?.end(*index)?,
            Order::Copy(copies) => self.warnings.extend(self.output.copy(copies, log)?),
            Order::Label(_) => {}
            Order::Transfer(label) => self.transfers.jump(*label, self.span)?,
            Order::Swarf(swarf) => {
                self.output.swarf(*swarf, self.span, self.tool.place()?)?;
                self.output.release_all_but_last_move(log)?;
            }
        }
        Ok(())
    }

    pub(super) fn emit(&mut self, what: What, log: &mut Log) -> Result<(), Failed> {
        if matches!(what, What::From(..) | What::Moves(..)) {
            self.last_tracut = self.tracut;
        }
        self.output.put(Event { span: self.span, what }, log)
    }

    pub(super) fn moves(&mut self, steps: Vec<Step>, purpose: Purpose, log: &mut Log) -> Result<(), Failed> {
        let Some(end) = steps.last().map(Step::end).filter(|_| self.cutting) else { return Ok(()) };
        if self.axes == Axes::Upright
            && (end.axis - Vec3::z()).norm() > 1e-9
            && !std::mem::replace(&mut self.warned.no_multax, true)
        {
            let warning =
                Diagnostic::warning("the tool axis is tilted, but without MULTAX the output says that it is upright");
            self.warnings
                .push(warning.help("put MULTAX before the first move, unless the machine's head is set to this angle"));
        }
        self.emit(What::Moves(steps, purpose, self.axes), log)
    }

    fn set_feed(&mut self, feed: Feed, log: &mut Log) -> Result<(), Failed> {
        self.emit(What::Other(Box::new(Body::Feed(feed))), log)
    }

    pub(super) fn pose_or_origin(&self) -> Pose {
        under_rule(self.tool.pose.unwrap_or(Pose::upright(Vec3::zeros())), self.setup.rule)
    }

    /// A stated axis replaces TLAXIS's rule.
    fn aim_at(&mut self, target: &Target) -> Pose {
        self.setup.rule = target.axis.map_or(self.setup.rule, AxisRule::Fixed);
        Pose { tip: target.tip, ..self.pose_or_origin() }
    }

    pub(super) fn go(&mut self, pose: Pose, purpose: Purpose, log: &mut Log) -> Result<(), Failed> {
        self.tool.go(pose);
        self.moves(vec![Step::Line(pose)], purpose, log)
    }

    fn go_by(&mut self, step: impl Fn(Vec3) -> Vec3, log: &mut Log) -> Result<(), Failed> {
        if self.tool.pose.is_none() {
            let warning =
                Diagnostic::warning("the cutter has no position yet, so this move is measured from the origin");
            self.warnings.push(warning.help("say where it starts with FROM/x,y,z"));
        }
        let from = self.pose_or_origin();
        self.go(Pose { tip: from.tip + step(from.axis), ..from }, Purpose::Position, log)
    }

    /// MOVARC and its GOTO.
    fn go_round(&mut self, round: &instruction::Round, log: &mut Log) -> Result<(), Failed> {
        let (start, end) = (self.tool.place()?.tip, self.aim_at(&round.target));
        let band = self.setup.band(Slot::Drive);

        let arc = crate::geom::Arc { end: end.tip, centre: round.centre, normal: round.normal, sweep: round.sweep };
        let miss = arc.miss(start).max((arc.radius(start) - round.radius).abs());
        if miss > band.allowance() {
            let error =
                format!("from {}, MOVARC's circle and angle miss this point by {}", shown(start), Rounded(miss, 6));
            return Err(Diagnostic::error(error).help("the angle is right-handed about MOVARC's vector").into());
        }
        let bend =
            super::path::Bend { start: Pose { tip: start, ..end }, arc, tolerance: band.width(), outside: false };
        self.tool.go(end);
        self.tool.forward = unit(arc.normal.cross(&(end.tip - arc.centre)));
        self.moves(vec![Step::Arc(bend)], Purpose::Contour, log)
    }

    pub(super) fn need_cutter(&mut self) {
        if !self.setup.cutter_given && !std::mem::replace(&mut self.warned.no_cutter, true) {
            let warning =
                Diagnostic::warning("there has been no CUTTER statement, so the cutter is taken to be a point");
            self.warnings.push(warning.help("give its size with CUTTER/diameter"));
        }
    }

    pub(super) fn cut_with_slow_down(&mut self, from: Pose, mut steps: Vec<Step>, log: &mut Log) -> Result<(), Failed> {
        let Some((slow_down, usual)) =
            self.slow_downs[1].take().or(self.slow_downs[0]).zip(self.feed).filter(|_| self.cutting)
        else {
            return self.moves(steps, Purpose::Contour, log);
        };
        let tail = split_off_tail(from, &mut steps, slow_down.distance);
        self.moves(steps, Purpose::Contour, log)?;
        self.set_feed(usual.with_rate(slow_down.feed), log)?;
        self.moves(tail, Purpose::Contour, log)?;
        self.set_feed(usual, log)
    }

    fn pocket(&mut self, order: &instruction::ConvexPocket, log: &mut Log) -> Result<(), Failed> {
        let axis = self.pose_or_origin().axis;
        let rings = pocket::rings(order, &self.setup, axis, &mut self.warnings)?;
        let (outer, inner) = rings.split_last().ok_or_else(|| Diagnostic::error("the pocket has no ring"))?;
        let inner: Vec<Vec3> = inner.iter().flatten().chain(&outer[..1]).copied().collect();
        for (feed, tips) in
            order.feeds.into_iter().zip([&inner[..1], &inner[1..], &outer[1..]]).filter(|(_, tips)| !tips.is_empty())
        {
            let feed = self.feed.map_or(Feed::PerMinute(feed), |usual| usual.with_rate(feed));
            self.feed = Some(feed);
            self.set_feed(feed, log)?;
            tips.iter().for_each(|&tip| self.tool.go(Pose { tip, axis }));
            self.moves(tips.iter().map(|&tip| Step::Line(Pose { tip, axis })).collect(), Purpose::Contour, log)?;
        }
        Ok(())
    }

    /// Writes to the trace, after the statement's place. A trace that cannot be written does not stop the work.
    pub(super) fn tell(&mut self, log: &Log, text: impl FnOnce(&mut dyn Write) -> std::io::Result<()>) {
        if let Some(out) = &mut self.trace {
            let name = log.sources.name(self.span.place.source).unwrap_or("?");
            let _ = write!(out, "{name}:{}: ", self.span.place.line).and_then(|()| text(out));
        }
    }
}
