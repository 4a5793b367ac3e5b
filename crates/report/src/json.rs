//! A record as JSON.

use std::io::{self, Write};

use serde::Serialize;

use crate::cell::is_control;

/// Writes one line. Every number reads back to the same bits; one that is not finite becomes `null`.
pub fn write(out: &mut dyn Write, record: &impl Serialize) -> io::Result<()> {
    record.serialize(&mut serde_json::Serializer::with_formatter(&mut *out, TerminalSafe))?;
    writeln!(out)
}

/// Escapes the control codes that JSON would let through as they are.
struct TerminalSafe;

impl serde_json::ser::Formatter for TerminalSafe {
    fn write_string_fragment<W: Write + ?Sized>(
        &mut self,
        out: &mut W,
        mut rest: &str,
    ) -> io::Result<()> {
        while let Some((at, control)) =
            rest.char_indices().find(|&(_, character)| is_control(character))
        {
            write!(out, "{}\\u{:04x}", &rest[..at], u32::from(control))?;
            rest = &rest[at + control.len_utf8()..];
        }
        out.write_all(rest.as_bytes())
    }
}
