//! The little that the programs need of QEMU's two boards: a UART, a way out, and a stack gauge.

#![no_std]

use core::fmt;
use cortex_m_semihosting::debug;

fn read(address: usize) -> u32 {
    // SAFETY: callers pass the address of a register of the board's UART or timer, or of its RAM.
    unsafe { core::ptr::with_exposed_provenance::<u32>(address).read_volatile() }
}

fn write(address: usize, value: u32) {
    // SAFETY: as for `read`; the RAM lies between the statics and the live stack.
    unsafe { core::ptr::with_exposed_provenance_mut::<u32>(address).write_volatile(value) }
}

/// The nRF51's UART.
#[cfg(microbit)]
mod port {
    use super::{read, write};

    const BASE: usize = 0x4000_2000;
    const START_RX: usize = BASE;
    const START_TX: usize = BASE + 0x008;
    const RX_READY: usize = BASE + 0x108;
    const TX_READY: usize = BASE + 0x11C;
    const ENABLE: usize = BASE + 0x500;
    const RX_DATA: usize = BASE + 0x518;
    const TX_DATA: usize = BASE + 0x51C;
    const SYSTICK_CONTROL: usize = 0xE000_E010;
    const SYSTICK_RELOAD: usize = 0xE000_E014;

    pub fn open() {
        write(ENABLE, 4);
        write(START_RX, 1);
        write(START_TX, 1);
        // QEMU notices that this UART has started only when some timer wakes it.
        write(SYSTICK_RELOAD, 100_000);
        write(SYSTICK_CONTROL, 0b101);
    }

    pub fn receive() -> u8 {
        while read(RX_READY) == 0 {}
        write(RX_READY, 0);
        read(RX_DATA) as u8
    }

    pub fn send(byte: u8) {
        write(TX_DATA, byte.into());
        while read(TX_READY) == 0 {}
        write(TX_READY, 0);
    }
}

/// The LM3S6965's PL011, which QEMU starts enabled.
#[cfg(not(microbit))]
mod port {
    use super::{read, write};

    const DATA: usize = 0x4000_C000;
    const FLAGS: usize = DATA + 0x18;
    const RX_EMPTY: u32 = 1 << 4;
    const TX_FULL: u32 = 1 << 5;

    pub fn open() {}

    pub fn receive() -> u8 {
        while read(FLAGS) & RX_EMPTY != 0 {}
        read(DATA) as u8
    }

    pub fn send(byte: u8) {
        while read(FLAGS) & TX_FULL != 0 {}
        write(DATA, byte.into());
    }
}

pub struct Uart(());

impl Uart {
    pub fn open() -> Self {
        port::open();
        Self(())
    }

    /// Waits for a byte.
    pub fn receive(&mut self) -> u8 {
        port::receive()
    }

    /// Sends a number as a line of hex digits, without linking any formatting code.
    #[inline(never)]
    pub fn send_number(&mut self, number: usize) {
        (0..8).rev().for_each(|digit| port::send(b"0123456789abcdef"[number >> (4 * digit) & 15]));
        port::send(b'\n');
    }
}

impl fmt::Write for Uart {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        text.bytes().for_each(port::send);
        Ok(())
    }
}

/// Ends the emulation.
pub fn exit(success: bool) -> ! {
    loop {
        debug::exit(if success { debug::EXIT_SUCCESS } else { debug::EXIT_FAILURE });
    }
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    exit(false)
}

/// Calls `work`, and returns its result and the bytes of stack that it used.
#[inline(never)]
pub fn with_stack_gauge(work: fn() -> bool) -> (bool, usize) {
    const PAINT: u32 = 0x5AFE_57AC;
    let top: usize;
    // SAFETY: this only reads the stack pointer.
    unsafe { core::arch::asm!("mov {}, sp", out(reg) top, options(nomem, nostack)) };
    let bottom = cortex_m_rt::heap_start() as usize;
    let mut address = top;
    while address > bottom {
        address -= 4;
        write(address, PAINT);
    }
    let result = core::hint::black_box(work)();
    while address < top && read(address) == PAINT {
        address += 4;
    }
    (result, top - address)
}
