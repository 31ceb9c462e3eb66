using SyndromeMonitor.Filters;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Pipeline.Startup;

/// <summary>
/// One made-up shot's raw samples: signs under uniform noise. A correcting code's pass the evidence checks, which would
/// otherwise end each shot before its pulse and its decode.
/// </summary>
internal sealed class WarmUpSignals(InputSettings input, Random random)
{
    public const double Gain = 6;
    private const double Level = 0.9;

    private readonly Code code = input.Code;
    private readonly int[] order = input.Order;
    private readonly int ticksPerTauM = StepsPerTauM(input.Code) * input.Decimate;
    private uint minus;

    /// <summary>The evidence of a correcting code averages over a τm, and few steps meet both ways of doing that.</summary>
    public static int StepsPerTauM(Code code) => code.Corrects ? 8 : 18;

    public void Apply(PauliString flip) => minus ^= code.Flipped(flip).Bits;

    public double[] Next(int ticks, SampleLayout layout, ShotPhase phase)
    {
        int columns = input.Columns;
        double noiseRange = Math.Sqrt(12 * ticksPerTauM);
        double[] samples = new double[ticks * columns];
        for (int tick = 0; tick < ticks; tick++)
        {
            // A measured operator moves the gauge qubits, and leaves each stabilizer as it is.
            if (code.Corrects && phase == ShotPhase.Storage && random.Next(ticksPerTauM) == 0)
            {
                Apply(code.Gauge(random.Next(code.ChannelCount)));
            }

            for (int column = 0; column < columns; column++)
            {
                double level = new ChannelSet(minus).Contains(order[column * order.Length / columns]) ? -Level : Level;
                int index = layout == SampleLayout.Planar ? (column * ticks) + tick : (tick * columns) + column;
                samples[index] = Gain * (level + (noiseRange * (random.NextDouble() - 0.5)));
            }
        }

        return samples;
    }
}
