//! The move of a word-address block.

use super::{Block, WordAddress};
use crate::cl::{Motion, Sense};
use crate::geom::Vec3;
use crate::nc::control::{Centre, Circle, Control, Go, Target};
use crate::nc::family::Family;
use crate::nc::vocabulary::{Distance, Function, Mode};
use crate::nc::{Outcome, refuse};

const CENTRE_LETTERS: [char; 3] = ['I', 'J', 'K'];

impl Block<'_> {
    pub(super) fn mode(&self) -> Option<Mode> {
        self.functions
            .iter()
            .find_map(|function| if let Function::Motion(mode) = function { Some(*mode) } else { None })
    }
}

impl WordAddress {
    pub(super) fn set_motion(&mut self, block: &Block, control: &mut Control) -> Outcome {
        if block.has(Function::CycleOff) {
            self.canned = None;
            // Elsewhere G80 is itself the motion mode.
            self.mode = self.mode.filter(|_| control.family == Family::Fanuc);
            control.end_holes()?;
        }
        match block.mode() {
            Some(Mode::Cycle(index)) => self.start_cycle(index, control)?,
            Some(mode) => (self.mode, self.canned) = (Some(mode), None),
            None => {}
        }
        Ok(())
    }

    pub(super) fn target(&self, block: &mut Block, control: &mut Control) -> Outcome<Target> {
        let mut target = [None; 5];
        for letter in ['X', 'Y', 'Z', 'A', 'B', 'C'] {
            if let Some(axis) = control.axis(letter)
                && let Some(number) = block.letters.take(letter)
            {
                let value = control.coordinate(axis, number)?;
                target[axis] = Some(if self.distance == Distance::Absolute { Go::To(value) } else { Go::By(value) });
            }
        }
        Ok(target)
    }

    pub(super) fn travel(&mut self, block: &mut Block, control: &mut Control) -> Outcome {
        if block.is_foreign || block.has(Function::MachineCoordinates) {
            let mut named = [false; 5];
            for letter in ['X', 'Y', 'Z', 'A', 'B', 'C'] {
                control.axis(letter).into_iter().for_each(|axis| named[axis] = block.letters.take(letter).is_some());
            }
            if self.distance == Distance::Incremental && !block.is_foreign && control.family != Family::Sinumerik {
                return refuse("machine coordinates cannot be increments", "put G90 before G53");
            }
            return if named.contains(&true) { control.leave_for(named) } else { Ok(()) };
        }
        if block.has(Function::Home) {
            return self.go_home(block, control);
        }
        if block.call.is_some() || block.has(Function::Repeat) {
            return self.call(block, control);
        }
        if self.canned.is_some() {
            return self.drill(block, control);
        }
        let target = self.target(block, control)?;
        let moves = target.iter().any(Option::is_some);
        match self.mode {
            Some(Mode::Arc(sense)) if moves || block.letters.has_any("IJKR") => {
                self.arc(sense, target, block, control)?
            }
            _ if !moves => return Ok(()),
            Some(Mode::Rapid) => control.go(Motion::Rapid, target)?,
            Some(Mode::Line) => control.go(Motion::Feed, target)?,
            _ => return refuse("this block moves, but no kind of motion is in force", "put G0 or G1 in it"),
        }
        self.repeated.as_ref().map_or(Ok(()), |call| call.run(control))
    }

    /// G28 goes by way of the point in its block.
    fn go_home(&mut self, block: &mut Block, control: &mut Control) -> Outcome {
        let target = self.target(block, control)?;
        if target.iter().any(|go| go.is_some_and(|go| go != Go::By(0.0))) {
            control.go(Motion::Rapid, target)?;
        }
        let all = target.iter().all(Option::is_none);
        let rotaries = ['A', 'B', 'C'].into_iter().filter_map(|letter| control.axis(letter)).count();
        control.leave_for(std::array::from_fn(|axis| target[axis].is_some() || all && axis < 3 + rotaries))
    }

    fn arc(&mut self, sense: Sense, target: Target, block: &mut Block, control: &mut Control) -> Outcome {
        let (family, start) = (control.family, control.here("this arc")?.linear);
        if family == Family::Grbl && (0..3).all(|axis| axis == self.normal || target[axis].is_none()) {
            return refuse("grbl needs an axis of the plane in an arc, even a whole circle", "give its end point");
        }
        let radius = if family == Family::Sinumerik { block.radius.take() } else { block.letters.take('R') };
        let mut offsets = [None; 3];
        for axis in (0..3).filter(|&axis| axis != self.normal) {
            offsets[axis] = block.letters.take(CENTRE_LETTERS[axis]).map(|it| control.length(it)).transpose()?;
        }
        let given = offsets.iter().flatten().count();
        let offset = Vec3::from(offsets.map(|offset| offset.unwrap_or(0.0)));
        let centre = match (radius, given, self.centres) {
            (Some(radius), 0, _) => Centre::Radius(control.length(radius)?),
            (Some(_), ..) => return refuse("this arc has both a radius and a centre", "keep one"),
            (None, 1.., Distance::Incremental) => Centre::At(start + offset),
            (None, 2, Distance::Absolute) => Centre::At(offset),
            _ => return refuse("this arc has no centre or radius", "give the two of I, J and K that lie in its plane"),
        };
        let turns = match family {
            Family::Sinumerik => block.turns.take().map_or(Ok(0), |turns| turns.whole("TURN"))?,
            Family::LinuxCnc => match block.letters.take_whole('P')? {
                Some(0) => return refuse("an arc cannot have P0", "P counts its turns, from 1"),
                turns => turns.map_or(0, |turns| turns - 1),
            },
            _ => 0,
        };
        if block.has(Function::Compensation(None)) {
            return refuse("cutter compensation cannot end on an arc", "end it on a straight move after the arc");
        }
        control.arc(Circle { normal: self.normal, sense, centre, turns }, target)
    }
}
