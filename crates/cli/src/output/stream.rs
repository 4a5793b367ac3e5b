//! Standard output and standard error.

use std::fmt::Display;
use std::io::{self, BufWriter, Write};

use anyhow::Context;
use starr_report::printable;

/// Writes to standard output.
pub fn print(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> anyhow::Result<()> {
    stream(io::stdout().lock(), write).context("cannot write to standard output")
}

/// Writes one line to standard error. It may quote a file, so control codes are escaped.
pub fn note(message: impl Display) {
    // If standard error is gone there is nowhere left to say so.
    let _ = writeln!(io::stderr(), "{}", printable(&message.to_string()));
}

pub fn warn(message: impl Display) {
    note(format_args!("warning: {message}"));
}

/// Writes through a buffer. A reader that leaves early, as `head` does, has had all it wanted: that
/// is no error.
pub fn stream(
    sink: impl Write,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let mut sink = BufWriter::new(sink);
    match write(&mut sink).and_then(|()| sink.flush()) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        outcome => outcome,
    }
}
