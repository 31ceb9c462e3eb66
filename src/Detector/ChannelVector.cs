using System.Runtime.Intrinsics;

namespace SyndromeMonitor.Detector;

/// <summary>Helpers for vectors with a lane for each channel, in the order of <see cref="Channel"/>.</summary>
internal static class ChannelVector
{
    public const int X12 = (int)Channel.X12;
    public const int X34 = (int)Channel.X34;
    public const int Z13 = (int)Channel.Z13;
    public const int Z24 = (int)Channel.Z24;

    public static Vector128<float> PerLane(Func<int, double> value) =>
        Vector128.Create((float)value(X12), (float)value(X34), (float)value(Z13), (float)value(Z24));

    /// <summary>Exchanges the channels of each pair: X12 with X34, and Z13 with Z24.</summary>
    public static Vector128<float> SwapPartners(Vector128<float> values) =>
        Vector128.Shuffle(values, Vector128.Create(1, 0, 3, 2));

    /// <summary>Exchanges X12 with Z13, and X34 with Z24.</summary>
    public static Vector128<float> SwapParallel(Vector128<float> values) =>
        Vector128.Shuffle(values, Vector128.Create(2, 3, 0, 1));

    /// <summary>Exchanges X12 with Z24, and X34 with Z13.</summary>
    public static Vector128<float> SwapCrossed(Vector128<float> values) =>
        Vector128.Shuffle(values, Vector128.Create(3, 2, 1, 0));
}
