//! Siegel's language of 1955.
