//! One test program, since each costs a build and a link.

mod hard_targets;
mod known_targets;
mod laplace;
mod moved;
mod sampling_on;
