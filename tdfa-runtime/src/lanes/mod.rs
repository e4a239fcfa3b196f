//! Tests on several bytes at once. All vector code is written against the traits here.
//!
//! | Processor | Always there | Chosen by [`dispatch`] |
//! |---|---|---|
//! | x86-64 | SSE2 | SSSE3, AVX2 |
//! | aarch64 | NEON | |
//! | Any other | A machine word | |
//!
//! A test *flags* lanes. A range is a *bias* and a *limit*: a byte lies inside it when `byte + bias`,
//! wrapped and read as signed, is less than the limit. Ranges may wrap past 255, so `[^;]` is one
//! range. One can be empty, but it takes two to hold all 256 bytes.

pub mod accelerate;
mod word;

pub use tdfa_format::lanes::{EMPTY, Nibbles, range};

#[cfg(test)]
pub use word::Word as Portable;

/// Implements methods of a vector by an expression of intrinsics each.
#[allow(unused_macros, reason = "only some targets have vectors")]
macro_rules! intrinsics {
    (read($from:ident) = $body:expr; $($others:tt)*) => {
        #[inline(always)]
        unsafe fn read($from: *const u8) -> Self {
            // SAFETY: as below, and the caller vouches for the bytes.
            unsafe { $body }
        }
        intrinsics!($($others)*);
    };
    ($(fn $name:ident($($parameters:tt)*) -> $result:ty = $body:expr;)*) => {$(
        #[inline(always)]
        fn $name($($parameters)*) -> $result {
            // SAFETY: the type is used only on a processor that has its instructions, as its module
            // explains, and these touch no memory but the arrays that they are given.
            unsafe { $body }
        }
    )*};
}

/// Implements what [`Lanes`] gets from [`Shuffles`].
#[allow(unused_macros, reason = "only some targets have vectors")]
macro_rules! shuffles {
    () => {
        const SHUFFLES: bool = true;

        #[inline(always)]
        fn buckets(self, [low, high]: &super::Nibbles) -> Self {
            self.look_up(Self::table(low), Self::table(high))
        }
    };
}

cfg_select! {
    all(target_arch = "x86_64", target_feature = "sse2", not(tdfa_bare_metal)) => {
        mod tail;
        mod x86;
        pub use x86::{Sse2 as Native, dispatch, widest};
    }
    all(target_arch = "aarch64", target_feature = "neon", target_endian = "little", not(tdfa_bare_metal)) => {
        mod neon;
        mod tail;
        pub use neon::{Neon as Native, dispatch};
    }
    _ => {
        pub use word::Word as Native;

        /// Runs `job` in the best way that is no wider than `most`.
        #[inline(always)]
        pub fn dispatch<J: Job>(job: J, most: Width, input: &[u8], from: usize) -> J::Output {
            if most == Width::Byte || crate::target::BARE_METAL {
                return job.singly(input, from);
            }
            compare::<Native, J>(job, input, from)
        }
    }
}

mod sealed {
    pub trait Sealed {}
}

/// It is sealed, since [`load`](Self::load) and other reads are in bounds only if `WIDTH` is the true one.
pub trait Lanes: Copy + sealed::Sealed {
    /// A power of two, up to 32.
    const WIDTH: usize;
    /// Whether [`buckets`](Self::buckets) and [`following`](Self::following) give anything but zeros.
    const SHUFFLES: bool = false;
    /// Whether only old processors take long input with these lanes, so that a loop for that is not worth its bytes.
    const IS_SPARE: bool = false;

    /// # Safety
    ///
    /// There must be a byte to read for each lane. They need not be aligned.
    unsafe fn read(from: *const u8) -> Self;

    #[inline(always)]
    fn load(bytes: &[u8], at: usize) -> Option<Self> {
        if at >= bytes.len() || at + Self::WIDTH > bytes.len() {
            return None;
        }
        // SAFETY: the bytes are in bounds.
        Some(unsafe { Self::read(bytes.as_ptr().add(at)) })
    }

    /// The last bytes, in the last lanes. There may be fewer bytes than lanes.
    fn tail(bytes: &[u8]) -> Self;
    /// Puts the lanes at the start of `bytes`.
    fn store(self, bytes: &mut [u8; 32]);
    fn splat(byte: u8) -> Self;
    fn or(self, other: Self) -> Self;
    fn and(self, other: Self) -> Self;
    /// Flags the lanes that are equal.
    fn equal(self, other: Self) -> Self;
    /// Flags the lanes that lie inside a range.
    fn inside(self, bias: Self, limit: Self) -> Self;
    /// Whether any lane is flagged.
    fn any(self) -> bool;
    /// The high bit of each lane, which a flag sets.
    fn bits(self) -> u32;

    /// Flags the lanes from one constant up to another, wrapping.
    #[inline(always)]
    fn between(self, (first, last): (u8, u8)) -> Self {
        let [bias, limit] = range(first, last);
        if first == last { self.equal(Self::splat(first)) } else { self.inside(Self::splat(bias), Self::splat(limit)) }
    }

    /// How many lanes in a row are not flagged, from the lane `from` on, which is less than the width.
    #[inline(always)]
    fn until(self, from: usize) -> usize {
        (u64::from(self.bits()) | 1 << Self::WIDTH).wrapping_shr(from as u32).trailing_zeros() as usize
    }

    /// The buckets that each lane is in.
    #[inline(always)]
    fn buckets(self, _: &Nibbles) -> Self {
        Self::splat(0)
    }

    /// In each lane the one after it, and zero in the last.
    #[inline(always)]
    fn following(self) -> Self {
        Self::splat(0)
    }
}

/// What [`Native`], the widest lanes that the target is sure to have, can do. They are at most 16.
pub trait Ranges: Lanes {
    fn all(self) -> bool;
    /// How many lanes in a row are flagged, from the lane `from` on, which is less than the width.
    fn leading(self, from: usize) -> usize;
    /// How many of the last lanes are flagged.
    fn trailing(self) -> usize;
}

/// Lanes that can each look a nibble up in a table. They are at least 16.
pub trait Shuffles: Lanes {
    fn table(entries: &[u8; 16]) -> Self;
    /// For each lane, the bits that the entries of its low nibble and its high one have in common.
    fn look_up(self, low: Self, high: Self) -> Self;
    /// The bytes from `at` on, and zeros where there are no more.
    fn padded(bytes: &[u8], at: usize) -> Self;
}

/// How much of the processor a job may use.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Width {
    Byte,
    /// A machine word.
    Word,
    /// [`Native`], without shuffles.
    Compares,
    /// 16 lanes.
    Narrow,
    Wide,
}

impl Width {
    /// The widest for so many `bytes`. With too few, a wide vector would have to be pieced together.
    #[inline(always)]
    pub fn to_fill(bytes: usize) -> Self {
        if bytes >= 32 { Self::Wide } else { Self::Narrow }
    }
}

/// A search, written once for each kind of lanes. All three give one answer.
///
/// Whatever `shuffling` calls must be `inline(always)`, to be compiled with the instructions of `V`. What
/// calls [`dispatch`] is `inline(never)`, so that users' crates do not compile it all again.
pub trait Job: Copy {
    type Output;

    fn singly(self, input: &[u8], from: usize) -> Self::Output;

    #[inline(always)]
    fn comparing<V: Lanes>(self, input: &[u8], from: usize) -> Self::Output {
        self.singly(input, from)
    }

    fn shuffling<V: Shuffles>(self, input: &[u8], from: usize) -> Self::Output;
}

/// Work that is compiled for one kind of lanes only, the widest that the target is likely to have, since each
/// pattern has its own copy. What it calls must be `inline(always)`.
pub trait WideJob {
    type Output;

    fn run<V: Lanes>(self, input: &[u8]) -> Self::Output;
}

/// Runs `job`, or gives it back if the processor lacks the lanes that it is compiled for.
#[cfg(not(all(target_arch = "x86_64", target_feature = "sse2", not(tdfa_bare_metal))))]
#[inline(always)]
pub fn widest<J: WideJob>(job: J, input: &[u8]) -> Result<J::Output, J> {
    Ok(job.run::<Native>(input))
}

/// Runs `job` in a function of its own, on any processor. It is for a job that all patterns share.
#[inline(always)]
pub fn apart<J: WideJob>(job: J, input: &[u8]) -> J::Output {
    #[inline(never)]
    fn natively<J: WideJob>(job: J, input: &[u8]) -> J::Output {
        job.run::<Native>(input)
    }

    let done = if cfg!(all(target_arch = "x86_64", any(feature = "std", target_feature = "avx2"))) {
        widest(job, input)
    } else {
        Err(job)
    };
    done.unwrap_or_else(|job| natively(job, input))
}

/// Inlined, it would have its callers fill vectors that they rarely use.
#[inline(never)]
fn compare<V: Lanes, J: Job>(job: J, input: &[u8], from: usize) -> J::Output {
    job.comparing::<V>(input, from)
}

#[cfg(test)]
mod tests {
    use super::{word::Word, *};

    fn flags_exactly_the_bytes_inside<V: Ranges>() {
        let bytes: [u8; 272] = core::array::from_fn(|index| (index * 167) as u8);
        for (first, count) in
            (0..=255u8).step_by(3).flat_map(|first| (0..=255u8).step_by(5).map(move |count| (first, count)))
        {
            let [bias, limit] =
                if count == 0 { EMPTY } else { range(first, first.wrapping_add(count - 1)) }.map(V::splat);
            for at in 0..256 {
                let (from, flags) = (at % V::WIDTH, V::load(&bytes, at).unwrap().inside(bias, limit));
                let lanes = &bytes[at + from..at + V::WIDTH];
                let expected = lanes.iter().take_while(|byte| byte.wrapping_sub(first) < count).count();
                assert_eq!(flags.leading(from), expected, "{count} from {first}, at {at}");
                assert_eq!(
                    V::tail(lanes).inside(bias, limit).leading(from),
                    expected,
                    "tail, {count} from {first}, at {at}"
                );
                let last = bytes[at..at + V::WIDTH].iter().rev().take_while(|byte| byte.wrapping_sub(first) < count);
                assert_eq!(flags.trailing(), last.count(), "the last lanes, {count} from {first}, at {at}");
                assert_eq!(flags.all(), flags.leading(0) == V::WIDTH);
            }
        }
    }

    /// Checks each operation against its definition, on the lanes that it is given.
    #[derive(Clone, Copy)]
    struct Definitions;

    impl Job for Definitions {
        type Output = ();

        fn singly(self, _: &[u8], _: usize) {}

        fn comparing<V: Lanes>(self, input: &[u8], at: usize) {
            let Some(block) = V::load(input, at) else { return assert!(at + V::WIDTH > input.len()) };
            let bits =
                |test: &dyn Fn(u8) -> bool| (0..V::WIDTH).map(|lane| (test(input[at + lane]) as u32) << lane).sum();
            assert_eq!(block.bits(), bits(&|byte| byte >= 0x80));
            for value in [0, 0x21, 0x7F, 0x80, 0xFF] {
                let flags = block.or(V::splat(0x21)).and(V::splat(0xE3)).equal(V::splat(value));
                assert_eq!(flags.bits(), bits(&|byte| (byte | 0x21) & 0xE3 == value));
                assert_eq!(flags.any(), flags.bits() != 0);
                let (flags, from) = (block.between((value, value.wrapping_add(at as u8 % 40))), at % V::WIDTH);
                let is_outside = |byte: &&u8| byte.wrapping_sub(value) > at as u8 % 40;
                assert_eq!(flags.until(from), input[at + from..at + V::WIDTH].iter().take_while(is_outside).count());
            }
        }

        fn shuffling<V: Shuffles>(self, input: &[u8], at: usize) {
            self.comparing::<V>(input, at);
            let [low, high] = [29, 101].map(|step| core::array::from_fn(|index| (step * index + 7) as u8));
            for lane in 0..V::WIDTH {
                let byte = input.get(at + lane).map_or(0, |&byte| byte);
                let has = |block: V, value| block.equal(V::splat(value)).bits() >> lane & 1 != 0;
                let (block, entry) = (V::padded(input, at), low[byte as usize % 16] & high[byte as usize / 16]);
                assert!(has(block, byte) && has(block.look_up(V::table(&low), V::table(&high)), entry));
                let next = if lane + 1 < V::WIDTH { input.get(at + lane + 1).map_or(0, |&byte| byte) } else { 0 };
                assert!(V::SHUFFLES && has(block.buckets(&[low, high]), entry) && has(block.following(), next));
            }
        }
    }

    #[test]
    fn every_width_does_what_the_traits_say() {
        let bytes: [u8; 300] = core::array::from_fn(|index| (index * 167 + 1) as u8);
        for length in (0..70).chain([300]) {
            for width in [Width::Word, Width::Compares, Width::Narrow, Width::Wide] {
                (0..length + 40).for_each(|at| dispatch(Definitions, width, &bytes[..length], at));
            }
        }
    }

    #[test]
    fn words_flag_exactly_the_bytes_inside_a_range() {
        flags_exactly_the_bytes_inside::<Word>();
    }

    #[test]
    fn native_lanes_flag_exactly_the_bytes_inside_a_range() {
        flags_exactly_the_bytes_inside::<Native>();
    }
}
