//! Input that is too large is refused, and `docs/limits.md` gives the same limit as the message.

use crate::support::{cl_text, pipe, pipe_in, root, shell};

const PAGE: &str = include_str!("../../docs/limits.md");

/// `row` is words from the page's row for the limit.
#[track_caller]
fn stated(row: &str, limit: &str) {
    let has_limit =
        |line: &str| line.replace(',', "").split(|c: char| !c.is_ascii_digit() && c != '.').any(|n| n == limit);
    assert!(PAGE.lines().any(|line| line.contains(row) && has_limit(line)), "the page lacks {limit} for {row}");
}

#[test]
fn a_part_program_over_a_limit_is_refused() {
    let nested = |open: &str| format!("A = {}1{}", open.repeat(100_000), ")".repeat(100_000));
    let row = "P = PATERN/LINEAR, (POINT/0,0), (POINT/1,0)";
    let arc = "AUTOPS; INDIRV/0,1,0; TLON, GOFWD/(CIRCLE/-1,0,1), ON";
    for (row, limit, program) in [
        ("RESERV", "1000000", "RESERV/A, 2000000000"),
        ("pattern", "1000000", &format!("{row}, 2000000000")),
        ("pattern", "1000000", &format!("{row}, 10000; Q = PATERN/PARLEL, P, (VECTOR/0,1,0), 10000")),
        ("brackets", "100", &nested("(")),
        ("brackets", "100", &nested("ABS(")),
        ("brackets", "100", &nested("(POINT/")),
        ("macro calls", "200", "M = MACRO\nCALL/M\nTERMAC\nCALL/M"),
        ("statements run", "2000000", "AGAIN) JUMPTO/AGAIN"),
        ("a tolerance", "0.00000001", "TOLER/1.E-12"),
        ("a tolerance", "1000", "OUTTOL/1.E300"),
        ("INTOF", "1000", &format!("{arc}, 2000000000, INTOF, (LINE/YAXIS)")),
        ("copies in a", "1000000", "INDEX/1; GOTO/1,0,0; COPY/1, SAME, 1.E12"),
        ("first `INDEX`", "5000000", "INDEX/1; INDEX/2; GOTO/1,0,0; COPY/2, SAME, 3000; COPY/1, SAME, 3000"),
        ("a pocket with an outline", "10000000", "CUTTER/1; POCKET/(CIRCLE/0,0,5), FLOOR, -1, DEPTH, 1.E-8"),
    ] {
        let mut outcome = pipe("apt-translate | apt-calc", format!("FROM/0,0,0\n{program}\nFINI"));
        outcome.messages = outcome.messages.replace(',', "");
        outcome.refused(&format!(" {limit}"));
        stated(row, limit);
    }
}

#[test]
fn a_filter_refuses_to_make_too_many_moves() {
    let helix = "FEDRAT/9; FROM/1000,0,0; MOVARC/0,0,0,0,0,1,1000,ANGLE,3600; GOTO/1000,0,1";
    for (row, limit, command, path) in [
        (
            "pecks",
            "10000",
            "cl-linearize --cycles",
            "FROM/0,0,9; CYCLE/DEEP,RAPTO,1,FEDTO,-9,STEP,1E-9,MMPM,3; GOTO/1,1,0",
        ),
        ("one move becomes", "20000000", "cl-linearize --tolerance 1e-9", helix),
        ("one move becomes", "20000000", "cl-linearize --max-length 1e-6", helix),
        ("--repeat", "100000", "cl-transform --translate 1,0,0 --repeat 1000 --translate 0,1,0 --repeat 1000", helix),
    ] {
        // If the limit does not hold, the output is endless.
        let script = format!("set -o pipefail; {command} <<< '{}' | head -c 100000", cl_text(path));
        shell(root(), &script).refused(&format!(" {limit}"));
        stated(row, limit);
    }
    assert_eq!(pipe("cl-weed --tolerance 1e-10", "").status, 2);
    stated("--tolerance", "0.000000001");
}

#[test]
fn a_deck_that_asks_for_too_many_points_is_refused() {
    pipe("aircl - samples/aircraft/trainer.tape4", " $PRMTRS NPSW=99999, NCLW=99999 $").refused(" 50000000");
    stated("points in the passes", "50000000");
}

#[test]
fn a_record_with_an_impossible_length_is_refused() {
    let header = &pipe("cl-import", cl_text("GOTO/1,2,3")).bytes[..12];
    let record =
        |length: u32, payload: &[u8]| [header, &length.to_le_bytes(), &[0x11, 0, 0, 0, 0, 0, 0, 0], payload].concat();
    pipe("cl-print", record((32 << 20) + 1, &[])).refused("longer than any can be");
    stated("a record of the stream", "32");
    pipe("cl-print", record(6, &[0, 0, 255, 255, 255, 255])).refused("stops before its end");
}

#[test]
fn a_file_too_long_to_read_whole_is_refused() {
    let folder = tempfile::tempdir().unwrap();
    let sized = |name: &str, bytes: u64| {
        std::fs::write(folder.path().join(name), "$$ A\n".repeat(2000)).unwrap();
        std::fs::File::options().write(true).open(folder.path().join(name)).unwrap().set_len(bytes).unwrap();
    };
    sized("long.apt", (1 << 30) + 1);
    sized("long.toml", (1 << 20) + 1);
    pipe_in(folder.path(), "apt-translate long.apt", "").refused("over a gigabyte");
    pipe_in(folder.path(), "apt-translate", "INCLUD/long.apt\nFINI").refused("over 1024 MiB");
    pipe_in(folder.path(), "apt-post --machine long.toml", cl_text("GOTO/1,2,3")).refused("over 1 MiB");
    stated("a file of APT", "1");
    stated("a profile", "1");
}
