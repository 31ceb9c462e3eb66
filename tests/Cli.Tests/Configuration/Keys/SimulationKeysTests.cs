using SyndromeMonitor.Cli.Configuration;
using SyndromeMonitor.Cli.Configuration.Keys;
using SyndromeMonitor.Simulation;

namespace SyndromeMonitor.Cli.Tests.Configuration.Keys;

public sealed class SimulationKeysTests
{
    [Fact]
    public void The_keys_become_the_model_in_channel_order()
    {
        var model = Read(
            """input.channels=["Z13", "Z24", "X12", "X34"]""", """emulator.energy_shift=["1MHz", 0, 0, "-2kHz"]""",
            "noise.depolarising=30/s", """noise.y_rate=[0, "5/s", 0, 0]""", """noise.t1=["100us", 0, 0, "1ms"]""",
            "noise.t_phi=2s", "emulator.inject=z3@40us");

        Assert.Equal(new PerChannel(0, -2 * Math.PI * 2e3, 2 * Math.PI * 1e6, 0), model.Measurement.EnergyShift);
        Assert.Equal(new PerQubit(10, 15, 10, 10), model.Noise.YRate);
        Assert.Equal(new PerQubit(1e4, 0, 0, 1e3), model.Noise.Relaxation);
        Assert.Equal(10.25, model.Noise.Rate(new PauliError(Syndrome.Z, 1)));
        Assert.Equal([new TimedError(new PauliError(Syndrome.Z, 3), 40e-6)], model.Noise.Injected);
        Assert.True(model.UsesFullEngine);
    }

    [Theory]
    [InlineData("emulator.inject", "a qubit from 1 to 4", "emulator.inject=X5@40us")]
    [InlineData("emulator.inject", "needs a unit", "emulator.inject=X1@40")]
    [InlineData("emulator.engine", "cannot simulate relaxation", "emulator.engine=gauge", "noise.t1=1ms")]
    [InlineData("emulator.phase_back_action", "at most 1", "emulator.phase_back_action=1.5")]
    [InlineData("emulator.energy_shift", "too long to simulate", "emulator.energy_shift=10GHz")]
    [InlineData("noise.t1", "more than one error a tick", "noise.t1=100ns")]
    public void An_impossible_model_is_refused_under_its_key(string key, string reason, params string[] assignments)
    {
        string message = Assert.Throws<InputException>(() => Read(assignments)).Message;
        Assert.Contains(key, message, StringComparison.Ordinal);
        Assert.Contains(reason, message, StringComparison.Ordinal);
    }

    private static SimulationModel Read(params string[] assignments) =>
        assignments.Aggregate(Config.Defaults, (config, assignment) => config.WithAssignment(assignment)).Simulation();
}
