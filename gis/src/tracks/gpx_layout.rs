//! Where the numbers stand in a plain GPX track point, so that the points after it, which mostly
//! differ only in their digits, need not be parsed.

use std::ops::Range;

const BLOCK_BYTES: usize = 32;
/// What a point may hold after its time, none of which is needed.
const MEASURES: [&str; 9] =
    ["course", "speed", "sat", "hdop", "vdop", "pdop", "magvar", "geoidheight", "ele"];

#[derive(Default)]
pub(super) struct Layout {
    /// With the space before the point.
    pub length: usize,
    pub latitude: Number,
    pub longitude: Number,
    pub time: Time,
    blocks: Vec<Block>,
}

/// Each byte must be from `least` to `least + leeway`.
struct Block {
    least: [u8; BLOCK_BYTES],
    leeway: [u8; BLOCK_BYTES],
}

impl Layout {
    /// Takes the layout of a `trkpt` with `lat` and `lon`, perhaps `ele`, then `time` and perhaps
    /// some measures.
    pub fn learn(&mut self, bytes: &[u8]) -> Option<()> {
        let mut text = Cursor { bytes, at: 0 };
        let [latitude, longitude] = match text.between(b"<trkpt lat=\"", b"\"") {
            Some(latitude) => [latitude, text.between(b"lon=\"", b"\">")?],
            None => {
                let longitude = text.between(b"<trkpt lon=\"", b"\"")?;
                [text.between(b"lat=\"", b"\">")?, longitude]
            }
        };
        text.between(b"<ele>", b"</ele>");
        let time = text.between(b"<time>", b"</time>")?;
        while text.pass(b"</trkpt>").is_none() {
            text.pass_measure()?;
        }
        self.length = text.at;
        self.latitude = Number::at(latitude, bytes);
        self.longitude = Number::at(longitude, bytes);
        self.time = Time::at(time, bytes);
        self.blocks.clear();
        self.blocks.extend(bytes[..text.at].chunks(BLOCK_BYTES).map(Block::like));
        Some(())
    }

    /// Whether the bytes start with the point that was learnt, but for its digits.
    #[inline]
    pub fn fits(&self, bytes: &[u8]) -> bool {
        let (own, _) = bytes.as_chunks::<BLOCK_BYTES>();
        let mut excess = [0; BLOCK_BYTES];
        for (own, Block { least, leeway }) in own.iter().zip(&self.blocks) {
            for i in 0..BLOCK_BYTES {
                excess[i] |= own[i].wrapping_sub(least[i]).saturating_sub(leeway[i]);
            }
        }
        (1..=own.len()).contains(&self.blocks.len()) && excess == [0; BLOCK_BYTES]
    }
}

impl Block {
    fn like(bytes: &[u8]) -> Self {
        let mut block = Self { least: [0; BLOCK_BYTES], leeway: [u8::MAX; BLOCK_BYTES] };
        for ((least, leeway), &byte) in block.least.iter_mut().zip(&mut block.leeway).zip(bytes) {
            *least = if byte.is_ascii_digit() { b'0' } else { byte };
            *leeway = if byte.is_ascii_digit() { 9 } else { 0 };
        }
        block
    }
}

struct Cursor<'a> {
    bytes: &'a [u8],
    at: usize,
}

/// A method that gives `None` has not moved on.
impl Cursor<'_> {
    fn pass<const N: usize>(&mut self, tag: &[u8; N]) -> Option<()> {
        let (own, rest) = self.bytes[self.at..].trim_ascii_start().split_first_chunk()?;
        (own == tag).then(|| self.at = self.bytes.len() - rest.len())
    }

    fn between<const N: usize, const M: usize>(
        &mut self,
        start: &[u8; N],
        end: &[u8; M],
    ) -> Option<Range<usize>> {
        let mut ahead = Cursor { ..*self };
        ahead.pass(start)?;
        let from = ahead.at;
        let to = from + self.bytes[from..].iter().position(|&byte| byte == end[0])?;
        ahead.at = to;
        ahead.pass(end)?;
        self.at = ahead.at;
        Some(from..to)
    }

    fn pass_measure(&mut self) -> Option<()> {
        let tag = self.bytes[self.at..].trim_ascii_start().strip_prefix(b"<")?;
        let name = MEASURES.into_iter().map(str::as_bytes).find(|name| tag.starts_with(name))?;
        let value = tag[name.len()..].strip_prefix(b">")?;
        let length = value.iter().position(|byte| !matches!(byte, b'0'..=b'9' | b'.' | b'-'))?;
        let rest = value[length..].strip_prefix(b"</")?.strip_prefix(name)?.strip_prefix(b">")?;
        self.at = self.bytes.len() - rest.len();
        Some(())
    }
}

#[derive(Default)]
pub(super) struct Number {
    text: Range<usize>,
    decimal: Option<Decimal>,
}

/// A number whose digits and power of ten are both exact, so that their quotient is correctly rounded.
struct Decimal {
    whole: Digits,
    fraction: Digits,
    /// The power of ten, with the number's sign.
    divisor: f64,
}

impl Number {
    fn at(text: Range<usize>, bytes: &[u8]) -> Self {
        let decimal = || {
            let is_negative = bytes[text.clone()].starts_with(b"-");
            let point = text.start + bytes[text.clone()].iter().position(|&byte| byte == b'.')?;
            let whole = Digits::at(text.start + usize::from(is_negative)..point, bytes)?;
            let fraction = Digits::at(point + 1..text.end, bytes)?;
            let divisor = if is_negative { -fraction.limit } else { fraction.limit } as f64;
            (whole.limit <= 1000).then_some(Decimal { whole, fraction, divisor })
        };
        Self { decimal: decimal(), text }
    }

    #[inline(always)]
    pub fn read(&self, bytes: &[u8]) -> Option<f64> {
        let Some(Decimal { whole, fraction, divisor }) = &self.decimal else {
            return fast_float2::parse(bytes.get(self.text.clone())?).ok();
        };
        Some((whole.read(bytes)? * fraction.limit + fraction.read(bytes)?) as f64 / divisor)
    }
}

#[derive(Default)]
pub(super) struct Time {
    pub text: Range<usize>,
    /// If it is as in `2019-08-15T10:00:00.5Z`.
    pub utc: Option<Utc>,
}

pub(super) struct Utc {
    pub fraction: Option<Digits>,
}

impl Time {
    fn at(text: Range<usize>, bytes: &[u8]) -> Self {
        let utc = match bytes[text.clone()].get(16..) {
            Some([b':', b'0'..=b'9', b'0'..=b'9', b'Z']) => Some(Utc { fraction: None }),
            Some([b':', b'0'..=b'9', b'0'..=b'9', b'.', .., b'Z']) => {
                let fraction = Digits::at(text.start + 20..text.end - 1, bytes);
                fraction.is_some().then_some(Utc { fraction })
            }
            _ => None,
        };
        Self { text, utc }
    }
}

/// From one to eight digits, at the end of a word of eight bytes.
pub(super) struct Digits {
    word_start: usize,
    mask: u64,
    /// Ten to the power of their count.
    pub limit: i64,
}

impl Digits {
    fn at(text: Range<usize>, bytes: &[u8]) -> Option<Self> {
        let count = text.len() as u32;
        let word_start = text.end.checked_sub(8)?;
        ((1..=8).contains(&count) && bytes[text].iter().all(u8::is_ascii_digit)).then(|| {
            let mask = 0x0F0F_0F0F_0F0F_0F0F << (64 - 8 * count);
            Self { word_start, mask, limit: 10_i64.pow(count) }
        })
    }

    /// Merges neighbours into pairs, then fours, then the whole.
    #[inline(always)]
    pub fn read(&self, bytes: &[u8]) -> Option<i64> {
        let digits = u64::from_le_bytes(*bytes.get(self.word_start..)?.first_chunk()?) & self.mask;
        let pairs = (digits.wrapping_mul(10 << 8 | 1) >> 8) & 0x00FF_00FF_00FF_00FF;
        let fours = (pairs.wrapping_mul(100 << 16 | 1) >> 16) & 0x0000_FFFF_0000_FFFF;
        Some((fours.wrapping_mul(10_000 << 32 | 1) >> 32) as i64)
    }
}
