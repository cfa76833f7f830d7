//! What to approximate: functions, and the domains on which their errors count.

pub mod catalogue;
