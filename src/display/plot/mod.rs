//! Pictures of curves: the choice of a window, the points in it, and two ways to draw them.

mod axis;
pub mod braille;
mod picture;
pub mod svg;
mod window;

pub use picture::Picture;
pub use window::Request;
