//! REGION.
