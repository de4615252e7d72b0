//! INDEX and COPY: output kept, and given again under a matrix.

use super::event::OutputEvent;
use crate::cl::instruction::Copies;
use crate::diag::{Diagnostic, Failed};
use crate::geom::Affine;
use std::collections::HashMap;

/// The most moves and commands from the first INDEX on, copies included. They are all held in memory.
const MOST_KEPT: usize = 5_000_000;

#[derive(Default)]
pub struct Copier {
    kept: Vec<OutputEvent>,
    weight: usize,
    /// For each index, where in `kept` it starts, and where INDEX/n,NOMORE ended it.
    indices: HashMap<u32, (usize, Option<usize>)>,
    /// Each COPY so far: where its copies start, and its matrix.
    made: Vec<(usize, Affine)>,
}

impl Copier {
    pub fn keep(&mut self, event: &OutputEvent) -> Result<(), Diagnostic> {
        if !self.indices.is_empty() {
            self.weight += event.weight();
            self.check_room(0).map_err(|error| error.at(event.span))?;
            self.kept.push(event.clone());
        }
        Ok(())
    }

    fn check_room(&self, more: usize) -> Result<(), Diagnostic> {
        if self.weight.saturating_add(more) > MOST_KEPT {
            let error = format!(
                "from the first INDEX on, the output would be over {MOST_KEPT} moves, which is more than COPY can keep"
            );
            return Err(
                Diagnostic::error(error).help("check the number of copies, or repeat the cuts in a loop under TRACUT")
            );
        }
        Ok(())
    }

    pub fn start(&mut self, index: u32) {
        self.indices.insert(index, (self.kept.len(), None));
    }

    pub fn end(&mut self, index: u32) -> Result<(), Diagnostic> {
        self.indices.get_mut(&index).ok_or_else(|| unknown(index))?.1 = Some(self.kept.len());
        Ok(())
    }

    /// Gives each event of each copy to `put`. Returns a warning if IBM APT would have put them elsewhere.
    pub fn copy(
        &mut self,
        copies: &Copies,
        mut put: impl FnMut(OutputEvent) -> Result<(), Failed>,
    ) -> Result<Option<Diagnostic>, Failed> {
        let &(start, end) = self.indices.get(&copies.index).ok_or_else(|| unknown(copies.index))?;
        let range = start..end.unwrap_or(self.kept.len());
        let weight: usize = self.kept[range.clone()].iter().map(OutputEvent::weight).sum();
        self.check_room(weight.max(1).saturating_mul(copies.count as usize))?;
        let order_matters = |inner: &Affine| {
            let (one, other) = (inner.after(&copies.matrix), copies.matrix.after(inner));
            (one.linear - other.linear).amax() + (one.shift - other.shift).amax() > 1e-9
        };
        let differs = self
            .made
            .iter()
            .rev()
            .take_while(|made| made.0 >= start)
            .any(|made| range.contains(&made.0) && order_matters(&made.1));
        self.made.push((self.kept.len(), copies.matrix));
        let mut matrix = Affine::identity();
        for _ in 0..copies.count {
            matrix = copies.matrix.after(&matrix);
            for n in range.clone() {
                let event = self.kept[n].mapped(&matrix);
                self.keep(&event)?;
                put(event)?;
            }
        }
        Ok(differs.then(|| {
            Diagnostic::warning(
                "this COPY moves the copies inside it as a whole; IBM APT applies the two matrices in the other order",
            )
            .help("if the program was proved on IBM APT, compare the paths")
        }))
    }
}

fn unknown(index: u32) -> Diagnostic {
    Diagnostic::error(format!("there has been no INDEX/{index}"))
        .help(format!("put INDEX/{index} before the first statement to be copied"))
}
