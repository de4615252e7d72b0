//! `cltape::import`, as it was released.

use crate::checks::AutoTraits;
use crate::support::{all, tips};
use cltape::cl::{Records, Units};
use cltape::diag::Failed;
use cltape::geom::Vec3;
use cltape::import::{Dialect, Importer, Options};
use std::fmt::Debug;
use std::io::Read;

open_enum!(Dialect { Nx, Makino, Catia, Creo, Solidworks, Camworks, Iso, Classic, Cltape, Ibm, Csv });
implements!(Dialect: Clone, Copy, Debug, PartialEq, Eq, AutoTraits);

open_struct!(Options { dialect: Option<Dialect>, units: Option<Units>, tolerance: Option<f64> });
implements!(Options: Clone, Debug, Default, AutoTraits);

implements!(Importer<'static>: Records, Unpin);

fn importer_open<'a>(input: impl Read + 'a, name: &str, options: &Options) -> Result<Importer<'a>, Failed> {
    Importer::open(input, name, options)
}

fn importer_dialect<'a>(importer: &Importer<'a>) -> Dialect {
    Importer::dialect(importer)
}

#[test]
fn a_table_is_recognised() {
    let mut options = Options::default();
    options.units = Some(Units::Millimetre);
    let importer = Importer::open(&b"x,y,z\n1,2,3\n"[..], "points.csv", &options).unwrap();
    assert_eq!(importer.dialect(), Dialect::Csv);
    assert_eq!(tips(&all(importer)), [Vec3::new(1.0, 2.0, 3.0)]);
}
