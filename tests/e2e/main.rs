//! Runs the `npl` command as a user would.

mod classics;
mod command_line;
mod device;
mod editor;
mod folder;
mod formats;
mod habits;
mod harness;
mod language;
mod layers;
mod manual;
mod maps;
mod networks;
mod paper;
mod periods;
mod pictures;
mod programs;
mod projects;
mod released;
mod table_files;
mod transport;
mod trust;
mod vary_networks;
