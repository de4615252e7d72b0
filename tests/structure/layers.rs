//! The top folders of the library import only from the rows below their own in `docs/architecture.md`.

use crate::library::Library;
use std::collections::{BTreeMap, BTreeSet};

/// Each top module in the page's table of folders, with the number of its row from the top.
fn rows(page: &str) -> BTreeMap<&str, usize> {
    let table = page.split("| folder | job |").nth(1).expect("the page has a table of folders");
    let lines = table.lines().skip(2).take_while(|line| line.starts_with('|'));
    let mut rows = BTreeMap::new();
    for (row, line) in lines.enumerate() {
        let names = line.split('|').nth(1).unwrap().split('`').skip(1).step_by(2);
        rows.extend(names.map(|name| (name.trim_end_matches('/').trim_end_matches(".rs"), row)));
    }
    rows
}

/// Tests and re-exports count as imports here.
pub fn faults(library: &Library, page: &str) -> Vec<String> {
    let rows = rows(page);
    let folders: BTreeSet<&str> = library.files.iter().filter_map(|file| Some(&**file.module.first()?)).collect();
    let mut faults = BTreeSet::new();
    for folder in folders.symmetric_difference(&rows.keys().copied().collect()) {
        faults.insert(format!("`{folder}` is in only one of the library and the table of folders"));
    }
    for mention in &library.mentions {
        let file = library.names.file(mention.written.scope);
        let Some(folder) = file.module.first() else { continue };
        for step in library.steps(mention) {
            // A module is defined in its parent's file, so a top module has no folder but its own name.
            let imported = library.names.file(step.scope).module.first().unwrap_or(&step.name);
            if imported != folder && rows.get(&**imported).is_some_and(|row| Some(row) <= rows.get(&**folder)) {
                faults.insert(format!("{} imports {imported}, which is not in a lower row", file.name));
            }
        }
    }
    faults.into_iter().collect()
}

#[cfg(test)]
mod tests {
    use crate::parse::made_up;

    const PAGE: &str = "| folder | job |\n|---|---|\n| `top.rs` | |\n| `a/` `b/` | |\n| `low/` | |\n\nText.";

    fn faults(code: &str) -> Vec<String> {
        let library = made_up(&[
            ("lib.rs", "mod top; mod a; mod b; mod low;"),
            ("top.rs", "pub fn f() {}"),
            ("a/mod.rs", "mod x;"),
            ("a/x.rs", code),
            ("b/mod.rs", "pub struct B;"),
            ("low/mod.rs", "pub struct L;"),
        ]);
        super::faults(&library, PAGE)
    }

    #[test]
    fn a_lower_row_may_be_imported() {
        assert_eq!(faults("use crate::low::L; /// See [`crate::top`].\nfn f() {}"), [""; 0]);
    }

    #[test]
    fn the_same_row_is_refused_however_the_import_is_written() {
        for code in [
            "use crate::{low::{L}, b};",
            "pub use crate::b::B;",
            "use super::super::b::*;",
            "fn f() { g(crate::b::B) }",
            "fn f() { vec![crate::b::B; 2]; }",
            "#[cfg(test)] mod tests { use crate::b::B; }",
        ] {
            assert_eq!(faults(code), ["a/x.rs imports b, which is not in a lower row"], "{code}");
        }
    }

    #[test]
    fn a_higher_row_is_refused() {
        assert_eq!(faults("fn f() { crate::top::f() }"), ["a/x.rs imports top, which is not in a lower row"]);
    }

    #[test]
    fn the_table_lists_every_folder_and_no_other() {
        let library = made_up(&[("lib.rs", "mod new;"), ("new.rs", "")]);
        let faults = super::faults(&library, "| folder | job |\n|---|---|\n| `old/` | |");
        assert!(faults.len() == 2 && faults[0].contains("`new`") && faults[1].contains("`old`"), "{faults:?}");
    }
}
