//! Tables, mandates and weights in, and result records out, for starr.
