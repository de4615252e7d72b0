//! INCLUD and LIBRY, and the flags that a Makefile uses: `-I`, `-D` and `--depfile`.

use crate::support::{Outcome, pipe, pipe_in};
use std::fs;
use tempfile::TempDir;

fn folder(files: &[(&str, &str)]) -> TempDir {
    let folder = TempDir::new().unwrap();
    for (name, text) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    folder
}

fn translate(folder: &TempDir, arguments: &str) -> Outcome {
    pipe_in(folder.path(), &format!("apt-translate {arguments}"), "")
}

/// What a valid program lists.
#[track_caller]
fn listed(outcome: Outcome) -> String {
    assert_eq!(outcome.status, 0, "{}", outcome.messages);
    outcome.messages
}

#[test]
fn a_file_is_looked_for_beside_its_includer_and_then_along_the_path() {
    let shop = folder(&[
        ("job/part.apt", "INCLUD/a.apt\nINCLUD/b.apt\nPRINT/3, A, B, C\nFINI"),
        ("job/a.apt", "A = 1"),
        ("job/c.apt", "C = -1"),
        ("first/a.apt", "A = -1"),
        ("first/b.apt", "B = 2\nINCLUD/c.apt"),
        ("first/c.apt", "C = 3"),
        ("second/b.apt", "B = -1"),
    ]);
    assert_eq!(listed(translate(&shop, "job/part.apt -I first -I second")), "A = 1\nB = 2\nC = 3\n");
    translate(&shop, "job/part.apt -I elsewhere").refused("it was looked for in job, elsewhere");
}

#[test]
fn a_file_may_be_named_in_several_ways() {
    for line in [
        "INCLUD/Vice.apt",
        "include 'Vice.apt' $$ the jaws",
        "INCLUD VICE",
        "LIBRY/VICE",
        "READ/2, VICE",
        "INCLUD/'sub folder/jaw'",
        "LIBRY/CLAMP",
    ] {
        let program = format!("{line}\nPRINT/3, W\nFINI");
        let parts = ["Vice.apt", "sub folder/jaw", "clamp.mac"].map(|name| (name, "W = 6\nFINI"));
        let shop = folder(&[&parts[..], &[("part.apt", &program)]].concat());
        assert_eq!(listed(translate(&shop, "part.apt")), "W = 6\n", "{line}");
    }
}

#[test]
fn libry_reads_a_file_once_and_includ_every_time() {
    let program = "N = 0\nLIBRY/BUMP\nLIBRY/BUMP\nINCLUD/add\nINCLUD/add\nCALL/BUMP\nPRINT/3, N\nFINI";
    let shop = folder(&[("bump.apt", program), ("bump.mac", "BUMP = MACRO\nN = N + 1\nTERMAC"), ("add", "N = N + 10")]);
    assert_eq!(listed(translate(&shop, "bump.apt")), "N = 21\n");
}

#[test]
fn an_error_names_the_file_that_it_is_in() {
    let shop = folder(&[("part.apt", "INCLUD/sizes\nY = X\nFINI"), ("sizes.apt", "\nX = 1 / 0")]);
    translate(&shop, "part.apt").refused("sizes.apt:2:5");
}

#[test]
fn a_missing_file_is_the_only_error() {
    pipe("apt-translate", "LIBRY/NOSUCH\nCALL/NOSUCH\nGOTO/P1\nFINI").refused("cannot find the file `NOSUCH`");
}

#[test]
fn inclusion_has_limits() {
    let shop = folder(&[("a.apt", "INCLUD/b.apt\nFINI"), ("b.apt", "INCLUD/a.apt")]);
    translate(&shop, "a.apt").refused("a.apt includes itself");
    let chain: Vec<_> = (0..70).map(|n| (format!("f{n}"), format!("INCLUD/f{}\nFINI", n + 1))).collect();
    let shop = folder(&chain.iter().map(|(name, text)| (&**name, &**text)).collect::<Vec<_>>());
    translate(&shop, "f0").refused("64 deep");
}

#[test]
fn an_override_replaces_only_the_first_assignment() {
    let program = "W = 4\nHALF = W / 2\nW = W + 1\nPRINT/3, HALF, W\nFINI";
    assert_eq!(listed(pipe("apt-translate -D w=-10", program)), "HALF = -5\nW = -9\n");
    assert_eq!(listed(pipe("apt-translate -D H=2", "A = 3 * H\nPRINT/3, A\nFINI")), "A = 6\n");
}

#[test]
fn an_override_that_cannot_take_effect_is_reported() {
    pipe("apt-translate --strict -D WIDHT=1", "WIDTH = 4\nFINI").refused("did you mean `WIDTH`?");
    pipe("apt-translate -D P=1", "P = POINT/1, 2\nFINI").refused("-D gives `P` a number, but it is a point");
    assert_eq!(pipe("apt-translate -D W=wide", "FINI").status, 2);
}

#[test]
fn the_depfile_lists_every_included_file() {
    let shop = folder(&[("part.apt", "INCLUD/'my vice'\nFINI"), ("my vice", "LIBRY/PECK"), ("lib/peck.mac", "")]);
    for (flags, targets) in [("", "part.tap part.d"), ("-o part.i", "part.i"), ("--dep-target a.nc", "a.nc")] {
        listed(translate(&shop, &format!("part.apt -I lib --depfile part.d {flags}")));
        assert_eq!(
            fs::read_to_string(shop.path().join("part.d")).unwrap(),
            format!("{targets}: part.apt my\\ vice lib/peck.mac\nmy\\ vice:\nlib/peck.mac:\n")
        );
    }
}
