//! `cl-plot`, and the figures that travel to it. `.ci/browser.py` drives the page in a browser.

mod figures;
mod page;
mod picture;

use crate::support::pipe;
use resvg::usvg::roxmltree::Document;

type Pixel = [f64; 2];

/// An SVG, read by an XML parser.
struct Sheet {
    /// Each path's view, class, attributes and polylines.
    paths: Vec<(String, String, String, Vec<Vec<Pixel>>)>,
    /// Each text's view, content and place.
    texts: Vec<(String, String, Pixel)>,
}

impl Sheet {
    fn of(stages: &str, input: impl AsRef<[u8]>) -> Sheet {
        Sheet::read(&pipe(stages, input).text())
    }

    fn read(svg: &str) -> Sheet {
        let mut sheet = Sheet { paths: vec![], texts: vec![] };
        for node in Document::parse(svg).unwrap().descendants() {
            let view = node.ancestors().find_map(|node| node.attribute("id")).unwrap_or("").to_owned();
            let value = |name| node.attribute(name).unwrap_or("");
            if node.has_tag_name("path") {
                let pixel = |pair: &str| pair.split_once(',').map(|(x, y)| [x, y].map(|n| n.parse().unwrap())).unwrap();
                let line = |line: &str| line.split(['a', 'Z']).next().unwrap().split(' ').map(pixel).collect();
                let paint = format!("{} {}", value("stroke"), value("stroke-dasharray"));
                sheet.paths.push((
                    view,
                    value("class").into(),
                    paint,
                    value("d").split('M').skip(1).map(line).collect(),
                ));
            } else if node.has_tag_name("text") {
                let at = ["x", "y"].map(|name| value(name).parse().unwrap());
                sheet.texts.push((view, node.text().unwrap_or("").into(), at));
            }
        }
        sheet
    }

    fn lines(&self, view: &str, class: &str) -> Vec<Vec<Pixel>> {
        self.paths.iter().filter(|path| path.0 == view && path.1 == class).flat_map(|path| path.3.clone()).collect()
    }

    fn paints(&self, view: &str, class: &str) -> Vec<&str> {
        self.paths.iter().filter(|path| path.0 == view && path.1 == class).map(|path| path.2.trim()).collect()
    }

    fn words(&self, view: &str) -> Vec<&str> {
        self.texts.iter().filter(|text| text.0 == view).map(|text| &*text.1).collect()
    }

    /// Lines as a reader would measure them: from the drawn origin, by the scale bar, rightwards and upwards.
    fn measured(&self, view: &str, class: &str) -> Vec<Vec<Pixel>> {
        let (bar, origin) = (&self.lines(view, "scale")[0], self.lines(view, "axis")[0][0]);
        let stated = |text: &str| text.strip_suffix(" mm").or(text.strip_suffix(" inch"))?.parse::<f64>().ok();
        let unit = self.words(view).into_iter().find_map(stated).unwrap() / (bar[2][0] - bar[1][0]);
        let measure = |&[x, y]: &Pixel| [(x - origin[0]) * unit, (origin[1] - y) * unit];
        self.lines(view, class).iter().map(|line| line.iter().map(measure).collect()).collect()
    }
}

#[track_caller]
fn assert_near(found: &[Pixel], wanted: &[Pixel], slack: f64) {
    let is_near = |(a, b): (&Pixel, &Pixel)| (a[0] - b[0]).hypot(a[1] - b[1]) <= slack;
    assert!(found.len() == wanted.len() && found.iter().zip(wanted).all(is_near), "{found:?} is not {wanted:?}");
}

/// The cutter passes 4 below a circle that it was to stop at.
const FAILING: &str =
    "FEDRAT/5\nBASE=LINE/XAXIS\nHUB=CIRCLE/5,5,1\nFROM/0,0,0\nGOTO/1,0,0\nAUTOPS\nTLON,GOFWD/BASE,TO,HUB\nFINI";
