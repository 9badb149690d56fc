//! The mpc format.
