using SyndromeMonitor.Fits;
using SyndromeMonitor.Simulation;
using static SyndromeMonitor.Detector.Tests.TrackedShot;

namespace SyndromeMonitor.Detector.Tests;

/// <summary>What the tracker achieves on simulated signals. Times are in units of τm.</summary>
public class TrackerPerformanceTests(ITestOutputHelper output)
{
    private const double StandardErrors = 3.5;

    [Fact]
    public void Three_qubits_lose_the_majority_as_seldom_as_the_optimal_filter_and_know_it() => CountWrongMajorities(20_000);

    [Fact(Explicit = true)]
    public void Three_qubits_do_so_in_many_shots() => CountWrongMajorities(400_000);

    [Fact]
    public void Nine_qubits_undo_each_kind_of_single_error() => UndoSingleErrors(shotsOfEach: 4);

    [Fact(Explicit = true)]
    public void Nine_qubits_do_so_in_many_shots() => UndoSingleErrors(shotsOfEach: 200);

    [Theory]
    [InlineData(3, 1, 0.1, 3e-4, 0.025, 400)]
    [InlineData(3, 1, 0.5, 3e-5, 1e-9, 400)]
    [InlineData(9, 0.3, 0.25, 1e-3, 0.005, 300)]
    [InlineData(9, 1, 0.5, 3e-4, 0, 300)]
    public void Commands_come_at_root_two_times_the_rate_asked_for(
        int qubits, double efficiency, double step, double rate, double prior, int commands)
    {
        var setup = Setup(qubits, new() { FalseAlarmRate = rate, ErrorRates = Rates(qubits, prior) }, efficiency, step);
        double wanted = Math.Sqrt(2) * rate;
        var measured = TrackerTrials.CommandRate(TrackerDesign.Choose(setup), commands / wanted, seed: 1);

        output.WriteLine($"{measured.Value / wanted:F2} ± {measured.Error / wanted:F2} of the wanted rate");
        Assert.Equal(wanted, measured.Value, StandardErrors * wanted * Math.Sqrt(2.0 / commands));
    }

    [Theory(Explicit = true)]
    [InlineData(3, 1, 0.02, 1e-5, 0.005)]
    [InlineData(3, 1, 0.1, 1e-6, 0.025)]
    [InlineData(3, 1, 0.5, 1e-6, 0)]
    [InlineData(9, 1, 0.1, 1e-5, 0)]
    [InlineData(9, 0.5, 0.1, 1e-5, 0.025)]
    [InlineData(9, 1, 0.5, 1e-6, 1e-9)]
    [InlineData(9, 0.3, 0.5, 1e-6, 0.005)]
    public void They_do_so_at_low_rates(int qubits, double efficiency, double step, double rate, double prior) =>
        Commands_come_at_root_two_times_the_rate_asked_for(qubits, efficiency, step, rate, prior, qubits == 3 ? 400 : 150);

    [Theory]
    [InlineData(3, 1, 0.1)]
    [InlineData(9, 0.5, 0.25)]
    public void The_response_time_is_within_10_percent_of_the_summarys(int qubits, double efficiency, double step)
    {
        var design = TrackerDesign.Choose(Setup(qubits, new() { FalseAlarmRate = 1e-5 }, efficiency, step));

        Assert.Equal(1, TrackerTrials.ResponseTime(design, shots: 900, seed: 1).Value / design.Summary.ResponseTime, 0.1);
    }

    // The bound of 0.35% is from a separate, smaller simulation in NumPy. No filter can beat one whose estimates are right.
    private void CountWrongMajorities(int shots)
    {
        var shot = new TrackedShot(Setup(3, new() { ErrorRates = Rates(3, 1e-3) }), new NoiseModel { XRate = 1e-3 });
        int wrong = 0;
        int late = 0;
        double expectedWrong = 0;
        double expectedLate = 0;
        for (int number = 0; number < shots; number++)
        {
            shot.Begin(number);
            shot.Run(1000);
            var left = shot.Engine.Net * shot.Tracker.Frame;
            wrong += shot.Code.LogicalError(left) != Syndrome.None ? 1 : 0;
            late += shot.Code.SyndromeOf(left) != 0 ? 1 : 0;
            expectedWrong += shot.Tracker.Doubt!.Value.LogicalError;
            expectedLate += shot.Tracker.Doubt!.Value.LateError;
        }

        output.WriteLine($"Of {shots}: {wrong} wrong ({expectedWrong:F0} expected), {late} late ({expectedLate:F0} expected)");
        Assert.InRange(wrong, 0, 0.0035 * shots);
        Assert.Equal(expectedWrong, wrong, StandardErrors * Math.Sqrt(expectedWrong));
        Assert.Equal(expectedLate, late, StandardErrors * Math.Sqrt(expectedLate));
    }

    private void UndoSingleErrors(int shotsOfEach)
    {
        const int StepsBefore = 300;
        var shot = new TrackedShot(Setup(9, new() { FalseAlarmRate = 1e-5 }));
        var errors = shot.Code.Errors;
        List<(Syndrome Kind, double Delay)> undone = [];
        for (int number = 0; number < shotsOfEach * errors.Count; number++)
        {
            var error = errors[number % errors.Count];
            shot.Begin(number);
            shot.Run(StepsBefore);
            shot.Engine.Inject(error);
            shot.Run(1200);
            var left = error.Operator * shot.Tracker.Frame;
            if (shot.Code.PatternOf(Syndrome.X, left) == 0 && shot.Code.PatternOf(Syndrome.Z, left) == 0)
            {
                undone.Add((error.Kind, 0.1 * (shot.Alarms[^1].Step + 1 - StepsBefore)));
            }
        }

        var delay = Measured.Mean([.. undone.Where(error => error.Kind != Syndrome.Y).Select(error => error.Delay)]);
        double ofY = undone.Where(error => error.Kind == Syndrome.Y).Average(error => error.Delay);
        output.WriteLine($"{undone.Count} undone for good; X and Z after {delay.Value:F1} ± {delay.Error:F1}, Y after {ofY:F1}");
        Assert.InRange(undone.Count, 0.98 * shotsOfEach * errors.Count, int.MaxValue);
        Assert.Equal(31, delay.Value, StandardErrors * delay.Error);
    }
}
