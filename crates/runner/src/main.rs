//! The gcl-lab command line.

fn main() {}
