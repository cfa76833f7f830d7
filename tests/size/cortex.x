/* QEMU's board mps2-an386 has 4 MiB of RAM at address 0, where the processor reads its stack pointer and its entry. */
SECTIONS {
    .vectors 0 : { LONG(0x400000) LONG(reset | 1) }
    .text 0x400 : { *(.text .text.* .rodata .rodata.*) }
    .ARM.exidx : { *(.ARM.exidx .ARM.exidx.*) }
}
ENTRY(reset)
