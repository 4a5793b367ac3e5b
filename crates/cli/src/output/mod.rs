//! Everything that leaves the process: standard output, standard error and files.

mod destination;
mod draft;
mod files;
mod interrupt;
mod outputs;
mod progress;
mod stream;

pub use destination::{check_destinations, is_stdout};
pub use files::write_files;
pub use outputs::{AtLimit, Outputs, exit_code};
pub use progress::Progress;
pub use stream::{note, print, warn};
