//! Refuses a move that takes an axis beyond its travel, at its end or on its way.

use crate::diag::{Diagnostic, Outcome};
use crate::geom::Vec3;
use crate::machine::{Angles, Letter};
use crate::post::messages::Messages;
use crate::post::step::{Action, AxisPosition, Destination, Step, StepSink};
use crate::post::target::Target;
use crate::text::Rounded;

/// Degrees between the places at which a move under TCP is checked: X, Y and Z then move on curves.
const CHECKED_EVERY: f64 = 2.0;

pub struct TravelCheck<'a, S> {
    target: &'a Target,
    has_limits: bool,
    /// Half of the least input increment, which rounding takes off.
    slack: f64,
    /// The tool's length, while TCP is on.
    tcp_length: Option<f64>,
    at: Option<AxisPosition>,
    next: S,
}

impl<'a, S> TravelCheck<'a, S> {
    pub fn new(target: &'a Target, next: S) -> Self {
        let kinematics = &target.kinematics;
        let has_limits =
            kinematics.travels != [None; 3] || kinematics.rotaries.iter().any(|rotary| rotary.travel.is_some());
        TravelCheck { target, has_limits, slack: target.least_increment * 0.499, tcp_length: None, at: None, next }
    }

    pub fn into_next(self) -> S {
        self.next
    }

    fn check_angles(&self, angles: Angles) -> Result<(), Diagnostic> {
        self.target
            .kinematics
            .rotaries
            .iter()
            .zip(angles)
            .try_for_each(|(rotary, angle)| within(rotary.letter, angle, rotary.travel, 1e-4))
    }

    fn check(&self, point: Vec3, angles: Angles) -> Result<(), Diagnostic> {
        let slides = self.tcp_length.map_or(point, |length| self.target.kinematics.slides(point, angles, length));
        (0..3).try_for_each(|n| within(Letter::LINEAR[n], slides[n], self.target.kinematics.travels[n], self.slack))?;
        self.check_angles(angles)
    }

    fn check_action(&mut self, action: &Action) -> Result<(), Diagnostic> {
        match action {
            Action::StartAt(to) | Action::Move(to, _) | Action::Approach(to, ..) => {
                if let Some(from) = self.at.replace(*to).filter(|_| self.tcp_length.is_some()) {
                    let turn = [0, 1].map(|n| to.angles[n] - from.angles[n]);
                    let places = (turn[0].abs().max(turn[1].abs()) / CHECKED_EVERY).ceil();
                    (1..places as u32).map(|n| f64::from(n) / places).try_for_each(|part| {
                        self.check(from.point.lerp(&to.point, part), [0, 1].map(|n| from.angles[n] + turn[n] * part))
                    })?;
                }
                self.check(to.point, to.angles)
            }
            Action::Arc { start, arc, end: to, .. } => {
                // A helix is farthest out on its first turn or its last.
                let last_turn = (1.0 - 360.0 / arc.sweep).max(0.0);
                let tail = crate::geom::Arc { sweep: arc.sweep.min(360.0), ..*arc };
                let mut points =
                    arc.extremes(*start).chain(tail.extremes(arc.point(*start, last_turn))).chain([to.point]);
                points.try_for_each(|point| self.check(point, to.angles))
            }
            Action::CannedCycle(hole) => [-hole.cycle.depth, hole.height()]
                .into_iter()
                .try_for_each(|height| self.check(hole.top.point + Vec3::z() * height, hole.top.angles)),
            Action::RapidXy(to) => (0..2).try_for_each(|n| {
                within(Letter::LINEAR[n], to.point[n], self.target.kinematics.travels[n], self.slack)
            }),
            Action::Rotate(angles) => self.check_angles(*angles),
            Action::Setup(setup) => {
                self.tcp_length = setup.tcp.then(|| self.target.tool_length(setup.tool_length));
                Ok(())
            }
            _ => match action.destination() {
                Destination::At(to) => self.check(to.point, to.angles),
                Destination::Unknown => {
                    self.at = None;
                    Ok(())
                }
                Destination::Unchanged => Ok(()),
            },
        }
    }
}

fn within(letter: Letter, value: f64, travel: Option<[f64; 2]>, slack: f64) -> Result<(), Diagnostic> {
    let Some([low, high]) = travel.filter(|[low, high]| value < low - slack || value > high + slack) else {
        return Ok(());
    };
    let [value, low, high] = [value, low, high].map(|number| Rounded(number, 4));
    Err(Diagnostic::error(format!(
        "this move takes {} to {value}, beyond its travel of {low} to {high}",
        letter.text()
    ))
    .help("move the part with ORIGIN or cl-transform, or check the profile's `travel` and `origin`"))
}

impl<'a, S: StepSink<'a>> StepSink<'a> for TravelCheck<'a, S> {
    #[inline]
    fn take(&mut self, step: Step<'a>, messages: &mut Messages) -> Outcome {
        let place = step.place;
        if self.has_limits {
            self.check_action(&step.action).map_err(|error| error.at(place))?;
        }
        self.next.take(step, messages).map_err(|failed| failed.at(place))
    }

    fn write_plain_lines(&mut self, points: &[Vec3], rate: f64) -> Outcome<usize> {
        if !self.has_limits {
            return self.next.write_plain_lines(points, rate);
        } else if self.tcp_length.is_some() {
            return Ok(0);
        }
        let mut taken = 0;
        // In pieces, so that little is checked in vain where the next stage takes nothing.
        for piece in std::iter::once(&points[..points.len().min(1)]).chain(points[points.len().min(1)..].chunks(256)) {
            let within = piece.iter().take_while(|&&point| self.check(point, [0.0; 2]).is_ok()).count();
            let more = self.next.write_plain_lines(&piece[..within], rate)?;
            taken += more;
            if more < piece.len() {
                break;
            }
        }
        Ok(taken)
    }

    fn flush(&mut self, messages: &mut Messages) -> Outcome {
        self.next.flush(messages)
    }
}
