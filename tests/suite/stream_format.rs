//! The binary stream, and the forms that `cl-print` gives it: text, CSV, JSON and the summary.

use crate::damaged_streams::damaged;
use crate::support::{cl_text, pipe};
use cltape::cl::{Body, Content, Ending, Reader, Record, Records, Sink, Units, Writer};
use cltape::diag::{Failed, Log};

/// Every kind of record that a part program can make.
const EVERYTHING: &str = include_str!("../streams/everything.apt");

fn read(bytes: &[u8]) -> Result<Vec<Record>, Failed> {
    let (mut reader, mut log) = (Reader::new(bytes)?, Log::default());
    std::iter::from_fn(|| reader.read(&mut log).transpose()).collect()
}

fn written(bodies: impl IntoIterator<Item = Body>) -> Vec<u8> {
    let mut writer = Writer::new(vec![], Content::CutterLocations);
    bodies.into_iter().for_each(|body| writer.put(Record { place: Default::default(), body }).unwrap());
    writer.finish(Ending::Whole).unwrap()
}

#[test]
fn the_text_form_reads_back_to_the_same_bytes() {
    let samples = ["bracket", "flange", "dome", "five-axis/drafted-boss"]
        .map(|name| std::fs::read_to_string(format!("samples/{name}.apt")).unwrap());
    let mut streams: Vec<_> = samples
        .iter()
        .map(String::as_str)
        .chain([EVERYTHING])
        .map(|program| pipe("apt-translate | apt-calc", program))
        .collect();
    streams.push(pipe("cl-import", "TOOL PATH/A,TOOL,B\nMSYS/1,2,3,0,1,0,-1,0,0\nLOAD/TOOL,1\nRAPID\nGOTO/1,2,3\nRAPID\nGOTO/1,2,4\nGOTO/1,1,1,0.1,0.2,0.9746794\nGOTO/1,1,2\nEND-OF-PATH"));
    for stream in streams {
        assert_eq!(stream.status, 0, "{}", stream.messages);
        let again = pipe("cl-print | cl-import", &stream.bytes);
        assert_eq!(read(&again.bytes), read(&stream.bytes), "{}", again.messages);
        assert_eq!(again.bytes, stream.bytes);
    }
}

#[test]
fn the_bytes_are_those_of_the_worked_example_in_the_specification() {
    let page = std::fs::read_to_string("docs/cl-format.md").unwrap();
    let listing = page.split("```hex\n").nth(1).unwrap().split("```").next().unwrap();
    let hex = listing.lines().flat_map(|line| line.split('|').next().unwrap().split_whitespace());
    let bytes: Vec<u8> = hex.map(|byte| u8::from_str_radix(byte, 16).unwrap()).collect();
    assert_eq!(pipe("cl-import", "$$ CLTAPE TEXT 1\nUNITS/MM\n$$ LINE 7\nRAPID\nGOTO/1,2,-0.5\nFINI").bytes, bytes);
}

#[test]
fn a_stream_cut_at_any_byte_or_with_any_bit_flipped_is_refused() {
    let whole = pipe("apt-translate | apt-calc", EVERYTHING).bytes;
    assert!(read(&whole).unwrap().len() > 30);
    assert!(damaged(&whole).all(|bytes| read(&bytes).is_err()));
    pipe("apt-post", &whole[..whole.len() - 1]).refused("stops before its end");
    pipe("cl-print", [&whole[..], &whole].concat()).refused("cannot be joined");
}

#[test]
fn an_unknown_record_is_passed_on_only_if_it_says_that_is_safe() {
    let stream = |kind| written([Body::Units(Units::Inch), Body::Unknown { kind, payload: vec![1, 2, 255] }]);
    for filter in ["cl-transform --scale 2", "cl-weed", "cl-linearize", "cl-print | cl-import"] {
        assert_eq!(pipe(filter, stream(0x9000)).bytes, stream(0x9000), "{filter}");
        pipe(filter.split('|').next().unwrap(), stream(0x1000)).refused("may move the tool");
    }
}

#[test]
fn the_table_has_a_row_for_each_move() {
    let text = cl_text(
        "FROM/2,0,0; FEDRAT/0.25,MMPR; SPINDL/400; MOVARC/0,0,0,0,0,1,2,ANGLE,90; GOTO/0,2,0; CYCLE/DRILL,RAPTO,1,FEDTO,-3; GOTO/0.1234567891,0,0",
    );
    assert_eq!(
        pipe("cl-print --format csv", &text).text(),
        "move,x,y,z,i,j,k,feed,cx,cy,cz,nx,ny,nz,sweep,depth,line\nfrom,2,0,0,0,0,1,,,,,,,,,,2\n\
         arc,0,2,0,0,0,1,100,0,0,0,0,0,1,90,,6\nhole,0.1234567891,0,0,0,0,1,100,,,,,,,,3,8\n"
    );
    let json: serde_json::Value = serde_json::from_str(&pipe("cl-print --format json", &text).text()).unwrap();
    let arc = json.as_array().unwrap().iter().find(|object| object["type"] == "arc").unwrap();
    assert_eq!((arc["sweep"].as_f64(), arc["line"].as_u64()), (Some(90.0), Some(6)));
}

#[test]
fn the_summary_adds_up_lengths_and_time() {
    let summary =
        pipe("cl-print --format summary", cl_text("FROM/0,0,0; RAPID; GOTO/3,4,0; FEDRAT/10; GOTO/3,4,-20")).text();
    for line in [
        "moves:    2 (1 rapid, 1 feed, 0 arc, 0 hole)",
        "Z:        -20 to 0",
        "rapids:   5 mm",
        "cutting:  20 mm in 2 min",
    ] {
        assert!(summary.contains(line), "{summary}");
    }
}

#[test]
fn no_csv_cell_can_be_a_spreadsheet_formula() {
    let texts = "PARTNO =1+1; PPRINT @SUM(A1); INSERT +1-1; TOOL PATH/=A1,TOOL,=B1; AUXFUN/'-2+3'";
    let table = pipe("cl-print --format csv", cl_text(&format!("{texts}; RAPID; GOTO/-1,2,3"))).text();
    let rows: Vec<_> = table.lines().skip(1).collect();
    assert_eq!(rows, ["rapid,-1,2,3,0,0,1,,,,,,,,,,8"]);
}
