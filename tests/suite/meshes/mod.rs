//! MESH and LIMSRF.
