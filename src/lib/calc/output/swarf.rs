//! VTLAXS and WCORN: a level cut with an upright cutter, reworked as a swarf cut in which the flank cuts a tilted wall.

use super::event::{EventKind, OutputEvent};
use crate::calc::step::MotionStep;
use crate::cl::instruction::{DriveSide, SwarfCorner, SwarfStart};
use crate::diag::Diagnostic;
use crate::geom::surface::Plane;
use crate::geom::{Pose, Vec3, sin_cos};

/// The path from VTLAXS/ON to VTLAXS/OFF.
pub struct SwarfPass {
    start: SwarfStart,
    /// How many events there were when WCORN came, and what it said.
    corner: Option<(usize, SwarfCorner)>,
}

/// A point of the upright path, and the event that ends there.
struct SwarfPoint {
    event: usize,
    tip: Vec3,
    /// The directions of arriving and of leaving.
    directions: [Vec3; 2],
    distance: f64,
}

impl SwarfPass {
    pub fn new(start: SwarfStart) -> SwarfPass {
        SwarfPass { start, corner: None }
    }

    pub fn set_corner(&mut self, events_so_far: usize, corner: SwarfCorner) -> Result<(), Diagnostic> {
        match self.corner.replace((events_so_far, corner)) {
            Some(_) => Err(Diagnostic::error("there can be only one WCORN between VTLAXS/ON and VTLAXS/OFF")
                .help("end the pass, and start another")),
            None => Ok(()),
        }
    }

    /// Reworks the events. The first is the move before VTLAXS/ON, of which only the end is changed.
    pub fn finish(&self, events: &mut [OutputEvent], upright_start: Pose, last_tilt: f64) -> Result<(), Diagnostic> {
        let nodes = nodes(events, upright_start)?;
        let total = nodes[nodes.len() - 1].distance;
        let corner =
            self.corner.and_then(|(count, corner)| Some((nodes.iter().rposition(|node| node.event < count)?, corner)));
        let mut reworked: Vec<Vec<MotionStep>> = vec![vec![]; events.len()];
        for (n, node) in nodes.iter().enumerate() {
            let (from, to) = match corner {
                Some((at, corner)) if n <= at => ((0.0, self.start.tilt), (nodes[at].distance, corner.tilt_in)),
                Some((at, corner)) => ((nodes[at].distance, corner.tilt_out), (total, last_tilt)),
                None => ((0.0, self.start.tilt), (total, last_tilt)),
            };
            let tilt =
                from.1 + (to.1 - from.1) * if to.0 > from.0 { (node.distance - from.0) / (to.0 - from.0) } else { 1.0 };
            match corner.filter(|&(at, _)| at == n) {
                Some((_, corner)) => {
                    reworked[node.event].extend(self.round_corner(node, &corner)?.into_iter().map(MotionStep::Line))
                }
                None => {
                    reworked[node.event].push(MotionStep::Line(self.pose_against(
                        node,
                        node.directions.map(|direction| self.wall(node, direction, tilt, 1.0, 0.0)),
                    )))
                }
            }
        }
        for (n, (event, steps)) in events.iter_mut().zip(reworked).enumerate() {
            match &mut event.kind {
                EventKind::From(pose, _) => *pose = steps.last().map_or(*pose, MotionStep::end),
                EventKind::Moves(old, ..) if n == 0 => {
                    if let Some(MotionStep::Arc(arc_step)) = old.last().copied() {
                        old.pop();
                        old.extend(arc_step.chords().skip(1).map(MotionStep::Line));
                    }
                    old.pop();
                    old.extend(steps);
                }
                EventKind::Moves(old, ..) => *old = steps,
                EventKind::Rapid | EventKind::Other(_) => {}
            }
        }
        Ok(())
    }

    /// The wall beside a node, facing the cutter, with `share` of its tilt. A part of the tilt is taken about the
    /// foot line or, if the wall overhangs, about its top edge at `height`, so that the real wall is not cut.
    fn wall(&self, node: &SwarfPoint, direction: Vec3, tilt: f64, share: f64, height: f64) -> Plane {
        let side = if self.start.side == DriveSide::Left { 1.0 } else { -1.0 };
        let inwards = Vec3::z().cross(&direction) * side;
        let overhang = (tilt * side).max(0.0).to_radians().tan();
        let hinge = node.tip - inwards * (self.start.diameter / 2.0)
            + (Vec3::z() + inwards * overhang) * if overhang > 0.0 { height } else { 0.0 };
        let (sin, cos) = sin_cos(tilt * side * share);
        Plane::through(hinge, inwards * cos - Vec3::z() * sin)
    }

    /// The cutter on the floor, with its flank against both walls.
    fn pose_against(&self, node: &SwarfPoint, [first, second]: [Plane; 2]) -> Pose {
        let (radius, corner) = (self.start.diameter / 2.0, self.start.corner_radius);
        let smooth = node.directions[0].cross(&node.directions[1]).norm() < 1e-4;
        let axis = first.normal.cross(&if smooth { node.directions[0] } else { second.normal }).normalize();
        let axis = axis * axis.z.signum();
        let lift = if self.start.sunk {
            radius * first.normal.z.min(second.normal.z)
        } else {
            corner * (1.0 - axis.z) + (radius - corner) * axis.xy().norm()
        };
        let off = |wall: Plane| Plane { offset: wall.offset + radius, ..wall };
        let planes = [
            off(first),
            if smooth { Plane::through(node.tip, node.directions[0]) } else { off(second) },
            Plane::level(node.tip.z + lift),
        ];
        Pose { tip: Plane::meet(planes).unwrap_or(node.tip), axis }
    }

    /// Still against the first wall, the cutter tilts into the second; then it straightens up from the first.
    fn round_corner(&self, node: &SwarfPoint, corner: &SwarfCorner) -> Result<Vec<Pose>, Diagnostic> {
        if node.directions[0].cross(&node.directions[1]).norm() < 1e-2 {
            return Err(Diagnostic::error("WCORN is not at a corner")
                .help("put it just after the cut that goes into the corner"));
        }
        let steps = f64::from(corner.steps);
        let pose = |n: u32| {
            let shares = [(2.0 - f64::from(n) / steps).min(1.0), (f64::from(n) / steps).min(1.0)];
            self.pose_against(
                node,
                [0, 1].map(|k| {
                    self.wall(node, node.directions[k], [corner.tilt_in, corner.tilt_out][k], shares[k], corner.height)
                }),
            )
        };
        Ok((0..=2 * corner.steps).map(pose).collect())
    }
}

fn nodes(events: &[OutputEvent], start: Pose) -> Result<Vec<SwarfPoint>, Diagnostic> {
    let mut nodes = vec![SwarfPoint { event: 0, tip: start.tip, directions: [Vec3::zeros(); 2], distance: 0.0 }];
    for (n, event) in events.iter().enumerate().skip(1) {
        let steps = match &event.kind {
            EventKind::Moves(steps, ..) => &steps[..],
            EventKind::From(..) => {
                return Err(Diagnostic::error("FROM cannot come between VTLAXS/ON and VTLAXS/OFF").at(event.span));
            }
            EventKind::Rapid | EventKind::Other(_) => &[],
        };
        for step in steps {
            if (step.end().tip.z - start.tip.z).abs() > 1e-6 || step.end().axis != Vec3::z() || start.axis != Vec3::z()
            {
                let error = Diagnostic::error(
                    "between VTLAXS/ON and VTLAXS/OFF the path must be level, and the cutter upright",
                );
                return Err(error.at(event.span));
            }
            let (tips, arc): (Vec<Vec3>, _) = match step {
                MotionStep::Line(pose) => (vec![pose.tip], None),
                MotionStep::Arc(arc_step) => {
                    (arc_step.chords().skip(1).map(|pose| pose.tip).collect(), Some(arc_step.arc))
                }
            };
            for tip in tips {
                let last = nodes.len() - 1;
                let Some(chord) = (tip - nodes[last].tip).try_normalize(1e-9) else { continue };
                let direction = |at: Vec3| arc.map_or(chord, |arc| arc.normal.cross(&(at - arc.centre)).normalize());
                nodes[last].directions[1] = direction(nodes[last].tip);
                nodes.push(SwarfPoint {
                    event: n,
                    tip,
                    directions: [direction(tip); 2],
                    distance: nodes[last].distance + (tip - nodes[last].tip).norm(),
                });
            }
        }
    }
    nodes[0].directions[0] = nodes[0].directions[1];
    if nodes.len() < 2 {
        return Err("there is no motion between VTLAXS/ON and VTLAXS/OFF".into());
    }
    Ok(nodes)
}
