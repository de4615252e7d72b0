//! The three file formats: CL text, tables of points, and IBM APT's binary tape.

mod form;
pub mod ibm;
pub mod table;
pub mod text;

pub use form::{Form, Progress};
