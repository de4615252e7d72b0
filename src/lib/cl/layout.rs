//! The layout of every record in format version 1. Released numbers and field orders never change.

use super::Units;
use super::command::*;
use super::figure::*;
use super::record::*;
use super::wire::{Wire, wire_enums, wire_structs};
use crate::diag::{Place, Span};
use crate::geom::{Arc, Pose, Vec3};

/// Set in the kind of a record that has no bearing on where the tool goes, and so is safe to pass on unread.
pub(super) const PASSABLE: u16 = 0x8000;
pub(super) const END: u16 = 0x0001;
pub(super) const ABORT: u16 = 0x0002;

macro_rules! kinds {
    ($($kind:literal => $variant:ident $(($field:ident))?),*) => {
        /// Appends the payload, and returns the record's kind.
        pub(super) fn put_body(body: &Body, out: &mut Vec<u8>) -> u16 {
            match body {
                $(Body::$variant $(($field))? => {
                    $($field.put(out);)?
                    $kind
                })*
                Body::Unknown { kind, payload } => {
                    out.extend_from_slice(payload);
                    *kind
                }
            }
        }

        fn get_fields(kind: u16, bytes: &mut &[u8]) -> Option<Body> {
            Some(match kind {
                $($kind => {
                    $(let $field = Wire::get(bytes)?;)?
                    Body::$variant $(($field))?
                })*
                _ => Body::Unknown { kind, payload: std::mem::take(bytes).to_vec() },
            })
        }
    };
}

kinds! {
    0x0003 => Units(a), 0x0010 => From(a), 0x0011 => Goto(a), 0x0012 => Arc(a),
    0x0020 => Feed(a), 0x0021 => Spindle(a), 0x0022 => Cutter(a), 0x0023 => Cycle(a), 0x0024 => CycleOff,
    0x0025 => Clearance(a), 0x0026 => LoadTool(a), 0x0027 => SelectTool(a), 0x0028 => Compensation(a),
    0x0029 => Landmark(a), 0x002A => Shift(a), 0x002B => Setting(a), 0x002C => Frame(a), 0x0100 => Instruction(a),
    0x8001 => Source(a), 0x8002 => SourceText(a), 0x8010 => Text(a), 0x8011 => Command(a),
    0x8020 => Figure(a)
}

/// The body in a payload, if it fills it exactly and means something.
pub(super) fn get_body(kind: u16, mut payload: &[u8]) -> Option<Body> {
    get_fields(kind, &mut payload).filter(|body| payload.is_empty() && is_sound(body))
}

impl Body {
    /// A record that is kept as its bytes. `None` unless its kind is passable, and not one of those known.
    pub(crate) fn passable(kind: u16, payload: Vec<u8>) -> Option<Body> {
        get_body(kind, &payload).filter(|body| matches!(body, Body::Unknown { .. }) && kind & PASSABLE != 0)
    }
}

fn is_sound(body: &Body) -> bool {
    let unit = |vector: &Vec3| (vector.norm_squared() - 1.0).abs() < 1e-6;
    let positive = |feed: &Feed| feed.rate() > 0.0;
    match body {
        Body::From(pose) => unit(&pose.axis),
        Body::Goto(run) => (run.axes.is_empty() || run.axes.len() == run.tips.len()) && run.axes.iter().all(unit),
        Body::Arc(ArcMove { arc, axis }) => unit(axis) && unit(&arc.normal) && arc.sweep > 0.0,
        Body::Clearance(plane) => unit(&plane.normal),
        Body::Feed(feed) => positive(feed),
        Body::Cycle(cycle) => {
            cycle.feed.iter().all(positive)
                && cycle.pecks.iter().all(|&peck| peck > 0.0)
                && cycle.depth + cycle.clearance >= 0.0
                && cycle.dwell >= 0.0
        }
        Body::Figure(figure) => figure.is_sound(),
        _ => true,
    }
}

wire_structs! {
    Place { source, line }
    Span { place, start, end }
    Pose { tip, axis }
    Arc { end, centre, normal, sweep }
    Source { name, checksum }
    Run { motion, line_step, tips, axes }
    ArcMove { arc, axis }
    Spindle { running, speed, sense, rest }
    Tool { number, name, turret, manual, register, length, tip_angle, rest }
    Compensation { on, side, register, normal, rest }
    Landmark { kind, point }
    Shift { kind, vector, angles }
    Setting { kind, value }
    Cycle { kind, depth, clearance, retract, feed, dwell, pecks }
    Clearance { normal, offset, pivot }
    Text { kind, text }
    Command { major, parameters }
    Figure { shape, role, points, label }
}

wire_enums! {
    Units { 0 => Inch, 1 => Millimetre }
    Motion { 0 => Feed, 1 => Rapid, 2 => Hole }
    Feed { 0 => PerMinute(a), 1 => PerRevolution(a) }
    Speed { 0 => Rpm(a), 1 => Surface(a) }
    Sense { 0 => Clockwise, 1 => Anticlockwise }
    CycleKind {
        0 => Drill, 1 => Deep, 2 => Tap, 3 => Ream, 4 => BreakChip, 5 => BoreDrag, 6 => BoreOriented(a), 7 => BoreManual,
        8 => Mill, 9 => Manual
    }
    Retract { 0 => Clearance, 1 => Height(a), 2 => Start }
    Side { 0 => Left, 1 => Right }
    Axis { 0 => X, 1 => Y, 2 => Z }
    LandmarkKind { 0 => Home, 1 => ToolChange, 2 => ToolChangeInPlan }
    ShiftKind { 0 => Origin, 1 => Translation }
    SettingKind { 0 => Linearization, 1 => Overshoot, 2 => PivotHeight, 3 => RapidFeed }
    TextKind { 0 => PartName, 1 => Note, 2 => Insert, 3 => Operation }
    FigureShape { 0 => Note, 1 => Point, 2 => Line, 3 => Circle, 4 => Wires }
    FigureRole { 0 => Named, 1 => Failure, 2 => Drive, 3 => Part, 4 => Check }
    Parameter { 0 => Number(a), 1 => Word(a), 2 => Text(a) }
}
