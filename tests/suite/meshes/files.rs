//! Reading STL files.

use super::{near, path, ramp, run, text};
use crate::support::{pipe_in, rows, stl};
use cltape::geom::Vec3;
use std::fs;

const PROBE: &str = "S=MESH/'part.stl';GO/ON,Y0,ON,S,ON,(PLANE/1,0,0,2)";

#[test]
fn each_way_of_writing_a_file_gives_the_same_surface() {
    let plain = text(&ramp());
    let [first, second] = ramp().map(|facet| text(&[facet]));
    let texts = [plain.to_uppercase(), plain.replace('\n', "\r\n"), format!("\u{feff}{plain}"), first + &second];
    let files = [stl("made by a program", &ramp()), stl("solid part\nfacet normal", &ramp())];
    for file in texts.map(String::into_bytes).into_iter().chain(files) {
        near(path(PROBE, file)[0].tip, [2.0, 0.0, 1.5], 1e-4);
    }
}

#[test]
fn a_damaged_file_is_refused_with_the_cause() {
    let (plain, packed) = (text(&ramp()), stl("solid", &ramp()));
    let point = [Vec3::zeros(); 3];
    for (file, words) in [
        (vec![], "has no facets"),
        (stl("", &[]), "has no facets"),
        (stl("", &[point]), "has any area"),
        (packed[..packed.len() - 20].to_vec(), "says that it has 2 facets, but it holds 1"),
        (stl("", &[ramp()[0], [Vec3::repeat(f64::NAN); 3]]), "facet 2 of part.stl has a coordinate that is not"),
        (plain.replacen("-3e0", "nan", 1).into(), "line 4 of part.stl has `nan`"),
        (plain.replace("endsolid part", "").into(), "cut short after facet 2"),
        (plain[..plain.rfind("vertex").unwrap()].into(), "cut short in facet 2"),
        ("v 0 0 0\n".into(), "is not an STL file"),
    ] {
        run(PROBE, file).refused(words);
    }
    run("S=MESH/'other.stl'", plain).refused("cannot find the file `other.stl`");
}

#[test]
fn a_file_is_found_beside_its_program_and_listed_for_make() {
    let folder = tempfile::tempdir().unwrap();
    let write = |name: &str, text: String| fs::write(folder.path().join(name), text).unwrap();
    fs::create_dir(folder.path().join("job")).unwrap();
    write("part.stl", "not this one".into());
    write("job/part.stl", text(&ramp()));
    write("job/part.apt", format!("Y0=PLANE/0,1,0,0;FROM/0,0,9;{PROBE};FINI;").replace(';', "\n"));
    pipe_in(folder.path(), "apt-translate job/part.apt --depfile part.d -o part.ins", "").text();
    assert!(fs::read_to_string(folder.path().join("part.d")).unwrap().contains(" job/part.stl"));
    // The stream holds the facets.
    fs::remove_dir_all(folder.path().join("job")).unwrap();
    let path = rows(&pipe_in(folder.path(), "apt-calc part.ins | cl-print --format csv", "").text());
    near(path[1].tip, [2.0, 0.0, 1.5], 1e-4);
}
