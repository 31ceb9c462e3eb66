using SyndromeMonitor.Acquisition.Links;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Acquisition.Streams;

/// <summary>
/// Turns frames of bare samples into blocks, so that the decoder and recordings need know no other form.
/// </summary>
internal sealed class StreamFramer(LinkFraming framing, StreamSettings settings)
{
    private readonly ShotCutter cutter = new(settings);
    private readonly ItemPlacer placer = new(settings);
    private bool sawFirstFrame;
    private LinkEventKind? mismatch;

    /// <summary>The block that <see cref="MoveNext"/> found, valid until its next call.</summary>
    public Block Current => cutter.Current;

    /// <summary>Takes a frame, which must stay valid until <see cref="MoveNext"/> has returned false.</summary>
    /// <returns>The framing mismatch, if it is one.</returns>
    public LinkEventKind? Add(ReadOnlyMemory<byte> frame)
    {
        if (frame.IsEmpty)
        {
            return null;
        }

        if (framing == LinkFraming.GnuRadioTags)
        {
            return AddTagged(frame);
        }

        // Only a sender's first frame is checked: sooner or later, noise looks like anything.
        mismatch = sawFirstFrame ? mismatch : FindOtherFraming(frame);
        sawFirstFrame = true;
        if (mismatch is null)
        {
            cutter.Feed(cutter.Position, frame);
        }

        return mismatch;
    }

    /// <summary>Cuts the next block. False if that takes another frame.</summary>
    public bool MoveNext()
    {
        while (!cutter.TryCut())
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
        sawFirstFrame = false;
        mismatch = null;
    }

    /// <summary>A message was discarded. Without offsets, nothing of this sender's can be placed again.</summary>
    public void LostMessage() => cutter.PositionIsLost = framing == LinkFraming.Raw;

    public void FoundNoFrame() => placer.FoundNoFrame();

    public void SawVerdict() => cutter.EndEndlessShot();

    private LinkEventKind? AddTagged(ReadOnlyMemory<byte> frame)
    {
        if (!GnuRadioHeader.TryRead(frame.Span, out ulong offset, out int headerBytes))
        {
            return GnuRadioHeader.Begins(frame.Span)
                ? LinkEventKind.UnreadableTag
                : FindOtherFraming(frame) ?? LinkEventKind.TagsMissing;
        }

        bool fits = frame.Length == headerBytes || placer.Add(offset, frame[headerBytes..]);
        return fits ? null : LinkEventKind.ItemSizeMismatch;
    }

    private static LinkEventKind? FindOtherFraming(ReadOnlyMemory<byte> frame)
    {
        if (GnuRadioHeader.TryRead(frame.Span, out _, out _))
        {
            return LinkEventKind.UnexpectedTags;
        }

        bool isBlock = BeginsMap(frame.Span[0]) && BlockCodec.Read(frame, out _) == FaultCause.None;
        return isBlock ? LinkEventKind.UnexpectedBlocks : null;
    }

    // A MessagePack map of five keys or more.
    private static bool BeginsMap(byte first) => first is (>= 0x85 and <= 0x8F) or 0xDE or 0xDF;
}
