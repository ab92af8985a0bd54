//! Population models, and the harvest advice that follows from them.
//!
//! ```
//! use littoral_models::{PbrRule, n_min};
//!
//! let rule = PbrRule::new(0.12, 0.5)?;
//! assert_eq!(rule.removals(n_min(1000.0, 0.0)?), 30.0);
//! # Ok::<(), littoral_messages::Error>(())
//! ```

mod pbr;

pub use pbr::{PbrRule, check_allocation, log_sd, n_min};
