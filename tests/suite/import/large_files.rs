//! Files that are many times larger than any buffer, given by name and through a pipe.

use crate::support::{moves, pipe, pipe_in};

#[test]
fn a_large_file_reads_the_same_by_name_and_through_a_pipe() {
    // About 2 MB of text and 3 MB of stream. Lines and records differ in length, so they straddle the buffers' edges.
    let block =
        |n: u32| format!("GOTO/{n},{},0.5{}\n", n % 7, if n.is_multiple_of(1001) { "\r\nFEDRAT/90" } else { "" });
    let text = format!("$$ CLTAPE TEXT 1\nUNITS/MM\n{}FINI\n", (0..120_000).map(block).collect::<String>());
    let stream = pipe("cl-import", &text).bytes;
    let folder = tempfile::tempdir().unwrap();
    for bytes in [text.as_bytes(), &stream] {
        std::fs::write(folder.path().join("large"), bytes).unwrap();
        assert!(pipe_in(folder.path(), "cl-import large", "").bytes == stream);
    }
    assert!(moves("cl-import", &stream).iter().map(|row| row.tip.x).eq((0..120_000).map(f64::from)));
}
