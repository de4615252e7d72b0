//! The spindle, the coolant and cutter compensation, as the program has asked for them. Each holds until it is changed.

use crate::cl::{Axis, Compensation, Coolant, CoolantSwitch, Sense, Side, Speed, Spindle};

/// M3, M4 and M5.
#[derive(Clone, Copy)]
pub struct SpindleMode {
    running: bool,
    sense: Sense,
}

impl Default for SpindleMode {
    fn default() -> Self {
        SpindleMode { running: false, sense: Sense::Clockwise }
    }
}

impl SpindleMode {
    /// A speed of zero stops the spindle.
    pub fn note(&mut self, spindle: &Spindle) {
        self.running = spindle.running && spindle.speed != Some(Speed::Rpm(0.0));
        self.sense = spindle.sense.unwrap_or(self.sense);
    }

    pub fn is_running(self) -> bool {
        self.running
    }

    /// The direction that it turns in, or will turn in when it is started.
    pub fn sense(self) -> Sense {
        self.sense
    }

    pub fn reverse(&mut self) {
        self.sense = self.sense.reversed();
    }
}

/// M7, M8 and M9.
#[derive(Clone, Copy, Default)]
pub struct CoolantMode {
    on: bool,
    /// The last that was named, for COOLNT/ON.
    kind: Coolant,
}

impl CoolantMode {
    /// Switching off a kind that is not the one in use changes nothing, and returns false.
    pub fn note(&mut self, switch: CoolantSwitch) -> bool {
        let applies = switch.on || switch.kind.is_none_or(|kind| kind == self.kind);
        if applies {
            (self.on, self.kind) = (switch.on, switch.kind.unwrap_or(self.kind));
        }
        applies
    }

    pub fn switch_off(&mut self) {
        self.on = false;
    }

    /// The kind that is on.
    pub fn active(self) -> Option<Coolant> {
        self.on.then_some(self.kind)
    }
}

/// G40, G41 and G42, with the D register and the plane.
#[derive(Clone, Copy, Default)]
pub struct CompMode {
    on: bool,
    side: Option<Side>,
    register: Option<u32>,
    normal: Option<Axis>,
}

impl CompMode {
    /// Naming a side switches it on, and goes back to the plane square to the tool unless another is named too.
    pub fn note(&mut self, cutcom: &Compensation) {
        self.on = cutcom.on.unwrap_or(cutcom.side.is_some() || self.on);
        self.normal = if cutcom.side.is_some() { cutcom.normal } else { cutcom.normal.or(self.normal) };
        (self.side, self.register) = (cutcom.side.or(self.side), cutcom.register.or(self.register));
    }

    /// Returns whether it was on.
    pub fn switch_off(&mut self) -> bool {
        std::mem::take(&mut self.on)
    }

    /// For a new tool, which has a register of its own.
    pub fn forget_register(&mut self) {
        self.register = None;
    }

    /// True also for a CUTCOM/ON that has been given no side yet.
    pub fn is_on(self) -> bool {
        self.on
    }

    /// The side that the cutter keeps to, while it is on.
    pub fn side(self) -> Option<Side> {
        self.side.filter(|_| self.on)
    }

    pub fn register(self) -> Option<u32> {
        self.register
    }

    /// The axis square to its plane, if a plane has been named.
    pub fn normal(self) -> Option<Axis> {
        self.normal
    }
}
