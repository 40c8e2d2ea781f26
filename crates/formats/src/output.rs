//! What the writers share: compression, buffering and the layout of a text table.

use std::borrow::Cow;
use std::io::{BufWriter, Write};
use std::path::Path;

use flate2::Compression;
use flate2::write::GzEncoder;
use graph_core::VertexIds;

use crate::error::{Error, Result};
use crate::input::extension;
use crate::text::{Delimiter, written_id};

/// Runs `write` with the extension of `name`, on `out` or on gzip over it.
pub(crate) fn write_file(
    out: &mut dyn Write,
    name: &Path,
    write: impl FnOnce(&mut dyn Write, &str) -> Result<()>,
) -> Result<(), Error> {
    let buffered = |out: &mut dyn Write| -> Result<()> {
        let mut out = BufWriter::with_capacity(1 << 16, out);
        write(&mut out, &extension(name))?;
        Ok(out.flush()?)
    };
    let written = if name
        .extension()
        .is_some_and(|last| last.eq_ignore_ascii_case("gz"))
    {
        let mut encoder = GzEncoder::new(out, Compression::default());
        buffered(&mut encoder).and_then(|()| Ok(encoder.finish()?.flush()?))
    } else {
        buffered(out)
    };
    written.map_err(|fault| fault.in_file(&name.display().to_string()))
}

/// Writes rows that begin with vertex ids.
pub(crate) struct TableWriter<'a> {
    out: &'a mut dyn Write,
    delimiter: Delimiter,
    ids: Vec<Cow<'a, str>>,
    row: Vec<u8>,
}

impl<'a> TableWriter<'a> {
    /// `csv` and `tsv` files begin with the `header`; all others have spaces and no header.
    pub(crate) fn new(
        out: &'a mut dyn Write,
        extension: &str,
        ids: &'a VertexIds,
        header: &[impl AsRef<str>],
    ) -> Result<Self> {
        let delimiter = match extension {
            "csv" => Delimiter::Mark(b','),
            "tsv" => Delimiter::Mark(b'\t'),
            _ => Delimiter::Blanks,
        };
        let ids = ids
            .iter()
            .map(|id| written_id(id, delimiter))
            .collect::<Result<_>>()?;
        let mut writer = Self {
            out,
            delimiter,
            ids,
            row: Vec::new(),
        };
        if writer.has_header() {
            header.iter().for_each(|name| writer.cell(name.as_ref()));
            writer.end_row()?;
        }
        Ok(writer)
    }

    pub(crate) fn has_header(&self) -> bool {
        self.delimiter != Delimiter::Blanks
    }

    pub(crate) fn vertex(&mut self, vertex: u32) {
        self.row
            .extend_from_slice(self.ids[vertex as usize].as_bytes());
        self.row.push(self.delimiter.byte());
    }

    pub(crate) fn cell(&mut self, text: &str) {
        self.row.extend_from_slice(text.as_bytes());
        self.row.push(self.delimiter.byte());
    }

    pub(crate) fn end_row(&mut self) -> Result<()> {
        self.row.pop();
        self.row.push(b'\n');
        self.out.write_all(&self.row)?;
        self.row.clear();
        Ok(())
    }
}
