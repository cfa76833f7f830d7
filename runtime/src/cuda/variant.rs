//! The choices that only a device can settle. The GPU kit times each beside the usual one.

/// One departure from the usual way, which changes the time and not what a result promises.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Variant {
    /// None.
    #[default]
    Usual,
    /// A thread holds a whole real exponential of 4 rows too.
    FourRowsInThread,
    /// Even a member of 2 or 3 rows takes a block.
    MemberInBlock,
    /// Where a thread holds a member, a block has 32 of them.
    ShortBlocks,
    /// It has 256.
    LongBlocks,
    /// The kernel for small members is compiled for their size.
    CompiledSize,
    /// Small members form groups, with products by cuBLAS.
    SmallByCublas,
    /// Groups of any size take their products from our kernel.
    NoCublas,
    /// A thread of a pass over a group takes 2 entries.
    ShortThreads,
    /// It takes 32.
    LongThreads,
    /// The polar factor takes TF32 in place of f16.
    NoHalf,
    /// Roots and the polar factor start one stage later.
    LaterStage,
}
