using System.Numerics;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Decoder;

/// <summary>Finds a rig that sends another code's columns, or differs on I/Q, from how it numbers its blocks.</summary>
internal sealed class ColumnCheck(MonitorSettings settings)
{
    // A stride is the step in first from one block to the next. One lost block also doubles it.
    private const int StridesToBeSure = 2;
    private readonly int columns = settings.Input.Columns;
    private readonly ulong[] otherColumns =
    [
        .. Code.All.SelectMany(code => new[] { code.ChannelCount, 2 * code.ChannelCount })
            .Except([settings.Input.Columns]).Select(count => (ulong)count),
    ];

    private readonly ulong? storageTicks = settings.StorageTicks;
    private readonly ulong readoutTicks = settings.ReadoutTicks;
    private ulong lastFirst, lastSamples;
    private int wrongStrides;

    public bool IsWrong(in Block block)
    {
        ulong samples = (uint)block.Data.Length >> BitOperations.TrailingZeroCount(block.Type.Size());
        ulong stride = block.First - lastFirst;
        ulong samplesBefore = lastSamples;
        lastFirst = block.First;
        lastSamples = samples;
        if (block.First == 0)
        {
            return block.Last && !FitsPlan(samples / (ulong)columns) && FitsPlanWithOthers(samples);
        }

        if (samplesBefore == 0)
        {
            return false;
        }

        wrongStrides = stride * (ulong)columns != samplesBefore && FitsOthers(stride, samplesBefore) ? wrongStrides + 1 : 0;
        return wrongStrides >= StridesToBeSure || (wrongStrides > 0 && stride == storageTicks);
    }

    private bool FitsOthers(ulong ticks, ulong samples) =>
        ticks > 0 && samples % ticks == 0 && otherColumns.Contains(samples / ticks);

    private bool FitsPlanWithOthers(ulong samples)
    {
        foreach (ulong other in otherColumns)
        {
            if (FitsPlan(samples / other))
            {
                return true;
            }
        }

        return false;
    }

    // Rigs read out a little longer than the monitor needs.
    private bool FitsPlan(ulong ticks) =>
        ticks == storageTicks || (ticks >= storageTicks + readoutTicks && ticks <= storageTicks + (readoutTicks * 3 / 2));
}
