//! Where G41, G42 and G40 go on the tape. A control starts compensation only on a straight move across its plane.

use super::grid::Counts;
use super::move_block::CompWords;
use super::tape_writer::TapeWriter;
use crate::cl::{Body, Compensation, Side};
use crate::diag::{Diagnostic, Outcome};
use crate::machine::Field;
use crate::post::step::{Comp, Value};

#[derive(Default)]
pub struct CompWriter {
    /// What the control has been given.
    active: Option<Comp>,
    wanted: Option<Comp>,
}

impl CompWriter {
    pub fn ask_for(&mut self, comp: Option<Comp>) {
        self.wanted = comp;
    }

    /// Puts off any change, and returns what to ask for again later.
    pub fn postpone(&mut self) -> Option<Comp> {
        std::mem::replace(&mut self.wanted, self.active)
    }

    #[inline]
    pub fn is_settled(&self) -> bool {
        self.active == self.wanted
    }

    /// Whether an arc can be cut about this axis. The plane cannot change while compensation is on.
    pub fn allows_arc_about(&self, normal: usize) -> bool {
        self.active.is_none_or(|comp| comp.normal as usize == normal)
    }

    pub fn check_arc(&self) -> Result<(), Diagnostic> {
        if self.wanted.is_none() || self.is_settled() {
            return Ok(());
        }
        Err(Diagnostic::error("cutter compensation would start on this arc, and controls start it only on a line")
            .help("put a straight move across between CUTCOM and the arc"))
    }

    /// The words for a straight move, if it is one that the wanted compensation can start or end on. From one side
    /// to the other, a G40 block comes first.
    #[inline]
    pub fn words_for_line(&mut self, from: Counts, to: Counts, out: &mut TapeWriter) -> Outcome<Option<CompWords>> {
        if self.is_settled() {
            return Ok(None);
        }
        if let Some(wanted) = self.wanted {
            if (0..3).all(|n| n == wanted.normal as usize || to[n] == from[n]) {
                return Ok(None);
            }
            self.write_off(out)?;
        }
        self.change_to(self.wanted, out)
    }

    /// G40 in a block of its own, if compensation is to end and no straight move has come for that.
    pub fn settle(&mut self, out: &mut TapeWriter) -> Outcome {
        if self.wanted.is_none() { self.write_off(out) } else { Ok(()) }
    }

    fn write_off(&mut self, out: &mut TapeWriter) -> Outcome {
        if self.active.is_none() {
            return Ok(());
        }
        self.change_to(None, out)?.map_or(Ok(()), |off| out.syntax.write_comp_off(&off.words, &mut out.words))
    }

    fn change_to(&mut self, comp: Option<Comp>, out: &mut TapeWriter) -> Outcome<Option<CompWords>> {
        let Some(codes) = &out.target.profile.compensation else { return Ok(None) };
        let normal = std::mem::replace(&mut self.active, comp).or(comp).map_or(2, |comp| comp.normal as usize);
        let side = comp.map(|comp| comp.side);
        let template = side.map_or(&codes.off, |side| if side == Side::Left { &codes.left } else { &codes.right });
        let register = comp.and_then(|comp| comp.register).filter(|_| template.has(Field::Offset));
        let record = Compensation { on: Some(comp.is_some()), side, register, ..Compensation::default() };
        out.observers.expect(|| Body::Compensation(record))?;
        let field = register.map(|register| (Field::Offset, Value::Whole(register.into())));
        Ok(Some(CompWords { words: out.fill(template, field.as_slice()).join(" "), normal }))
    }
}
