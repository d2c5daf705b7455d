//! The commands, a family to a file.

mod configure;
mod housekeeping;
mod inspect;
mod lean;
mod measure;
mod prove;
mod verify;

pub(super) use verify::Verdict;
