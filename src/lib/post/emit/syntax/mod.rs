//! All that differs between word address and Klartext. Nothing else in the postprocessor asks which it is writing.

mod interface;
mod klartext;
mod word_address;

pub use interface::Syntax;

use crate::machine::{self, Profile};

pub fn syntax_of(profile: &Profile) -> &'static dyn Syntax {
    match profile.syntax {
        machine::Syntax::WordAddress => &word_address::WordAddress,
        machine::Syntax::Klartext => &klartext::Klartext,
    }
}
