//! `cl-plot`: a path as a picture.
