//! `runner lfr`.

use std::path::PathBuf;

use anyhow::Result;
use clap::Args;

use crate::flags::{Lfr, ParamFlags, SeedFlag, WrongCall};
use crate::{console, files, progress};

/// Generate an LFR benchmark graph with its planted communities
#[derive(Debug, Args)]
#[command(
    after_help = "Example:\n  runner lfr --n 1000 --mu 0.3 --avg-degree 12 --max-degree 50 -o planted",
    mut_arg("n", |flag| flag.required(true)),
    mut_arg("mu", |flag| flag.required(true))
)]
pub(crate) struct Generate {
    /// Writes PREFIX.edgelist and PREFIX.community
    #[arg(short, long, value_name = "PREFIX")]
    output: PathBuf,
    #[command(flatten)]
    seed: SeedFlag,
    #[command(flatten)]
    params: ParamFlags<Lfr>,
}

impl Generate {
    pub(crate) fn run(self) -> Result<()> {
        let params = self.params.resolve("lfr", lfr_gen::PARAMS)?;
        lfr_gen::check(&params).map_err(WrongCall::new)?;
        let [edges, communities] =
            ["edgelist", "community"].map(|extension| self.output.with_added_extension(extension));
        files::check_output(&edges, &[])?;
        files::check_output(&communities, &[])?;
        let (lfr, seconds) =
            progress::timed(|monitor| lfr_gen::generate(&params, self.seed.get(), monitor))?;
        console::note(format_args!("generated in {seconds:.4} s"));
        files::write_output(&edges, |out| {
            Ok(formats::write_graph(out, &edges, &lfr.graph)?)
        })?;
        files::write_output(&communities, |out| {
            Ok(formats::write_communities(
                out,
                &communities,
                lfr.graph.ids(),
                &lfr.communities,
            )?)
        })?;
        console::show(lfr.realised)
    }
}
