using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using SyndromeMonitor.Detector;

namespace SyndromeMonitor.Calibration;

/// <summary>
/// The chances of an error in one step. Which qubit erred is unknown, so an X error keeps the gauge qubit's x and loses its z,
/// a Z error the reverse, and a Y error loses both.
/// </summary>
internal readonly struct ErrorStep(ErrorModel model, double stepPeriod)
{
    public float X { get; } = (float)(model.Rates[(int)Syndrome.X] * stepPeriod);

    public float Z { get; } = (float)(model.Rates[(int)Syndrome.Z] * stepPeriod);

    public float Y { get; } = (float)(model.Rates[(int)Syndrome.Y] * stepPeriod);

    public float None => 1 - X - Z - Y;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<float> AfterX(Vector128<float> lanes) => Vector128.Shuffle(lanes, Vector128.Create(1, 0, 3, 2));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<float> AfterZ(Vector128<float> lanes) => Vector128.Shuffle(lanes, Vector128.Create(2, 3, 0, 1));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<float> AfterY(Vector128<float> lanes) => Vector128.Shuffle(lanes, Vector128.Create(3, 2, 1, 0));

    /// <summary>The map is its own transpose, so it serves forwards and backwards in time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public GaugeStates Apply(in GaugeStates states) => new()
    {
        P = (states.P * None) + (AfterX(states.P) * X) + ((AfterZ(states.P) * Z) + (AfterY(states.P) * Y)),
        X = (states.X * None) + (AfterX(states.X) * X),
        Z = (states.Z * None) + (AfterZ(states.Z) * Z),
    };
}
