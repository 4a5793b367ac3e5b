//! Everything that leaves the process: standard output, standard error and files.

mod bytes_bar;
pub mod explain;
mod file;
pub mod json;
mod progress;
pub mod summary;
pub mod text;

use std::fmt::Display;
use std::io::{self, BufWriter, Write};

use anyhow::Context;

pub use bytes_bar::BytesBar;
pub use file::{check_destinations, is_stdout, takes_stdout, write_file};
pub use progress::Progress;

/// Writes to standard output.
pub fn print(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> anyhow::Result<()> {
    stream(io::stdout().lock(), write).context("cannot write to standard output")
}

/// Writes one line to standard error. It may quote a file, so control codes are escaped.
pub fn note(message: impl Display) {
    // If standard error is gone there is nowhere left to say so.
    let _ = writeln!(io::stderr(), "{}", text::printable(&message.to_string()));
}

/// Writes through a buffer. A reader that leaves early, as `head` does, has had all it wanted: that
/// is no error.
fn stream(
    sink: impl Write,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let mut sink = BufWriter::new(sink);
    match write(&mut sink).and_then(|()| sink.flush()) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        outcome => outcome,
    }
}
