//! Requests that no graph meets.

use graph_core::{Seed, Silent};
use lfr_gen::{LfrError, check, generate};

use crate::params;

#[test]
fn contradictions_are_refused_with_a_reason_and_a_remedy() {
    for (text, reason) in [
        ("mu=0.3", "needs `n`"),
        ("n=100", "needs `mu`"),
        ("n=100 mu=0.3 max_degree=100", "`max_degree` is 100"),
        ("n=100 mu=0.3 avg_degree=150", "`avg_degree` is 150"),
        (
            "n=100 mu=0.3 avg_degree=30 max_degree=20",
            "above `max_degree`",
        ),
        ("n=1e8 mu=0.3 avg_degree=100", "the limit"),
        ("n=101 mu=0.3 max_degree=1", "paired off"),
        (
            "n=5000 mu=0.3 avg_degree=2 max_degree=1000",
            "a mean of 4.55",
        ),
        ("n=100 mu=0.3 min_community=200", "above `n`"),
        (
            "n=100 mu=0.3 min_community=30 max_community=20",
            "above `max_community`",
        ),
        (
            "n=1000 mu=0.1 max_degree=50 max_community=20",
            "`max_community` to 46",
        ),
        (
            "n=100 mu=0.3 min_community=40 max_community=45",
            "adds up to 100",
        ),
        ("n=100 mu=0.3 min_community=60", "two communities"),
        (
            "n=100 mu=0.9 max_degree=90 min_community=40",
            "81 neighbours outside",
        ),
    ] {
        let message = check(&params(text)).unwrap_err().to_string();
        assert!(message.contains(reason), "{text}: {message}");
        assert!(message.contains("; "), "{text}: {message}");
    }
}

#[test]
fn retries_end_and_tell_how_close_they_came() {
    // Degree 1 with no external edge cannot pair off three vertices.
    let params = params("n=30 mu=0 max_degree=1 min_community=3 max_community=3");
    let error = generate(&params, Seed::new(1), &Silent).unwrap_err();
    assert!(matches!(error, LfrError::NotMet { closest, .. } if closest.edges == 10));
}
