//! The CAM systems whose files can be read: how each is recognised, and how its CL text differs.
//!
//! To add one, write a module with a type that implements [`Quirks`], and add a row at the end of the table below.

mod camworks;
mod catia;
mod classic;
mod cltape;
mod creo;
mod file_start;
mod iso;
mod makino;
mod nx;
mod quirks;
mod solidworks;

pub use file_start::FileStart;
pub use quirks::{EndMarker, MissingAxis, Quirks, RapidInCycle, Rules, Unfinished};

use clap::ValueEnum;

/// The kind of file that a dialect is written as.
pub enum Format {
    Text(Box<dyn Quirks>),
    IbmTape,
    Table,
}

/// A test for a system's files, with its rank. Where several tests pass, the lowest rank decides. Ranks below 100 are
/// for words that only one system writes; those above are for its style, as in a file that has lost its header.
type Signature = (u8, fn(&FileStart) -> bool);

/// Makes the enum and its two lookups from one table, so that a dialect cannot be missing from any of them.
macro_rules! dialects {
    ($($(#[$attribute:meta])* $name:ident => $format:expr, $signatures:expr;)*) => {
        /// The system that wrote a CL file.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
        #[non_exhaustive]
        pub enum Dialect {
            $($(#[$attribute])* $name,)*
        }

        impl Dialect {
            pub(super) fn format(self) -> Format {
                match self {
                    $(Dialect::$name => $format,)*
                }
            }

            fn signatures(self) -> &'static [Signature] {
                match self {
                    $(Dialect::$name => &$signatures,)*
                }
            }
        }
    };
}

dialects! {
    /// Siemens NX CLSF
    #[value(aliases = ["clsf", "siemens"])]
    Nx => text::<nx::Nx>(), [(50, nx::has_marks)];
    /// Makino APTCL
    Makino => text::<makino::Makino>(), [(20, makino::has_marks)];
    /// CATIA APT source
    Catia => text::<catia::Catia>(), [(30, catia::has_marks), (140, catia::has_style)];
    /// Creo and Pro/NC
    #[value(aliases = ["proe", "pronc"])]
    Creo => text::<creo::Creo>(), [(40, creo::has_marks), (130, creo::has_style)];
    /// SolidWorks CAM
    Solidworks => text::<solidworks::Solidworks>(), [(70, solidworks::has_marks), (120, solidworks::has_style)];
    /// CAMWorks CL text
    Camworks => text::<camworks::Camworks>(), [(60, camworks::has_marks), (110, camworks::has_style)];
    /// ISO 4343 as Fusion and HSMWorks write it
    #[value(aliases = ["fusion", "iso4343"])]
    Iso => text::<iso::Iso>(), [(80, iso::has_marks)];
    /// APT's own CL text, in which several points follow a CIRCLE
    #[value(alias = "apt")]
    Classic => text::<classic::Classic>(), [];
    /// What cl-print writes
    Cltape => text::<cltape::Cltape>(), [(10, cltape::has_marks)];
    /// IBM APT's binary cl.tap
    Ibm => Format::IbmTape, [];
    /// A table of points with a header
    Csv => Format::Table, [];
}

fn text<Q: Quirks + Default + 'static>() -> Format {
    Format::Text(Box::<Q>::default())
}

/// The system whose signature the text has, if any.
pub fn by_signature(head: &FileStart) -> Option<Dialect> {
    let of = |&dialect: &Dialect| dialect.signatures().iter().map(move |&(rank, test)| (rank, test, dialect));
    let mut signatures: Vec<_> = Dialect::value_variants().iter().flat_map(of).collect();
    signatures.sort_by_key(|&(rank, ..)| rank);
    signatures.into_iter().find(|(_, test, _)| test(head)).map(|(.., dialect)| dialect)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_lowest_rank_decides_between_signatures() {
        let dialect = |text| by_signature(&FileStart::new(text));
        assert_eq!(dialect("UNIT/MM"), Some(Dialect::Solidworks));
        assert_eq!(dialect("UNIT/MM\nPAINT/PATH"), Some(Dialect::Nx));
        assert_eq!(dialect("PAINT/PATH\nPPRINT/APTCL-SPEC"), Some(Dialect::Makino));
        assert_eq!(dialect("GOTO/1,2,3"), None);
    }
}
