//! Puts the cutter on the part and drive surfaces at once, by Newton's method.

use super::axis::{AxisSolver, Heading};
use super::contact::ContactConstraint;
use super::deviation;
use super::gap::Gap;
use crate::cl::instruction::AxisRule;
use crate::geom::{Pose, Vec3, across};

/// Surfaces that meet at a smaller angle, in radians, give the cutter no line to follow.
const TANGENT: f64 = 1e-7;

/// For each of three conditions, its value and its gradient.
type Rows = [(f64, Vec3); 3];

/// The two surfaces that guide the cutter during a cut, and the rule for its axis.
#[derive(Clone, Copy)]
pub struct PartAndDrive<'a> {
    pub part: ContactConstraint<'a>,
    pub drive: ContactConstraint<'a>,
    pub rule: AxisRule,
    pub heading: Heading,
    /// Set by [`PartAndDrive::fix_four_axis_side`].
    pub four_axis_side: Option<f64>,
    /// Whether ATANGL takes the surfaces' normals at the tip. The normal at the contact point jumps when that point
    /// does, and under an end that lies flat on a dome it is the axis itself, whatever that is.
    pub normals_at_tip: bool,
    /// Newton's convergence tolerance. At zero, it goes on down to rounding.
    pub precision: f64,
}

/// The cutter somewhere on its path.
#[derive(Clone, Copy, Debug)]
pub struct PathPoint {
    pub pose: Pose,
    /// The gaps to the part and the drive surface.
    pub gaps: [Gap; 2],
    /// Of unit length, forward; zero where the surfaces are tangent.
    pub tangent: Vec3,
    /// The axis's change for each unit of travel.
    pub axis_rate: Vec3,
}

impl PathPoint {
    /// `t` of the way along the cubic that leaves this point and arrives at another by their tangents.
    #[inline]
    pub fn curved_towards(&self, to: &PathPoint, t: f64) -> Pose {
        let (chord, straight) = (to.pose.tip - self.pose.tip, self.pose.towards(&to.pose, t));
        let [first, last] = [self, to].map(|end| end.tangent * chord.norm() - chord);
        Pose { tip: straight.tip + (first * (1.0 - t) - last * t) * (t * (1.0 - t)), ..straight }
    }
}

/// The condition that picks one point of the path.
#[derive(Clone, Copy)]
pub enum ThirdCondition<'a> {
    /// The tip lies in the plane through a point, with a normal.
    Plane(Vec3, Vec3),
    Contact(&'a ContactConstraint<'a>),
    /// The tip is as near as it can be to a point.
    Nearest(Vec3),
}

impl<'a> PartAndDrive<'a> {
    pub fn new(part: ContactConstraint<'a>, drive: ContactConstraint<'a>, rule: AxisRule, heading: Heading) -> Self {
        PartAndDrive { part, drive, rule, heading, four_axis_side: None, normals_at_tip: false, precision: 0.0 }
    }

    /// The narrower band, which sets the scale of what is negligible.
    pub fn width(&self) -> f64 {
        self.part.band.width().min(self.drive.band.width())
    }

    pub fn axis_is_fixed(&self) -> bool {
        matches!(self.rule, AxisRule::Fixed(_) | AxisRule::Frozen)
    }

    /// The pose at `near`'s tip whose axis obeys the rule, found by iterating from `near`'s axis.
    #[inline]
    pub fn tilt(&self, near: Pose) -> Option<Pose> {
        match self.rule {
            AxisRule::Fixed(axis) => Some(Pose { axis, ..near }),
            AxisRule::Frozen => Some(near),
            AxisRule::Normal(_) | AxisRule::Leading(..) | AxisRule::FourAxis(..) | AxisRule::Rulings(_) => {
                self.axis_solver().solve(near)
            }
        }
    }

    /// Keeps to the four-axis solution that the rule asks for at `pose`, for the rest of the cut.
    pub fn fix_four_axis_side(&mut self, pose: &Pose) {
        self.four_axis_side = self.axis_solver().choose_four_axis_side(pose);
    }

    fn axis_solver(&self) -> AxisSolver<'_> {
        let &PartAndDrive { ref part, ref drive, rule, heading, four_axis_side, normals_at_tip, .. } = self;
        AxisSolver { part, drive, rule, heading, four_axis_side, normals_at_tip }
    }

    /// Whether the cutter is within tolerance of both surfaces.
    pub fn holds_at(&self, pose: &Pose) -> bool {
        [&self.part, &self.drive].iter().all(|contact| deviation::holds_at(contact, pose))
    }

    /// Whether it stays so all along a short straight move.
    pub fn holds_between(&self, start: Pose, end: Pose) -> bool {
        let holds = |contact: &&ContactConstraint| {
            deviation::usage(contact, (&start, &contact.gap(&start)), (&end, &contact.gap(&end)), 4) <= 1.0
        };
        self.holds_at(&start) && self.holds_at(&end) && [&self.part, &self.drive].iter().all(holds)
    }

    /// The point at `near`'s tip, whatever the gaps there.
    pub fn evaluate(&self, near: Pose) -> Option<PathPoint> {
        self.linearise(near, None).map(|(path_point, _)| path_point)
    }

    /// The point, and for each condition its value and gradient. A tilting axis is part of the gradient: the top of a
    /// long cutter moves much more than its tip.
    #[inline(always)]
    fn linearise(&self, near: Pose, third: Option<&ContactConstraint>) -> Option<(PathPoint, Rows)> {
        let pose = self.tilt(near)?;
        let gaps = [self.part.gap(&pose), self.drive.gap(&pose)];
        let mut rows = [(gaps[0].value, gaps[0].gradient()), (gaps[1].value, gaps[1].gradient()), (0.0, Vec3::zeros())];
        let mut axis_rates = [Vec3::zeros(); 3];
        if third.is_some() || !self.axis_is_fixed() {
            (rows, axis_rates) = self.linearise_fully(pose, gaps, third)?;
        }
        let line = rows[0].1.cross(&rows[1].1);
        let sense = match self.heading {
            Heading::Sense(sense) => sense,
            Heading::Towards(direction) => line.dot(&direction).signum(),
        };
        let tangent = line.try_normalize(TANGENT).unwrap_or_default() * sense;
        let axis_rate = axis_rates[0] * tangent.x + axis_rates[1] * tangent.y + axis_rates[2] * tangent.z;
        (gaps[0].value + gaps[1].value).is_finite().then_some((PathPoint { pose, gaps, tangent, axis_rate }, rows))
    }

    /// The conditions, and how the axis turns for a move along X, Y and Z.
    fn linearise_fully(
        &self,
        pose: Pose,
        gaps: [Gap; 2],
        third: Option<&ContactConstraint>,
    ) -> Option<(Rows, [Vec3; 3])> {
        let third_gap = third.map(|contact| contact.gap(&pose));
        let mut rows = [Some(gaps[0]), Some(gaps[1]), third_gap]
            .map(|gap| gap.map_or((0.0, Vec3::zeros()), |gap| (gap.value, gap.gradient())));
        let mut axis_rates = [Vec3::zeros(); 3];
        if !self.axis_is_fixed() {
            let nudge = 0.01 * self.width() + 1e-9 * pose.tip.amax();
            for (n, axis_rate) in axis_rates.iter_mut().enumerate() {
                let moved = self.tilt(Pose { tip: pose.tip + Vec3::ith(n, nudge), ..pose })?;
                *axis_rate = (moved.axis - pose.axis) / nudge;
                let held = [Some((&self.part, gaps[0])), Some((&self.drive, gaps[1])), third.zip(third_gap)];
                for (row, held) in rows.iter_mut().zip(held) {
                    row.1[n] =
                        held.map_or(0.0, |(contact, gap)| contact.rate(&gap, &pose, Vec3::ith(n, 1.0), *axis_rate));
                }
            }
        }
        Some((rows, axis_rates))
    }

    /// Newton's method from `guess` to where the gaps equal `offsets` and `third` holds. No step is longer
    /// than `reach`. The gaps end within 10⁻⁴ of the band of their aims, and mostly within rounding.
    pub fn solve(&self, guess: Pose, third: ThirdCondition, offsets: [f64; 2], reach: f64) -> Option<PathPoint> {
        let contact = if let ThirdCondition::Contact(contact) = third { Some(contact) } else { None };
        let most_iterations = if reach.is_finite() { 16 } else { 80 };
        let (mut pose, mut last): (Pose, Option<(f64, Pose, Vec3)>) = (guess, None);
        for _ in 0..most_iterations {
            let mut state = self.linearise(pose, contact);
            let error = state.as_mut().map_or(f64::NAN, |(path_point, rows)| {
                (rows[0].0, rows[1].0) = (rows[0].0 - offsets[0], rows[1].0 - offsets[1]);
                match third {
                    ThirdCondition::Plane(point, normal) => {
                        rows[2] = (normal.dot(&(path_point.pose.tip - point)), normal)
                    }
                    ThirdCondition::Nearest(point) => rows[2] = self.past_nearest(path_point, point),
                    ThirdCondition::Contact(_) => {}
                }
                rows[0].0.abs() + rows[1].0.abs() + rows[2].0.abs()
            });
            let noise = 4e-15 * (pose.tip.amax() + self.part.cutter.height());
            let before = last.map_or(f64::INFINITY, |last| last.0);
            match state {
                Some((path_point, _))
                    if error <= noise + self.precision
                        || error > before / 2.0 && error < 1e-4 * self.width() + 100.0 * noise =>
                {
                    return Some(path_point);
                }
                Some((path_point, [a, b, c])) if error < before => {
                    let (bc, ca, ab) = (b.1.cross(&c.1), c.1.cross(&a.1), a.1.cross(&b.1));
                    let volume = Some(a.1.dot(&bc)).filter(|volume| volume.abs() > 1e-12)?;
                    let step = (-(bc * a.0 + ca * b.0 + ab * c.0) / volume).cap_magnitude(reach);
                    last = Some((error, path_point.pose, step));
                }
                // The last step went too far: take half of it.
                _ => last.as_mut()?.2 /= 2.0,
            }
            pose = last.map(|(_, from, step)| Pose { tip: from.tip + step, ..from })?;
        }
        None
    }

    /// How far a point of the path is past the place nearest `point`, and the gradient of that. It is steeper where the
    /// path curves away from `point`.
    fn past_nearest(&self, path_point: &PathPoint, point: Vec3) -> (f64, Vec3) {
        let (tangent, away, nudge) = (path_point.tangent, path_point.pose.tip - point, self.width());
        let ahead = self.evaluate(Pose { tip: path_point.pose.tip + tangent * nudge, ..path_point.pose });
        let bend = ahead
            .map_or(0.0, |ahead| (ahead.tangent * ahead.tangent.dot(&tangent).signum() - tangent).dot(&away) / nudge);
        (tangent.dot(&away), tangent * (1.0 + bend).clamp(0.2, 1e3))
    }

    /// The point beside a pose that is near the path.
    pub fn solve_across(&self, near: Pose) -> Option<PathPoint> {
        let tangent = PartAndDrive { rule: AxisRule::Frozen, ..*self }.evaluate(near)?.tangent;
        self.solve(near, ThirdCondition::Plane(near.tip, tangent), [0.0; 2], f64::INFINITY)
    }

    /// The point between two near ones, `t` of the way from the first.
    pub fn between(&self, from: &PathPoint, to: &PathPoint, t: f64) -> Option<PathPoint> {
        let chord = to.pose.tip - from.pose.tip;
        let Some(along) = chord.try_normalize(0.0).filter(|_| t > 0.0 && t < 1.0) else {
            return Some(if t < 0.5 { *from } else { *to });
        };
        let curved = from.curved_towards(to, t);
        let (guess, through) =
            self.onto_circle(from, curved.tip).map_or((curved.tip, from.pose.tip + chord * t), |tip| (tip, tip));
        self.solve(Pose { tip: guess, ..curved }, ThirdCondition::Plane(through, along), [0.0; 2], chord.norm())
    }

    /// Whether the tool axis is fixed and normal to a plane part surface, with no LIMSRF.
    #[inline]
    pub(super) fn is_level_at(&self, on: &PathPoint) -> bool {
        self.axis_is_fixed()
            && self.part.surface.is_plane()
            && self.drive.limit.is_none()
            && on.gaps[0].normal == on.pose.axis
    }

    /// Round an upright circle on a level floor, the path's point that is nearest `tip`. Newton's method has only to
    /// check it.
    #[inline]
    pub(super) fn onto_circle(&self, on: &PathPoint, tip: Vec3) -> Option<Vec3> {
        let circle = self.is_level_at(on).then(|| self.drive.surface.circle(on.pose.axis))??;
        let [spoke, wanted] = [tip, on.pose.tip].map(|point| across(point - circle.point, circle.axis));
        let scale = (wanted.norm_squared() / spoke.norm_squared()).sqrt();
        (0.9..1.1).contains(&scale).then(|| tip + spoke * (scale - 1.0))
    }
}
