//! The parameters as users give them.

use graph_core::ParamKind::{Integer, Real};
use graph_core::{Param, Params};

use crate::LfrError;

const MAX_VERTICES: i64 = 100_000_000;

/// The parameters of [`generate`](crate::generate). `n` and `mu` must be given.
pub static PARAMS: &[Param] = &[
    Param::new(
        "n",
        Integer(4, MAX_VERTICES),
        None,
        "The number of vertices",
    ),
    Param::new(
        "mu",
        Real(0.0, 1.0),
        None,
        "The share of each vertex's edges that leave its community",
    ),
    Param::new(
        "degree_exponent",
        Real(0.0, 10.0),
        Some("2"),
        "Degree k has a probability proportional to k to the minus this power",
    ),
    Param::new(
        "community_exponent",
        Real(0.0, 10.0),
        Some("1"),
        "Community size s has a probability proportional to s to the minus this power",
    ),
    Param::new(
        "avg_degree",
        Real(1.0, MAX_VERTICES as f64),
        None,
        "The mean degree; by default 20, or less in a small graph",
    ),
    Param::new(
        "max_degree",
        Integer(1, MAX_VERTICES),
        None,
        "The largest degree allowed; by default 2.5 times the mean, where that fits",
    ),
    Param::new(
        "min_community",
        Integer(1, MAX_VERTICES),
        None,
        "The smallest community allowed; by default one more than the smallest degree",
    ),
    Param::new(
        "max_community",
        Integer(1, MAX_VERTICES),
        None,
        "The largest community allowed; by default one more than the largest degree",
    ),
];

/// Values that are each in range, but not yet checked against each other.
pub(crate) struct Request {
    pub(crate) n: u32,
    pub(crate) mu: f64,
    pub(crate) degree_exponent: f64,
    pub(crate) community_exponent: f64,
    pub(crate) avg_degree: Option<f64>,
    pub(crate) max_degree: Option<u32>,
    pub(crate) min_community: Option<u32>,
    pub(crate) max_community: Option<u32>,
}

impl Request {
    pub(crate) fn new(params: &Params) -> Result<Self, LfrError> {
        let given = params.iter().map(|(name, value)| (name, value.clone()));
        let params = Params::new(PARAMS, given)?;
        let count = |name| params.integer(name).map(|count| count as u32);
        let required = |name| params.real(name).ok_or(LfrError::Missing(name));
        Ok(Self {
            n: count("n").ok_or(LfrError::Missing("n"))?,
            mu: required("mu")?,
            degree_exponent: required("degree_exponent")?,
            community_exponent: required("community_exponent")?,
            avg_degree: params.real("avg_degree"),
            max_degree: count("max_degree"),
            min_community: count("min_community"),
            max_community: count("max_community"),
        })
    }
}
