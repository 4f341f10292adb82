//! Compiling and opening lexicons, through the public API.

mod archives;
mod compiled;
mod encodings;
mod limits;
mod masters;
mod merging;
mod search;
mod support;
mod tables;
