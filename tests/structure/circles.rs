//! In no folder do the files and subfolders import each other in a circle.
//!
//! A file uses the file that defines an item, whichever re-exports it goes through. So `mod x;` and `pub use x::X;` use
//! nothing, but a `mod.rs` that defines what its children use, and also uses them, is in a circle with them.

use crate::library::{Library, Purpose};
use crate::names::{File, Kind};
use std::collections::{BTreeMap, BTreeSet};

/// For each member of one folder, the members that it uses, and the names of what it takes from each.
type Graph = BTreeMap<String, BTreeMap<String, BTreeSet<String>>>;

/// The file or subfolder that holds `file`, in the folder that is `depth` below the top.
fn member(file: &File, depth: usize) -> String {
    match file.name.split('/').collect::<Vec<_>>().get(depth..).unwrap_or_default() {
        [] => "mod.rs".to_owned(),
        [name] => name.to_string(),
        [folder, ..] => format!("{folder}/"),
    }
}

fn graphs(library: &Library) -> BTreeMap<String, Graph> {
    let mut graphs = BTreeMap::<String, Graph>::new();
    for mention in library.mentions.iter().filter(|mention| mention.purpose == Purpose::Use) {
        let steps = library.steps(mention);
        let Some(item) = steps.iter().find(|step| !matches!(step.kind, Kind::Module(_))) else { continue };
        let (user, used) = (library.names.file(mention.written.scope), library.names.file(item.scope));
        if user != used {
            let depth = user.module.iter().zip(&used.module).take_while(|(one, other)| one == other).count();
            let (from, to) = (member(user, depth), member(used, depth));
            let name =
                if from.ends_with('/') { format!("{} (in {})", item.name, user.name) } else { item.name.clone() };
            let graph = graphs.entry(user.module[..depth].join("/")).or_default();
            graph.entry(from).or_default().entry(to).or_default().insert(name);
        }
    }
    graphs
}

/// The members that `start` uses, directly or through others.
fn reached<'a>(graph: &'a Graph, start: &'a str) -> BTreeSet<&'a str> {
    let (mut reached, mut waiting) = (BTreeSet::new(), vec![start]);
    while let Some(member) = waiting.pop() {
        let used = graph.get(member).into_iter().flat_map(BTreeMap::keys).map(String::as_str);
        waiting.extend(used.filter(|used| reached.insert(*used)));
    }
    reached
}

/// One fault for each set of members that all reach each other, with the imports among them.
pub fn faults(library: &Library) -> Vec<String> {
    let mut faults = vec![];
    for (folder, graph) in graphs(library) {
        let circle_through = |start: &String| -> BTreeSet<String> {
            let around = reached(&graph, start).into_iter().filter(|member| reached(&graph, member).contains(&**start));
            around.map(str::to_owned).collect()
        };
        let circles: BTreeSet<_> = graph.keys().map(circle_through).filter(|circle| !circle.is_empty()).collect();
        for circle in circles {
            let mut fault = format!("{folder}/ has a circle of {}:", circle.len());
            for from in &circle {
                for (to, names) in graph[from].iter().filter(|(to, _)| circle.contains(*to)) {
                    fault += &format!("\n    {from} -> {to}: {}", Vec::from_iter(names.iter().cloned()).join(", "));
                }
            }
            faults.push(fault);
        }
    }
    faults
}

#[cfg(test)]
mod tests {
    use crate::parse::made_up;

    /// The faults of a folder `f` that has the files `a` and `b`.
    fn faults(parent: &str, a: &str, b: &str) -> Vec<String> {
        let parent = format!("mod a; mod b; {parent}");
        super::faults(&made_up(&[("lib.rs", "mod f;"), ("f/mod.rs", &parent), ("f/a.rs", a), ("f/b.rs", b)]))
    }

    const A_USES_B: &str = "use super::b::B; pub struct A(B);";

    #[test]
    fn a_circle_is_found_however_the_import_is_written() {
        for (parent, b) in [
            ("", "use super::a::A;"),
            ("", "use crate::f::{a::{A as Other}};"),
            ("", "use super::a::{self}; fn f() { a::A::new() }"),
            ("", "use super::a::*; fn f(_: Vec<A>) {}"),
            ("", "fn f() { use self::super::a::A; }"),
            ("", "fn f() { println!(\"{}\", super::a::A::NAME) }"),
            ("", "fn f() { vec![super::a::A::new(); 2]; }"),
            ("pub use a::A;", "use super::A;"),
            ("pub use self::a::*;", "impl crate::f::A {}"),
            ("use a::A as Renamed;", "use super::*; const C: Renamed = todo!();"),
        ] {
            let expected = "f/ has a circle of 2:\n    a.rs -> b.rs: B\n    b.rs -> a.rs: A";
            assert_eq!(faults(parent, A_USES_B, &format!("pub struct B; {b}")), [expected], "{b}");
        }
    }

    #[test]
    fn tests_comments_and_re_exports_use_nothing() {
        for b in [
            "#[cfg(test)] mod tests { use crate::f::a::A; }",
            "impl B { #[cfg(test)] fn f(_: super::a::A) {} }",
            "/// See [`super::a::A`].\nfn f() {}",
            "pub use super::a::A;",
            "use super::a::*; struct A; fn f(_: A) {}",
        ] {
            assert_eq!(faults("pub use {a::A, b::B};", A_USES_B, &format!("pub struct B; {b}")), [""; 0], "{b}");
        }
    }

    #[test]
    fn a_parent_may_use_its_children_or_serve_them_but_not_both() {
        let child = "use super::Shared; pub fn run() {}";
        assert_eq!(faults("pub struct Shared; pub use a::run;", child, ""), [""; 0]);
        assert_eq!(faults("pub use b::Shared; fn f() { a::run() }", child, "pub struct Shared;"), [""; 0]);
        let expected = "f/ has a circle of 2:\n    a.rs -> mod.rs: Shared\n    mod.rs -> a.rs: run";
        assert_eq!(faults("pub struct Shared; pub use a::run; fn f() { run() }", child, ""), [expected]);
    }

    #[test]
    fn a_variable_is_not_the_function_of_the_same_name() {
        let parent = "fn size() { a::run() }";
        assert_eq!(faults(parent, "use super::*; pub fn run(size: u8) -> u8 { size }", ""), [""; 0]);
        assert_eq!(faults(parent, "use super::*; pub fn run() { size() }", "").len(), 1);
    }

    #[test]
    fn a_function_is_not_the_module_of_the_same_name() {
        let faults = faults("pub use a::a;", "use super::b::B; pub fn a() {}", "pub struct B; fn f() { super::a() }");
        assert_eq!(faults, ["f/ has a circle of 2:\n    a.rs -> b.rs: B\n    b.rs -> a.rs: a"]);
    }

    #[test]
    fn globs_may_import_each_other() {
        assert_eq!(faults("", "pub use super::b::*; fn f(_: String) {}", "pub use super::a::*;"), [""; 0]);
    }

    #[test]
    fn a_subfolder_counts_as_one_member_and_bystanders_are_left_out() {
        let library = made_up(&[
            ("lib.rs", "mod f;"),
            ("f/mod.rs", "mod a; mod b; mod sub; use a::A;"),
            ("f/a.rs", "pub struct A(super::b::B);"),
            ("f/b.rs", "pub struct B(super::sub::x::X);"),
            ("f/sub/mod.rs", "pub mod x; mod y;"),
            ("f/sub/x.rs", "pub struct X;"),
            ("f/sub/y.rs", "use crate::f::a::A;"),
        ]);
        let edges = "a.rs -> b.rs: B\n    b.rs -> sub/: X\n    sub/ -> a.rs: A (in f/sub/y.rs)";
        assert_eq!(super::faults(&library), [format!("f/ has a circle of 3:\n    {edges}")]);
    }
}
