//! `tape-punch`: NC text to punched tape, and back.
