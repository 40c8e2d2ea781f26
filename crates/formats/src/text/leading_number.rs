//! The number at the start of some bytes. Nearly all the time of reading an embedding goes here.

const ZEROS: u64 = u64::from_ne_bytes([b'0'; 8]);
const POWERS: [u64; 16] = {
    let mut powers = [1; 16];
    let mut exponent = 1;
    while exponent < powers.len() {
        powers[exponent] = powers[exponent - 1] * 10;
        exponent += 1;
    }
    powers
};
/// With one digit before the point, the digits then form an integer that `f64` holds exactly.
const MOST_DECIMALS: usize = 14;

/// A finite number with a decimal point, correctly rounded, and its length.
#[inline]
pub(crate) fn leading_number(bytes: &[u8]) -> Option<(f64, usize)> {
    short_decimal(bytes).or_else(|| {
        let parsed = fast_float2::parse_partial::<f64, _>(bytes).ok();
        parsed.filter(|(value, _)| value.is_finite())
    })
}

/// Reads numbers like `-0.5966985` without a branch on their sign or length, which no processor
/// can predict. One division of two exact numbers rounds correctly.
#[inline]
fn short_decimal(bytes: &[u8]) -> Option<(f64, usize)> {
    let sign = usize::from(*bytes.first()? == b'-');
    let text: &[u8; 18] = bytes[sign..].first_chunk()?;
    let (high, high_length) = digits(*text[2..].first_chunk()?);
    let (low, low_length) = digits(*text[2 + high_length..].first_chunk()?);
    let decimals = high_length + low_length;
    if !text[0].is_ascii_digit()
        || text[1] != b'.'
        || decimals > MOST_DECIMALS
        || text[2 + decimals].eq_ignore_ascii_case(&b'e')
    {
        return None;
    }
    let scaled = u64::from(text[0] - b'0') * POWERS[decimals] + high * POWERS[low_length] + low;
    let magnitude = scaled as i64 as f64 / POWERS[decimals] as i64 as f64;
    Some((
        f64::from_bits(magnitude.to_bits() | (sign as u64) << 63),
        sign + 2 + decimals,
    ))
}

/// The value and the number of the digits with which `bytes` begin.
#[inline]
fn digits(bytes: [u8; 8]) -> (u64, usize) {
    let values = u64::from_le_bytes(bytes) ^ ZEROS;
    // A byte above 9 has its top bit set, or gets it by the addition.
    let others = (values | values.wrapping_add(0x7676_7676_7676_7676)) & 0x8080_8080_8080_8080;
    let length = others.trailing_zeros() / 8;
    let ones = values.unbounded_shl(64 - 8 * length);
    let hundreds = (ones * 10 + (ones >> 8)) & 0x00ff_00ff_00ff_00ff;
    let myriads = (hundreds * 100 + (hundreds >> 16)) & 0x0000_ffff_0000_ffff;
    (
        myriads.wrapping_mul(10_000).wrapping_add(myriads >> 32) & 0xffff_ffff,
        length as usize,
    )
}
