//! What lets a user rely on an answer, and on the manual.

mod hard;
mod verify;
