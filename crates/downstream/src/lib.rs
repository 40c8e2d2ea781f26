//! Two tasks that embeddings are made for, to check an unsupervised ranking against.
//!
//! ```
//! use graph_core::{Embedding, Graph, Partition, Seed};
//!
//! let graph = Graph::from_edges(4, [(0, 1), (1, 2), (2, 3)]);
//! let labels = Partition::from_labels(["left", "left", "right", "right"]);
//! let embedding = Embedding::new(1, vec![0.0, 1.0, 8.0, 9.0])?;
//! assert_eq!(downstream::knn_error(&graph, &embedding, &labels, 1, Seed::new(0)), 0.0);
//! # Ok::<(), graph_core::InvalidEmbedding>(())
//! ```

mod links;
mod logistic;
mod neighbours;

pub use links::{LinkTask, hold_out};
pub use neighbours::knn_error;

/// Changes whenever the same inputs would give another result.
pub const VERSION: u32 = 1;
