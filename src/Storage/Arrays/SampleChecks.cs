using System.Runtime.InteropServices;
using SyndromeMonitor.Protocol;
using SyndromeMonitor.Storage.Traces;

namespace SyndromeMonitor.Storage.Arrays;

/// <summary>Looks at the start of a few shots, for what shapes and names do not tell.</summary>
internal sealed class SampleChecks(TraceSource source)
{
    private readonly TraceReader reader = source.OpenReader();

    public void RefuseFalseChannels(int channels)
    {
        if (Start(0) is [_, ..] samples)
        {
            // Q may well be a copy of I, so only I is looked at.
            int perChannel = source.Columns / channels;
            double[] Column(int channel) => [.. samples.Where((_, index) => index % source.Columns == channel * perChannel)];
            FalseChannels.CheckSamples(source.Name, [.. Enumerable.Range(0, channels).Select(Column)]);
        }
    }

    /// <summary>A warning, if the last shots look like an array that was never filled. A dead rig may leave the same.</summary>
    public IEnumerable<string> BlankShots()
    {
        long filled = 0;
        long blank = source.Shots - 1;
        if (blank == 0 || !IsBlank(blank) || IsBlank(filled))
        {
            return [];
        }

        while (blank - filled > 1)
        {
            long middle = (filled + blank) / 2;
            (filled, blank) = IsBlank(middle) ? (filled, middle) : (middle, blank);
        }

        return
        [
            $"{source.Name}: shots from {blank:N0} on begin with nothing but zeros or NaN. " +
            $"If the run stopped early, `export --shots 0:{blank}` keeps the others.",
        ];
    }

    private bool IsBlank(long shot) => Start(shot) is [_, ..] samples && samples.All(value => value is 0 or double.NaN);

    private double[] Start(long shot)
    {
        try
        {
            var data = reader.Read(shot, 0).Data;
            data = data[..Math.Min(data.Length, TimeColumns.TicksToJudge * source.TickBytes)];
            double[] samples = new double[data.Length / source.Type.Size()];
            SampleCopy.Convert(data, source.Type, MemoryMarshal.AsBytes(samples.AsSpan()), SampleType.F64);
            return samples;
        }
        catch (InputException)
        {
            // Damage is reported if that shot is asked for. The others can still be read.
            return [];
        }
    }
}
