//! Reading an STL file, binary or text. Normals are not read: too many files have them wrong.

use crate::diag::Diagnostic;
use crate::geom::Vec3;
use crate::geom::surface::Cloud;
use crate::text::{self, Lines};
use std::io::{self, Read};

/// Bytes before the first facet of a binary file, the last four being the count; and in each facet.
const HEADER: usize = 84;
const FACET: usize = 50;
/// Bytes that show whether a file is text.
const GLANCE: u64 = 1024;
const LONGEST_LINE: usize = 1 << 26;
const EXPORT_AGAIN: &str = "export the file again";

/// The corners of the facets that have an area, three for each. `length` is the file's, in bytes.
pub fn read(name: &str, mut file: impl Read, length: u64) -> Result<Vec<Vec3>, Diagnostic> {
    let mut reader = Reader { name, corners: vec![], facets: 0 };
    let mut head = vec![];
    file.by_ref().take(GLANCE).read_to_end(&mut head).map_err(|error| reader.unreadable(error))?;
    let stated = head.get(HEADER - 4..).and_then(<[u8]>::first_chunk).map(|count| u32::from_le_bytes(*count));
    // Many binary files start with `solid`, as text does, so the length decides first.
    let fits = stated.is_some_and(|count| length == HEADER as u64 + FACET as u64 * u64::from(count));
    let is_text = !text::decode(&head).chars().any(|c| c == '\0' || ('\u{1}'..'\u{8}').contains(&c));
    match stated {
        Some(count) if fits || !is_text => {
            reader.binary(io::Cursor::new(&head[HEADER..]).chain(file), count, length)?
        }
        None if !is_text => return Err(reader.cut_short("in its header")),
        _ => reader.text(Lines::new(head, file, LONGEST_LINE))?,
    }
    match reader.facets {
        0 => Err(Diagnostic::error(format!("{name} has no facets")).help(EXPORT_AGAIN)),
        _ if reader.corners.is_empty() => Err(format!("no facet of {name} has any area").into()),
        _ => Ok(reader.corners),
    }
}

struct Reader<'a> {
    name: &'a str,
    corners: Vec<Vec3>,
    /// With those that have no area.
    facets: usize,
}

/// What a text file's next word should be.
#[derive(Clone, Copy, PartialEq)]
enum Next {
    Solid,
    Facet,
    Loop,
    /// After so many coordinates of the facet.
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
    fn unreadable(&self, error: io::Error) -> Diagnostic {
        format!("cannot read {}: {error}", self.name).into()
    }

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
            self.corners.extend([a, b, c]);
        }
        Ok(())
    }

    fn binary(&mut self, mut body: impl Read, count: u32, length: u64) -> Result<(), Diagnostic> {
        const BATCH: usize = 4096;
        let (count, room) = (count as usize, (length.saturating_sub(HEADER as u64) / FACET as u64) as usize);
        if count != room {
            let error = format!("{} says that it has {count} facets, but it holds {room}", self.name);
            let cause = if count < room { "its count is wrong" } else { "it is cut short, or its count is wrong" };
            return Err(Diagnostic::error(error).help(format!("{cause}, or it is not an STL file; {EXPORT_AGAIN}")));
        }
        if count > Cloud::MOST_POINTS / 3 {
            return Err(self.too_many());
        }
        self.corners.reserve_exact(3 * count);
        let mut bytes = vec![];
        while self.facets < count {
            bytes.resize(FACET * BATCH.min(count - self.facets), 0);
            body.read_exact(&mut bytes).map_err(|error| self.unreadable(error))?;
            for facet in bytes.as_chunks::<FACET>().0 {
                let (words, _) = facet.as_chunks::<4>();
                self.add(std::array::from_fn(|n| f64::from(f32::from_le_bytes(words[3 + n]))))?;
            }
        }
        // A copy in text mode adds bytes all through the file, and shifts the facets' own to its end.
        bytes.clear();
        body.take(FACET as u64).read_to_end(&mut bytes).map_err(|error| self.unreadable(error))?;
        if bytes.iter().all(|&byte| byte.is_ascii_whitespace() || byte == 0x1a) {
            return Ok(());
        }
        let error = format!("{} has {} more bytes than its {count} facets take", self.name, bytes.len());
        Err(Diagnostic::error(error).help("it may have been copied as text; copy or export the file again"))
    }

    fn text(&mut self, mut lines: Lines) -> Result<(), Diagnostic> {
        let (mut next, mut numbers, mut place, mut solids) = (Next::Solid, [0.0; 9], 0u64, 0);
        while let Some(line) = lines.next_line().map_err(|error| self.unreadable(error))? {
            place += 1;
            let (mut words, mut naming) = (line.split_ascii_whitespace().peekable(), false);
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
                    Next::Facet if is("facet") && (before("normal") || !naming) => {
                        naming = false;
                        Some(Next::Loop)
                    }
                    Next::Facet if is("endsolid") || is("end") && before("solid") => {
                        naming = true;
                        Some(Next::Solid)
                    }
                    Next::Solid if word.get(..5).is_some_and(|start| start.eq_ignore_ascii_case("solid")) => {
                        // After `endsolid`, the word is a name unless facets follow it on the same line.
                        let opens = !naming || words.clone().any(|word| word.eq_ignore_ascii_case("vertex"));
                        (naming, solids) = (true, solids + 1);
                        Some(if opens { Next::Facet } else { Next::Solid })
                    }
                    // Some programs give a colour after the name.
                    Next::Facet if is("color") => break,
                    _ => naming.then_some(next),
                };
                next = found.ok_or_else(|| self.misplaced(word, place, next, solids))?;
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
