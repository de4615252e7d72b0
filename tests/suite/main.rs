//! The toolchain tried from outside, through its commands and its public functions.

mod support;

mod language;

mod motion;

mod stream;
