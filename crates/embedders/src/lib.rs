//! node2vec, VERSE and LINE graph embeddings.
