using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using SyndromeMonitor.Filters;
using SyndromeMonitor.Storage.Traces;

namespace SyndromeMonitor.Calibration;

/// <summary>
/// Where a recording's errors are, as far as it shows: each subspace's probability at each step, and one history drawn from
/// them. No step is discarded, so later fits have no selection bias.
/// </summary>
internal sealed class ErrorPosterior
{
    private readonly StretchReader reader;
    private readonly List<StepPosterior> steps;
    private readonly List<int> starts = [];

    /// <param name="reader">The recording.</param>
    /// <param name="input">Its conditioning, with the decimation of the smoother.</param>
    /// <param name="stretches">Of storage.</param>
    /// <param name="smoother">One that has not been used.</param>
    /// <param name="whiteSteps">Those stretches, with white noise.</param>
    public ErrorPosterior(
        StretchReader reader, InputSettings input, Stretch[] stretches, ErrorSmoother smoother,
        IEnumerable<(bool Starts, Signals Steps)> whiteSteps)
    {
        this.reader = reader;
        Input = input;
        Model = smoother.Model;
        Stretches = stretches;
        steps = smoother.Steps;
        steps.Capacity = (int)(stretches.Ticks() / input.Decimate);
        foreach (var (startsStretch, chunk) in whiteSteps)
        {
            if (startsStretch)
            {
                smoother.EndStretch();
                starts.Add(steps.Count);
            }

            smoother.Add(chunk);
        }

        smoother.EndStretch();
        starts.Add(steps.Count);
        Counts = steps.Count > 0 ? smoother.Counts : throw Refusals.TooLittleStorage(reader.Source, stretches.Ticks());
        Certainty = MeanSquareOfSigns();
    }

    public TraceSource Source => reader.Source;

    public InputSettings Input { get; }

    /// <summary>How many ticks later an error shows in the recording than here, where the amplifiers have been undone.</summary>
    public required double FilterTicks { get; init; }

    public ErrorModel Model { get; }

    public Stretch[] Stretches { get; }

    public ErrorCounts Counts { get; }

    /// <summary>The mean square of each pair's expected sign: 1 where it is always known, 0 where it is unknown.</summary>
    public PerPair Certainty { get; }

    public ReadOnlySpan<StepPosterior> this[int stretch] =>
        CollectionsMarshal.AsSpan(steps)[starts[stretch]..starts[stretch + 1]];

    /// <summary>The step that a time belongs to, given in ticks of its stretch on the clock of the earliest channel.</summary>
    public double StepAt(double ticks) => (ticks - FilterTicks) / Input.Decimate;

    /// <summary>
    /// The recording with the drawn errors undone. An error only changes the signs of channels, so this is distributed as a
    /// recording without errors is, dips of the noise included.
    /// </summary>
    /// <param name="input">A conditioning with the same wiring.</param>
    /// <param name="ticks">How much of it is wanted.</param>
    public IEnumerable<(bool Starts, Signals Steps)> Repaired(InputSettings input, double ticks = double.PositiveInfinity)
    {
        var repaired = Signals.Allocate(4);
        double stride = (double)input.Decimate / Input.Decimate;
        int stretch = -1;
        long done = 0;
        foreach (var (startsStretch, chunk) in reader.Steps(input, Stretches.UpTo(ticks)))
        {
            if (startsStretch)
            {
                stretch++;
                done = 0;
            }

            Repair(chunk, repaired, this[stretch], StepAt((done + 0.5) * input.Decimate), stride);
            done += chunk.Length;
            yield return (startsStretch, repaired.Slice(0, chunk.Length));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Repair(Signals chunk, Signals repaired, ReadOnlySpan<StepPosterior> known, double first, double stride)
    {
        for (int channel = 0; channel < 4; channel++)
        {
            chunk[channel].CopyTo(repaired[channel]);
        }

        for (int n = 0; n < chunk.Length && known.Length > 0; n++)
        {
            int flipped = known[Math.Clamp((int)(first + (n * stride)), 0, known.Length - 1)].Flipped;
            for (int channel = 0; flipped != 0; channel++, flipped >>= 1)
            {
                repaired[channel][n] *= 1 - (2 * (flipped & 1));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private PerPair MeanSquareOfSigns()
    {
        double ofX = 0;
        double ofZ = 0;
        foreach (var step in CollectionsMarshal.AsSpan(steps))
        {
            var chances = step.Chances;
            float signOfX = 1 - (2 * (chances[(int)Syndrome.Z] + chances[(int)Syndrome.Y]));
            float signOfZ = 1 - (2 * (chances[(int)Syndrome.X] + chances[(int)Syndrome.Y]));
            ofX += signOfX * signOfX;
            ofZ += signOfZ * signOfZ;
        }

        return new PerPair(ofX / steps.Count, ofZ / steps.Count);
    }
}
