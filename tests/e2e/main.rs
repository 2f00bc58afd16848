//! Runs the `npl` command as a user would.

mod command_line;
mod device;
mod folder;
mod habits;
mod harness;
mod language;
mod manual;
mod networks;
mod pictures;
mod programs;
mod projects;
mod table_files;
mod transport;
mod trust;
