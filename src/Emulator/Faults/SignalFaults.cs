namespace SyndromeMonitor.Emulator;

/// <summary>Applies signal faults to normalised, interleaved signals. Sizes are in units of the signal.</summary>
internal sealed class SignalFaults(RigSettings settings, int columns)
{
    private const float Absurd = 1e12f;
    private const float StuckAt = 0.8f;
    private const float Offset = 3;
    private const float PickupAmplitude = 4;
    private const double PickupPeriodInTauM = 10;
    private readonly int[] columnOf = [.. settings.Code.AllChannels.Members.Select(channel => MainColumn(settings, channel))];

    // For each channel, the others of its stabilizer.
    private readonly int[][] partners =
    [
        .. from channel in settings.Code.AllChannels.Members
           from stabilizer in settings.Code.Stabilizers.ToArray()
           where stabilizer.Channels.Contains(channel)
           select stabilizer.Channels.Except(ChannelSet.Of(channel)).Members,
    ];

    /// <summary>Damages the ticks from the fault's own on.</summary>
    /// <param name="fault">A signal fault, due in or before this block.</param>
    /// <param name="first">The tick that the block begins with.</param>
    /// <param name="signals">The block.</param>
    /// <returns>True if it left a sample beyond what a converter can give.</returns>
    public bool Apply(ShotFault fault, long first, Span<float> signals)
    {
        int start = (int)Math.Max(0, fault.Tick - first) * columns;
        int column = columnOf[fault.Channel];
        if (!fault.Kind.Lasts())
        {
            if (fault.Tick >= first)
            {
                signals[start + column] =
                    fault.Kind switch { FaultKind.Nan => float.NaN, FaultKind.Infinity => float.PositiveInfinity, _ => Absurd };
            }

            return fault.Tick >= first;
        }

        // A rail at one standard deviation of the noise holds a third of the samples.
        double ticksPerTauM = settings.Model.Measurement.TauM[fault.Channel] / settings.Model.Measurement.TickPeriod;
        float rail = (float)Math.Sqrt(1 + ticksPerTauM);
        for (int index = start; index < signals.Length; index += columns)
        {
            ref float sample = ref signals[index + column];
            float common = fault.Kind switch
            {
                FaultKind.Offset => Offset,
                FaultKind.Pickup =>
                    PickupAmplitude * (float)double.SinPi(2 * (first + index / columns) / (PickupPeriodInTauM * ticksPerTauM)),
                _ => 0,
            };
            foreach (int partner in partners[fault.Channel])
            {
                signals[index + columnOf[partner]] += common;
            }

            sample = fault.Kind switch
            {
                FaultKind.Dead => 0,
                FaultKind.Stuck => StuckAt,
                FaultKind.Clipping => Math.Clamp(sample, -rail, rail),
                _ => sample + common,
            };
        }

        return false;
    }

    public static void SwapBytes(Span<byte> samples, int sampleBytes)
    {
        for (int start = 0; start < samples.Length; start += sampleBytes)
        {
            samples.Slice(start, sampleBytes).Reverse();
        }
    }

    // Of I and Q, the one that holds more of the signal.
    private static int MainColumn(RigSettings settings, int channel)
    {
        bool mostlyQ = Math.Abs(Math.Tan(settings.Defects.IqAngle?[channel] ?? 0)) > 1;
        return settings.Channels.ToList().IndexOf(channel) * settings.ColumnsPerChannel + (mostlyQ ? 1 : 0);
    }
}
