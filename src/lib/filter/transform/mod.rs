//! `cl-transform`: moves a path, converts its units, and repeats it.

mod mapping;
mod repeat;

use super::records::{each_record, read_units};
use crate::cl::{Body, Record, Records, Sink, Units};
use crate::diag::{Diagnostic, Failed, Log};
use crate::geom::Affine;
use mapping::{Change, Mapper};

/// Parts in one array.
pub(crate) const MOST_PARTS: u64 = 100_000;

/// One step of a [`transform`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Operation {
    /// Its lengths are in the units that the stream has by then.
    Map(Affine),
    /// Restates every length and feed in these units.
    Convert(Units),
    /// This many parts in all. The first stays where it is, and the maps since the last `Repeat` lead from each to the next.
    Repeat(u32),
}

/// What [`transform`] does.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// In the order that they act.
    pub operations: Vec<Operation>,
    /// For the chords of arcs that a map would distort, in the units of the output.
    pub tolerance: Option<f64>,
}

/// The operations, for a stream in known units.
struct Plan {
    /// Of the stream as a whole.
    change: Change,
    /// For each `Repeat`, its step in the output's units and frame, and its count.
    arrays: Vec<(Affine, u32)>,
}

impl Plan {
    fn new(operations: &[Operation], from: Units) -> Result<Plan, Diagnostic> {
        let mut operations = operations.to_vec();
        // A lone --repeat reads as well before its step as after it.
        let is_map = |operation: &Operation| matches!(operation, Operation::Map(_));
        let repeats: Vec<_> =
            (0..operations.len()).filter(|&n| matches!(operations[n], Operation::Repeat(_))).collect();
        if let [at] = repeats[..]
            && !operations[..at].iter().any(is_map)
        {
            operations[at..].rotate_left(1);
        }
        // All maps are expressed in the output's units, so that converting can come first.
        let to = operations
            .iter()
            .fold(from, |units, operation| if let Operation::Convert(to) = operation { *to } else { units });
        let (mut units, mut map, mut arrays, mut parts) = (from, None::<Affine>, vec![], 1);
        for operation in operations {
            match operation {
                Operation::Convert(next) => units = next,
                Operation::Map(next) => {
                    let next = Affine { shift: next.shift.map(|length| units.convert(length, to)), ..next };
                    map = Some(map.map_or(next, |map| next.after(&map)));
                }
                Operation::Repeat(count) => {
                    let step = map.take().ok_or_else(|| {
                        Diagnostic::error("--repeat has no step to take")
                            .help("put one before it, as in --translate 50,0,0 --repeat 3")
                    })?;
                    parts = u64::from(count).saturating_mul(parts);
                    arrays.push((step, count));
                }
            }
        }
        if !(1..=MOST_PARTS).contains(&parts) {
            return Err(format!("an array has from 1 to {MOST_PARTS} parts, not {parts}").into());
        }
        Ok(Plan { change: Change { map: map.unwrap_or(Affine::identity()), from, to }, arrays })
    }

    /// What is done to each part in turn. The first array's steps are taken first.
    fn parts(&self) -> Vec<Change> {
        let mut maps = vec![Affine::identity()];
        for (step, count) in &self.arrays {
            let powers = std::iter::successors(Some(Affine::identity()), |last| Some(step.after(last)));
            maps =
                powers.take(*count as usize).flat_map(|power| maps.iter().map(move |map| power.after(map))).collect();
        }
        maps.iter().map(|map| Change { map: self.change.map.after(map), ..self.change }).collect()
    }
}

/// Moves the path, with its arcs, tool axes, cycles and all else that has a place or a hand.
pub fn transform(input: &mut dyn Records, options: &Options, out: &mut dyn Sink, log: &mut Log) -> Result<(), Failed> {
    let (place, units) = read_units(input, log, |record| out.put(record))?;
    let plan = Plan::new(&options.operations, units)?;
    out.put(Record { place, body: Body::Units(plan.change.to) })?;
    let tolerance = options.tolerance.unwrap_or(plan.change.to.fine_tolerance());
    match &plan.parts()[..] {
        [change] => {
            let mut mapper = Mapper::new(*change, tolerance)?;
            each_record(input, log, |record, log| mapper.send(record, out, log))
        }
        parts => repeat::repeat(input, parts, tolerance, out, log),
    }
}
