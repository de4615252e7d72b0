//! MESH: reading each STL file once, and sending each mesh's points once, however many statements name them.

use super::reporter::Location;
use crate::apt::syntax::{Expr, ExprKind};
use crate::apt::value::Value;
use crate::cl::instruction::Order;
use crate::cl::{Body, Instruction, Record};
use crate::diag::{Diagnostic, Span};
use crate::files::Includes;
use crate::geom::Affine;
use crate::geom::surface::{Cloud, Faceted, shared};
use crate::model::stl;
use std::collections::{HashMap, HashSet};
use std::path::PathBuf;
use std::sync::Arc;

const POINTS_PER_RECORD: usize = 2048;

/// The STL files that a program has read.
pub struct MeshFiles<'run> {
    includes: &'run mut Includes,
    /// By canonical path.
    loaded: HashMap<PathBuf, Result<Arc<Cloud>, Diagnostic>>,
}

impl<'run> MeshFiles<'run> {
    pub fn new(includes: &'run mut Includes) -> Self {
        MeshFiles { includes, loaded: HashMap::new() }
    }

    /// The surface in the file `name`, which is the value of `expr`. A name that is written out is relative to its own
    /// source file. One that was passed to a macro is first tried beside the callers.
    pub fn load(&mut self, name: &str, expr: &Expr, location: &Location) -> Result<Value, Diagnostic> {
        if name.trim().is_empty() {
            return Err(Diagnostic::error("the name of a file is missing").help("MESH/'die.stl'").at(expr.span));
        }
        let callers = location.calls().rev().filter(|_| !matches!(expr.kind, ExprKind::Text(_)));
        let named_in: Vec<u16> = callers.chain([expr.span]).map(|span| span.place.source).collect();
        let vertices = self.includes.data_file(name, &[".stl"], &named_in).and_then(|file| {
            self.loaded.entry(file.canonical).or_insert_with(|| stl::open(&file.path).map(Cloud::new)).clone()
        });
        let vertices = vertices.map_err(|error| error.at(expr.span))?;
        Ok(Value::Surface("MESH", shared(Faceted::new(vertices, Affine::identity()))?))
    }
}

/// The points of the meshes that `apt-calc` will need, each with the place that first used it.
#[derive(Default)]
pub struct MeshPoints {
    clouds: Vec<(Span, Arc<Cloud>)>,
    keys: HashSet<u64>,
}

impl MeshPoints {
    pub fn add(&mut self, span: Span, cloud: Arc<Cloud>) {
        if self.keys.insert(cloud.key()) {
            self.clouds.push((span, cloud));
        }
    }

    /// Each record is made only when it is wanted, so that a large mesh is never held twice.
    pub fn into_records(self) -> impl Iterator<Item = Record> {
        self.clouds.into_iter().flat_map(|(span, cloud)| {
            let count = cloud.points().len();
            (0..count).step_by(POINTS_PER_RECORD).map(move |start| {
                let end = count.min(start + POINTS_PER_RECORD);
                let order = Order::MeshPoints(cloud.points()[start..end].to_vec(), end == count);
                let instruction = Instruction { span, calls: vec![], order };
                Record { place: span.place, body: Body::Instruction(Box::new(instruction)) }
            })
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geom::Vec3;

    #[test]
    fn a_mesh_that_is_used_twice_is_sent_once() {
        let mut meshes = MeshPoints::default();
        for _ in 0..2 {
            meshes.add(Span::default(), Cloud::new(vec![Vec3::x(); 2 * POINTS_PER_RECORD + 1]));
        }
        assert_eq!(meshes.into_records().count(), 3);
    }
}
