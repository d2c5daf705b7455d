//! The commands, a family to a file.

mod certificate;
mod claim;
mod configure;
mod declare;
mod housekeeping;
mod inspect;
mod measure;
mod prove;
mod verify;

pub(super) use verify::Verdict;
