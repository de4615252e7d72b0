//! `cltape::machine`, as it was released.

use crate::checks::AutoTraits;
use cltape::diag::{Diagnostic, Log};
use cltape::machine::{Profile, built_in, load};
use std::fmt::Debug;
use std::path::PathBuf;

fn call_built_in() -> impl Iterator<Item = Profile> {
    built_in()
}

const _: fn(&str, &mut Log) -> Result<Profile, Diagnostic> = load;

implements!(Profile: Clone, Debug, AutoTraits);
const _: fn(&Profile) -> &str = Profile::name;
const _: fn(&Profile) -> &[PathBuf] = Profile::files;
const _: fn(&Profile) -> &str = Profile::description;
const _: fn(&Profile) -> &str = Profile::checked;

#[test]
fn each_built_in_profile_loads_by_its_name() {
    let names: Vec<String> = built_in().map(|profile| profile.name().to_owned()).collect();
    assert!(names.iter().any(|name| name == "grbl"));
    for name in names {
        assert_eq!(load(&name, &mut Log::default()).unwrap().name(), name);
    }
}
