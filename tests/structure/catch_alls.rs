//! No `match` on a record has a catch-all arm that does nothing.
//!
//! Such an arm would let a new kind of record go by unseen. With the kinds listed, the compiler points to each place
//! that must decide what to do with it.

use crate::library::{Library, Written};

/// The enums of `cl/` whose variants are the kinds of record.
const RECORDS: [&str; 2] = ["Body", "Instruction"];

pub fn faults(library: &Library) -> Vec<String> {
    let names = &library.names;
    let record_in = |pattern: &Written| {
        let owner = names.enum_of(pattern.scope, &pattern.path)?;
        let is_record = RECORDS.contains(&&*owner.name) && names.file(owner.scope).name.starts_with("cl/");
        is_record.then(|| (&names.file(pattern.scope).name, owner.name))
    };
    let faults = library.silent_matches.iter().filter_map(|silent| {
        let (file, record) = silent.patterns.iter().find_map(record_in)?;
        Some(format!("{file}:{}: a `match` on `{record}` has a silent catch-all arm", silent.line))
    });
    faults.collect()
}

#[cfg(test)]
mod tests {
    use crate::parse::made_up;

    fn faults(code: &str) -> Vec<String> {
        super::faults(&made_up(&[
            ("lib.rs", "mod cl; mod a;"),
            ("cl/mod.rs", "pub enum Body { Goto(u8), Stop, Other { kind: u8 } } pub enum Instruction { Go, Cut }"),
            ("a.rs", &format!("use crate::cl::{{self, Body}}; {code}")),
        ]))
    }

    fn faults_of_arms(arms: &str) -> Vec<String> {
        faults(&format!("fn f() {{ match x {{ {arms} }} }}"))
    }

    #[test]
    fn each_way_of_doing_nothing_is_found() {
        for last in ["_ => {}", "_ => ()", "_ => Ok(())", "_other => {}", "_ => continue", "_ => { return Ok(()); }"] {
            let faults = faults_of_arms(&format!("Body::Goto(_) => go(),\n{last}"));
            assert_eq!(faults, ["a.rs:2: a `match` on `Body` has a silent catch-all arm"], "{last}");
        }
    }

    #[test]
    fn a_record_is_known_however_its_variant_is_written() {
        for code in [
            "fn f() { match x { Some(Body::Other { .. }) => go(), None | Some(_) => {} } }",
            "fn f() { match x { (cl::Instruction::Go, 1) if near => go(), (_, _) => {} } }",
            "fn f() { use Body::*; match x { Stop => go(), _ => {} } }",
            "impl Body { fn f(self) { match self { Self::Stop => go(), _ => {} } } }",
            "type Kind = Body; fn f() { match x { Kind::Stop => go(), _ => {} } }",
        ] {
            assert_eq!(faults(code).len(), 1, "{code}");
        }
    }

    #[test]
    fn listed_kinds_and_arms_that_act_are_allowed() {
        for arms in [
            "Body::Goto(_) => go(), Body::Stop | Body::Other { .. } => {}",
            "Body::Goto(_) => go(), other => pass_on(other)",
            "_ if skipping => {} Body::Goto(_) | Body::Stop | Body::Other { .. } => go()",
            "1 if y == Body::Stop => put(Body::Stop), _ => {}",
        ] {
            assert_eq!(faults_of_arms(arms), [""; 0], "{arms}");
        }
    }

    #[test]
    fn tests_and_other_enums_of_the_same_name_are_allowed() {
        assert_eq!(faults("#[cfg(test)] fn f() { match x { Body::Stop => go(), _ => {} } }"), [""; 0]);
        assert_eq!(faults("enum Instruction { Go } fn f() { match x { Instruction::Go => go(), _ => {} } }"), [""; 0]);
    }
}
