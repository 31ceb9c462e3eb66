using SyndromeMonitor.Cli.Configuration;
using SyndromeMonitor.Cli.Configuration.Keys;

namespace SyndromeMonitor.Cli.Tests.Commands.Calibrate;

public sealed class CorrectingCalibrationTests : IDisposable
{
    private readonly TempFolder folder = new();

    private string Shots => folder.PathOf("shots.npy");

    private string Out => folder.PathOf("rig.toml");

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Three_qubits_get_a_configuration_whose_tracker_undoes_their_flips()
    {
        string[] code =
            ["code.name=bit-flip-3", "code.initial='011'", "input.channels=['Z23','Z12']", "input.sample_period=50ns"];
        Emulate(60, [.. code, "shot.storage=30us", "emulator.inject=X2@15us", "input.gain=[-40,25]", "input.offset=[300,-80]",
            "emulator.bandwidth=3MHz", "emulator.transient=4", "emulator.ring_up=300ns"]);
        Assert.Contains("set code.name", Tool.Run("calibrate", Shots, "--out", Out).Error, StringComparison.Ordinal);

        var result = Tool.Succeed(["calibrate", Shots, "--out", Out, .. Tool.Set(code)]);
        Assert.Contains("as when errors are injected", result.Error, StringComparison.Ordinal);
        var found = Config.Defaults.WithFile(Out).Checked();

        // Each level is held for 900 τm, so three standard errors are 7%.
        Assert.Equal(-40, found.Get(InputKeys.Gain)[0], 2.8);
        Assert.Equal(25, found.Get(InputKeys.Gain)[1], 1.8);
        Assert.Null(found.Get(ShotKeys.Readout));
        string[] verdicts = Tool.Succeed("replay", Shots, "--config", Out, "--verdicts", "-").Output.Split('\n');
        Assert.InRange(verdicts.Count(line => line.Contains("\"frame\":[\"X2\"]", StringComparison.Ordinal)), 56, 60);
    }

    [Fact]
    public void Tau_m_is_right_behind_an_amplifier_that_four_weights_cannot_whiten()
    {
        string[] code = ["code.name=bit-flip-3", "code.initial='111'", "input.sample_period=32ns"];
        Emulate(300, [.. code, "shot.storage=24us", "measurement.tau_m=500ns", "noise.t1=60us", "emulator.bandwidth=4MHz"]);
        Tool.Succeed(["calibrate", Shots, "--out", Out, .. Tool.Set(code)]);

        // Three standard errors. The weights alone give 420 ns.
        Assert.All(Config.Defaults.WithFile(Out).Get(MeasurementKeys.TauM), tauM => Assert.Equal(500e-9, tauM, 37e-9));
    }

    [Fact(Explicit = true)]
    public void Nine_transmons_are_calibrated_from_I_and_Q_behind_an_amplifier()
    {
        string[] code = ["code.name=bacon-shor-9", "input.sample_period=32ns"];
        Emulate(1500, [.. code, "shot.storage=50us", "measurement.tau_m=0.6us", "noise.t1=50us", "input.gain=400",
            "input.offset=500", "input.offset_q=-200", "input.iq_angle=40", "emulator.bandwidth=4MHz", "emulator.transient=3",
            "emulator.ring_up=200ns"]);
        Tool.Succeed(["calibrate", Shots, "--out", Out, .. Tool.Set(code)]);
        var found = Config.Defaults.WithFile(Out).Checked();

        // Three standard errors.
        Assert.All(found.Get(InputKeys.Gain), gain => Assert.Equal(400, gain, 18.0));
        Assert.All(found.Get(MeasurementKeys.TauM), tauM => Assert.Equal(0.6e-6, tauM, 0.065e-6));
        Assert.All(found.Get(InputKeys.IqAngle)!, angle => Assert.Equal(40, angle, 1.4));
        Assert.Equal(10_000, found.Get(SimulationKeys.XRate)[0], 3000.0);
        Assert.Equal(50e-6, found.Get(ShotKeys.Storage)!.Value, 0.3e-6);
        Assert.NotNull(found.Get(DetectorKeys.Whitening));
    }

    private void Emulate(int shots, string[] keys) =>
        Tool.Succeed(["emulate", "--raw", "--shots", $"{shots}", "--out", Shots, .. Tool.Set(keys)]);
}
