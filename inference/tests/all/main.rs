//! One test program, since each costs a build and a link.

mod known_targets;
mod laplace;
