//! Block numbers: the N words.

use crate::cl::Numbering;
use crate::machine::Format;

pub struct Sequence {
    on: bool,
    /// After it, the numbers start again.
    largest: u64,
    /// Of the last block that had one in the sequence.
    last: Option<u64>,
    next: Option<u64>,
    step: u64,
    /// One block in this many is numbered.
    every: u64,
    /// Blocks to go before the next that is numbered.
    waiting: u64,
    /// For the next block alone.
    once: Option<u64>,
}

impl Sequence {
    /// A control that `numbers_every_block` counts by ones from 0, whatever its profile says.
    pub fn new(format: &Format, numbers_every_block: bool) -> Sequence {
        let step = if numbers_every_block { 1 } else { u64::from(format.sequence_step) };
        Sequence {
            on: step > 0,
            largest: format.largest_sequence.map_or(u64::MAX, u64::from),
            last: None,
            next: numbers_every_block.then_some(0),
            step: step.max(1),
            every: 1,
            waiting: 0,
            once: None,
        }
    }

    /// SEQNO.
    pub fn change(&mut self, numbering: Numbering) {
        match numbering {
            Numbering::Once(number) => self.once = Some(number),
            Numbering::Switch(on) => self.on = on,
            Numbering::From { first, step, every } => {
                *self = Sequence { on: true, next: first, step, every, waiting: 0, ..*self }
            }
        }
    }

    /// False if the next block is sure to have no number.
    #[inline]
    pub fn is_on(&self) -> bool {
        self.on || self.once.is_some()
    }

    /// The number of the next block, if it has one.
    pub fn advance(&mut self) -> Option<u64> {
        if self.once.is_some() || !self.on {
            return self.once.take();
        }
        if self.waiting > 0 {
            self.waiting -= 1;
            return None;
        }
        let number = self.next.take().unwrap_or(self.last.unwrap_or(0) + self.step);
        self.last = Some(if number > self.largest { self.step.min(self.largest) } else { number });
        self.waiting = self.every - 1;
        self.last
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::post::target::Target;

    #[test]
    fn numbers_go_up_on_every_second_block_and_start_again_past_the_largest() {
        let mut format = Target::built_in("haas").profile.format;
        format.largest_sequence = Some(99);
        let mut sequence = Sequence::new(&format, false);
        sequence.change(Numbering::From { first: Some(80), step: 10, every: 2 });
        assert_eq!([(); 5].map(|()| sequence.advance()), [Some(80), None, Some(90), None, Some(10)]);
        sequence.change(Numbering::Once(7));
        assert_eq!([(); 3].map(|()| sequence.advance()), [Some(7), None, Some(20)]);
    }
}
