namespace SyndromeMonitor.Calibration.Tests;

public class DriftTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(0.5)]
    public void A_slow_sine_on_the_offsets_is_tracked_and_has_its_root_mean_square(double amplitude)
    {
        var rig = new SimulatedRig();
        var trace = rig.Record(shots: 1, storageTicks: 400_000)
            .Changed((tick, values, column) => values[column] + (amplitude * double.SinPi(tick / 100_000.0)));

        var drift = Drift.Find(trace.Reader, rig.Monitor.Input, trace.WholeShots, rig.TauM);

        Assert.Equal(amplitude > 0, drift.Tracking is not null);
        Assert.Equal(amplitude / Math.Sqrt(2), drift.Size, 0.03);
    }
}
