using SyndromeMonitor.Fits;
using static SyndromeMonitor.Detector.Tests.TrackedShot;

namespace SyndromeMonitor.Detector.Tests;

/// <summary>Times are in units of τm.</summary>
public class TrackerTests
{
    [Fact]
    public void The_manuals_example_is_corrected_at_the_tenth_step()
    {
        // The odds of X1 go from u to (u + 0.0005)·exp(2·0.5) in a step.
        var shot = new TrackedShot(Setup(3, new() { ErrorRates = Rates(3, 1e-3) }, step: 0.5));
        shot.Tracker.KeepsWaveform = true;
        shot.Hold(X(1), steps: 10);

        double odds = 0;
        for (int step = 0; step < 10; step++)
        {
            odds = (odds + 0.0005) * Math.E;
            Assert.Equal(1 / (1 + odds), shot.Tracker.Waveform[0][step], 0.003);
        }

        Assert.Equal((9, X(1)), (shot.Alarms.Single().Step, shot.Alarms.Single().Correction));
        Assert.InRange(shot.Alarms[0].Probability!.Value, 0.99, 1);
    }

    [Fact]
    public void A_misnamed_error_is_revised_and_not_corrected_a_second_time()
    {
        // X2 shows on Z12 first, and Z23 says little until it follows.
        var shot = new TrackedShot(Setup(3));
        shot.Take([.. Enumerable.Repeat<float[]>([-1, 0.4f], 60).SelectMany(step => step)]);
        shot.Hold(X(2), steps: 100);

        Assert.Equal([X(1), X(1) * X(2)], shot.Alarms.Select(alarm => alarm.Correction));
        Assert.Equal(X(2), shot.Tracker.Frame);
    }

    [Fact]
    public void Two_errors_far_apart_are_both_corrected_although_they_outvote_the_third_qubit()
    {
        var shot = new TrackedShot(Setup(3));
        shot.Hold(X(1), steps: 200);
        shot.Hold(X(1) * X(3), steps: 200);

        Assert.Equal([X(1), X(3)], shot.Alarms.Select(alarm => alarm.Correction));
        Assert.InRange(shot.Tracker.Doubt!.Value.LogicalError, 0, 0.01);
    }

    [Theory]
    [InlineData(3, 0)]
    [InlineData(3, 19)]
    [InlineData(9, 19)]
    public void A_pulse_clears_the_frame_without_a_new_correction_however_its_signals_settle(int qubits, int lateSteps)
    {
        var shot = new TrackedShot(Setup(qubits, new() { FalseAlarmRate = 1e-6 }));
        shot.Engine.Inject(new PauliError(Syndrome.X, 1));
        shot.Run(1200);
        Assert.Equal(X(1), shot.Tracker.Frame);

        shot.Alarms.Clear();
        shot.Tracker.Apply(X(1));
        shot.Run(lateSteps);
        shot.Engine.Pulse(new PauliError(Syndrome.X, 1));
        shot.Run(1200);

        Assert.Empty(shot.Alarms);
        Assert.True(shot.Tracker.Frame.IsIdentity);
    }

    [Fact]
    public void The_steps_that_lack_a_history_to_be_whitened_with_count_for_nothing()
    {
        var shot = new TrackedShot(Setup(3, new() { Whitening = [[1.2, -0.25], [1.2, -0.25]], Confidence = 0.6 }, step: 1));
        shot.Hold(X(2), steps: 2, size: 3);

        Assert.Empty(shot.Alarms);
        Assert.Equal(2e-3, shot.Tracker.Doubt!.Value.LateError, 1e-5);
    }

    [Theory]
    [InlineData(3, 0.1)]
    [InlineData(9, 0.1)]
    [InlineData(9, 0.2)]
    [InlineData(9, 5)]
    public void The_wildest_steps_on_all_channels_leave_it_working(int qubits, double step)
    {
        var shot = new TrackedShot(Setup(qubits, efficiency: 0.05, step: step));
        foreach (float size in new[] { float.MinValue, float.MaxValue, float.MinValue })
        {
            shot.Hold(default, steps: 300, size);
            Assert.InRange(shot.Tracker.Doubt!.Value.LateError, 0, 1);
        }

        shot.Hold(default, steps: 300, size: 100);
        Assert.Equal(0, shot.Code.SyndromeOf(shot.Tracker.Frame));
    }

    [Fact]
    public void One_wild_sample_gives_no_correction()
    {
        var shot = new TrackedShot(Setup(3));
        shot.Hold(default, steps: 50);
        shot.Hold(X(2), steps: 1, size: 1e30f);
        shot.Hold(default, steps: 50);

        Assert.Empty(shot.Alarms);
    }

    [Fact]
    public void In_an_endless_shot_each_error_still_gets_one_command_once_the_majority_is_lost()
    {
        var shot = new TrackedShot(Setup(3, new() { ErrorRates = Rates(3, 0.03), FalseAlarmRate = 1e-9 }, step: 0.5));
        shot.Run(200_000);
        Assert.Equal(0.5, shot.Tracker.Doubt!.Value.LogicalError, 1e-3);

        int[] qubits = [.. Enumerable.Range(0, 60).Select(index => 1 + (index * index % 7 % 3))];
        foreach (int qubit in qubits)
        {
            shot.Engine.Inject(new PauliError(Syndrome.X, qubit));
            shot.Run(100);
        }

        Assert.Equal(qubits.Select(X), shot.Alarms.Select(alarm => alarm.Correction));
    }

    [Fact]
    public void Disarmed_it_corrects_nothing_and_still_sees_the_error()
    {
        var shot = new TrackedShot(Setup(3));
        shot.Tracker.Disarm();
        shot.Hold(X(3), steps: 200);
        Assert.Empty(shot.Alarms);
        Assert.InRange(shot.Tracker.Doubt!.Value.LateError, 0.999, 1);

        shot.Begin(1);
        shot.Hold(X(3), steps: 200);
        Assert.Equal(X(3), shot.Tracker.Frame);
    }

    [Theory]
    [InlineData(3)]
    [InlineData(9)]
    public void It_allocates_nothing(int qubits)
    {
        var code = Named(qubits);
        var setup = Setup(qubits, new() { Whitening = [.. code.Channels.Select(_ => new[] { 0.01 })], PulseSettling = 0.5 });
        var source = new ErrorFreeRecord(code, new SimulatedRig(Efficiency: 1, Step: 0.1), seed: 1);
        var tracker = TrackerDesign.Choose(setup).Create();
        tracker.KeepsWaveform = true;
        int Shot()
        {
            int commands = 0;
            tracker.Reset();

            // A pulse that the signals do not follow looks like an error.
            tracker.Apply(PauliString.On(2, code.Protects));
            for (int chunk = 0; chunk < 6; chunk++)
            {
                commands += TrackerTrials.Take(tracker, source.Next());
            }

            tracker.BeginReadout();
            TrackerTrials.Take(tracker, source.Next());
            return tracker.Doubt is null ? 0 : commands;
        }

        Shot();
        long before = GC.GetAllocatedBytesForCurrentThread();
        int corrected = Shot();

        Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);
        Assert.NotEqual(0, corrected);
    }

    private static PauliString X(int qubit) => PauliString.On(qubit, Syndrome.X);
}
