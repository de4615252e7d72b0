//! Checks the structure of the library, by reading its source. Each rule has a file, with tests on made-up sources.
//!
//! The checks see what is written, not what the compiler infers: a call of a method does not count as a use of the file
//! that defines it, and macros are not expanded.

mod library;
mod names;
mod parse;
mod syntax;

mod catch_alls;
mod circles;
mod layers;
mod methods;

use std::path::Path;

fn cltape() -> library::Library {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("src/lib");
    parse::parse(&|name| std::fs::read_to_string(folder.join(name)).ok())
}

#[track_caller]
fn assert_none(faults: Vec<String>) {
    assert!(faults.is_empty(), "in src/lib:\n{}", faults.join("\n"));
}

#[test]
fn top_folders_import_only_from_lower_rows() {
    assert_none(layers::faults(&cltape(), include_str!("../../docs/architecture.md")));
}

#[test]
fn no_files_import_each_other_in_a_circle() {
    assert_none(circles::faults(&cltape()));
}

#[test]
fn no_type_has_methods_in_more_than_two_files() {
    assert_none(methods::faults(&cltape()));
}

#[test]
fn no_match_on_a_record_has_a_silent_catch_all_arm() {
    assert_none(catch_alls::faults(&cltape()));
}
