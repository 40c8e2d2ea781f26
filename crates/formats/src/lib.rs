//! Readers and writers of graph, community and embedding files.
