using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace SyndromeMonitor.Calibration;

/// <summary>A number for each of the eight states of three qubits, in two vectors.</summary>
/// <param name="Low">The states in which qubit 3 holds 0.</param>
/// <param name="High">Those in which it holds 1.</param>
internal readonly record struct PerState(Vector256<double> Low, Vector256<double> High)
{
    public double Sum
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Vector256.Sum(Low + High);
    }

    public double this[int state] => state < 4 ? Low[state] : High[state - 4];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PerState operator +(PerState left, PerState right) => new(left.Low + right.Low, left.High + right.High);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PerState operator *(PerState left, PerState right) => new(left.Low * right.Low, left.High * right.High);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PerState operator *(PerState left, double factor) => new(left.Low * factor, left.High * factor);

    public static PerState From(Func<int, double> value)
    {
        double[] values = [.. Enumerable.Range(0, ParityModel.States).Select(value)];
        return new(Vector256.Create(values), Vector256.Create(values, 4));
    }

    /// <summary>Each state gets the number of the one with this qubit flipped, counted from 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public PerState Flipped(int qubit) => qubit switch
    {
        1 => new(Vector256.Shuffle(Low, Vector256.Create(1, 0, 3, 2)), Vector256.Shuffle(High, Vector256.Create(1, 0, 3, 2))),
        2 => new(Vector256.Shuffle(Low, Vector256.Create(2, 3, 0, 1)), Vector256.Shuffle(High, Vector256.Create(2, 3, 0, 1))),
        _ => new(High, Low),
    };
}
