//! `cltape::plot`, as it was released.

use crate::checks::AutoTraits;
use crate::support::path;
use cltape::cl::Records;
use cltape::diag::{Failed, Log};
use cltape::plot::{Format, Layer, Options, Size, View, plot};
use std::fmt::Debug;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::str::FromStr;

implements!(Size: Clone, Copy, Debug, PartialEq, Eq, FromStr<Err = String>, AutoTraits);

open_enum!(View { Top, Front, Side, Iso });
implements!(View: Clone, Copy, Debug, PartialEq, Eq, AutoTraits);

open_enum!(Format { Svg, Png, Html });
implements!(Format: Clone, Copy, Debug, Default, PartialEq, Eq, AutoTraits);
const _: fn(&Path) -> Option<Format> = Format::of;

open_enum!(Layer { Rapids, Holes, Arrows, Whiskers, Geometry, Labels, Grid });
implements!(Layer: Clone, Copy, Debug, PartialEq, Eq, AutoTraits);

open_struct!(Options {
    format: Format,
    view: Option<View>,
    size: Option<Size>,
    title: Option<String>,
    hidden: Vec<Layer>,
    sources: Vec<PathBuf>,
});
implements!(Options: Clone, Debug, Default, AutoTraits);

const _: fn(&mut dyn Records, &Options, &mut dyn Write, &mut Log) -> Result<(), Failed> = plot;

#[test]
fn a_picture_has_the_size_asked_for() {
    let (mut options, mut png) = (Options::default(), vec![]);
    (options.format, options.size) = (Format::of(Path::new("part.png")).unwrap(), "200x150".parse().ok());
    plot(&mut path("FROM/0,0,0\nGOTO/1,2,3").into_iter(), &options, &mut png, &mut Log::default()).unwrap();
    // A PNG file gives its width and height after its first 16 bytes.
    assert_eq!(png[16..24], [0, 0, 0, 200, 0, 0, 0, 150]);
}
