namespace SyndromeMonitor.Embedding;

/// <summary>
/// Stands in for a driver. Each pair of channels shares a random telegraph signal, which gives the code's correlations.
/// </summary>
internal sealed class Digitizer(int xErrorAtTick)
{
    public const double Gain = 1000;
    private readonly Random random = new(1);
    private int x = 1;
    private int z = 1;
    private int tick;

    public void Read(Span<short> samples)
    {
        for (int i = 0; i < samples.Length; i += 4, tick++)
        {
            x *= random.NextDouble() < 0.1 ? -1 : 1;
            z *= random.NextDouble() < 0.1 ? -1 : 1;
            samples[i] = Noisy(x);
            samples[i + 1] = Noisy(x);
            samples[i + 2] = Noisy(tick < xErrorAtTick ? z : -z);
            samples[i + 3] = Noisy(z);
        }
    }

    // White noise of variance tau_m / sample period = 10.
    private short Noisy(int signal)
    {
        double noise = Math.Sqrt(-20 * Math.Log(1 - random.NextDouble())) * Math.Cos(Math.Tau * random.NextDouble());
        return (short)(Gain * (signal + noise));
    }
}
