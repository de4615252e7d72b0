//! `cltape::cl`, as it was released.

use crate::checks::AutoTraits;
use cltape::cl::{
    ArcMove, Axis, Body, Clearance, Command, Compensation, Content, Cycle, CycleKind, Ending, Feed, Figure, FigureRole,
    FigureShape, Instruction, Landmark, LandmarkKind, Motion, Move, MoveKind, Parameter, Reader, Record, Records,
    Retract, Run, Sense, Setting, SettingKind, Shift, ShiftKind, Side, Sink, Source, Speed, Spindle, Text, TextKind,
    Tool, Tracker, Units, Writer,
};
use cltape::diag::{Failed, Log, Place};
use cltape::geom::{Affine, Arc, Pose, Vec3};
use std::collections::VecDeque;
use std::fmt::Debug;
use std::fs::File;
use std::io::{self, Read, Write};

closed_struct!(Figure { shape: FigureShape, role: FigureRole, points: Vec<Vec3>, label: String });
implements!(Figure: Clone, Debug, PartialEq, AutoTraits);

open_enum!(FigureRole { Named, Failure, Drive, Part, Check });
implements!(FigureRole: Clone, Copy, Debug, PartialEq, Eq, AutoTraits);

open_enum!(FigureShape { Note, Point, Line, Circle, Wires });
implements!(FigureShape: Clone, Copy, Debug, PartialEq, Eq, AutoTraits);

implements!(Instruction: Clone, Debug, PartialEq, AutoTraits);

open_struct!(Move { kind: MoveKind, place: Place, start: Option<Pose>, end: Pose });
implements!(Move: Clone, Copy, Debug, PartialEq, AutoTraits);

variants!(MoveKind { From, Rapid, Feed, Arc(Arc), Hole });
implements!(MoveKind: Clone, Copy, Debug, PartialEq, AutoTraits);

open_struct!(Tracker {
    units: Units,
    pose: Option<Pose>,
    feed: Option<Feed>,
    speed: Option<Speed>,
    cutter_diameter: Option<f64>,
    cycle: Option<Cycle>,
});
implements!(Tracker: Clone, Debug, Default, AutoTraits);

fn tracker_follow<E>(
    tracker: &mut Tracker,
    record: &Record,
    visit: impl FnMut(&Tracker, Move) -> Result<(), E>,
) -> Result<(), E> {
    Tracker::follow(tracker, record, visit)
}

const _: fn(&Tracker) -> Option<f64> = Tracker::rpm;
const _: fn(&Tracker, MoveKind) -> Option<Feed> = Tracker::feed_for;
const _: fn(&Tracker, MoveKind) -> Option<f64> = Tracker::rate_for;

open_enum!(Content { Instructions, CutterLocations });
implements!(Content: Clone, Copy, Debug, PartialEq, Eq, AutoTraits);

open_enum!(Ending { Whole, Aborted, Partial });
implements!(Ending: Clone, Copy, Debug, PartialEq, Eq, AutoTraits);

implements!(Reader<File>: Records, AutoTraits);

fn reader_new<R: Read>(input: R) -> Result<Reader<R>, Failed> {
    Reader::new(input)
}

fn reader_content<R: Read>(reader: &Reader<R>) -> Content {
    Reader::content(reader)
}

fn reader_ending<R: Read>(reader: &Reader<R>) -> Option<Ending> {
    Reader::ending(reader)
}

fn reader_drain<R: Read>(reader: &mut Reader<R>) -> Result<(), Failed> {
    Reader::drain(reader)
}

implements!(Writer<File>: Sink, AutoTraits);

fn writer_new<W: Write>(out: W, content: Content) -> Writer<W> {
    Writer::new(out, content)
}

fn writer_finish<W: Write>(writer: Writer<W>, ending: Ending) -> io::Result<W> {
    Writer::finish(writer, ending)
}

closed_enum!(Units { Inch, Millimetre });
implements!(Units: Clone, Copy, Debug, Default, PartialEq, Eq, AutoTraits);
const _: fn(Units) -> f64 = Units::millimetres;
const _: fn(Units, f64, Units) -> f64 = Units::convert;
const _: fn(Units) -> f64 = Units::fine_tolerance;
const _: fn(Units) -> &'static str = Units::name;

variants!(Feed { PerMinute(f64), PerRevolution(f64) });
implements!(Feed: Clone, Copy, Debug, PartialEq, AutoTraits);
const _: fn(Feed) -> f64 = Feed::rate;
const _: fn(Feed, Option<f64>) -> Option<f64> = Feed::per_minute;

closed_struct!(Spindle { running: bool, speed: Option<Speed>, sense: Option<Sense>, rest: Vec<Parameter> });
implements!(Spindle: Clone, Debug, PartialEq, AutoTraits);

variants!(Speed { Rpm(f64), Surface(f64) });
implements!(Speed: Clone, Copy, Debug, PartialEq, AutoTraits);

closed_enum!(Sense { Clockwise, Anticlockwise });
implements!(Sense: Clone, Copy, Debug, PartialEq, Eq, AutoTraits);

open_struct!(Tool {
    number: u32,
    name: String,
    turret: bool,
    manual: bool,
    register: Option<u32>,
    length: Option<f64>,
    tip_angle: Option<f64>,
    rest: Vec<Parameter>,
});
implements!(Tool: Clone, Debug, Default, PartialEq, AutoTraits);

closed_struct!(Cycle {
    kind: CycleKind,
    depth: f64,
    clearance: f64,
    retract: Retract,
    feed: Option<Feed>,
    dwell: f64,
    pecks: Vec<f64>,
});
implements!(Cycle: Clone, Debug, PartialEq, AutoTraits);

variants!(CycleKind { Drill, Deep, Tap, Ream, BreakChip, BoreDrag, BoreOriented(f64), BoreManual, Mill, Manual });
implements!(CycleKind: Clone, Copy, Debug, PartialEq, AutoTraits);

variants!(Retract { Clearance, Height(f64), Start });
implements!(Retract: Clone, Copy, Debug, PartialEq, AutoTraits);

open_struct!(Compensation {
    on: Option<bool>,
    side: Option<Side>,
    register: Option<u32>,
    normal: Option<Axis>,
    rest: Vec<Parameter>,
});
implements!(Compensation: Clone, Debug, Default, PartialEq, AutoTraits);

closed_enum!(Side { Left, Right });
implements!(Side: Clone, Copy, Debug, PartialEq, Eq, AutoTraits);

closed_enum!(Axis { X, Y, Z });
implements!(Axis: Clone, Copy, Debug, PartialEq, Eq, AutoTraits);
const _: fn(Axis) -> Vec3 = Axis::vector;

closed_struct!(Landmark { kind: LandmarkKind, point: Vec3 });
implements!(Landmark: Clone, Copy, Debug, PartialEq, AutoTraits);

open_enum!(LandmarkKind { Home, ToolChange, ToolChangeInPlan });
implements!(LandmarkKind: Clone, Copy, Debug, PartialEq, Eq, AutoTraits);

closed_struct!(Shift { kind: ShiftKind, vector: Vec3, angles: [f64; 3] });
implements!(Shift: Clone, Copy, Debug, PartialEq, AutoTraits);

open_enum!(ShiftKind { Origin, Translation });
implements!(ShiftKind: Clone, Copy, Debug, PartialEq, Eq, AutoTraits);

closed_struct!(Setting { kind: SettingKind, value: f64 });
implements!(Setting: Clone, Copy, Debug, PartialEq, AutoTraits);

open_enum!(SettingKind { Linearization, Overshoot, PivotHeight, RapidFeed });
implements!(SettingKind: Clone, Copy, Debug, PartialEq, Eq, AutoTraits);

closed_struct!(Clearance { normal: Vec3, offset: f64, pivot: Option<Vec3> });
implements!(Clearance: Clone, Copy, Debug, PartialEq, AutoTraits);

closed_struct!(Text { kind: TextKind, text: String });
implements!(Text: Clone, Debug, PartialEq, AutoTraits);

open_enum!(TextKind { PartName, Note, Insert, Operation });
implements!(TextKind: Clone, Copy, Debug, PartialEq, Eq, AutoTraits);

closed_struct!(Command { major: String, parameters: Vec<Parameter> });
implements!(Command: Clone, Debug, PartialEq, AutoTraits);
const _: fn(&str, Vec<Parameter>) -> Command = Command::new;
const _: fn(&Command) -> bool = Command::turns_the_work;
const _: fn(&Command, &str, &[&str]) -> bool = Command::is;
const _: fn(&Command) -> bool = Command::lifts_the_tool;

variants!(Parameter { Number(f64), Word(String), Text(String) });
implements!(Parameter: Clone, Debug, PartialEq, From<&'static str>, From<f64>, AutoTraits);
const _: fn(&Parameter) -> Option<&str> = Parameter::word;
const _: fn(&Parameter) -> Option<f64> = Parameter::number;

closed_struct!(Record { place: Place, body: Body });
implements!(Record: Clone, Debug, PartialEq, AutoTraits);

variants!(Body {
    Units(Units),
    Source(Source),
    From(Pose),
    Goto(Run),
    Arc(ArcMove),
    Feed(Feed),
    Spindle(Spindle),
    LoadTool(Tool),
    SelectTool(Tool),
    Cutter(Vec<f64>),
    Cycle(Cycle),
    CycleOff,
    Clearance(Clearance),
    Compensation(Compensation),
    Landmark(Landmark),
    Shift(Shift),
    Setting(Setting),
    Frame(Affine),
    Text(Text),
    Command(Command),
    Figure(Figure),
    SourceText(String),
    Instruction(Box<Instruction>),
});
implements!(Body: Clone, Debug, PartialEq, AutoTraits);
const _: fn(&Body) -> bool = Body::starts_a_cycle;

closed_struct!(Source { name: String, checksum: u32 });
implements!(Source: Clone, Debug, PartialEq, AutoTraits);

open_enum!(Motion { Feed, Rapid, Hole });
implements!(Motion: Clone, Copy, Debug, PartialEq, Eq, AutoTraits);

closed_struct!(Run { motion: Motion, line_step: u8, tips: Vec<Vec3>, axes: Vec<Vec3> });
implements!(Run: Clone, Debug, PartialEq, AutoTraits);
const _: usize = Run::LONGEST;
const _: fn(Motion, &[Pose]) -> Run = Run::new;

fn run_poses(run: &Run) -> impl Iterator<Item = Pose> + '_ {
    Run::poses(run)
}

fn run_placed(run: &Run, first: Place) -> impl Iterator<Item = (Place, Pose)> + '_ {
    Run::placed(run, first)
}

closed_struct!(ArcMove { arc: Arc, axis: Vec3 });
implements!(ArcMove: Clone, Copy, Debug, PartialEq, AutoTraits);

fn unknown_record(kind: u16, payload: Vec<u8>) -> Option<(u16, Vec<u8>)> {
    let Body::Unknown { kind, payload } = (Body::Unknown { kind, payload }) else { return None };
    Some((kind, payload))
}

implements!(std::vec::IntoIter<Record>: Records);
implements!(Vec<Record>: Sink);
implements!(VecDeque<Record>: Sink);

fn any_reader<'a>(reader: &'a mut Reader<impl Read + 'a>) -> &'a mut dyn Records {
    reader
}

fn any_writer<'a>(writer: &'a mut Writer<impl Write + 'a>) -> &'a mut dyn Sink {
    writer
}

fn any_borrowed_sink<S: Sink + ?Sized>(sink: &mut S) -> impl Sink {
    sink
}

/// A user's own type needs only one method of each trait.
struct Slot(Option<Record>);

impl Records for Slot {
    fn read(&mut self, _: &mut Log) -> Result<Option<Record>, Failed> {
        Ok(self.0.take())
    }
}

impl Sink for Slot {
    fn put(&mut self, record: Record) -> Result<(), Failed> {
        self.0 = Some(record);
        Ok(())
    }
}

#[test]
fn a_record_comes_back_from_a_stream_unless_that_was_aborted() {
    let record = Record { place: Place::default(), body: Body::Feed(Feed::PerMinute(200.0)) };
    for (ending, last) in [(Ending::Whole, Ok(None)), (Ending::Aborted, Err(Failed::Upstream))] {
        let mut writer = Writer::new(vec![], Content::CutterLocations);
        writer.put(record.clone()).unwrap();
        let bytes = writer.finish(ending).unwrap();
        let (mut reader, mut log) = (Reader::new(&bytes[..]).unwrap(), Log::default());
        assert_eq!(reader.read(&mut log), Ok(Some(record.clone())));
        assert_eq!(reader.read(&mut log), last);
    }
}

#[test]
fn a_tracker_turns_a_feed_per_revolution_into_a_rate() {
    let spindle = Spindle { running: true, speed: Some(Speed::Rpm(800.0)), sense: None, rest: vec![] };
    let cut = Run::new(Motion::Feed, &[Pose::upright(Vec3::x())]);
    let (mut tracker, mut rates) = (Tracker::default(), vec![]);
    for body in [Body::Spindle(spindle), Body::Feed(Feed::PerRevolution(0.25)), Body::Goto(cut)] {
        let note = |tracker: &Tracker, step: Move| {
            rates.push(tracker.rate_for(step.kind));
            Ok::<(), ()>(())
        };
        tracker.follow(&Record { place: Place::default(), body }, note).unwrap();
    }
    assert_eq!(rates, [Some(800.0 * 0.25)]);
}

#[test]
fn commands_say_whether_they_move_the_tool_or_the_work() {
    let command = |major, words: &[&str]| Command::new(major, words.iter().map(|&word| word.into()).collect());
    for major in ["RETRCT", "GOHOME", "GOCLER"] {
        assert!(command(major, &[]).lifts_the_tool() && !command(major, &[]).turns_the_work(), "{major}");
    }
    for major in ["ROTABL", "ROTHED", "ROTATE"] {
        assert!(command(major, &[]).turns_the_work() && !command(major, &[]).lifts_the_tool(), "{major}");
    }
    assert!(command("CLRSRF", &["NOW"]).lifts_the_tool() && !command("CLRSRF", &["OFF"]).lifts_the_tool());
    assert!(command("COOLNT", &["ON"]).is("COOLNT", &["ON"]) && !command("COOLNT", &["ON"]).is("COOLNT", &[]));
    assert!(Body::Command(command("CYCLE", &["STRANGE"])).starts_a_cycle());
}
