//! An STL mesh as the part surface. Against upright walls the cutter's height changes nothing, so the motion is worked
//! out on a level floor, and then projected onto the facets by the drop-cutter.

use super::projected_path::{ProjectedPath, ProjectionFault};
use crate::calc::area::end_mill;
use crate::calc::explain::StatementName;
use crate::calc::solver::{NamedSurface, Relation};
use crate::calc::state::{MotionSetup, Slot};
use crate::calc::step::MotionStep;
use crate::cl::instruction::{AxisRule, Role, Stop, Turn};
use crate::diag::Diagnostic;
use crate::geom::mesh::Mesh;
use crate::geom::surface::{Faceted, Plane};
use crate::geom::{Pose, Vec2, Vec3, shown};
use crate::surfacing::EndMill;
use crate::text::Rounded;

/// Refuses an STL mesh as any surface but the part surface.
pub fn refuse_mesh(surface: &NamedSurface, role: &str) -> Result<(), Diagnostic> {
    if !surface.is_faceted() {
        return Ok(());
    }
    let error = Diagnostic::error(format!("{} is an STL mesh, which cannot be a {role} surface", surface.named.name));
    Err(error.at(surface.named.span).help(
        "an STL mesh serves as the part surface, after PSIS or second in GO/, and for REGION; a MESH of points serves as any",
    ))
}

/// The mesh that is a motion's part surface.
pub struct MeshFloor<'a> {
    surface: &'a NamedSurface,
    projection: ProjectedPath<'a>,
    /// The longest move: MAXDP.
    longest: f64,
}

impl<'a> MeshFloor<'a> {
    /// `None` if `part` is no STL mesh. `stop` is the cutter's on it, and `walls` are the motion's other surfaces.
    pub fn new<'w>(
        setup: MotionSetup,
        stop: Stop,
        part: &'a NamedSurface,
        walls: impl IntoIterator<Item = &'w NamedSurface>,
    ) -> Result<Option<MeshFloor<'a>>, Diagnostic> {
        let Some(faceted) = part.geometry.as_a::<Faceted>() else { return Ok(None) };
        let (mesh, name): (&Mesh, _) = (faceted.mesh(), &part.named.name);
        let refusal =
            |kind: &str, help: &str| Err(Diagnostic::error(format!("{name} is an STL mesh, {kind}")).help(help));
        let is_fixed = matches!(setup.rule, AxisRule::Fixed(axis) if (axis - Vec3::z()).norm() < 1e-13);
        if !is_fixed {
            let help = "say TLAXIS/0,0,1; to cut on a tilted face, put the statement under TRACUT";
            return refusal("which needs the tool axis fixed along +Z", help);
        }
        if stop == Stop::Past {
            return refusal("which has no far side to go PAST", "the cutter comes onto it from above: say TO or ON");
        }
        if setup.limit.is_some() {
            return refusal("which cannot be the part surface under LIMSRF", "say LIMSRF/OFF");
        }
        if setup.cutter.ring(Role::Part).is_some() && stop != Stop::On {
            return refusal("on which no disc can stand in for the cutter", "say CUTTER/OPTION,1,OFF");
        }
        let is_tilted =
            |wall: &&NamedSurface| !setup.contact(wall, Slot::Drive, Relation::On).surface.runs_along(Vec3::z());
        if let Some(wall) = walls.into_iter().find(is_tilted) {
            let kind = format!("on which drive and check surfaces must be upright, and {} is not", wall.named.name);
            return refusal(&kind, "use lines, circles, conics, TABCYLs or upright planes; REGION takes any surface")
                .map_err(|error| error.at(wall.named.span));
        }
        let (relation, end_mill) = if stop == Stop::On {
            (Relation::On, EndMill::new(0.0, 0.0))
        } else {
            (Relation::Beside(1.0), end_mill(setup, StatementName::MeshMotion)?)
        };
        match ProjectedPath::new(mesh, &setup.contact(part, Slot::Part, relation), end_mill) {
            Some(projection) => {
                Ok(Some(MeshFloor { surface: part, projection, longest: setup.tolerances.longest_move() }))
            }
            None => refusal(
                "and the tolerance is too fine to follow it with straight moves",
                "give the part surface more with INTOL, OUTTOL or TOLER",
            ),
        }
    }

    pub fn refuse_pstan(&self, mut stops: impl Iterator<Item = Stop>) -> Result<(), Diagnostic> {
        if stops.any(|stop| stop == Stop::Pstan) {
            let error = format!("{} is an STL mesh, which has no tangency for PSTAN to find", self.surface.named.name);
            return Err(Diagnostic::error(error).help("stop TO, ON or PAST an upright surface"));
        }
        Ok(())
    }

    pub fn refuse_vertical_turn(&self, turn: Turn) -> Result<(), Diagnostic> {
        if matches!(turn, Turn::Up | Turn::Down) {
            let error = format!("{} is an STL mesh, on which a turn is seen from above", self.surface.named.name);
            return Err(Diagnostic::error(error).help("use GOFWD, GOBACK, GOLFT or GORGT"));
        }
        Ok(())
    }

    /// The plane that stands in for the mesh.
    pub fn level(&self, z: f64) -> NamedSurface {
        NamedSurface::plane(self.surface.named.name.clone(), Plane::level(z))
    }

    /// The cutter lowered onto the mesh, from above all of it.
    pub fn lowered(&self, pose: Pose) -> Result<Pose, Diagnostic> {
        self.projection.drop_at(pose.tip.xy()).map(Pose::upright).ok_or_else(|| {
            let ([x, y], name) = ([pose.tip.x, pose.tip.y].map(|part| Rounded(part, 4)), &self.surface.named.name);
            Diagnostic::error(format!("at X = {x}, Y = {y}, there is no facet of {name} under the cutter"))
                .help(self.extent())
        })
    }

    fn extent(&self) -> String {
        let bounds = self.projection.mesh().bounds();
        format!("the mesh lies between {} and {}, in the program's units", shown(bounds.low), shown(bounds.high))
    }

    /// Refuses to start a cut away from the mesh.
    pub fn require_contact(&self, from: Pose) -> Result<(), Diagnostic> {
        let height = from.tip.z - self.lowered(from)?.tip.z;
        if self.projection.is_within_tolerance(from.tip) {
            return Ok(());
        }
        let error = format!(
            "at {}, the cutter is {} {} where it rests on the part surface, {}",
            shown(from.tip),
            Rounded(height.abs(), 6),
            if height > 0.0 { "above" } else { "below" },
            self.surface.named.name
        );
        Err(Diagnostic::error(error).help("bring it onto the mesh with GO/, with the same cutter and THICK"))
    }

    /// Projects level steps from `origin` onto the mesh. After an error they are those that lead up to it.
    pub fn project(&self, origin: Pose, steps: &mut Vec<MotionStep>) -> Result<(), Diagnostic> {
        let mut plan: Vec<Vec2> = vec![origin.tip.xy()];
        for step in steps.drain(..) {
            match step {
                MotionStep::Line(pose) => plan.push(pose.tip.xy()),
                MotionStep::Arc(arc_step) => plan.extend(arc_step.chords().map(|pose| pose.tip.xy())),
            }
        }
        let (mut tips, mut at) = (vec![], origin.tip);
        let outcome = self.projection.project(&plan, &mut tips);
        for tip in tips {
            let length = (tip - at).norm();
            if length > 1e-12 * tip.amax() {
                let count = (length / self.longest).ceil().clamp(1.0, 1e6);
                steps.extend(
                    (1..=count as usize).map(|n| MotionStep::Line(Pose::upright(at.lerp(&tip, n as f64 / count)))),
                );
                at = tip;
            }
        }
        let (at, name) = (shown(at), &self.surface.named.name);
        outcome.map_err(|why| match why {
            ProjectionFault::Edge => Diagnostic::error(format!("at {at}, the cutter runs off the edge of {name}"))
                .help(format!("end the cut sooner, or close the gap in the mesh; {}", self.extent())),
            ProjectionFault::TooManyMoves => {
                Diagnostic::error(format!("by {at}, the cut over {name} has taken too many moves"))
                    .help("widen INTOL or OUTTOL")
            }
        })
    }
}
