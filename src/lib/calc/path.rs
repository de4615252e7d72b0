//! The moves that one statement makes.

use crate::geom::{Affine, Arc, Pose, Vec3, across};

#[derive(Clone, Copy, Debug)]
pub enum Step {
    Line(Pose),
    Arc(Bend),
}

/// An arc with its start, which COPY and TRACUT may part from the move before it.
#[derive(Clone, Copy, Debug)]
pub struct Bend {
    pub start: Pose,
    pub arc: Arc,
    /// For chords, where it cannot stay an arc: how far they may stray, and whether that is outwards.
    pub tolerance: f64,
    pub outside: bool,
}

impl Bend {
    /// The start, and the ends of chords that keep to the band.
    pub fn chords(&self) -> impl Iterator<Item = Pose> + use<> {
        let Bend { start, arc, tolerance, outside } = *self;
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
    pub fn split(&self, fraction: f64) -> [Bend; 2] {
        let middle = self.arc.point(self.start.tip, fraction);
        [
            Bend { arc: Arc { end: middle, sweep: self.arc.sweep * fraction, ..self.arc }, ..*self },
            Bend {
                start: Pose { tip: middle, ..self.start },
                arc: Arc { sweep: self.arc.sweep * (1.0 - fraction), ..self.arc },
                ..*self
            },
        ]
    }
}

impl Step {
    pub fn end(&self) -> Pose {
        match self {
            Step::Line(pose) => *pose,
            Step::Arc(bend) => Pose { tip: bend.arc.end, axis: bend.start.axis },
        }
    }

    fn length(&self, from: Vec3) -> f64 {
        match self {
            Step::Line(pose) => (pose.tip - from).norm(),
            Step::Arc(bend) => bend.arc.length(bend.start.tip),
        }
    }
}

/// The images of some steps. An arc that the map would distort becomes chords first.
pub fn mapped(steps: &[Step], map: &Affine) -> Vec<Step> {
    let mut images = Vec::with_capacity(steps.len());
    for step in steps {
        match step {
            Step::Line(pose) => images.push(Step::Line(map.pose(*pose))),
            Step::Arc(bend) => match bend.arc.mapped(map) {
                Some(arc) => images.push(Step::Arc(Bend { start: map.pose(bend.start), arc, ..*bend })),
                None => {
                    let finer = Bend { tolerance: bend.tolerance / map.linear.norm().max(1.0), ..*bend };
                    images.extend(finer.chords().map(|pose| Step::Line(map.pose(pose))));
                }
            },
        }
    }
    images
}

/// Takes the last `distance` off the steps that lead from `start`, and returns it.
pub fn split_off_tail(start: Pose, steps: &mut Vec<Step>, mut distance: f64) -> Vec<Step> {
    let mut tail = vec![];
    while let Some(step) = steps.pop_if(|_| distance > 1e-9) {
        let from = steps.last().map_or(start, Step::end);
        let length = step.length(from.tip);
        let fraction = 1.0 - distance / length;
        distance -= length;
        match step {
            _ if distance > -1e-9 => tail.push(step),
            Step::Line(end) => {
                steps.push(Step::Line(from.towards(&end, fraction)));
                tail.push(step);
            }
            Step::Arc(bend) => {
                let [first, second] = bend.split(fraction);
                steps.push(Step::Arc(first));
                tail.push(Step::Arc(second));
            }
        }
    }
    tail.reverse();
    tail
}
