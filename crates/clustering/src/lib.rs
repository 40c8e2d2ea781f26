//! ECG, Louvain, Leiden and Infomap graph clustering.
