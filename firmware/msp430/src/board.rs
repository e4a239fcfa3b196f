//! What a program needs on mspdebug's simulator, where there is no C library.

use core::{arch::global_asm, hint::black_box, panic::PanicInfo};

global_asm!(
    r#".section .start, "ax""#,
    ".global halt, reset",
    "halt: jmp halt",
    "reset: mov #stack_top, r1",
    "call #main",
    "jmp halt",
);

unsafe extern "C" {
    /// It comes first in the program, where the simulator has a breakpoint.
    safe fn halt() -> !;
}

pub fn say(text: &str) {
    for byte in text.bytes() {
        // SAFETY: the simulator's console takes bytes at this address.
        unsafe { (0xFF as *mut u8).write_volatile(byte) }
    }
}

#[panic_handler]
fn panic(_: &PanicInfo) -> ! {
    say("failed: a panic\n");
    halt()
}

// The processor can neither multiply nor shift by more than one bit. `black_box` keeps LLVM from
// turning these loops back into calls of themselves.

#[unsafe(no_mangle)]
extern "C" fn __mspabi_mpyl(mut left: u32, mut right: u32) -> u32 {
    let mut product = 0u32;
    while right != 0 {
        if black_box(right) & 1 != 0 {
            product = product.wrapping_add(left);
        }
        (left, right) = (left << 1, right >> 1);
    }
    product
}

#[unsafe(no_mangle)]
extern "C" fn __mspabi_mpyi(left: u16, right: u16) -> u16 {
    black_box(__mspabi_mpyl(left.into(), right.into())) as u16
}

#[unsafe(no_mangle)]
extern "C" fn __mspabi_slll(value: u32, bits: u16) -> u32 {
    (0..bits).fold(value, |value, _| black_box(value) << 1)
}

#[unsafe(no_mangle)]
extern "C" fn __mspabi_srll(value: u32, bits: u16) -> u32 {
    (0..bits).fold(value, |value, _| black_box(value) >> 1)
}

#[unsafe(no_mangle)]
extern "C" fn __mspabi_divu(mut left: u16, right: u16) -> u16 {
    let mut quotient = 0;
    while black_box(left) >= right {
        (left, quotient) = (left - right, quotient + 1);
    }
    quotient
}

#[unsafe(no_mangle)]
extern "C" fn __mspabi_remu(mut left: u16, right: u16) -> u16 {
    while black_box(left) >= right {
        left -= right;
    }
    left
}
