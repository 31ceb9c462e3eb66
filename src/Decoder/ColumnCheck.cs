using System.Numerics;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Decoder;

/// <summary>Tells from a rig's own count of ticks that it sends four columns where I/Q needs eight, or the reverse.</summary>
internal sealed class ColumnCheck(MonitorSettings settings)
{
    // One lost block also doubles a stride.
    private const int StridesToBeSure = 2;
    private readonly int columns = settings.Input.Columns;
    private readonly int otherColumns = settings.Input.Columns == 4 ? 8 : 4;
    private readonly ulong? storageTicks = settings.StorageTicks;
    private readonly ulong readoutTicks = settings.ReadoutTicks;
    private ulong lastFirst, lastSamples;
    private int oddStrides;

    public bool IsWrong(in Block block)
    {
        ulong samples = (uint)block.Data.Length >> BitOperations.TrailingZeroCount(block.Type.Size());
        ulong stride = block.First - lastFirst;
        ulong before = lastSamples;
        lastFirst = block.First;
        lastSamples = samples;
        if (block.First == 0)
        {
            return block.Last && FitsPlan(samples / (ulong)otherColumns) && !FitsPlan(samples / (ulong)columns);
        }

        if (before == 0)
        {
            return false;
        }

        oddStrides = stride * (ulong)otherColumns == before ? oddStrides + 1 : 0;
        return oddStrides >= StridesToBeSure || (oddStrides > 0 && stride == storageTicks);
    }

    // Rigs read out a little longer than the monitor needs.
    private bool FitsPlan(ulong ticks) =>
        ticks == storageTicks || (ticks >= storageTicks + readoutTicks && ticks <= storageTicks + (readoutTicks * 3 / 2));
}
