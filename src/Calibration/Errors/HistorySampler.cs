using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using SyndromeMonitor.Detector;
using SyndromeMonitor.Simulation;

namespace SyndromeMonitor.Calibration;

/// <summary>
/// Draws one history of errors, step by step, with the probability that the whole recording gives it. The likeliest history
/// would not do: it explains every deep dip of the noise as two errors, or every quick pair of errors as noise.
/// </summary>
internal sealed class HistorySampler
{
    /// <summary>The gauge qubit under the errors drawn so far, in the lane of their subspace.</summary>
    public GaugeStates State;

    // A fixed seed, so that one recording always gives one calibration.
    private SplitMix random = new(1);
    private int subspace;

    /// <summary>A bit for each <see cref="Channel"/> whose sign the errors so far have changed.</summary>
    public byte Flipped { get; private set; }

    /// <param name="chances">Of each subspace at the start of a stretch, in any unit.</param>
    public void Begin(Vector128<float> chances)
    {
        subspace = 0;
        Flipped = 0;
        ApplyError(random.Choose([chances[0], chances[1], chances[2], chances[3]]), qubit: 0, x: 0, z: 0);
    }

    /// <summary>Decides whether an error comes before the step whose future is given.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Draw(in ErrorStep errors, in GaugeStates future)
    {
        var moved = errors.Apply(State);
        float all = Vector128.Sum((moved.P * future.P) + (moved.X * future.X) + (moved.Z * future.Z));
        float none = errors.None * Vector128.Sum((State.P * future.P) + (State.X * future.X) + (State.Z * future.Z));
        State.Scale(Vector128.Create(1 / Vector128.Sum(State.P)));
        if (random.Uniform() * all > none)
        {
            DrawError(errors, future);
        }
    }

    // The gauge qubit's x and z are X34 and Z24.
    private static int SignOf(Channel channel, int error, int qubit) => 1 - (2 * ((FlipsOf(error, qubit) >> (int)channel) & 1));

    // Qubits count from 0. An error flips the measured operators that it anticommutes with.
    private static int FlipsOf(int error, int qubit) =>
        ((error & (int)Syndrome.Z) != 0 ? 1 << (qubit / 2) : 0) | ((error & (int)Syndrome.X) != 0 ? 4 << (qubit % 2) : 0);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void DrawError(in ErrorStep errors, in GaugeStates future)
    {
        float x = State.X[subspace];
        float z = State.Z[subspace];
        ReadOnlySpan<float> chances = [0, errors.X, errors.Z, errors.Y];
        Span<double> weights = stackalloc double[16];
        for (int at = 0; at < weights.Length; at++)
        {
            int error = at / 4;
            int qubit = at % 4;
            int lane = subspace ^ error;
            weights[at] = chances[error] * Math.Max(0, future.P[lane]
                + (SignOf(Channel.X34, error, qubit) * x * future.X[lane])
                + (SignOf(Channel.Z24, error, qubit) * z * future.Z[lane]));
        }

        int chosen = random.Choose(weights);
        ApplyError(chosen / 4, chosen % 4, x, z);
    }

    private void ApplyError(int error, int qubit, float x, float z)
    {
        subspace ^= error;
        Flipped ^= (byte)FlipsOf(error, qubit);
        var lane = Vector128<float>.Zero.WithElement(subspace, 1);
        State = new GaugeStates
        {
            P = lane,
            X = lane * (x * SignOf(Channel.X34, error, qubit)),
            Z = lane * (z * SignOf(Channel.Z24, error, qubit)),
        };
    }
}
