//! JSON: one array, with an object on a line of its own for each move and command.

use super::printer::{Printer, kind_name};
use super::text::text_word;
use crate::cl::words::spell;
use crate::cl::{Body, MoveKind, Parameter, Record, Tracker};
use crate::diag::Place;
use serde_json::{Value, json};
use std::io::{self, Write};

#[derive(Default)]
pub(super) struct Array {
    tracker: Tracker,
    begun: bool,
}

fn put(mut object: Value, place: Place, begun: &mut bool, out: &mut dyn Write) -> io::Result<()> {
    object["source"] = place.source.into();
    if place.line > 0 {
        object["line"] = place.line.into();
    }
    write!(out, "{}\n{object}", if std::mem::replace(begun, true) { "," } else { "[" })
}

impl Printer for Array {
    fn print(&mut self, record: &Record, out: &mut dyn Write) -> io::Result<()> {
        let Array { tracker, begun } = self;
        tracker.follow(record, |state, step| {
            let mut object =
                json!({"type": kind_name(step.kind), "tip": step.end.tip.as_slice(), "axis": step.end.axis.as_slice()});
            if let Some(rate) = state.rate_for(step.kind) {
                object["feed"] = rate.into();
            }
            match (step.kind, &state.cycle) {
                (MoveKind::Arc(arc), _) => {
                    (object["centre"], object["normal"], object["sweep"]) =
                        (arc.centre.as_slice().into(), arc.normal.as_slice().into(), arc.sweep.into());
                }
                (MoveKind::Hole, Some(cycle)) => object["depth"] = cycle.depth.into(),
                _ => {}
            }
            put(object, step.place, begun, out)
        })?;
        let parameter = |parameter: &Parameter| match parameter {
            Parameter::Number(number) => json!(number),
            Parameter::Word(word) => json!(word),
            Parameter::Text(text) => json!({"text": text}),
        };
        let object = match &record.body {
            Body::Units(units) => json!({"type": "units", "units": units.name()}),
            Body::Source(source) => json!({"type": "source", "name": source.name}),
            Body::Text(text) => json!({"type": "text", "word": text_word(text.kind), "text": text.text}),
            Body::Figure(figure) => json!({
                "type": "figure",
                "role": figure.role.word().to_lowercase(),
                "shape": figure.shape.word().to_lowercase(),
                "points": figure.points.iter().map(|point| point.as_slice()).collect::<Vec<_>>(),
                "label": figure.label,
            }),
            Body::Unknown { kind, payload } => json!({"type": "unknown", "kind": kind, "bytes": payload}),
            body => match spell(body, tracker.units) {
                Some(command) => {
                    json!({"type": "command", "word": command.major, "parameters": command.parameters.iter().map(parameter).collect::<Value>()})
                }
                None => return Ok(()),
            },
        };
        put(object, record.place, begun, out)
    }

    fn finish(&mut self, whole: bool, out: &mut dyn Write) -> io::Result<()> {
        if !whole {
            put(json!({"type": "aborted"}), Place::default(), &mut self.begun, out)?;
        }
        writeln!(out, "{}", if self.begun { "\n]" } else { "[]" })
    }
}
