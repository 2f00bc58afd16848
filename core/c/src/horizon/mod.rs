//! Rolling horizons. An exported header wraps these functions in the model's names.

mod handle;
mod init;
