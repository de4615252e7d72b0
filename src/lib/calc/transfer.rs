//! TRANTO and the labels of check surfaces: jumps that depend on where the cutter gets to.

use crate::cl::instruction::Order;
use crate::cl::{Body, Record};
use crate::diag::{Diagnostic, Span};
use std::collections::HashMap;

/// The most jumps backwards in one program.
const MOST_REPEATS: u32 = 10_000;

/// Decides which record comes next. From the first label on, records are kept for jumps backwards.
#[derive(Default)]
pub struct Transfers {
    history: Vec<Record>,
    /// The next record of `history` to do.
    cursor: usize,
    labels: HashMap<u32, usize>,
    /// The label that a jump forwards is waiting for, and where the jump was.
    wanted: Option<(u32, Span)>,
    repeats: u32,
}

impl Transfers {
    /// The next record to do again, after a jump backwards.
    pub fn replay(&mut self) -> Option<Record> {
        let record = self.history.get(self.cursor)?.clone();
        self.cursor += 1;
        Some(record)
    }

    /// Takes a record from the input, and returns it unless it is being jumped over.
    pub fn admit(&mut self, record: Record) -> Option<Record> {
        if let Body::Instruction(instruction) = &record.body
            && let Order::Label(label) = instruction.order
        {
            self.labels.insert(label, self.history.len());
            self.wanted.take_if(|wanted| wanted.0 == label);
        }
        if !self.labels.is_empty() {
            self.history.push(record.clone());
            self.cursor = self.history.len();
        }
        self.wanted.is_none().then_some(record)
    }

    pub fn jump(&mut self, label: u32, span: Span) -> Result<(), Diagnostic> {
        let Some(&place) = self.labels.get(&label) else {
            (self.wanted, self.cursor) = (Some((label, span)), self.history.len());
            return Ok(());
        };
        self.repeats += u32::from(place < self.cursor);
        self.cursor = place;
        if self.repeats > MOST_REPEATS {
            return Err(Diagnostic::error(format!("the cutter has been sent back {MOST_REPEATS} times"))
                .help("no check surface leads out of this loop"));
        }
        Ok(())
    }

    pub fn finish(&self) -> Result<(), Diagnostic> {
        self.wanted.map_or(Ok(()), |(_, span)| {
            Err(Diagnostic::error("the program ends without coming to the label that this transfers to")
                .at(span)
                .help("an IF or JUMPTO must have skipped it"))
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::cl::Instruction;

    fn label(number: u32) -> Record {
        let instruction = Instruction { span: Span::default(), calls: vec![], order: Order::Label(number) };
        Record { place: Default::default(), body: Body::Instruction(Box::new(instruction)) }
    }

    #[test]
    fn a_jump_forwards_skips_records_up_to_its_label() {
        let mut transfers = Transfers::default();
        transfers.jump(2, Span::default()).unwrap();
        assert!(transfers.admit(label(1)).is_none() && transfers.finish().is_err());
        assert!(transfers.admit(label(2)).is_some() && transfers.finish().is_ok());
    }

    #[test]
    fn a_jump_backwards_replays_from_its_label() {
        let mut transfers = Transfers::default();
        assert_eq!((1..=3).filter_map(|number| transfers.admit(label(number))).count(), 3);
        transfers.jump(2, Span::default()).unwrap();
        assert_eq!(std::iter::from_fn(|| transfers.replay()).collect::<Vec<_>>(), [label(2), label(3)]);
    }
}
