//! Compiles only while the public API of each release stands.

#![allow(unused, non_snake_case, clippy::all, reason = "generated, and only ever compiled")]

#[path = "../0.1.0/api.rs"]
mod release_0_1_0;

#[path = "../0.1.1/api.rs"]
mod release_0_1_1;
