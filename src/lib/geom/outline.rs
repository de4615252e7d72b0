//! A closed plane outline of lines and arcs.
