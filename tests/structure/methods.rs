//! No type has its methods in more than two files. Implementations of traits are not counted.

use crate::library::Library;
use std::collections::{BTreeMap, BTreeSet};

const MOST_FILES: usize = 2;

pub fn faults(library: &Library) -> Vec<String> {
    let mut files = BTreeMap::<_, BTreeSet<&str>>::new();
    for block in &library.method_blocks {
        if let Some(owner) = library.names.type_named(block.scope, &block.path) {
            files.entry(owner).or_default().insert(&library.names.file(block.scope).name);
        }
    }
    let spread = files.into_iter().filter(|(_, files)| files.len() > MOST_FILES);
    let fault = spread.map(|(owner, files)| {
        let (home, count) = (&library.names.file(owner.scope).name, files.len());
        format!("{home}: `{}` has methods in {count} files: {}", owner.name, Vec::from_iter(files).join(", "))
    });
    fault.collect()
}

#[cfg(test)]
mod tests {
    use crate::parse::made_up;

    /// The faults of a library in which `Job` has methods in two files, and `third` is another file.
    fn faults(third: &str) -> Vec<String> {
        super::faults(&made_up(&[
            ("lib.rs", "mod a; mod b; mod c; pub use a::Job as Task;"),
            ("a.rs", "pub struct Job<T>(T); impl<T> Job<T> { fn f() {} } impl Job<u8> { fn g() {} }"),
            ("b.rs", "use crate::a::Job; impl<T> Job<T> { fn h() {} }"),
            ("c.rs", third),
        ]))
    }

    #[test]
    fn a_third_file_is_found_under_any_name_for_the_type() {
        for third in [
            "impl super::a::Job<u8> { fn i() {} }",
            "use crate::*; impl Task<u8> { fn i() {} }",
            "type Work = crate::Task<u8>; impl Work { fn i() {} }",
        ] {
            assert_eq!(faults(third), ["a.rs: `Job` has methods in 3 files: a.rs, b.rs, c.rs"], "{third}");
        }
    }

    #[test]
    fn traits_tests_and_another_type_of_the_same_name_are_not_counted() {
        for third in [
            "impl Drop for crate::Task<u8> { fn drop(&mut self) {} }",
            "#[cfg(test)] impl crate::Task<u8> { fn i() {} }",
            "struct Job; impl Job { fn i() {} }",
        ] {
            assert_eq!(faults(third), [""; 0], "{third}");
        }
    }
}
