//! `tape-punch`.
