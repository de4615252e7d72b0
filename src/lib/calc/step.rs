//! Lines and arcs, as a statement makes them.

use crate::geom::{Affine, Arc, Pose, Vec3, across};

#[derive(Clone, Copy, Debug)]
pub enum MotionStep {
    Line(Pose),
    Arc(ArcStep),
}

/// An arc. It keeps its start, because COPY and TRACUT may separate it from the move before it.
#[derive(Clone, Copy, Debug)]
pub struct ArcStep {
    pub start: Pose,
    pub arc: Arc,
    /// For chords, where it cannot stay an arc: how far they may deviate, and whether that is outwards.
    pub tolerance: f64,
    pub outside: bool,
}

impl ArcStep {
    /// The start, and the ends of chords that keep to the band.
    pub fn chords(&self) -> impl Iterator<Item = Pose> + use<> {
        let ArcStep { start, arc, tolerance, outside } = *self;
        let count = arc.chords(start.tip, if outside { 0.99 * tolerance } else { tolerance }).len();
        // Outside, the chords are tangents, and meet half way between the points where they touch.
        let (first, lift) =
            if outside { (0.5, 1.0 / (arc.sweep / count as f64 / 2.0).to_radians().cos() - 1.0) } else { (1.0, 0.0) };
        let between = (0..count - usize::from(!outside)).map(move |n| {
            let point = arc.point(start.tip, (n as f64 + first) / count as f64);
            point + across(point - arc.centre, arc.normal) * lift
        });
        [start.tip].into_iter().chain(between).chain([arc.end]).map(move |tip| Pose { tip, axis: start.axis })
    }

    /// The two arcs that meet `fraction` of the way along.
    pub fn split(&self, fraction: f64) -> [ArcStep; 2] {
        let middle = self.arc.point(self.start.tip, fraction);
        [
            ArcStep { arc: Arc { end: middle, sweep: self.arc.sweep * fraction, ..self.arc }, ..*self },
            ArcStep {
                start: Pose { tip: middle, ..self.start },
                arc: Arc { sweep: self.arc.sweep * (1.0 - fraction), ..self.arc },
                ..*self
            },
        ]
    }
}

impl MotionStep {
    pub fn end(&self) -> Pose {
        match self {
            MotionStep::Line(pose) => *pose,
            MotionStep::Arc(arc_step) => Pose { tip: arc_step.arc.end, axis: arc_step.start.axis },
        }
    }

    fn length(&self, from: Vec3) -> f64 {
        match self {
            MotionStep::Line(pose) => (pose.tip - from).norm(),
            MotionStep::Arc(arc_step) => arc_step.arc.length(arc_step.start.tip),
        }
    }
}

/// The images of some steps. An arc that the map would distort becomes chords first.
pub fn mapped(steps: &[MotionStep], map: &Affine) -> Vec<MotionStep> {
    let mut images = Vec::with_capacity(steps.len());
    for step in steps {
        match step {
            MotionStep::Line(pose) => images.push(MotionStep::Line(map.pose(*pose))),
            MotionStep::Arc(arc_step) => match arc_step.arc.mapped(map) {
                Some(arc) => {
                    images.push(MotionStep::Arc(ArcStep { start: map.pose(arc_step.start), arc, ..*arc_step }))
                }
                None => {
                    let finer = ArcStep { tolerance: arc_step.tolerance / map.linear.norm().max(1.0), ..*arc_step };
                    images.extend(finer.chords().map(|pose| MotionStep::Line(map.pose(pose))));
                }
            },
        }
    }
    images
}

/// Takes the last `distance` off the steps that lead from `start`, and returns it.
pub fn split_off_tail(start: Pose, steps: &mut Vec<MotionStep>, mut distance: f64) -> Vec<MotionStep> {
    let mut tail = vec![];
    while let Some(step) = steps.pop_if(|_| distance > 1e-9) {
        let from = steps.last().map_or(start, MotionStep::end);
        let length = step.length(from.tip);
        let fraction = 1.0 - distance / length;
        distance -= length;
        match step {
            _ if distance > -1e-9 => tail.push(step),
            MotionStep::Line(end) => {
                steps.push(MotionStep::Line(from.towards(&end, fraction)));
                tail.push(step);
            }
            MotionStep::Arc(arc_step) => {
                let [first, second] = arc_step.split(fraction);
                steps.push(MotionStep::Arc(first));
                tail.push(MotionStep::Arc(second));
            }
        }
    }
    tail.reverse();
    tail
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_tail_may_start_within_a_move() {
        let at = |x: f64, y: f64| Pose::upright(Vec3::new(x, y, 0.0));
        let tips =
            |steps: &[MotionStep]| steps.iter().map(|step| [step.end().tip.x, step.end().tip.y]).collect::<Vec<_>>();
        let mut steps = vec![MotionStep::Line(at(4.0, 0.0)), MotionStep::Line(at(4.0, 2.0))];
        let tail = split_off_tail(at(0.0, 0.0), &mut steps, 3.0);
        assert_eq!((tips(&steps), tips(&tail)), (vec![[3.0, 0.0]], vec![[4.0, 0.0], [4.0, 2.0]]));
    }
}
