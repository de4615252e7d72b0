//! The folders of the library import only from the rows below their own in `docs/architecture.md`.

use crate::support::{root, stem};
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

/// Each folder, with the number of its row from the top.
fn rows() -> BTreeMap<String, usize> {
    let table = include_str!("../../docs/architecture.md").split("| folder | job |").nth(1).unwrap();
    let rows = table.lines().skip(2).take_while(|line| line.starts_with('|')).enumerate();
    let names = |line: &'static str| line.split('|').nth(1).unwrap().split('`').skip(1).step_by(2);
    rows.flat_map(|(row, line)| names(line).map(move |name| (stem(Path::new(name)), row))).collect()
}

fn sources(path: &Path) -> Vec<PathBuf> {
    match path.read_dir() {
        Ok(entries) => entries.flat_map(|entry| sources(&entry.unwrap().path())).collect(),
        Err(_) => path.extension().filter(|&ending| ending == "rs").map(|_| path.to_owned()).into_iter().collect(),
    }
}

/// The top modules that the code names, in a module that is `depth` below the crate.
fn imports(code: &str, depth: usize) -> BTreeSet<String> {
    let code: String = code.lines().filter(|line| !line.trim_start().starts_with("//")).collect();
    let first = |path: &str| path.trim().chars().take_while(|&c| c.is_alphanumeric() || c == '_').collect::<String>();
    let mut names = BTreeSet::new();
    for path in ["crate::", &"super::".repeat(depth)].iter().flat_map(|top| code.split(top).skip(1)) {
        names.insert(first(path));
        let mut braces = 0;
        for (at, c) in path.char_indices() {
            braces += i32::from(c == '{') - i32::from(c == '}');
            match (braces, c) {
                (..=0, _) => break,
                (1, '{' | ',') => names.extend([first(&path[at + 1..])]),
                _ => {}
            }
        }
    }
    names.remove("");
    names
}

#[test]
fn imports_are_found_however_they_are_written() {
    let code =
        "use crate::{a::{x, y},\n b};\n// crate::z\nuse super::x;\nfn f() { crate::c::g(super::super::d::H, z) }";
    assert_eq!(Vec::from_iter(imports(code, 2)), ["a", "b", "c", "d"]);
}

#[test]
fn folders_import_only_downward() {
    let (rows, library, mut faults) = (rows(), root().join("src/lib"), vec![]);
    let mut folders = BTreeSet::new();
    for file in sources(&library).iter().filter(|file| !file.ends_with("lib/lib.rs")) {
        let within = file.strip_prefix(&library).unwrap();
        let folder = stem(within.iter().next().unwrap().as_ref());
        let depth = within.iter().count() - usize::from(within.ends_with("mod.rs"));
        for import in imports(&std::fs::read_to_string(file).unwrap(), depth) {
            if import != folder && rows.get(&import).is_some_and(|row| Some(row) <= rows.get(&folder)) {
                faults.push(format!("{} imports {import}", within.display()));
            }
        }
        folders.insert(folder);
    }
    assert!(folders.iter().eq(rows.keys()), "the table has {:?}, and the library {folders:?}", rows.keys());
    assert!(faults.is_empty(), "{faults:#?}");
}
