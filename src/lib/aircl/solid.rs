//! Everything that the cutter must not gouge: the wing and fuselage, their mirror images, and their other side.

use super::airframe::Airframe;
use super::input::Component;
use super::loft::Loft;
use super::tessellation::Tessellation;
use crate::geom::mesh::{Bounds, Facet, Mesh};
use crate::geom::{Affine, Impossible, Vec2, Vec3};
use crate::surfacing::{CutterContact, CutterLocation, CutterOffset, DropSurface, EndMill, MeshSurface};
use rayon::prelude::*;

/// A surface to be cut.
pub struct Panel {
    pub loft: Loft,
    pub tessellation: Tessellation,
}

pub struct Solid {
    /// The fuselage and its skirt, then the wing.
    pub panels: Vec<Panel>,
    fuselage: Mesh,
    wing: Mesh,
    others: Mesh,
    offset: CutterOffset,
}

/// What a dropped cutter touches first, and where. `None` is the left half, or the other side.
pub type Hit = (Option<Component>, CutterContact);

impl Solid {
    /// The tolerance is shared out in quarters. The facets are within one quarter of the surface, so the cutter may
    /// sink that far into them before they lift it. A move may go 1¼ quarters deeper. Facets of the other side are left
    /// out where they are within 1½ quarters of being hidden.
    pub fn new(near: Airframe, far: Airframe, map: &Affine, radius: f64, tolerance: f64) -> Result<Solid, Impossible> {
        let quarter = tolerance / 4.0;
        let tessellated = |frame: Airframe| -> Result<Vec<Panel>, Impossible> {
            let lofts = [frame.fuselage, frame.skirt, frame.wing].into_iter().flatten();
            lofts.map(|loft| Ok(Panel { tessellation: Tessellation::new(&loft, quarter)?, loft })).collect()
        };
        let panels = tessellated(near)?;
        let mesh_of = |component: Component| {
            let own = panels.iter().filter(|panel| panel.loft.component == component);
            Mesh::new(own.flat_map(|panel| panel.tessellation.facets(|_, _| true)).collect())
        };
        let (fuselage, wing) = rayon::join(|| mesh_of(Component::Fuselage), || mesh_of(Component::Wing));

        let probe = CutterOffset { end_mill: EndMill::new(1.5 * quarter, 0.0), stock_allowance: 0.0, intol: quarter };
        let shows = |point: &Vec3| {
            let floor = point.z - 1.5 * quarter;
            [&fuselage, &wing]
                .iter()
                .all(|mesh| MeshSurface::new(mesh, probe).is_clear(point.xy().push(floor), point.xy().push(floor)))
        };
        let mut others: Vec<Facet> = vec![];
        for Panel { tessellation, .. } in tessellated(far)? {
            let showing: Vec<Vec<bool>> =
                tessellation.points.par_iter().map(|row| row.iter().map(shows).collect()).collect();
            others.extend(tessellation.facets(|u, v| showing[u][v]));
        }

        // While the plane between the halves is upright, only the left half's edge is within the cutter's reach.
        let side = map.direction(Vec3::y());
        let (mirror, reach) = (Affine::mirror(side, 0.0), if side.z == 0.0 { 2.0 * radius } else { f64::INFINITY });
        let right = fuselage.facets().iter().chain(wing.facets()).chain(&others);
        let within = right.filter(|facet| facet.iter().any(|corner| corner.dot(&side) <= reach));
        let left: Vec<Facet> = within.map(|facet| facet.map(|corner| mirror.point(corner))).collect();
        others.extend(left);

        let offset =
            CutterOffset { end_mill: EndMill::new(radius, radius), stock_allowance: -quarter, intol: 1.25 * quarter };
        Ok(Solid { panels, fuselage, wing, others: Mesh::new(others), offset })
    }

    fn meshes(&self) -> [(Option<Component>, &Mesh); 3] {
        [(Some(Component::Fuselage), &self.fuselage), (Some(Component::Wing), &self.wing), (None, &self.others)]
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
        self.bounds().map(|bounds| bounds.low.z).fold(f64::MAX, f64::min) - 2.0 * self.offset.end_mill.radius()
    }

    /// What would hold the tip higher than `tip`, and where.
    pub fn hit(&self, tip: Vec3) -> Option<Hit> {
        self.meshes().into_iter().fold(None, |best: Option<Hit>, (component, mesh)| {
            let floor = best.map_or(tip.z, |best| best.1.z + 1e-6 * self.offset.intol);
            MeshSurface::new(mesh, self.offset).drop_above(tip.xy(), floor).map(|contact| (component, contact)).or(best)
        })
    }

    /// A cutter location on `component`, raised until it gouges nothing.
    pub fn lifted_clear(&self, location: CutterLocation, component: Component) -> CutterLocation {
        self.hit(location.tip).map_or(location, |(hit, contact)| CutterLocation {
            on_part: hit == Some(component),
            ..CutterLocation::at_contact(location.tip.xy(), contact)
        })
    }

    /// Whether one component is in the way of the cutter at `tip`.
    pub fn is_blocked_by(&self, component: Component, tip: Vec3) -> bool {
        let mesh = if component == Component::Wing { &self.wing } else { &self.fuselage };
        !MeshSurface::new(mesh, CutterOffset { intol: 0.0, ..self.offset }).is_clear(tip, tip)
    }
}

impl DropSurface for Solid {
    fn drop_cutter(&self, axis: Vec2, floor: f64, _: Option<Vec3>) -> Result<Option<CutterContact>, Impossible> {
        Ok(self.hit(axis.push(floor)).map(|(_, contact)| contact))
    }

    fn is_clear(&self, from: Vec3, to: Vec3) -> bool {
        self.meshes().iter().all(|(_, mesh)| MeshSurface::new(mesh, self.offset).is_clear(from, to))
    }
}
