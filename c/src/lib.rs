//! The functions that `include/matfun.h` declares and describes.
//!

mod action;
mod arrays;
mod call;
mod dense;
mod enclose;
mod exports;
mod status;
