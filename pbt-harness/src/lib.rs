//! Property-based testing from rules.
