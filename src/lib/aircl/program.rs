//! The cuts as records, with the moves to and from the clearance plane.

use super::model::{Deck, Model};
use super::plan::{Operation, Stage};
use crate::cl::{
    Body, Clearance, Command, Feed, Motion, Record, Runs, Setting, SettingKind, Sink, Source, Spindle, Text, TextKind,
    Units,
};
use crate::diag::{Failed, Place, Sources};
use crate::geom::{Pose, Vec3};

struct Program<'a> {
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
    let mut program = Program { out: Runs::new(sink), place: deck.span.place, tip: deck.set_point };
    let text = |kind, text: &str| Body::Text(Text { kind, text: text.to_owned() });
    let spindle = |running| Body::Spindle(Spindle { running, speed: None, sense: None, rest: vec![] });
    let (name, number) = &deck.machine;
    program.put(Body::Units(Units::Inch))?;
    if !model.title.is_empty() {
        program.put(text(TextKind::PartName, &model.title))?;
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
        program.put(body)?;
    }
    for operation in operations {
        // A move is traced to the first section of the body that it cuts.
        let (bulkhead, chord) = (model.near.bulkheads.first(), model.near.chords.first());
        let section = if operation.stage == Stage::Fuselage { bulkhead } else { chord.or(bulkhead) };
        program.place = section.map_or(deck.span, |section| section.span).place;
        program.put(text(TextKind::Operation, operation.stage.name()))?;
        for stroke in &operation.strokes {
            program.cross_to(stroke[0].xy().push(clearance))?;
            stroke.iter().try_for_each(|&tip| program.go(Motion::Feed, tip))?;
            program.go(Motion::Rapid, program.tip.xy().push(clearance))?;
        }
    }
    program.place = deck.place_of("SETPT").place;
    program.cross_to(deck.set_point)?;
    program.put(spindle(false))?;
    program.put(Body::Command(Command::new("END", vec![])))
}

impl Program<'_> {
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
