//! The pen, the scanner and the camera that the tests simulate.

#[path = "../../tests/paper/copies.rs"]
pub mod copies;
#[path = "../../tests/paper/pen.rs"]
pub mod pen;
#[path = "../../tests/paper/photos.rs"]
pub mod photos;
