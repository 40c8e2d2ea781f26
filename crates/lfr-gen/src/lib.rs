//! The LFR benchmark: random graphs with planted communities.
