//! Streams and profiles from earlier versions still work.
//!
//! Add to `tests/streams` and `tests/profiles`; never rewrite them.

use crate::support::{files, pipe, pipe_in, root, stem};

#[test]
fn version_1_instructions_and_text_give_the_stored_path() {
    let text = include_str!("../streams/v1.txt");
    assert_eq!(pipe("apt-calc tests/streams/v1.instructions | cl-print", "").text(), text);
    assert_eq!(pipe("cl-import | cl-print", text).text(), text);
}

/// Each `NAME.cl` is beside the `NAME.txt` that was printed from it.
#[test]
fn stored_cutter_locations_print_as_they_did() {
    let streams = files("tests/streams", "cl");
    assert!(streams.len() >= 3);
    for stream in streams {
        let printed = pipe("cl-print", std::fs::read(&stream).unwrap());
        let text = std::fs::read_to_string(stream.with_extension("txt")).unwrap();
        assert_eq!(String::from_utf8_lossy(&printed.bytes), text, "{}", printed.messages);
    }
}

/// Each `NAME.instructions` was translated from `NAME.apt`. The solver may change, so both go through today's.
#[test]
fn stored_instructions_give_the_path_of_their_part_program() {
    let folder = root().join("tests/streams");
    let names = files("tests/streams", "instructions").into_iter().map(|path| stem(&path));
    let names: Vec<_> = names.filter(|name| name != "v1").collect();
    assert!(names.len() >= 3);
    for name in names {
        let stored = pipe_in(&folder, &format!("apt-calc {name}.instructions"), "");
        let mut file = tempfile::NamedTempFile::new().unwrap();
        std::io::Write::write_all(&mut file, &stored.bytes).unwrap();
        let stages = format!("apt-translate {name}.apt | apt-calc | cl-diff --commands - {}", file.path().display());
        let compared = pipe_in(&folder, &stages, "");
        assert_eq!((stored.status, compared.status), (0, 0), "{name}: {}{compared:?}", stored.messages);
    }
}

/// Each ends in a line `# writes: …`, with a part of the tape that its keys call for.
#[test]
fn stored_profiles_load_and_post() {
    let profiles = files("tests/profiles", "toml");
    assert!(profiles.len() >= 5);
    for profile in profiles {
        let post = format!("apt-post --verify --machine tests/profiles/{}.toml", stem(&profile));
        let tape = pipe(&format!("apt-translate samples/bracket.apt | apt-calc | {post}"), "").text();
        let text = std::fs::read_to_string(&profile).unwrap();
        assert!(tape.contains(text.split_once("# writes: ").unwrap().1.trim_end()), "{post}\n{tape}");
    }
}
