//! The traits of clap and serde that released types have. They are outside the promise, because they change with those
//! crates' major versions. They are listed so that none is lost by accident.

use clap::ValueEnum;
use cltape::{cl, import, machine, plot, tape};
use serde::de::DeserializeOwned;

implements!(cl::Units: ValueEnum);
implements!(cl::print::Format: ValueEnum);
implements!(import::Dialect: ValueEnum);
implements!(machine::Profile: DeserializeOwned);
implements!(plot::View: ValueEnum);
implements!(plot::Format: ValueEnum);
implements!(plot::Layer: ValueEnum);
implements!(tape::Code: ValueEnum);
implements!(tape::Flow: ValueEnum);
