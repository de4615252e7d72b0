//! `cl-transform`'s flags, which are applied in the order that they are given.

use super::flags::numbers;
use crate::cl::{Axis, Units};
use crate::filter::transform::{MOST_PARTS, Operation};
use crate::geom::{Affine, Vec3};
use crate::text::parse_number;
use clap::{Arg, ArgAction, ArgMatches, Command, ValueEnum};

type ValueParser = fn(&str) -> Result<Operation, String>;

/// Each flag, its value, what it does, and how that is read.
const FLAGS: [(&str, &str, &str, ValueParser); 7] = [
    ("translate", "X,Y,Z", "Move by this much", |text| map(Affine::translation(Vec3::from(numbers(text)?)))),
    (
        "rotate",
        "x|y|z,DEGREES",
        "Turn about an axis through the origin, anticlockwise as seen from its positive end",
        |text| {
            let (name, degrees) = text.split_once(',').ok_or("expected an axis and an angle, as in z,90")?;
            map(Affine::rotation(axis(name)?, parse_number(degrees).ok_or("the angle must be a number")?))
        },
    ),
    ("mirror", "x|y|z", "Negate this coordinate", |text| map(Affine::mirror(axis(text)?, 0.0))),
    ("scale", "S", "Scale about the origin", |text| {
        map(Affine::scaling(numbers::<1>(text).or(Err("expected a number"))?[0]))
    }),
    ("matrix", "12 NUMBERS", "Apply three rows of a,b,c,d, as in x' = ax + by + cz + d", |text| {
        map(Affine::from_rows(&numbers(text)?))
    }),
    ("units", "mm|inch", "Convert lengths and feeds; the flags after it are in the new units", |text| {
        Units::from_str(text, true).map(Operation::Convert).or(Err("expected mm or inch".into()))
    }),
    ("repeat", "N", "Make N parts in all; the flags before this one lead from each part to the next", |text| {
        let count = text.parse().ok().filter(|&count: &u32| (1..=MOST_PARTS).contains(&count.into()));
        count.map(Operation::Repeat).ok_or_else(|| format!("expected a whole number from 1 to {MOST_PARTS}"))
    }),
];

fn axis(name: &str) -> Result<Vec3, String> {
    let found = ["x", "y", "z"].iter().position(|known| known.eq_ignore_ascii_case(name.trim()));
    found.map(|n| Axis::ALL[n].vector()).ok_or_else(|| "the axis is x, y or z".into())
}

fn map(map: Affine) -> Result<Operation, String> {
    map.inverse().map(|_| Operation::Map(map)).ok_or_else(|| "that would flatten the path".into())
}

#[derive(Clone, Debug, Default)]
pub struct Operations(pub Vec<Operation>);

impl clap::Args for Operations {
    fn augment_args(command: Command) -> Command {
        command.args(FLAGS.map(|(name, value, help, parser)| {
            Arg::new(name)
                .long(name)
                .value_name(value)
                .help(help)
                .value_parser(parser)
                .action(ArgAction::Append)
                .allow_hyphen_values(true)
        }))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl clap::FromArgMatches for Operations {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let given = |name| {
            matches
                .indices_of(name)
                .into_iter()
                .flatten()
                .zip(matches.get_many::<Operation>(name).into_iter().flatten())
        };
        let mut operations: Vec<_> = FLAGS.iter().flat_map(|flag| given(flag.0)).collect();
        operations.sort_by_key(|&(at, _)| at);
        Ok(Operations(operations.into_iter().map(|(_, &operation)| operation).collect()))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|operations| *self = operations)
    }
}
