//! A program's blocks behind a program counter, which can be set back to a mark.
//!
//! A block is parsed when the counter first reaches it, and dropped once neither the counter nor any mark can lead to
//! it again. So a program that runs straight through needs the memory of one block, however long it is.

use crate::diag::Outcome;
use std::collections::VecDeque;

/// A place in the program to come back to. Every block from it on stays in memory until it is released.
#[derive(Debug)]
#[must_use]
pub struct Mark(usize);

/// Blocks of type `B`, which come from `S`.
pub struct Program<B, S> {
    source: std::iter::Fuse<S>,
    /// The blocks that are in memory.
    window: VecDeque<B>,
    /// How many blocks came before those in `window`.
    dropped: usize,
    /// The number of the current block, counting from 0.
    counter: usize,
    /// The blocks that are marked.
    marks: Vec<usize>,
}

impl<B, S: Iterator<Item = Outcome<B>>> Program<B, S> {
    pub fn new(source: S) -> Self {
        Program { source: source.fuse(), window: VecDeque::new(), dropped: 0, counter: 0, marks: vec![] }
    }

    /// The block at the counter, or `None` at the end of the program.
    #[inline]
    pub fn current(&mut self) -> Outcome<Option<&B>> {
        let index = self.counter - self.dropped;
        while self.window.len() <= index {
            let Some(block) = self.source.next() else { return Ok(None) };
            self.window.push_back(block?);
        }
        Ok(self.window.get(index))
    }

    /// Steps past the current block.
    pub fn advance(&mut self) {
        self.counter += 1;
        self.drop_unreachable();
    }

    /// Marks the current block.
    pub fn mark(&mut self) -> Mark {
        self.marks.push(self.counter);
        Mark(self.counter)
    }

    /// Jumps, backwards or forwards, to a marked block.
    pub fn seek(&mut self, mark: &Mark) {
        self.counter = mark.0;
    }

    pub fn release(&mut self, mark: Mark) {
        if let Some(index) = self.marks.iter().rposition(|&marked| marked == mark.0) {
            self.marks.swap_remove(index);
        }
        self.drop_unreachable();
    }

    fn drop_unreachable(&mut self) {
        let first_needed = self.marks.iter().copied().fold(self.counter, usize::min);
        while self.dropped < first_needed && self.window.pop_front().is_some() {
            self.dropped += 1;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn run<S: Iterator<Item = Outcome<u32>>>(program: &mut Program<u32, S>, blocks: usize) -> Vec<u32> {
        let step = |_| {
            let block = program.current().unwrap().copied()?;
            program.advance();
            Some(block)
        };
        (0..blocks).map_while(step).collect()
    }

    #[test]
    fn a_program_that_never_jumps_holds_one_block() {
        let mut program = Program::new((0..).map(Ok));
        for block in 0..1000 {
            assert_eq!(program.current(), Ok(Some(&block)));
            assert_eq!(program.window.len(), 1);
            program.advance();
        }
    }

    #[test]
    fn a_call_and_its_return_are_two_jumps() {
        let mut program = Program::new((0..6).map(Ok));
        assert_eq!(run(&mut program, 1), [0]);
        let subprogram = program.mark();
        assert_eq!(run(&mut program, 3), [1, 2, 3]);
        let caller = program.mark();
        program.seek(&subprogram);
        assert_eq!(run(&mut program, 2), [1, 2]);
        program.seek(&caller);
        assert_eq!(run(&mut program, 9), [4, 5]);
        program.release(subprogram);
        assert_eq!(program.window, [4, 5]);
        program.release(caller);
        assert!(program.window.is_empty());
    }

    #[test]
    fn a_block_that_is_marked_twice_stays_until_both_marks_go() {
        let mut program = Program::new((0..3).map(Ok));
        let (first, second) = (program.mark(), program.mark());
        run(&mut program, 3);
        program.release(first);
        program.seek(&second);
        assert_eq!(run(&mut program, 9), [0, 1, 2]);
    }
}
