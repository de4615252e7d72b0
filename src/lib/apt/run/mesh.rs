//! MESH: reading its file, and sending its points once, however many statements name it.

use super::{Outcome, Run};
use crate::apt::syntax::{Expr, Form};
use crate::apt::value::Value;
use crate::cl::instruction::Order;
use crate::cl::{Body, Instruction, Record};
use crate::diag::Span;
use crate::geom::Affine;
use crate::geom::surface::{Cloud, Faceted, Surface, shared};
use std::collections::HashSet;
use std::sync::Arc;

/// Points in one record.
const PIECE: usize = 2048;

/// The points of the meshes that `apt-calc` will need, each with the place that first named it.
#[derive(Default)]
pub(super) struct Meshes {
    clouds: Vec<(Span, Arc<Cloud>)>,
    keys: HashSet<u64>,
}

impl Meshes {
    pub fn include(&mut self, surface: &dyn Surface, span: Span) {
        let new = surface.clouds().into_iter().filter(|cloud| self.keys.insert(cloud.key()));
        self.clouds.extend(new.map(|cloud| (span, cloud)));
    }

    /// The records, with the points just after the units that lead them, where no transfer can pass them over.
    pub fn ahead_of(self, records: Vec<Record>) -> impl Iterator<Item = Record> {
        let pieces = self.clouds.into_iter().flat_map(|(span, cloud)| {
            let count = cloud.points().len();
            (0..count).step_by(PIECE).map(move |start| {
                let end = count.min(start + PIECE);
                let order = Order::MeshPoints(cloud.points()[start..end].to_vec(), end == count);
                let instruction = Instruction { span, calls: vec![], order };
                Record { place: span.place, body: Body::Instruction(Box::new(instruction)) }
            })
        });
        let mut records = records.into_iter();
        records.next().into_iter().chain(pieces).chain(records)
    }
}

impl Run<'_> {
    /// A name that is written out is relative to its own file. One that a macro is given is first tried where it was called.
    pub(super) fn mesh_file(&mut self, name: &str, item: &Expr) -> Outcome<Value> {
        let callers = if matches!(item.form, Form::Text(_)) { vec![] } else { self.calls() };
        let sources: Vec<u16> = callers.iter().rev().chain([&item.span]).map(|span| span.place.source).collect();
        let corners = self.files.mesh(name, &sources).map_err(|error| error.at(item.span))?;
        Ok(Value::Surface("MESH", shared(Faceted::new(corners, Affine::identity()))?))
    }
}
