//! Barriers that keep the optimizer from rewritings which make matching slower or larger.

use crate::target::BARE_METAL;

/// `offset`, in a way that the optimizer cannot see through.
///
/// Generated code calls it before each loop. Otherwise LLVM derives each later offset from the first
/// loop's counter, and then keeps a dozen counters up to date in every loop.
#[inline(always)]
pub fn opaque(offset: usize) -> usize {
    #[cfg(all(any(target_arch = "x86_64", target_arch = "aarch64"), target_pointer_width = "64", not(miri)))]
    {
        let mut offset = offset;
        // SAFETY: the assembly is only a comment.
        unsafe { core::arch::asm!("/* {0} */", inout(reg) offset, options(pure, nomem, nostack, preserves_flags)) };
        offset
    }
    #[cfg(not(all(any(target_arch = "x86_64", target_arch = "aarch64"), target_pointer_width = "64", not(miri))))]
    offset
}

/// `value`, after an instruction that the optimizer must keep and that is no code.
///
/// A `match` from numbers to constants becomes a lookup only while its arms meet in a block of their own.
/// Otherwise it is a jump, which no processor predicts for tokens.
#[inline(always)]
pub fn looked_up<T>(value: T) -> T {
    #[cfg(all(any(target_arch = "x86_64", target_arch = "aarch64"), not(miri)))]
    // SAFETY: the assembly is empty.
    unsafe {
        core::arch::asm!("", options(nomem, nostack, preserves_flags));
    }
    value
}

/// What registers start as. On bare metal a constant would be filled in by `memset`, which takes as much flash as the
/// interpreter.
#[inline(always)]
pub fn unset() -> usize {
    if BARE_METAL { core::hint::black_box(usize::MAX) } else { usize::MAX }
}
