//! Tests of table files.
