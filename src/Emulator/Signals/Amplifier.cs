using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace SyndromeMonitor.Emulator;

/// <summary>
/// One pole on each of four channels, and the digitizer's average over a tick. With x = 2π·bandwidth·dt, the output relaxes to
/// its input by exp(−x) in a tick, and lags behind it by (1 − exp(−x))/x on average.
/// </summary>
internal struct Amplifier(Vector128<float> x)
{
    private readonly Vector128<float> decay = Vector128.Exp(-x);
    private readonly Vector128<float> lag = (Vector128<float>.One - Vector128.Exp(-x)) / x;
    private Vector128<float> level;

    public void Reset() => level = default;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector128<float> Pass(Vector128<float> input)
    {
        var behind = level - input;
        level = input + (behind * decay);
        return input + (behind * lag);
    }
}
