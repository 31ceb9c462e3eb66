namespace SyndromeMonitor.Support;

/// <summary>
/// Shots from QuTiP's solver, and their reference verdicts for a storage of 180 µs and an integration time of 35 µs.
/// </summary>
public static class QutipData
{
    public const int Shots = 8;
    public const int TicksPerShot = 2000;
    public const int BytesPerTick = 4 * sizeof(float);

    /// <summary>A NumPy file of float32, as (shot, tick, channel).</summary>
    public static string Path { get; } = Repository.PathOf("tests/data/qutip-shots.npy");

    /// <summary>That file without its header.</summary>
    public static byte[] ReadSamples() => File.ReadAllBytes(Path)[^(Shots * TicksPerShot * BytesPerTick)..];

    /// <summary>One line of JSON for each shot.</summary>
    public static string[] ReadVerdicts() => File.ReadAllLines(Repository.PathOf("tests/data/qutip-shots.verdicts.jsonl"));
}
