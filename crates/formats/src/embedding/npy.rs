//! NumPy's `.npy`: a Python dictionary that describes an array, then the array's bytes.

use std::io::Write;

use graph_core::{Embedding, VertexIds};
use half::f16;

use super::vectors::Vectors;
use super::{Job, is_single_precision};
use crate::error::{Result, fault, refuse, shown};
use crate::loaded::Log;

const MAGIC: &[u8] = b"\x93NUMPY";
/// The data begins at a multiple of this.
const ALIGNMENT: usize = 64;

pub(super) fn recognises(bytes: &[u8]) -> bool {
    bytes.starts_with(MAGIC)
}

pub(super) fn read(bytes: &[u8], job: &mut Job, log: &mut Log) -> Result<()> {
    job.vectors = Array::parse(bytes)?.vectors(log)?;
    job.vectors.settle_first_column(job.graph, job.options.ids)
}

pub(super) struct Array<'a> {
    dtype: &'a str,
    /// `f`, `i`, `u`, `U` or `S`.
    kind: u8,
    item_bytes: usize,
    big_endian: bool,
    column_major: bool,
    shape: Vec<usize>,
    data: &'a [u8],
}

impl<'a> Array<'a> {
    pub(super) fn parse(bytes: &'a [u8]) -> Result<Self> {
        let damaged = || {
            fault!(
                None,
                "the NumPy header is damaged or cut short; save the array again"
            )
        };
        let (header, data) = split_header(bytes).ok_or_else(damaged)?;
        let field = |name: &str| Some(header.split_once(name)?.1.split_once(':')?.1.trim_start());
        let descr = field("descr").ok_or_else(damaged)?;
        let dtype = descr
            .strip_prefix(['\'', '"'])
            .and_then(|rest| rest.split(['\'', '"']).next())
            .unwrap_or("a record type");
        let size = dtype
            .get(2..)
            .and_then(|size| size.parse::<u32>().ok())
            .unwrap_or(0) as usize;
        let (kind, item_bytes) = match (dtype.as_bytes().get(1), size) {
            (Some(&kind @ b'f'), 2 | 4 | 8)
            | (Some(&kind @ (b'i' | b'u')), 1 | 2 | 4 | 8)
            | (Some(&kind @ b'S'), 1..) => (kind, size),
            (Some(b'U'), 1..) => (b'U', size * 4),
            (Some(b'O'), _) => refuse!(
                None,
                "an array holds pickled Python objects, which are never loaded; save it after astype(str) or astype(float)"
            ),
            _ => refuse!(
                None,
                "arrays of {} are not read; save it after astype(float)",
                shown(dtype)
            ),
        };
        let shape = field("shape").and_then(parse_shape).ok_or_else(damaged)?;
        if shape
            .iter()
            .try_fold(item_bytes, |bytes, &length| bytes.checked_mul(length))
            != Some(data.len())
        {
            refuse!(
                None,
                "the header promises an array of shape {shape:?} and type {}, but {} bytes follow; the file was cut short or is damaged",
                shown(dtype),
                data.len()
            );
        }
        let column_major = field("fortran_order")
            .ok_or_else(damaged)?
            .starts_with("True");
        Ok(Self {
            dtype,
            kind,
            item_bytes,
            big_endian: dtype.starts_with('>'),
            column_major,
            shape,
            data,
        })
    }

    /// The array as rows without ids.
    pub(super) fn vectors(&self, log: &mut Log) -> Result<Vectors> {
        let (&[rows, dim], false) = (&self.shape[..], self.is_text()) else {
            refuse!(
                None,
                "the array has shape {:?} and type {}; save a matrix of numbers with a row for each vertex",
                self.shape,
                shown(self.dtype)
            );
        };
        log.fact(
            "array",
            format!(
                "{}, {} order",
                shown(self.dtype),
                if self.column_major { "Fortran" } else { "C" }
            ),
        );
        let stored = |at: usize| {
            if self.column_major {
                at % dim * rows + at / dim
            } else {
                at
            }
        };
        let values = (0..rows * dim)
            .map(|at| self.number(&self.data[stored(at) * self.item_bytes..][..self.item_bytes]));
        Ok(Vectors::new(None, dim, values.collect()))
    }

    pub(super) fn ids(&self) -> Result<Vec<String>> {
        let id = |item: &[u8]| {
            let text = match self.kind {
                b'U' => item
                    .chunks(4)
                    .map(|unit| char::from_u32(self.bits(unit) as u32))
                    .collect(),
                b'S' => String::from_utf8(item.to_vec()).ok(),
                b'u' => Some(self.bits(item).to_string()),
                b'i' => Some(self.signed(item).to_string()),
                _ => Some(self.number(item).to_string()),
            };
            Some(text?.trim_end_matches('\0').to_owned())
        };
        let ids: Option<_> = self.data.chunks_exact(self.item_bytes).map(id).collect();
        ids.ok_or_else(|| {
            fault!(
                None,
                "an id is not valid Unicode; save the ids after astype(str)"
            )
        })
    }

    fn is_text(&self) -> bool {
        matches!(self.kind, b'U' | b'S')
    }

    fn bits(&self, item: &[u8]) -> u64 {
        let append = |bits: u64, &byte: &u8| bits << 8 | u64::from(byte);
        if self.big_endian {
            item.iter().fold(0, append)
        } else {
            item.iter().rfold(0, append)
        }
    }

    fn signed(&self, item: &[u8]) -> i64 {
        let unused = 64 - 8 * item.len();
        (self.bits(item) << unused) as i64 >> unused
    }

    fn number(&self, item: &[u8]) -> f64 {
        match (self.kind, item.len()) {
            (b'f', 2) => f16::from_bits(self.bits(item) as u16).into(),
            (b'f', 4) => f32::from_bits(self.bits(item) as u32).into(),
            (b'f', _) => f64::from_bits(self.bits(item)),
            (b'i', _) => self.signed(item) as f64,
            _ => self.bits(item) as f64,
        }
    }
}

/// Version 1 gives the header's length in two bytes; versions 2 and 3 give it in four.
fn split_header(bytes: &[u8]) -> Option<(&str, &[u8])> {
    let (length, rest) = match *bytes.strip_prefix(MAGIC)? {
        [1, _, a, b, ref rest @ ..] => (u32::from_le_bytes([a, b, 0, 0]), rest),
        [2 | 3, _, a, b, c, d, ref rest @ ..] => (u32::from_le_bytes([a, b, c, d]), rest),
        _ => return None,
    };
    let (header, data) = rest.split_at_checked(length as usize)?;
    Some((str::from_utf8(header).ok()?, data))
}

/// Python 2 wrote `(34L, 8L)`.
fn parse_shape(field: &str) -> Option<Vec<usize>> {
    const MOST_AXES: usize = 64;
    let lengths = field
        .strip_prefix('(')?
        .split_once(')')?
        .0
        .split(',')
        .map(|length| length.trim().trim_end_matches('L'));
    let shape: Option<Vec<_>> = lengths
        .filter(|length| !length.is_empty())
        .map(|length| length.parse().ok())
        .collect();
    shape.filter(|shape| shape.len() <= MOST_AXES)
}

pub(super) fn write(out: &mut dyn Write, embedding: &Embedding) -> Result<()> {
    let single = is_single_precision(embedding);
    let shape = format!("{}, {}", embedding.vertex_count(), embedding.dim());
    write_header(out, if single { "<f4" } else { "<f8" }, &shape)?;
    for vector in embedding.rows() {
        let bytes: Vec<u8> = if single {
            vector
                .iter()
                .flat_map(|&value| (value as f32).to_le_bytes())
                .collect()
        } else {
            vector
                .iter()
                .flat_map(|value| value.to_le_bytes())
                .collect()
        };
        out.write_all(&bytes)?;
    }
    Ok(())
}

pub(super) fn write_ids(out: &mut dyn Write, ids: &VertexIds) -> Result<()> {
    let longest = ids
        .iter()
        .map(|id| id.chars().count())
        .max()
        .unwrap_or(0)
        .max(1);
    write_header(out, &format!("<U{longest}"), &format!("{},", ids.len()))?;
    for id in ids.iter() {
        let mut bytes: Vec<u8> = id
            .chars()
            .flat_map(|letter| u32::from(letter).to_le_bytes())
            .collect();
        bytes.resize(4 * longest, 0);
        out.write_all(&bytes)?;
    }
    Ok(())
}

fn write_header(out: &mut dyn Write, dtype: &str, shape: &str) -> Result<()> {
    let dictionary =
        format!("{{'descr': '{dtype}', 'fortran_order': False, 'shape': ({shape}), }}");
    let prefix = MAGIC.len() + 4;
    let length = (prefix + dictionary.len() + 1).next_multiple_of(ALIGNMENT) - prefix;
    out.write_all(&[MAGIC, &[1, 0], &(length as u16).to_le_bytes()].concat())?;
    Ok(writeln!(out, "{dictionary:0$}", length - 1)?)
}
