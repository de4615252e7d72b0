//! The arithmetic element.

mod promise;
mod references;
