//! Siegel's language.
