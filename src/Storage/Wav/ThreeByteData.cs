using SyndromeMonitor.Storage.Arrays;

namespace SyndromeMonitor.Storage.Wav;

/// <summary>Frames of 24-bit integers, each given as the upper three bytes of a 32-bit one, which keeps full scale.</summary>
internal sealed class ThreeByteData(ArrayData packed, bool bigEndian) : ArrayData(packed.Lengths, packed.ElementBytes / 3 * 4)
{
    public override long[] Grain => packed.Grain;

    public override bool IsFlat => true;

    public override void ReadBox(ReadOnlySpan<long> start, ReadOnlySpan<long> count, Span<byte> box)
    {
        int samples = box.Length / 4;
        packed.ReadBox(start, count, box[..(3 * samples)]);

        // From the end, so that no sample is overwritten before it has moved.
        for (int i = samples - 1; i >= 0; i--)
        {
            box.Slice(3 * i, 3).CopyTo(box[(bigEndian ? 4 * i : 4 * i + 1)..]);
            box[bigEndian ? 4 * i + 3 : 4 * i] = 0;
        }
    }
}
