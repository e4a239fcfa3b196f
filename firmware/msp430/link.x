/* The simulator has 64 KiB of RAM. Peripherals lie below the stack, and the program above it. */
ENTRY(reset)
SECTIONS {
  . = 0x2000;
  stack_top = .;
  .text : { KEEP(*(.start)) *(.text .text.*) }
  .rodata : { *(.rodata .rodata.*) }
  .data : { *(.data .data.* .bss .bss.*) }
  ASSERT(. <= 0xFFFE, "the program does not fit in 64 KiB")
  .vector 0xFFFE : { SHORT(reset) }
}
