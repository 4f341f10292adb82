//! How well a run of ink fits a character. The search asks through [`Evidence`](crate::search::Evidence).

pub mod fit;
pub mod pen;
pub mod prose;
pub mod window;
