//! An STL mesh as the part surface. Against upright walls the cutter's height changes nothing, so the motion is worked
//! out on a level floor, and the cutter is then lowered onto the facets.

use super::calculator::Calculator;
use super::path::Step;
use super::setup::{Built, Slot};
use super::solver::Stance;
use super::trail::{Break, Trail};
use crate::cl::instruction::{AxisRule, Role, Stop};
use crate::diag::Diagnostic;
use crate::geom::mesh::Mesh;
use crate::geom::surface::{Faceted, Plane};
use crate::geom::{Pose, Vec2, Vec3, shown};
use crate::surfacing::EndMill;
use crate::text::Rounded;

const STATEMENT: &str = "a motion on an STL mesh";

/// Refuses an STL mesh as any surface but the part surface.
pub fn smooth_only(built: &Built, role: &str) -> Result<(), Diagnostic> {
    if !built.is_faceted() {
        return Ok(());
    }
    let error = Diagnostic::error(format!("{} is an STL mesh, which cannot be a {role} surface", built.named.name));
    Err(error.at(built.named.span).help(
        "an STL mesh serves as the part surface, after PSIS or second in GO/, and for REGION; a MESH of points serves as any",
    ))
}

/// The mesh that the cutter is to stand on.
pub struct Floor<'a> {
    built: &'a Built,
    trail: Trail<'a>,
    /// MAXDP
    longest: f64,
}

impl Calculator<'_> {
    /// `None` if `part` is no STL mesh. `stop` is the cutter's on it, and `walls` are the motion's other surfaces.
    pub(super) fn mesh_floor<'a, 'w>(
        &self,
        (stop, part): (Stop, &'a Built),
        walls: impl IntoIterator<Item = &'w Built>,
    ) -> Result<Option<Floor<'a>>, Diagnostic> {
        let Some(faceted) = part.surface.as_a::<Faceted>() else { return Ok(None) };
        let (mesh, name): (&Mesh, _) = (faceted.mesh(), &part.named.name);
        let refusal =
            |what: &str, help: &str| Err(Diagnostic::error(format!("{name} is an STL mesh, {what}")).help(help));
        let is_fixed = matches!(self.setup.rule, AxisRule::Fixed(axis) if (axis - Vec3::z()).norm() < 1e-13);
        if !is_fixed {
            let help = "say TLAXIS/0,0,1; to cut on a tilted face, put the statement under TRACUT";
            return refusal("which needs the tool axis fixed along +Z", help);
        }
        if stop == Stop::Past {
            return refusal("which has no far side to go PAST", "the cutter comes onto it from above: say TO or ON");
        }
        if self.setup.limit.is_some() {
            return refusal("which cannot be the part surface under LIMSRF", "say LIMSRF/OFF");
        }
        if self.setup.has_ring(Role::Part) && stop != Stop::On {
            return refusal("on which no disc can stand in for the cutter", "say CUTTER/OPTION,1,OFF");
        }
        let leans = |wall: &&Built| !self.setup.touch(wall, Slot::Drive, Stance::On).runs_along(Vec3::z());
        if let Some(wall) = walls.into_iter().find(leans) {
            let what = format!("on which drive and check surfaces must be upright, and {} is not", wall.named.name);
            return refusal(&what, "use lines, circles, conics, TABCYLs or upright planes; REGION takes any surface")
                .map_err(|error| error.at(wall.named.span));
        }
        let (stance, end_mill) = if stop == Stop::On {
            (Stance::On, EndMill::new(0.0, 0.0))
        } else {
            (Stance::Beside(1.0), self.end_mill(STATEMENT)?)
        };
        match Trail::new(mesh, &self.setup.touch(part, Slot::Part, stance), end_mill) {
            Some(trail) => Ok(Some(Floor { built: part, trail, longest: self.setup.longest_step })),
            None => refusal(
                "and the tolerance is too fine to follow it with straight moves",
                "give the part surface more with INTOL, OUTTOL or TOLER",
            ),
        }
    }

    /// Works something out with the tip ON `level` in place of the part surface.
    pub(super) fn in_plan<T>(&mut self, level: Built, work: impl FnOnce(&Self) -> T) -> T {
        let kept =
            (std::mem::replace(&mut self.setup.part, level), std::mem::replace(&mut self.setup.tip_on_part, true));
        let done = work(self);
        (self.setup.part, self.setup.tip_on_part) = kept;
        done
    }
}

impl Floor<'_> {
    /// The plane that stands in for the mesh.
    pub fn level(&self, z: f64) -> Built {
        Built::plane(self.built.named.name.clone(), Plane::level(z))
    }

    /// The cutter lowered onto the mesh, from above all of it.
    pub fn lowered(&self, pose: Pose) -> Result<Pose, Diagnostic> {
        self.trail.stand(pose.tip.xy()).map(Pose::upright).ok_or_else(|| {
            let ([x, y], name) = ([pose.tip.x, pose.tip.y].map(|part| Rounded(part, 4)), &self.built.named.name);
            Diagnostic::error(format!("at X = {x}, Y = {y}, there is no facet of {name} under the cutter"))
                .help(self.extent())
        })
    }

    fn extent(&self) -> String {
        let bounds = self.trail.mesh().bounds();
        format!("the mesh lies between {} and {}, in the program's units", shown(bounds.low), shown(bounds.high))
    }

    /// Refuses to start a cut away from the mesh.
    pub fn bears(&self, from: Pose) -> Result<(), Diagnostic> {
        let height = from.tip.z - self.lowered(from)?.tip.z;
        if self.trail.bears(from.tip) {
            return Ok(());
        }
        let error = format!(
            "at {}, the cutter is {} {} where it rests on the part surface, {}",
            shown(from.tip),
            Rounded(height.abs(), 6),
            if height > 0.0 { "above" } else { "below" },
            self.built.named.name
        );
        Err(Diagnostic::error(error).help("bring it onto the mesh with GO/, with the same cutter and THICK"))
    }

    /// Lays level steps from `origin` on the mesh. After an error they are those that lead up to it.
    pub fn lay(&self, origin: Pose, steps: &mut Vec<Step>) -> Result<(), Diagnostic> {
        let mut plan: Vec<Vec2> = vec![origin.tip.xy()];
        for step in steps.drain(..) {
            match step {
                Step::Line(pose) => plan.push(pose.tip.xy()),
                Step::Arc(bend) => plan.extend(bend.chords().map(|pose| pose.tip.xy())),
            }
        }
        let (mut tips, mut at) = (vec![], origin.tip);
        let outcome = self.trail.lay(&plan, &mut tips);
        for tip in tips {
            let length = (tip - at).norm();
            if length > 1e-12 * tip.amax() {
                let count = (length / self.longest).ceil().clamp(1.0, 1e6);
                steps.extend((1..=count as usize).map(|n| Step::Line(Pose::upright(at.lerp(&tip, n as f64 / count)))));
                at = tip;
            }
        }
        let (at, name) = (shown(at), &self.built.named.name);
        outcome.map_err(|why| match why {
            Break::Edge => Diagnostic::error(format!("at {at}, the cutter runs off the edge of {name}"))
                .help(format!("end the cut sooner, or close the gap in the mesh; {}", self.extent())),
            Break::TooManyMoves => Diagnostic::error(format!("by {at}, the cut over {name} has taken too many moves"))
                .help("widen INTOL or OUTTOL"),
        })
    }
}
