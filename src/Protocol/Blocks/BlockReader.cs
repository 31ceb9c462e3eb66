using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace SyndromeMonitor.Protocol;

/// <summary>
/// Reads a rig's frames. Nearly every one differs from the last only in its numbers, flags and samples, so the other bytes are
/// compared with the last frame's, and the keys are parsed only if they differ.
/// </summary>
internal sealed class BlockReader
{
    private const int WindowBytes = 16;
    private const int MaxWindows = 16;
    private readonly Window[] windows = new Window[MaxWindows];
    private readonly Pulse[] pulses = new Pulse[PulseCodec.MostInABlock];
    private BlockShape shape;
    private int frameBytes = -1;
    private int windowCount;

    /// <inheritdoc cref="BlockShape.HasPosition"/>
    public bool HasPosition => shape.HasPosition;

    /// <summary>Why the latest frame was refused, if it was for one key.</summary>
    public BlockRefusal Refusal { get; private set; }

    /// <param name="frame">The block points into it.</param>
    /// <param name="fault"><see cref="FaultCause.None"/>, or why the frame is no block.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public Block Read(ReadOnlySpan<byte> frame, out FaultCause fault)
    {
        if (HasLastShape(frame))
        {
            fault = FaultCause.None;
            return shape.ReadPlain(frame);
        }

        return Parse(frame, out fault);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool HasLastShape(ReadOnlySpan<byte> frame)
    {
        if (frame.Length != frameBytes)
        {
            return false;
        }

        var differences = Vector128<byte>.Zero;
        foreach (ref var window in windows.AsSpan(0, windowCount))
        {
            var bytes = Vector128.LoadUnsafe(ref MemoryMarshal.GetReference(frame), (nuint)window.Start);
            differences |= (bytes ^ window.Bytes) & window.Fixed;
        }

        return differences == Vector128<byte>.Zero;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private Block Parse(ReadOnlySpan<byte> frame, out FaultCause fault)
    {
        fault = BlockShape.Parse(frame, out shape);
        windowCount = 0;
        bool covered = fault == FaultCause.None
            && shape.IsPlain
            && shape.Pulses == 0
            && TryCover(frame, 0, shape.Data.Start)
            && TryCover(frame, shape.Data.Start + shape.Data.Length, frame.Length);
        frameBytes = covered ? frame.Length : -1;
        Refusal = shape.RefusedKey == BlockKey.Unknown ? default : BlockRefusal.Of(shape.RefusedKey, frame);
        return shape.Read(frame) with { Applied = shape.ReadPulses(frame, pulses) };
    }

    // Remembers these bytes in windows of one vector each, unless they need too many.
    // The required keys alone are longer than a window, so every window fits inside the frame.
    private bool TryCover(ReadOnlySpan<byte> frame, int from, int to)
    {
        for (; from < to && windowCount < MaxWindows; from += WindowBytes)
        {
            int start = Math.Min(from, frame.Length - WindowBytes);
            var free = FreeBits(shape.Shot, start) | FreeBits(shape.First, start) | FreeBits(shape.Sent, start)
                | FreeBits(shape.Last, start) | FreeBits(shape.Lost, start) | FreeBits(shape.Data, start);
            windows[windowCount++] = new Window(Vector128.Create(frame[start..]), ~free, start);
        }

        return from >= to;
    }

    // The bits of a window in which a value may change and stay of its kind.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<byte> FreeBits(in PackValue value, int windowStart)
    {
        var places = Vector128<sbyte>.Indices;
        var from = Vector128.Create((sbyte)Math.Clamp(value.Start - windowStart, -1, WindowBytes));
        var to = Vector128.Create((sbyte)Math.Clamp(value.Start + value.Length - windowStart, -1, WindowBytes));
        var inside = Vector128.GreaterThanOrEqual(places, from) & Vector128.LessThan(places, to);
        byte fixedInFirst = value.Kind switch
        {
            PackKind.Flag => 0xFE,
            PackKind.Signed => 0x80,
            _ => 0,
        };
        return inside.AsByte() & ~(Vector128.Equals(places, from).AsByte() & Vector128.Create(fixedInFirst));
    }

    private readonly record struct Window(Vector128<byte> Bytes, Vector128<byte> Fixed, int Start);
}
