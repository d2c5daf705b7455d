//! The exit statuses.

pub const STATUS_FAILED: u8 = 1;
pub const STATUS_ERROR: u8 = 2;
pub const STATUS_INTERRUPTED: u8 = 130;
