//! The records of starr as text and as pages.
