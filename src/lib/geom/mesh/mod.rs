//! Triangles, in a tree of boxes.
