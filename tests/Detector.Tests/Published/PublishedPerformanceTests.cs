using SyndromeMonitor.Fits;
using SyndromeMonitor.Simulation;

namespace SyndromeMonitor.Detector.Tests;

/// <summary>
/// How well the published detectors do on simulated qubits, against independent simulations in NumPy. Times are in units of τm.
/// To see the figures:
/// dotnet run --project tests/Detector.Tests -- -explicit only -class '*PublishedPerformance*' -showLiveOutput
/// </summary>
public class PublishedPerformanceTests(ITestOutputHelper output)
{
    [Theory(Explicit = true)]
    [InlineData(3.25, null, 0.712)]
    [InlineData(5, null, 0.443)]
    [InlineData(3.5, new[] { -0.65, 0.95, -0.45 }, 0.399)]
    public void Three_qubits_end_with_a_wrong_majority_this_often(double integration, double[]? thresholds, double percent)
    {
        const int Shots = 300_000;
        var setup = PublishedBench.Setup(Code.BitFlip3, new() { Integration = integration, Thresholds = thresholds });
        var bench = new PublishedBench(setup, new NoiseModel { XRate = 1e-3 });
        int wrong = 0;
        for (int shot = 0; shot < Shots; shot++)
        {
            bench.Begin(shot);
            bench.Run(1000);
            wrong += Code.BitFlip3.LogicalError(bench.Engine.Net * bench.Corrector.Frame) == Syndrome.None ? 0 : 1;
        }

        // The reference has as many shots.
        var measured = Measured.Rate(wrong, Shots / 100.0);
        output.WriteLine($"Tc {integration}: {measured.Value:F3} ± {measured.Error:F3}% wrong");
        Assert.Equal(percent, measured.Value, 3 * Math.Sqrt(2) * measured.Error);
    }

    // Each Tc gives a first mistake once in 10⁵ τm.
    [Theory(Explicit = true)]
    [InlineData(1, 0, 73, 47, 0.67)]
    [InlineData(1, 0.56, 33, 57, 0.99)]
    [InlineData(0.5, 0, 135, 88, 0.67)]
    [InlineData(0.5, 0.56, 58.5, 98, 0.99)]
    public void Nine_qubits_name_an_X_or_Z_error_after_this_delay(
        double efficiency, double band, double integration, double delay, double rightShare)
    {
        const int Shots = 1800;
        Code code = Code.BaconShor9;
        PauliError[] errors = [.. code.Errors.Where(error => error.Kind != Syndrome.Y)];
        var bench = new PublishedBench(PublishedBench.Setup(code, new() { Band = band, Integration = integration }, efficiency));
        List<double> delays = [];
        int right = 0;
        for (int shot = 0; shot < Shots; shot++)
        {
            bench.Begin(shot);
            bench.Run((int)(3 * integration));
            if (bench.Alarms.Count > 0)
            {
                continue;
            }

            int start = bench.Step;
            bench.Engine.Inject(errors[shot % errors.Length]);
            while (bench.Alarms.Count == 0)
            {
                bench.Run(100);
            }

            delays.Add((bench.Alarms[0].Step + 1 - start) * 0.1);
            right += code.SyndromeOf(bench.Engine.Net * bench.Alarms[0].Correction) == 0 ? 1 : 0;
        }

        var measured = Measured.Mean(delays);
        output.WriteLine(
            $"η {efficiency}, band {band}: {measured.Value:F1} ± {measured.Error:F1} τm, {right} of {delays.Count} right; "
            + $"{bench.Design.Summary.ResponseTime:F1} τm without noise");
        Assert.Equal(delay, measured.Value, 0.07 * delay);
        Assert.Equal(rightShare, (double)right / delays.Count, 0.015);
    }

    [Theory(Explicit = true)]
    [InlineData(1, 0.1, 1e-4)]
    [InlineData(0.3, 0.5, 1e-3)]
    [InlineData(0.7, 0.02, 1e-3)]
    public void Nine_qubits_get_commands_at_root_two_times_the_rate_asked_for(double efficiency, double step, double rate)
    {
        const int Alarms = 200;
        var bench = new PublishedBench(PublishedBench.Setup(Code.BaconShor9, new() { FalseAlarmRate = rate }, efficiency, step));

        bench.Run((int)(Alarms / (rate * step)));

        double ratio = bench.Alarms.Sum(alarm => alarm.Correction.Weight) / (Math.Sqrt(2) * Alarms);
        output.WriteLine($"η {efficiency}, dt {step}, {rate} per τm: {ratio:F2} of the commands aimed at");
        Assert.InRange(ratio, 1 / 1.4, 1.4);
    }
}
