using System.Runtime.InteropServices;
using System.Text.Json;
using SyndromeMonitor.Simulation;

namespace SyndromeMonitor.Detector.Tests;

/// <summary>Every correction against published.py, with enough errors and noise to reach each branch of the rules.</summary>
public class PublishedReferenceTests
{
    private const double Step = 0.1;
    private const int Steps = 8192;

    [Theory]
    [InlineData("000", null)]
    [InlineData("011", new[] { -0.2, -0.6, -0.3 })]
    public void Three_qubits_get_the_corrections_that_NumPy_gives(string initial, double[]? thresholds)
    {
        var setup = PublishedBench.Setup(Code.BitFlip3, new() { Integration = 1.2, Thresholds = thresholds });
        var bench = new PublishedBench(setup with { Initial = PauliString.OfBits(initial) }, new NoiseModel { XRate = 0.01 });

        AssertAgrees(bench, new { integration = 1.2 / Step, initial, thresholds = thresholds ?? [-0.5, 0.72, -0.39] });
    }

    [Theory]
    [InlineData(null)]
    [InlineData(0.0)]
    public void Nine_qubits_get_the_corrections_that_NumPy_gives(double? band)
    {
        var setup = PublishedBench.Setup(Code.BaconShor9, new() { Integration = 4, TauC = 0.43, Band = band });
        var unequal = new MeasurementSettings { TauM = PerChannel.From(channel => 0.7 + (0.05 * channel), 12), Efficiency = 0.9 };
        var bench = new PublishedBench(setup with { Measurement = unequal }, NoiseModel.Depolarising(0.004));

        var means = bench.Design.Noise.Select(noise => noise.Mean);
        AssertAgrees(bench, new { integration = 4 / Step, tau_c = 0.43 / Step, means, band = band ?? 0.56 });
    }

    private static void AssertAgrees(PublishedBench bench, object settings)
    {
        float[] record = bench.Record(Steps);
        using var folder = new TempFolder();
        string samples = folder.PathOf("samples.f32");
        File.WriteAllBytes(samples, MemoryMarshal.AsBytes(record.AsSpan()));
        string script = Repository.PathOf("tests/Detector.Tests/Published/published.py");
        var result = ChildProcess.Run(OutsideTool.Python("numpy"), script, samples, JsonSerializer.Serialize(settings));
        Assert.True(result.ExitCode == 0, result.Error);

        bench.Feed(record);

        string[] expected = result.Output.Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        Assert.InRange(expected.Length, 20, Steps);
        Assert.Equal(expected, bench.Alarms.Select(alarm => $"{alarm.Step} {alarm.Correction}"));
    }
}
