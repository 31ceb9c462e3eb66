using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace SyndromeMonitor.Calibration;

/// <summary>What is known of one step, in four bytes, since every step of the recording has one.</summary>
internal readonly struct StepPosterior(Vector128<float> chances, byte flipped)
{
    private const float Scale = byte.MaxValue;
    private readonly byte x = Packed(chances[1]);
    private readonly byte z = Packed(chances[2]);
    private readonly byte y = Packed(chances[3]);

    /// <inheritdoc cref="HistorySampler.Flipped"/>
    public byte Flipped => flipped;

    public bool IsSurelyInCode => (x | z | y) == 0;

    /// <summary>The probability of each <see cref="Syndrome"/>.</summary>
    public Vector128<float> Chances => Vector128.Create(Scale - x - z - y, x, z, y) * (1 / Scale);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static byte Packed(float chance) => (byte)float.ConvertToIntegerNative<int>((chance * Scale) + 0.5f);
}
