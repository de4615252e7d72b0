//! Reading an STL file, binary or text. Normals are not read: too many files have them wrong.

use crate::diag::Diagnostic;
use crate::files::{FileBytes, FileReader};
use crate::geom::Vec3;
use crate::geom::surface::Cloud;
use crate::text::{self, Lines};
use std::io::{self, Read};
use std::path::Path;

/// Bytes before the first facet of a binary file. The last four are the count of facets.
const HEADER: usize = 84;
/// Bytes in a binary facet: a normal and three vertices, of three `f32` each, and two spare.
const FACET: usize = 50;
/// Bytes at the start of a file that show whether it is text.
const HEAD: usize = 1024;
const LONGEST_LINE: usize = 1 << 26;
const EXPORT_AGAIN: &str = "export the file again";

/// The vertices of a file's facets, three for each. Facets with no area are left out.
pub fn open(path: &Path) -> Result<Vec<Vec3>, Diagnostic> {
    let name = path.display().to_string();
    let failed = |error| unreadable(&name, error);
    read(&name, &FileBytes::open(path).map_err(failed)?, FileReader::open(path).map_err(failed)?)
}

/// As [`open`], given the file both whole and as a stream. Binary facets are decoded where they lie in `bytes`. Text is
/// several times the size of the vertices that it gives, so it is read from `stream` and never held whole.
pub fn read(name: &str, bytes: &[u8], mut stream: impl Read) -> Result<Vec<Vec3>, Diagnostic> {
    let mut reader = Reader { name, vertices: vec![], facets: 0 };
    let mut head = vec![];
    stream.by_ref().take(HEAD as u64).read_to_end(&mut head).map_err(|error| unreadable(name, error))?;
    let is_text = !text::decode(&head).chars().any(|c| c == '\0' || ('\u{1}'..'\u{8}').contains(&c));
    let as_binary =
        bytes.split_first_chunk::<HEADER>().map(|(&[.., a, b, c, d], body)| (u32::from_le_bytes([a, b, c, d]), body));
    match as_binary {
        // Many binary files start with `solid`, as text does, so a length that fits the count decides first.
        Some((count, body)) if body.len() as u64 == FACET as u64 * u64::from(count) || !is_text => {
            reader.binary(body, count as usize)?
        }
        None if !is_text => return Err(reader.cut_short("in its header")),
        _ => reader.text(Lines::new(head, stream, LONGEST_LINE))?,
    }
    match reader.facets {
        0 => Err(Diagnostic::error(format!("{name} has no facets")).help(EXPORT_AGAIN)),
        _ if reader.vertices.is_empty() => Err(format!("no facet of {name} has any area").into()),
        _ => Ok(reader.vertices),
    }
}

fn unreadable(name: &str, error: io::Error) -> Diagnostic {
    format!("cannot read {name}: {error}").into()
}

struct Reader<'a> {
    name: &'a str,
    vertices: Vec<Vec3>,
    /// Facets read so far, counting those that have no area.
    facets: usize,
}

/// What a text file's next word should be.
#[derive(Clone, Copy, PartialEq)]
enum Next {
    Solid,
    Facet,
    Loop,
    /// The number is how many of the facet's nine coordinates have been read.
    Vertex(usize),
    Coordinate(usize),
    EndFacet,
}

impl Next {
    fn described(self) -> &'static str {
        match self {
            Next::Solid => "`solid`",
            Next::Facet => "`facet` or `endsolid`",
            Next::Loop => "`outer loop`",
            Next::Vertex(9) => "`endloop`, since a facet has three corners,",
            Next::Vertex(_) => "`vertex`",
            Next::Coordinate(_) => "a finite number",
            Next::EndFacet => "`endfacet`",
        }
    }
}

impl Reader<'_> {
    fn cut_short(&self, place: &str) -> Diagnostic {
        Diagnostic::error(format!("{} is cut short {place}", self.name)).help("copy or export the file again")
    }

    fn too_many(&self) -> Diagnostic {
        Diagnostic::error(format!("{} has over {} facets", self.name, Cloud::MOST_POINTS / 3))
            .help("export it with a coarser tolerance, or in parts")
    }

    fn add(&mut self, numbers: [f64; 9]) -> Result<(), Diagnostic> {
        self.facets += 1;
        if let Some(bad) = numbers.iter().find(|number| number.is_nan() || number.abs() > Cloud::FARTHEST) {
            let fault = if bad.is_finite() { "over 1000000000" } else { "not a finite number" };
            let error = format!("facet {} of {} has a coordinate that is {fault}", self.facets, self.name);
            return Err(Diagnostic::error(error).help("the file is damaged; export it again"));
        }
        if self.facets > Cloud::MOST_POINTS / 3 {
            return Err(self.too_many());
        }
        let [a, b, c] = [0, 3, 6].map(|n| Vec3::new(numbers[n], numbers[n + 1], numbers[n + 2]));
        if (b - a).cross(&(c - a)) != Vec3::zeros() {
            self.vertices.extend([a, b, c]);
        }
        Ok(())
    }

    fn binary(&mut self, body: &[u8], count: usize) -> Result<(), Diagnostic> {
        let (facets, tail) = body.as_chunks::<FACET>();
        if count != facets.len() {
            let error = format!("{} says that it has {count} facets, but it holds {}", self.name, facets.len());
            let cause =
                if count < facets.len() { "its count is wrong" } else { "it is cut short, or its count is wrong" };
            return Err(Diagnostic::error(error).help(format!("{cause}, or it is not an STL file; {EXPORT_AGAIN}")));
        }
        if count > Cloud::MOST_POINTS / 3 {
            return Err(self.too_many());
        }
        self.vertices.reserve_exact(3 * count);
        for facet in facets {
            let (words, _) = facet.as_chunks::<4>();
            self.add(std::array::from_fn(|n| f64::from(f32::from_le_bytes(words[3 + n]))))?;
        }
        // A copy in text mode adds bytes all through the file, which pushes the last facet's bytes into the tail.
        if tail.iter().all(|&byte| byte.is_ascii_whitespace() || byte == 0x1a) {
            return Ok(());
        }
        let error = format!("{} has {} more bytes than its {count} facets take", self.name, tail.len());
        Err(Diagnostic::error(error).help("it may have been copied as text; copy or export the file again"))
    }

    fn text(&mut self, mut lines: Lines) -> Result<(), Diagnostic> {
        let (mut next, mut numbers, mut line_number, mut solids) = (Next::Solid, [0.0; 9], 0u64, 0);
        while let Some(line) = lines.next_line().map_err(|error| unreadable(self.name, error))? {
            line_number += 1;
            let (mut words, mut in_name) = (line.split_ascii_whitespace().peekable(), false);
            while let Some(word) = words.next() {
                let is = |keyword: &str| word.eq_ignore_ascii_case(keyword);
                let mut before = |keyword: &str| words.next_if(|next| next.eq_ignore_ascii_case(keyword)).is_some();
                let found = match next {
                    Next::Coordinate(n) => text::parse_number(word).map(|number| {
                        numbers[n] = number;
                        if n % 3 == 2 { Next::Vertex(n + 1) } else { Next::Coordinate(n + 1) }
                    }),
                    Next::Vertex(9) => (is("endloop") || is("end") && before("loop")).then_some(Next::EndFacet),
                    Next::Vertex(n) => is("vertex").then_some(Next::Coordinate(n)),
                    Next::Loop if is("outerloop") || is("outer") && before("loop") => Some(Next::Vertex(0)),
                    Next::Loop => (!is("vertex") && !is("endfacet") && !is("facet")).then_some(Next::Loop),
                    Next::EndFacet if is("endfacet") || is("end") && before("facet") => {
                        self.add(numbers)?;
                        Some(Next::Facet)
                    }
                    Next::Facet if is("facet") && (before("normal") || !in_name) => {
                        in_name = false;
                        Some(Next::Loop)
                    }
                    Next::Facet if is("endsolid") || is("end") && before("solid") => {
                        in_name = true;
                        Some(Next::Solid)
                    }
                    Next::Solid if word.get(..5).is_some_and(|start| start.eq_ignore_ascii_case("solid")) => {
                        // After `endsolid`, the word is a name unless facets follow it on the same line.
                        let opens = !in_name || words.clone().any(|word| word.eq_ignore_ascii_case("vertex"));
                        (in_name, solids) = (true, solids + 1);
                        Some(if opens { Next::Facet } else { Next::Solid })
                    }
                    // Some programs give a colour after the name.
                    Next::Facet if is("color") => break,
                    _ => in_name.then_some(next),
                };
                next = found.ok_or_else(|| self.misplaced(word, line_number, next, solids))?;
            }
        }
        match next {
            Next::Solid => Ok(()),
            Next::Facet => Err(self.cut_short(&format!("after facet {}, with no `endsolid`", self.facets))),
            _ => Err(self.cut_short(&format!("in facet {}", self.facets + 1))),
        }
    }

    fn misplaced(&self, word: &str, line: u64, wanted: Next, solids: usize) -> Diagnostic {
        if solids == 0 {
            return Diagnostic::error(format!(
                "{} is not an STL file: it is text, and does not start with `solid`",
                self.name
            ))
            .help("export the model as STL, in binary or as text");
        }
        let shown: String = word.chars().take(40).flat_map(char::escape_debug).collect();
        let error = format!("line {line} of {} has `{shown}` where {} should be", self.name, wanted.described());
        let has_comma = matches!(wanted, Next::Coordinate(_)) && word.contains(',');
        Diagnostic::error(error).help(if has_comma {
            "decimals follow a point; export it in binary"
        } else {
            EXPORT_AGAIN
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// 30,000 facets make 1.5 MB in binary and more as text, so both are mapped, and the text in several windows.
    #[test]
    fn large_files_give_every_vertex_in_order() {
        let facets = (0..30_000).map(f64::from).map(|x| [[x, 0.0, 0.0], [x + 1.0, 0.0, 0.0], [x, 1.0, 0.5]]);
        let (mut binary, mut text) = ([vec![0; 80], 30_000u32.to_le_bytes().into()].concat(), "solid a\n".to_owned());
        for facet in facets.clone() {
            let numbers = [0.0; 3].iter().chain(facet.as_flattened());
            binary.extend(numbers.flat_map(|&number| (number as f32).to_le_bytes()).chain([0, 0]));
            let vertices = facet.map(|[x, y, z]| format!("vertex {x} {y} {z}\n")).concat();
            text += &format!("facet normal 0 0 0\nouter loop\n{vertices}endloop\nendfacet\n");
        }
        let expected: Vec<_> = facets.flatten().map(Vec3::from).collect();
        for bytes in [binary, (text + "endsolid a\n").into_bytes()] {
            let file = tempfile::NamedTempFile::new().unwrap();
            std::fs::write(&file, bytes).unwrap();
            assert!(open(file.path()).unwrap() == expected);
        }
    }
}
