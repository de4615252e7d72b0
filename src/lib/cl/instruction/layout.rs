//! The layout of instructions in format version 1. Released numbers and field orders never change.

use super::*;
use crate::cl::wire::{Wire, wire_enums, wire_structs};
use crate::geom::Vec2;
use crate::geom::outline::{Side, SideArc};

wire_structs! {
    Instruction { span, calls, order }
    Canon { kind, numbers }
    Target { tip, axis }
    Round { centre, normal, radius, sweep, target }
    PatternPoint { tip, raised }
    Named { name, span, canon }
    StartUp { offset, surfaces }
    Cut { turn, drive, checks }
    Check { surface, stop, count, transfer }
    SlowDown { distance, feed, once }
    Copies { index, matrix, count }
    ConvexPocket { effective_radius, step, finish_step, feeds, capped, walls, projected, corners }
    Region { surfaces, outline, angle, scallop, step }
    Pocket { outline, islands, floor, top, depth, step, scallop, ramp, climb }
    Side { start, end, arc }
    SideArc { centre, sweep }
    SwarfStart { tilt, diameter, corner_radius, side, sunk }
    SwarfCorner { tilt_in, tilt_out, height, steps }
}

wire_enums! {
    Order {
        0 => From(a), 1 => GoTo(a), 2 => GoDelta(a), 3 => GoAlongAxis(a), 4 => Pattern(a), 5 => StartUp(a),
        6 => Cut(a), 7 => ConvexPocket(a), 8 => Rapid, 9 => Direction(a), 10 => DirectionTowards(a),
        11 => SurfaceVectors(a), 12 => PartSurface(a), 13 => LevelPartSurface, 14 => NoPartSurface,
        15 => DriveSide(a), 16 => TipOnPart(a), 17 => Intol(a), 18 => Outtol(a), 19 => Thick(a), 20 => Ring(a, b),
        21 => ToolAxis(a), 22 => Multax(a), 23 => LongestStep(a), 24 => SlowDown(a), 25 => Output(a),
        26 => Tracut(a), 27 => Index(a), 28 => IndexEnd(a), 29 => Copy(a), 30 => Label(a), 31 => Transfer(a),
        32 => Swarf(a), 33 => GoRound(a), 34 => Directions(a), 35 => DirectionsTowards(a), 36 => Limit(a),
        37 => Region(a), 38 => Pocket(a), 39 => MeshPoints(a, b)
    }
    Level { 0 => Height(a), 1 => Surface(a) }
    Stop { 0 => To, 1 => On, 2 => Past, 3 => Tanto, 4 => Pstan }
    CheckStop { 0 => Stated(a), 1 => Implied(a, b) }
    Turn { 0 => Forward, 1 => Back, 2 => Left, 3 => Right, 4 => Up, 5 => Down }
    DriveSide { 0 => Left, 1 => Right, 2 => On }
    Role { 0 => Part, 1 => Drive }
    AxisRule { 0 => Fixed(a), 1 => Frozen, 2 => Normal(a), 3 => Leading(a, b, c), 4 => FourAxis(a, b, c), 5 => Rulings(a) }
    Swarf { 0 => On(a), 1 => Corner(a), 2 => Off(a) }
}

impl Wire for Vec2 {
    fn put(&self, out: &mut Vec<u8>) {
        (self.x, self.y).put(out);
    }

    fn get(bytes: &mut &[u8]) -> Option<Self> {
        Wire::get(bytes).map(|(x, y)| Vec2::new(x, y))
    }
}

impl Wire for Outline {
    fn put(&self, out: &mut Vec<u8>) {
        self.sides().to_vec().put(out);
    }

    fn get(bytes: &mut &[u8]) -> Option<Self> {
        Outline::from_sides(Wire::get(bytes)?).ok()
    }
}
