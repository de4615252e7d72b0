//! Every kind of input file gives the same output in any encoding, with any line endings, or pasted from a PDF.

use crate::support::{Outcome, cl_text, pipe_in};
use tempfile::TempDir;

/// A way of saving a text: its name, and the bytes that it gives.
type Saving = (&'static str, fn(&str) -> Vec<u8>);

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

fn windows_1252(text: &str) -> Vec<u8> {
    encoding_rs::WINDOWS_1252.encode(text).0.into_owned()
}

fn pasted(text: &str, blank: &str, minus: &str) -> String {
    text.replace(' ', blank).replace('-', minus)
}

const SAVINGS: &[Saving] = &[
    ("a byte-order mark", |text| format!("\u{feff}{text}").into()),
    ("UTF-16LE", |text| utf16(&format!("\u{feff}{text}"), u16::to_le_bytes)),
    ("UTF-16BE", |text| utf16(&format!("\u{feff}{text}"), u16::to_be_bytes)),
    ("UTF-16LE with no mark", |text| utf16(text, u16::to_le_bytes)),
    ("UTF-16BE with no mark", |text| utf16(text, u16::to_be_bytes)),
    ("Windows-1252", |text| windows_1252(&pasted(text, "\u{a0}", "\u{2013}"))),
    ("CRLF", |text| text.replace('\n', "\r\n").into()),
    ("CRLF twice over", |text| text.replace('\n', "\r\r\n").into()),
    ("bare CR", |text| text.replace('\n', "\r").into()),
    ("tabs", |text| text.replace(' ', "\t").into()),
    ("an editor's tabs", |text| text.replace("\n        ", "\n\t").into()),
    ("blanks at the ends of lines", |text| text.replace('\n', " \t\n").into()),
    ("no-break spaces and minus signs", |text| pasted(text, "\u{a0}", "\u{2212}").into()),
    ("narrow spaces and em dashes", |text| pasted(text, "\u{202f}", "\u{2014}").into()),
    ("soft hyphens", |text| pasted(text, " ", "\u{ad}").into()),
    ("marks of no width", |text| pasted(text, " \u{200b}", "\u{200e}-\u{2060}").into()),
    ("Ctrl-Z", |text| format!("{text}\u{1a}").into()),
    ("Ctrl-Z with no newline", |text| format!("{}\u{1a}", text.trim_end()).into()),
    ("Ctrl-Z after UTF-16", |text| [utf16(&format!("\u{feff}{text}"), u16::to_le_bytes), vec![0x1a]].concat()),
    ("no final newline", |text| text.trim_end().into()),
    ("several at once", |text| {
        let text = pasted(text.trim_end(), "\u{a0}", "\u{2212}").replace('\n', "\r\n");
        utf16(&format!("\u{feff}{text}\u{1a}"), u16::to_le_bytes)
    }),
];

/// A kind of file: the stages that read it as `in.x`, its text, and something in their output that depends on a minus sign.
type Kind = (&'static str, &'static str, &'static str);

const PROGRAM: &str = "PARTNO A\n$$ 20 \u{b0}C\nFROM / 0, 0, 1\nP = POINT / -1.5, $\n  2, 3 - 4\nGOTO / P\nFINI\n";
const DECK: &str = " $PRMTRS UPRSRF=T, SETPT=-1.5, 0, 3, CUTRAD=0.25,\n  SCLPHT=0.05, NPSW=4, NPSF=4, TOLRNC=0.01 $\n";
const TAPE4: &str = "    5\n         2\n      -1.5    2\n       0.0       1.0\n       1.0       0.0\n       \
                     2.0    2\n       0.0       1.0\n       1.0       0.0\n";
const NC: &str = "%\nO1 (A PART)\nG21 G90\nG0 X-1.5 Y2. Z3.\nG1 Z-1. F100.\nM30\n%\n";

const KINDS: &[Kind] = &[
    ("apt-translate in.x | apt-calc | cl-print --format csv", PROGRAM, "feed,-1.5,2,-1,"),
    ("apt-translate including.apt | apt-calc | cl-print --format csv", PROGRAM, "feed,-1.5,2,-1,"),
    (
        "apt-translate --language siegel in.x | apt-calc | cl-print --format csv",
        "p1 = -1.5, 2\nc1 = p1, 1\np2 = c1 -90\u{b0}\nTOOL RADIUS = 0\n30, p2\nEND\n",
        "feed,-1.5,1,0,",
    ),
    (
        "cl-print --format csv in.x",
        "$$ 20 \u{b0}C\nUNITS / MM\nFEDRAT / 100, MMPM\nGOTO / -1.5, $\n  2, -1\nFINI\n",
        "feed,-1.5,2,-1,0,0,1,100,",
    ),
    ("cl-print --format csv in.x", "At 20 \u{b0}C\nX (mm), Y (mm), Z (mm)\n-1.5, 2, -1\n", "feed,-1.5,2,-1,"),
    ("cl-print --format csv in.x", "Run 7;;\n;;\nx; y; z\n\n-1,5; 2; -1\n;;\n", "feed,-1.5,2,-1,"),
    ("aircl in.x model.tape4 | cl-print --format csv", DECK, "from,-1.5,0,3,"),
    ("aircl model.deck in.x | cl-print --format csv", TAPE4, "feed,-1.5,"),
    (
        "apt-post --machine in.x point.cls",
        "# 20 \u{b0}C\nextends = 'linuxcnc'\n\n[blocks]\nend = [\n  \"X-1.5\", 'M2',\n]\n",
        "X-1.5",
    ),
    ("nc-read --machine fanuc in.x | cl-print --format csv", NC, "feed,-1.5,2,-1,"),
    (
        "nc-read --machine heidenhain in.x | cl-print --format csv",
        "0 BEGIN PGM 1 MM\n1 L X-1.5 Y+2 Z+3 R0 FMAX\n2 L Z-1 F100 ; 20 \u{b0}C\n3 END PGM 1 MM\n",
        "feed,-1.5,2,-1,",
    ),
    ("tape-punch in.x | tape-punch --read", NC, "X-1.5"),
    ("tape-punch --code eia in.x | tape-punch --read", "N1 G1 X-15000 F100\nN2 M30\n", "X-15000"),
    (
        "apt-translate mesh.apt | apt-calc | cl-print --format csv",
        "solid 20\u{b0}\n facet normal 0 0 1\n  outer loop\n   vertex -9 -9 -12345e-4\n   vertex 9 -9 -1.2345\n   \
         vertex 0 9 -1.2345\n  endloop\n endfacet\nendsolid\n",
        // The cutter may stop up to OUTTOL, 0.0005, above the facet.
        "feed,0,0,-1.234",
    ),
];

fn read(stages: &str, bytes: &[u8]) -> Outcome {
    let folder = TempDir::new().unwrap();
    for (name, text) in [
        ("including.apt", "INCLUD/in.x\nFINI"),
        ("mesh.apt", "CUTTER/1,0.5\nFROM/0,0,1\nGO/ON,(LINE/XAXIS),TO,(MESH/'in.x'),ON,(LINE/YAXIS)\nFINI"),
        ("point.cls", &cl_text("RAPID; GOTO/1,2,3; END")),
        ("model.deck", DECK),
        ("model.tape4", TAPE4),
    ] {
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    std::fs::write(folder.path().join("in.x"), bytes).unwrap();
    pipe_in(folder.path(), stages, "")
}

#[test]
fn every_kind_of_file_may_be_saved_in_every_way() {
    let mut faults = vec![];
    for (stages, text, expected) in KINDS {
        let clean = read(stages, text.as_bytes());
        if !String::from_utf8_lossy(&clean.bytes).contains(expected) {
            faults.push(format!("{stages}: {}{}", clean.messages, String::from_utf8_lossy(&clean.bytes)));
            continue;
        }
        let warnings = |outcome: &Outcome| outcome.messages.matches("warning").count();
        // A card's blank fields are lost if each blank becomes a tab, and `aircl` then asks for them.
        for (how, save) in SAVINGS.iter().filter(|saving| (*text, saving.0) != (TAPE4, "tabs")) {
            let mut saved = read(stages, &save(text));
            // Both tape codes have a tab, and some controls count them.
            saved.bytes.iter_mut().filter(|byte| **byte == b'\t').for_each(|byte| *byte = b' ');
            if (saved.status, &saved.bytes, warnings(&saved)) != (0, &clean.bytes, warnings(&clean)) {
                faults.push(format!("{stages}, with {how}: {}", saved.messages));
            }
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}
