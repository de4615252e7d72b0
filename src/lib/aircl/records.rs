//! The cuts as records, with the moves to and from the clearance plane.

use super::input::{Deck, Model};
use super::plan::{Operation, OperationKind};
use crate::cl::{
    Body, Clearance, Command, Feed, Motion, Record, Runs, Setting, SettingKind, Sink, Source, Spindle, Text, TextKind,
    Units,
};
use crate::diag::{Failed, Place, Sources};
use crate::geom::{Pose, Vec3};

struct RecordWriter<'a> {
    out: Runs<&'a mut dyn Sink>,
    place: Place,
    tip: Vec3,
}

pub fn write(
    deck: &Deck,
    model: &Model,
    operations: &[Operation],
    clearance: f64,
    sink: &mut dyn Sink,
    sources: &Sources,
) -> Result<(), Failed> {
    for source in sources.numbers() {
        let (name, checksum) = (sources.name(source).unwrap_or("").to_owned(), sources.checksum(source).unwrap_or(0));
        sink.put(Record { place: Place { source, line: 0 }, body: Body::Source(Source { name, checksum }) })?;
    }
    let mut writer = RecordWriter { out: Runs::new(sink), place: deck.span.place, tip: deck.set_point };
    let text = |kind, text: &str| Body::Text(Text { kind, text: text.to_owned() });
    let spindle = |running| Body::Spindle(Spindle { running, speed: None, sense: None, rest: vec![] });
    let (name, number) = &deck.machine;
    writer.put(Body::Units(Units::Inch))?;
    if !model.title.is_empty() {
        writer.put(text(TextKind::PartName, &model.title))?;
    }
    for body in [
        Body::Command(Command::new("MACHIN", vec![name.as_str().into(), (*number).into()])),
        Body::Cutter(vec![2.0 * deck.cutter_radius, deck.cutter_radius]),
        Body::Clearance(Clearance { normal: Vec3::z(), offset: clearance, pivot: None }),
        Body::Setting(Setting { kind: SettingKind::RapidFeed, value: deck.rapid_feed }),
        Body::From(Pose::upright(deck.set_point)),
        spindle(true),
        Body::Feed(Feed::PerMinute(deck.feed)),
    ] {
        writer.put(body)?;
    }
    for operation in operations {
        // A move is traced to the first section of the component that it cuts.
        let (bulkhead, chord) = (model.near.bulkheads.first(), model.near.chords.first());
        let section = if operation.kind == OperationKind::Fuselage { bulkhead } else { chord.or(bulkhead) };
        writer.place = section.map_or(deck.span, |section| section.span).place;
        writer.put(text(TextKind::Operation, operation.kind.name()))?;
        for cut in &operation.cuts {
            writer.cross_to(cut[0].xy().push(clearance))?;
            cut.iter().try_for_each(|&tip| writer.go(Motion::Feed, tip))?;
            writer.go(Motion::Rapid, writer.tip.xy().push(clearance))?;
        }
    }
    writer.place = deck.place_of("SETPT").place;
    writer.cross_to(deck.set_point)?;
    writer.put(spindle(false))?;
    writer.put(Body::Command(Command::new("END", vec![])))
}

impl RecordWriter<'_> {
    fn put(&mut self, body: Body) -> Result<(), Failed> {
        self.out.put(Record { place: self.place, body })
    }

    fn go(&mut self, motion: Motion, tip: Vec3) -> Result<(), Failed> {
        if std::mem::replace(&mut self.tip, tip) == tip {
            Ok(())
        } else {
            self.out.point(motion, self.place, Pose::upright(tip))
        }
    }

    /// Up, across at the higher of the two levels, and down.
    fn cross_to(&mut self, tip: Vec3) -> Result<(), Failed> {
        let level = self.tip.z.max(tip.z);
        [self.tip.xy().push(level), tip.xy().push(level), tip]
            .into_iter()
            .try_for_each(|tip| self.go(Motion::Rapid, tip))
    }
}
