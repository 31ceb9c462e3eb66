using System.Runtime.CompilerServices;

namespace SyndromeMonitor.Protocol;

/// <summary>The keys of a block, as bits so that a set of them is one number. The wire has them in lower case.</summary>
[Flags]
internal enum BlockKey
{
    Unknown = 0,
    V = 1,
    Shot = 2,
    First = 4,
    Dtype = 8,
    Data = 16,
    Layout = 32,
    Phase = 64,
    Last = 128,
    Lost = 256,
    Sent = 512,
    Applied = 1024,
}

internal static class BlockKeys
{
    public const BlockKey Required = BlockKey.V | BlockKey.Shot | BlockKey.First | BlockKey.Dtype | BlockKey.Data;

    public static BlockKey Identify(ReadOnlySpan<byte> name) => name.Length switch
    {
        1 when name.SequenceEqual("v"u8) => BlockKey.V,
        4 when name.SequenceEqual("shot"u8) => BlockKey.Shot,
        4 when name.SequenceEqual("data"u8) => BlockKey.Data,
        4 when name.SequenceEqual("last"u8) => BlockKey.Last,
        4 when name.SequenceEqual("sent"u8) => BlockKey.Sent,
        4 when name.SequenceEqual("lost"u8) => BlockKey.Lost,
        5 when name.SequenceEqual("first"u8) => BlockKey.First,
        5 when name.SequenceEqual("dtype"u8) => BlockKey.Dtype,
        5 when name.SequenceEqual("phase"u8) => BlockKey.Phase,
        6 when name.SequenceEqual("layout"u8) => BlockKey.Layout,
        7 when name.SequenceEqual("applied"u8) => BlockKey.Applied,
        _ => BlockKey.Unknown,
    };

    // Enum.HasFlag boxes until the method has been recompiled.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool Has(this BlockKey keys, BlockKey wanted) => (keys & wanted) == wanted;

    public static BlockKey Lowest(this BlockKey keys) => keys & (BlockKey)(-(int)keys);
}
