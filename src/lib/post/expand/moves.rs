//! The stream's moves as the machine's. Poses come in the stream's frame, and leave in the work's.

use crate::cl::Units;
use crate::diag::{Diagnostic, Outcome};
use crate::geom::{Arc, Pose, across};
use crate::path::{Segment, chords};
use crate::post::output::Output;
use crate::post::proof::Role;
use crate::post::state::{Frames, Position};
use crate::post::step::{Action, MoveRate};
use crate::post::target::Target;

pub struct Mover<'a> {
    pub position: Position,
    pub frames: Frames<'a>,
    /// SET/RAPFED: the feed at which rapids are made, in the tape's units.
    rapid_feed: Option<f64>,
    /// SET/MODE,LINEAR.
    arcs_as_chords: bool,
}

impl<'a> Mover<'a> {
    pub fn new(target: &'a Target) -> Self {
        Mover { position: Position::default(), frames: Frames::new(target), rapid_feed: None, arcs_as_chords: false }
    }

    /// SET/RAPFED, in the tape's units. A rate at or over the machine's own rapid means G0 again.
    pub fn set_rapid_feed(&mut self, rate: f64, target: &Target) {
        let feeds = &target.profile.feed;
        let is_slower = feeds.rapid.or(feeds.fastest).is_none_or(|fastest| rate < target.length(fastest));
        self.rapid_feed = is_slower.then_some(rate);
    }

    pub fn has_rapid_feed(&self) -> bool {
        self.rapid_feed.is_some()
    }

    pub fn set_arcs_as_chords(&mut self, as_chords: bool) {
        self.arcs_as_chords = as_chords;
    }

    /// Before each of the program's moves.
    #[inline]
    pub fn begin_move(&mut self, start: Option<Pose>, is_cut: bool, out: &mut Output) -> Outcome {
        self.position.note_move(is_cut);
        self.clear_the_work(start, out)
    }

    /// Rotary axes must not turn under a tool whose height is not known.
    #[inline]
    fn clear_the_work(&mut self, start: Option<Pose>, out: &mut Output) -> Outcome {
        let is_unsafe = start.is_none() && !self.position.is_at_top_of_z() && out.target.has_rotaries();
        if is_unsafe { self.position.retract(out) } else { Ok(()) }
    }

    /// The operator sets an incremental machine's tool here, and the tape goes on from it.
    pub fn start_at(&mut self, pose: Pose, out: &mut Output) -> Outcome {
        self.position.set_by_hand();
        out.send(Action::StartAt(self.frames.place(pose)?))
    }

    /// FROM. The first is where the tool starts, and the machine is taken to any later one that is somewhere else.
    /// Gives the intermediate point of that approach, if it has one.
    pub fn go_to_from(&mut self, Segment { start, end }: Segment, out: &mut Output) -> Outcome<Option<Pose>> {
        self.position.leave_cut();
        self.clear_the_work(start, out)?;
        if start.is_none() && out.target.is_incremental() {
            return self.start_at(end, out).map(|()| None);
        }
        let mut corner = None;
        if let Some(at) = start.filter(|at| self.position.is_known() && (at.tip - end.tip).norm() > 1e-9) {
            out.warn("this FROM is away from where the tool is, so the tool goes there at rapid");
            // It rises before it goes across, or goes across before it comes down.
            let rise = (end.tip - at.tip).dot(&at.axis);
            let tip = if rise > 0.0 { at.tip + at.axis * rise } else { end.tip - at.axis * rise };
            if (tip - end.tip).norm() * out.target.scale > 2.0 * out.target.least_increment {
                corner = Some(Pose { tip, ..at });
                self.travel(Segment { start, end: Pose { tip, ..at } }, MoveRate::Rapid, Role::Programmed, out)?;
            }
        }
        self.rapid(Segment { start: corner.or(start), end }, out).map(|()| corner)
    }

    /// One straight move, or the approach to its end from a place that only the machine knows.
    #[inline]
    pub fn travel(&mut self, Segment { start, end }: Segment, feed: MoveRate, role: Role, out: &mut Output) -> Outcome {
        let to = self.frames.place(end)?;
        let rises = || start.is_some_and(|start| self.frames.to_work().vector(end.tip - start.tip).z > 0.0);
        match self.position.approach(rises) {
            None => out.send_as(role, Action::Move(to, feed)),
            Some(order) => out.send_as(role, Action::Approach(to, feed, order)),
        }
    }

    pub fn rapid(&mut self, segment: Segment, out: &mut Output) -> Outcome {
        match self.rapid_feed.filter(|_| self.position.is_known()) {
            Some(rate) => self.travel(segment, MoveRate::at(rate), Role::RapidAtFeed, out),
            None => self.travel(segment, MoveRate::Rapid, Role::Programmed, out),
        }
    }

    /// A cut starts where the stream left the tool, wherever a tool change has taken it since.
    #[inline]
    fn return_to(&mut self, start: Option<Pose>, rate: f64, out: &mut Output) -> Outcome {
        let has_new_length = self.position.take_new_length();
        let Some(end) = start else { return Ok(()) };
        if !self.position.is_known() {
            self.travel(Segment { start, end }, MoveRate::Rapid, Role::Added, out)
        } else if has_new_length {
            self.travel(Segment { start, end }, MoveRate::at(rate), Role::Programmed, out)
        } else {
            Ok(())
        }
    }

    #[inline]
    pub fn cut(&mut self, segment: Segment, rate: f64, out: &mut Output) -> Outcome {
        self.return_to(segment.start, rate, out)?;
        self.travel(segment, MoveRate::at(rate), Role::Programmed, out)
    }

    /// G2 or G3 where the machine has arcs and the tool's axis is held; otherwise chords. `units` are the stream's.
    pub fn arc(&mut self, segment: Segment, arc: &Arc, rate: f64, units: Units, out: &mut Output) -> Outcome {
        let (Segment { start, end }, target) = (segment, out.target);
        self.return_to(start, rate, out)?;
        let mut chords = chords(arc, start, units, target.least_increment / target.scale)?;
        let is_wanted = target.profile.arcs.is_some() && !self.arcs_as_chords;
        let held = start.filter(|start| is_wanted && (start.axis - end.axis).norm() < 1e-9);
        let Some((start, arc)) = held.zip(arc.mapped(self.frames.to_work())) else {
            return chords.try_for_each(|tip| self.cut(Segment { start, end: Pose { tip, ..end } }, rate, out));
        };
        out.send(Action::Arc { start: self.frames.to_work().point(start.tip), arc, end: self.frames.place(end)?, rate })
    }

    /// RETRCT or GOHOME.
    pub fn lift(&mut self, segment: Segment, out: &mut Output) -> Outcome {
        let was_in_cut = self.position.leave_cut();
        let Some(start) = segment.start.filter(|&start| start != segment.end) else { return Ok(()) };
        let sideways = across(segment.end.tip - start.tip, start.axis).norm() * out.target.scale;
        if was_in_cut && sideways > out.target.least_increment {
            out.warn("GOHOME goes straight from the end of a cut; if the work is in the way, put RETRCT first");
        }
        self.rapid(segment, out)
    }

    /// The same where the program has not said where to. A machine that can goes to the top of Z.
    pub fn lift_to_unknown(&mut self, start: Option<Pose>, why: Diagnostic, out: &mut Output) -> Outcome {
        if start.is_none() {
            out.warn("the tool has no position yet, so it does not move");
            return Ok(());
        }
        if out.target.profile.blocks.retract.is_none() {
            return Err(why.into());
        }
        self.position.leave_cut();
        out.warn(&format!("{}, so the tool goes to the top of Z", why.message()));
        self.position.retract(out)
    }
}
