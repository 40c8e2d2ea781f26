//! The Geometric Chung-Lu model and the divergence score of a graph embedding.
