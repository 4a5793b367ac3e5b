//! The manual's Rust code, as doctests. A published crate could not include these pages, which lie
//! outside its folder.

#[cfg(doctest)]
#[doc = include_str!("../../../README.md")]
#[doc = include_str!("../../../docs/embedding.md")]
#[doc = include_str!("../../../docs/warm-starts.md")]
struct Manual;
