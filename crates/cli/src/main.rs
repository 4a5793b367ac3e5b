//! The `starr` command.

fn main() {}
