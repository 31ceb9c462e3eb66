using SyndromeMonitor.Acquisition.Links;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Acquisition.Streams;

/// <summary>
/// Turns frames of bare samples into version 1 blocks, so that the decoder and recordings need know no other form.
/// </summary>
internal sealed class StreamFramer(LinkFraming framing, StreamSettings settings)
{
    private readonly ShotCutter cutter = new(settings);
    private readonly ItemPlacer placer = new(settings);
    private bool judged;
    private LinkEventKind? mismatch;

    /// <summary>Takes a frame, which must stay valid until <see cref="TryNext"/> has returned false.</summary>
    /// <returns>The framing mismatch, if it is one.</returns>
    public LinkEventKind? Add(ReadOnlyMemory<byte> frame)
    {
        if (frame.IsEmpty)
        {
            return null;
        }

        if (framing == LinkFraming.GnuRadioTags)
        {
            return !GnuRadioHeader.TryRead(frame.Span, out ulong offset, out int headerBytes)
                ? Recognise(frame) ?? LinkEventKind.TagsMissing
                : frame.Length == headerBytes || placer.Add(offset, frame[headerBytes..]) ? null
                : LinkEventKind.ItemSizeMismatch;
        }

        // Only a sender's first frame is judged: sooner or later, noise looks like anything.
        mismatch = judged ? mismatch : Recognise(frame);
        judged = true;
        if (mismatch is null)
        {
            cutter.Feed(cutter.Position, frame);
        }

        return mismatch;
    }

    /// <summary>Gives the next block, valid until the next call.</summary>
    public bool TryNext(out ReadOnlyMemory<byte> block)
    {
        while (!cutter.TryCut(out block))
        {
            if (!placer.TryTake(out ulong position, out var samples))
            {
                return false;
            }

            cutter.Feed(position, samples);
        }

        return true;
    }

    /// <summary>Another sender has begun, and counts from 0.</summary>
    public void Reset()
    {
        cutter.Reset();
        placer.Reset();
        judged = false;
        mismatch = null;
    }

    /// <summary>A message was discarded. Without offsets, nothing of this sender's can be placed again.</summary>
    public void LostMessage() => cutter.Adrift = framing == LinkFraming.Raw;

    public void SawVerdict() => cutter.EndEndlessShot();

    private static LinkEventKind? Recognise(ReadOnlyMemory<byte> frame) =>
        GnuRadioHeader.TryRead(frame.Span, out _, out _) ? LinkEventKind.UnexpectedTags
        : BeginsMap(frame.Span[0]) && BlockCodec.Read(frame, out _) == FaultCause.None ? LinkEventKind.UnexpectedBlocks
        : null;

    private static bool BeginsMap(byte first) => first is (>= 0x85 and <= 0x8F) or 0xDE or 0xDF;
}
