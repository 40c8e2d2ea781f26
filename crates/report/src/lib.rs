//! Figures and the HTML report of a gcl-lab sweep.
