//! The PNG container around flate2's deflate. The png crate would add two more implementations of
//! deflate to the build, for these four chunks.

use std::io::Write;

use flate2::write::ZlibEncoder;
use flate2::{Compression, Crc};
use tiny_skia::Pixmap;

/// The opaque `pixmap` as an 8-bit RGB file that states its resolution.
pub(super) fn encode(pixmap: &Pixmap, dots_per_inch: f32) -> Vec<u8> {
    let size = [pixmap.width(), pixmap.height()].map(u32::to_be_bytes);
    let per_metre = ((dots_per_inch / 0.0254).round() as u32).to_be_bytes();
    let mut file = b"\x89PNG\r\n\x1a\n".to_vec();
    push_chunk(
        &mut file,
        b"IHDR",
        &[size.as_flattened(), &[8, 2, 0, 0, 0]].concat(),
    );
    push_chunk(
        &mut file,
        b"pHYs",
        &[&per_metre[..], &per_metre, &[1]].concat(),
    );
    let rows = compressed_rows(pixmap).expect("writing to memory cannot fail");
    push_chunk(&mut file, b"IDAT", &rows);
    push_chunk(&mut file, b"IEND", &[]);
    file
}

/// The rows go unfiltered, which suits pictures of flat colour.
fn compressed_rows(pixmap: &Pixmap) -> std::io::Result<Vec<u8>> {
    let width = pixmap.width() as usize;
    let mut encoder = ZlibEncoder::new(Vec::new(), Compression::new(2));
    let mut line = vec![0; 1 + 3 * width];
    for row in pixmap.data().as_chunks::<4>().0.chunks(width) {
        for (rgb, rgba) in line[1..].as_chunks_mut::<3>().0.iter_mut().zip(row) {
            rgb.copy_from_slice(&rgba[..3]);
        }
        encoder.write_all(&line)?;
    }
    encoder.finish()
}

fn push_chunk(file: &mut Vec<u8>, kind: &[u8; 4], data: &[u8]) {
    let mut checksum = Crc::new();
    file.extend((data.len() as u32).to_be_bytes());
    for part in [kind, data] {
        checksum.update(part);
        file.extend(part);
    }
    file.extend(checksum.sum().to_be_bytes());
}
