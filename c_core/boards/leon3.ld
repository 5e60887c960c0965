ENTRY(_start)
SECTIONS {
  . = 0x40000000;
  .text : { KEEP(*(.start)) *(.text*) *(.rodata*) }
  .data ALIGN(0x10000) : { *(.data*) }
  .bss : { bss_start = .; *(.bss*) *(COMMON) bss_end = .; }
  stack_top = 0x40400000;
}
