//! Everything that the cutter must keep out of: both bodies, their mirror images, and their other side.

use super::airframe::Airframe;
use super::loft::Loft;
use super::net::Net;
use super::rib::Part;
use crate::geom::mesh::{Bounds, Facet, Mesh};
use crate::geom::{Affine, Impossible, Vec2, Vec3};
use crate::surfacing::{CutterContact, CutterOffset, DropSurface, EndMill, MeshSurface};
use rayon::prelude::*;

/// A surface to be cut.
pub struct Panel {
    pub loft: Loft,
    pub net: Net,
}

pub struct Solid {
    /// The fuselage and its apron, then the wing.
    pub panels: Vec<Panel>,
    fuselage: Mesh,
    wing: Mesh,
    others: Mesh,
    stand: CutterOffset,
}

/// What a lowered cutter came to rest on. `None` is the left half, or the other side.
pub type Hit = (Option<Part>, CutterContact);

impl Solid {
    /// The tolerance is spent in quarters. One is the facets' error, by which the cutter may sink into them before they
    /// lift it. Moves may go 1¼ deeper. The other side is left out where it is within 1½ of being hidden.
    pub fn new(near: Airframe, far: Airframe, map: &Affine, radius: f64, tolerance: f64) -> Result<Solid, Impossible> {
        let quarter = tolerance / 4.0;
        let netted = |frame: Airframe| -> Result<Vec<Panel>, Impossible> {
            let lofts = [frame.fuselage, frame.apron, frame.wing].into_iter().flatten();
            lofts.map(|loft| Ok(Panel { net: Net::new(&loft, quarter)?, loft })).collect()
        };
        let panels = netted(near)?;
        let mesh_of = |part: Part| {
            let own = panels.iter().filter(|panel| panel.loft.part == part);
            Mesh::new(own.flat_map(|panel| panel.net.facets(|_, _| true)).collect())
        };
        let (fuselage, wing) = rayon::join(|| mesh_of(Part::Fuselage), || mesh_of(Part::Wing));

        let needle = CutterOffset { end_mill: EndMill::new(1.5 * quarter, 0.0), stock_allowance: 0.0, intol: quarter };
        let shows = |point: &Vec3| {
            let floor = point.z - 1.5 * quarter;
            [&fuselage, &wing]
                .iter()
                .all(|mesh| MeshSurface::new(mesh, needle).is_clear(point.xy().push(floor), point.xy().push(floor)))
        };
        let mut others: Vec<Facet> = vec![];
        for Panel { net, .. } in netted(far)? {
            let showing: Vec<Vec<bool>> = net.points.par_iter().map(|row| row.iter().map(shows).collect()).collect();
            others.extend(net.facets(|lane, place| showing[lane][place]));
        }

        // While the plane between the halves is upright, only the left half's edge is within the cutter's reach.
        let side = map.direction(Vec3::y());
        let (mirror, reach) = (Affine::mirror(side, 0.0), if side.z == 0.0 { 2.0 * radius } else { f64::INFINITY });
        let right = fuselage.facets().iter().chain(wing.facets()).chain(&others);
        let within = right.filter(|facet| facet.iter().any(|corner| corner.dot(&side) <= reach));
        let left: Vec<Facet> = within.map(|facet| facet.map(|corner| mirror.point(corner))).collect();
        others.extend(left);

        let stand =
            CutterOffset { end_mill: EndMill::new(radius, radius), stock_allowance: -quarter, intol: 1.25 * quarter };
        Ok(Solid { panels, fuselage, wing, others: Mesh::new(others), stand })
    }

    fn meshes(&self) -> [(Option<Part>, &Mesh); 3] {
        [(Some(Part::Fuselage), &self.fuselage), (Some(Part::Wing), &self.wing), (None, &self.others)]
    }

    fn bounds(&self) -> impl Iterator<Item = &Bounds> {
        self.meshes().into_iter().filter(|(_, mesh)| !mesh.facets().is_empty()).map(|(_, mesh)| mesh.bounds())
    }

    /// The height of the highest point.
    pub fn top(&self) -> f64 {
        self.bounds().map(|bounds| bounds.high.z).fold(f64::MIN, f64::max)
    }

    /// A height of the tip at which the whole ball is below everything.
    pub fn bottom(&self) -> f64 {
        self.bounds().map(|bounds| bounds.low.z).fold(f64::MAX, f64::min) - 2.0 * self.stand.end_mill.radius()
    }

    /// What would hold the tip higher than `tip`, and where.
    pub fn hit(&self, tip: Vec3) -> Option<Hit> {
        self.meshes().into_iter().fold(None, |best: Option<Hit>, (part, mesh)| {
            let floor = best.map_or(tip.z, |best| best.1.z + 1e-6 * self.stand.intol);
            MeshSurface::new(mesh, self.stand).drop_above(tip.xy(), floor).map(|rest| (part, rest)).or(best)
        })
    }

    /// Whether one body is in the way of the cutter at `tip`.
    pub fn is_blocked_by(&self, part: Part, tip: Vec3) -> bool {
        let mesh = if part == Part::Wing { &self.wing } else { &self.fuselage };
        !MeshSurface::new(mesh, CutterOffset { intol: 0.0, ..self.stand }).is_clear(tip, tip)
    }
}

impl DropSurface for Solid {
    fn drop_cutter(&self, axis: Vec2, floor: f64, _: Option<Vec3>) -> Result<Option<CutterContact>, Impossible> {
        Ok(self.hit(axis.push(floor)).map(|(_, rest)| rest))
    }

    fn is_clear(&self, from: Vec3, to: Vec3) -> bool {
        self.meshes().iter().all(|(_, mesh)| MeshSurface::new(mesh, self.stand).is_clear(from, to))
    }
}
