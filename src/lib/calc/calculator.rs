//! The dispatcher: hands each instruction to the part that it concerns, and that part's moves to the output.

use super::area::{self, AreaOutput, ClearanceHeights};
use super::contour::{CutMotion, StartUpMotion, checked_limit, programmed_arc, warn_limit_ignored};
use super::explain::{self, StatementName, Trace};
use super::output::{OutputStages, Purpose};
use super::state::{CutterPosition, FeedState, Modes, Slot, SurfaceCache};
use super::statement::CurrentStatement;
use super::step::MotionStep;
use super::transfer::Transfers;
use crate::cl::instruction::{ConvexPocket, Cut, Order, Pocket, Region, Round, StartUp, Swarf, Target};
use crate::cl::{Body, Record, Records, Sense, Sink};
use crate::diag::{Diagnostic, Failed, Log, Span};
use crate::geom::{Pose, Vec3};
use std::io::Write;

pub struct Calculator<'a> {
    transfers: Transfers,
    surfaces: SurfaceCache,
    modes: Modes,
    position: CutterPosition,
    feeds: FeedState,
    /// Decides which way round is climb milling.
    spindle: Sense,
    clearance: ClearanceHeights,
    output: OutputStages<'a>,
    trace: Trace<'a>,
    draws_failure: bool,
    /// The record being carried out, kept only if a failure is to be drawn.
    current: Option<Record>,
}

impl<'a> Calculator<'a> {
    pub fn new(sink: &'a mut dyn Sink, trace: Option<&'a mut dyn Write>, draws_failure: bool) -> Self {
        Calculator {
            transfers: Transfers::default(),
            surfaces: SurfaceCache::default(),
            modes: Modes::default(),
            position: CutterPosition::default(),
            feeds: FeedState::default(),
            spindle: Sense::Clockwise,
            clearance: ClearanceHeights::default(),
            output: OutputStages::new(sink),
            trace: Trace::new(trace),
            draws_failure,
            current: None,
        }
    }

    pub fn run(mut self, input: &mut dyn Records, log: &mut Log) -> Result<(), Failed> {
        let outcome = self.read_all(input, log);
        let outcome = outcome.and(self.output.flush(log));
        if let (Err(Failed::With(error)), true) = (&outcome, self.draws_failure) {
            let (setup, tip) = (self.modes.setup(), self.position.actual().map(|pose| pose.tip));
            let (place, figures) =
                explain::failure_figures(error, self.current.as_ref(), tip, setup, &mut self.surfaces);
            self.output.draw(place, figures, log)?;
        }
        outcome
    }

    fn read_all(&mut self, input: &mut dyn Records, log: &mut Log) -> Result<(), Failed> {
        while let Some(record) = input.read(log)? {
            let mut next = self.transfers.admit(record);
            while let Some(record) = next {
                self.current = self.draws_failure.then(|| record.clone());
                self.take(record, log)?;
                next = self.transfers.replay();
            }
        }
        Ok(self.transfers.finish()?)
    }

    /// Carries out an instruction. Any other record is passed on, once the parts that depend on it have seen it.
    fn take(&mut self, Record { place, body }: Record, log: &mut Log) -> Result<(), Failed> {
        let span = Span::from(place);
        match &body {
            Body::Instruction(instruction) => {
                let mut statement = CurrentStatement::new(instruction.span, &instruction.calls, log);
                let outcome = self.dispatch(&instruction.order, &mut statement);
                return statement.finish(outcome);
            }
            Body::SourceText(_) => return Ok(()),
            Body::From(_) | Body::Goto(_) | Body::Arc(_) => {
                return Err(Diagnostic::error("the stream has cutter locations among its instructions").into());
            }
            Body::Units(units) => self.modes.tolerances.set_units(*units),
            Body::Cutter(numbers) => {
                self.modes.cutter.set(numbers, self.modes.tolerances.units()).map_err(|error| error.at(span))?
            }
            Body::Spindle(spindle) => self.spindle = spindle.sense.unwrap_or(self.spindle),
            Body::Feed(feed) => self.feeds.set(*feed),
            Body::Clearance(_)
            | Body::Command(_)
            | Body::Landmark(_)
            | Body::Shift(_)
            | Body::Source(_)
            | Body::LoadTool(_)
            | Body::SelectTool(_)
            | Body::Cycle(_)
            | Body::CycleOff
            | Body::Compensation(_)
            | Body::Setting(_)
            | Body::Frame(_)
            | Body::Text(_)
            | Body::Figure(_)
            | Body::Unknown { .. } => {}
        }
        self.clearance.note(&body)?;
        self.output.record(span, body, log)
    }

    fn dispatch(&mut self, order: &Order, statement: &mut CurrentStatement) -> Result<(), Failed> {
        match order {
            Order::From(target) => self.start_at(target, statement)?,
            Order::GoTo(target) => self.go_to(target, Purpose::Position, statement)?,
            Order::GoDelta(step) => self.go_by(|_| *step, statement)?,
            Order::GoAlongAxis(distance) => self.go_by(|axis| axis * *distance, statement)?,
            Order::GoRound(arc) => self.go_round(arc, statement)?,
            Order::Pattern(points) => {
                for point in points {
                    let purpose = if point.raised { Purpose::Avoid } else { Purpose::Position };
                    self.go_to(&Target { tip: point.tip, axis: None }, purpose, statement)?;
                }
            }
            Order::StartUp(start_up) => self.start_up(start_up, statement)?,
            Order::Cut(cut) => self.cut(cut, statement)?,
            Order::ConvexPocket(pocket) => self.convex_pocket(pocket, statement)?,
            Order::Pocket(pocket) => self.pocket(pocket, statement)?,
            Order::Region(region) => self.region(region, statement)?,

            Order::Direction(vector) => self.position.set_direction(*vector)?,
            Order::DirectionTowards(point) => self.position.set_direction_towards(*point)?,
            Order::Directions(vectors) => self.position.set_directions(vectors.clone()),
            Order::DirectionsTowards(points) => self.position.set_directions_towards(points)?,
            Order::SurfaceVectors(vectors) => self.position.set_surface_vectors(vectors),
            Order::NoPartSurface => self.position.ignore_part_surface(),

            Order::MeshPoints(points, is_last) => self.surfaces.add_mesh_points(points, *is_last)?,
            Order::PartSurface(named) => self.modes.surfaces.set_part(self.surfaces.build(named)?),
            Order::LevelPartSurface => self.modes.surfaces.set_level_part(self.position.known()?.tip.z),
            Order::TipOnPart(on) => self.modes.surfaces.set_tip_on_part(*on),
            Order::DriveSide(side) => self.modes.surfaces.set_side(*side),
            Order::Limit(named) => self.modes.surfaces.set_limit(checked_limit(named.as_ref(), &mut self.surfaces)?),
            Order::Intol(list) => self.modes.tolerances.set_intol(list),
            Order::Outtol(list) => self.modes.tolerances.set_outtol(list),
            Order::Thick(list) => self.modes.tolerances.set_thick(list),
            Order::LongestStep(length) => self.modes.tolerances.set_longest_move(*length),
            Order::Ring(role, size) => self.modes.cutter.set_ring(*role, *size),
            Order::ToolAxis(rule) => self.modes.axis.set(*rule, self.position.pose()),
            Order::SlowDown(slow_down) => self.feeds.set_slow_down(*slow_down),

            Order::Rapid => self.output.make_next_rapid(statement)?,
            Order::Multax(on) => self.output.set_multax(*on),
            Order::Output(on) => self.output.set_cutting(*on, self.position.pose(), statement)?,
            Order::Tracut(matrix) => self.output.set_tracut(*matrix, statement.log())?,
            Order::Index(index) => self.output.start_index(*index, statement.log())?,
            Order::IndexEnd(index) => self.output.end_index(*index, statement.log())?,
            Order::Copy(copies) => self.output.copy(copies, statement)?,
            Order::Swarf(swarf) => {
                if let Swarf::On(_) = swarf {
                    warn_limit_ignored(self.modes.setup(), StatementName::Vtlaxs, statement);
                }
                self.output.swarf(*swarf, self.position.known()?, statement)?;
            }

            // `Transfers::admit` has seen it.
            Order::Label(_) => {}
            Order::Transfer(label) => self.transfers.jump(*label, statement.span())?,
        }
        Ok(())
    }

    /// FROM
    fn start_at(&mut self, target: &Target, statement: &mut CurrentStatement) -> Result<(), Failed> {
        let pose = self.modes.axis.pose_at(target, self.position.pose());
        self.position.place_at(pose);
        self.clearance.note_clear(pose.tip, &self.output.tracut());
        self.output.start_at(pose, statement)
    }

    fn go_to(&mut self, target: &Target, purpose: Purpose, statement: &mut CurrentStatement) -> Result<(), Failed> {
        let pose = self.modes.axis.pose_at(target, self.position.pose());
        self.position.go(pose);
        self.output.moves(vec![MotionStep::Line(pose)], purpose, statement)
    }

    /// GODLTA, whose `step` may depend on the tool axis.
    fn go_by(&mut self, step: impl Fn(Vec3) -> Vec3, statement: &mut CurrentStatement) -> Result<(), Failed> {
        statement.warn(self.position.warning_if_unknown());
        let from = self.modes.axis.applied(self.position.pose());
        self.go_to(&Target { tip: from.tip + step(from.axis), axis: None }, Purpose::Position, statement)
    }

    /// MOVARC and its GOTO.
    fn go_round(&mut self, round: &Round, statement: &mut CurrentStatement) -> Result<(), Failed> {
        let from = self.position.known()?;
        let end = self.modes.axis.pose_at(&round.target, Some(from));
        let arc = programmed_arc(round, from.tip, end, self.modes.tolerances.band(Slot::Drive))?;
        self.position.go_round(end, &arc.arc);
        self.output.moves(vec![MotionStep::Arc(arc)], Purpose::Contour, statement)
    }

    fn start_up(&mut self, order: &StartUp, statement: &mut CurrentStatement) -> Result<(), Failed> {
        let from = self.modes.axis.applied(Some(self.position.known()?));
        let motion = StartUpMotion::new(order, from, &mut self.surfaces)?;
        if !motion.ends_on_drive() {
            statement.warn(self.modes.cutter.warning_if_missing());
        }
        let (end, warnings) = motion.solve(self.modes.setup(), &self.position, self.output.is_multax())?;
        statement.warn(warnings);
        self.trace.start_up(statement, order, from, end);
        self.position.finish_start_up(end, motion.ends_on_drive(), motion.lands_on_drive(end));
        if let Some((part, tip_on_part)) = motion.into_part_surface() {
            self.modes.surfaces.set_part(part);
            self.modes.surfaces.set_tip_on_part(tip_on_part);
        }
        self.output.moves(vec![MotionStep::Line(end)], Purpose::Position, statement)
    }

    /// The moves up to a failure are written too.
    fn cut(&mut self, order: &Cut, statement: &mut CurrentStatement) -> Result<(), Failed> {
        let motion = CutMotion::new(order, &self.position, &mut self.surfaces)?;
        if motion.needs_cutter(self.modes.setup()) {
            statement.warn(self.modes.cutter.warning_if_missing());
        }
        let (setup, origin) = (self.modes.setup(), motion.origin());
        let (outcome, progress) = motion.solve(setup)?;
        self.trace.cut(statement, [&order.drive, &setup.part.named], &progress.points, &progress.steps);
        statement.warn(progress.warnings);
        self.position
            .set_actual(self.output.is_cutting().then(|| progress.steps.last().map_or(origin, MotionStep::end)));
        self.output.contour(origin, progress.steps, self.feeds.take_slow_down(), statement)?;
        let arrival = outcome?;
        self.position.finish_cut(arrival.pose, arrival.forward, arrival.side);
        let transfer = order.checks[arrival.check].transfer;
        Ok(transfer.map_or(Ok(()), |label| self.transfers.jump(label, statement.span()))?)
    }

    fn convex_pocket(&mut self, order: &ConvexPocket, statement: &mut CurrentStatement) -> Result<(), Failed> {
        warn_limit_ignored(self.modes.setup(), StatementName::Pocket, statement);
        let axis = self.modes.axis.applied(self.position.pose()).axis;
        for (rate, poses) in area::convex_pocket(order, self.modes.setup(), axis, statement)? {
            self.output.record(statement.span(), Body::Feed(self.feeds.set_rate(rate)), statement.log())?;
            poses.iter().for_each(|&pose: &Pose| self.position.go(pose));
            self.output.moves(poses.into_iter().map(MotionStep::Line).collect(), Purpose::Contour, statement)?;
        }
        Ok(())
    }

    fn pocket(&mut self, order: &Pocket, statement: &mut CurrentStatement) -> Result<(), Failed> {
        warn_limit_ignored(self.modes.setup(), StatementName::Pocket, statement);
        let out = AreaOutput::new(&mut self.clearance, &mut self.position, &mut self.output, statement);
        area::pocket(order, self.modes.setup(), self.spindle, &mut self.surfaces, out)
    }

    fn region(&mut self, order: &Region, statement: &mut CurrentStatement) -> Result<(), Failed> {
        warn_limit_ignored(self.modes.setup(), StatementName::Region, statement);
        let out = AreaOutput::new(&mut self.clearance, &mut self.position, &mut self.output, statement);
        area::region(order, self.modes.setup(), &mut self.surfaces, out)
    }
}
