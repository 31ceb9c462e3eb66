using SyndromeMonitor.Cli.Configuration;
using SyndromeMonitor.Cli.Configuration.Keys;
using SyndromeMonitor.Design;
using SyndromeMonitor.Emulator;
using SyndromeMonitor.Reports;
using SyndromeMonitor.Simulation;

namespace SyndromeMonitor.Cli.Commands.Demo;

/// <summary>What the demo says before its shots, and after their summary.</summary>
internal static class DemoText
{
    public static IEnumerable<string> Opening(Config config)
    {
        var code = config.Code;
        var measurement = config.Measurement();
        string errors = Show.Rate(ErrorRates.Seen(config.Noise(), code), code.HasReadout ? "errors" : "bit flips");
        errors += code.HasReadout || !config.IsSet(SimulationKeys.T1) ? "" : " on average over 0s and 1s";
        string unlimited = code.Corrects ? "until the demo ends" : "until its first alarm";
        string storage = config.Get(ShotKeys.Storage) is { } time ? $"for {Show.Time(time)}" : unlimited;
        string link = config.Get(LinkKeys.Ring) is null ? "over ZeroMQ" : "through shared memory";
        string stored = code.Corrects ? $"a logical qubit in {code}" : "a logical qubit";
        string channels = code.Corrects ? $"{code.ChannelCount}" : "four";
        yield return $"An emulated rig stores {stored} {storage}, with {errors}.";
        yield return $"It streams {channels} channels (tau_m {Show.Time(measurement.TauM.Mean)}, "
            + $"efficiency {Show.Number(measurement.Efficiency.Mean)}) to the monitor {link}.";
        if (code.Corrects)
        {
            yield return config.Get(EmulatorKeys.Correction) == CorrectionMode.Active
                ? "It applies each of the monitor's corrections as a pulse."
                : "It keeps count of the monitor's corrections; with --set emulator.correction=active it applies them.";
        }
    }

    public static IEnumerable<string> Closing(Config config, ShotTally tally)
    {
        if (!config.Code.Corrects)
        {
            yield return "\nTwo other codes correct errors: add --set code.name=bit-flip-3, or bacon-shor-9.";
        }
        else if (tally.Decoded > 0 && BareError(config) is { } bare)
        {
            var logical = Estimate.Binomial(tally[Judgement.LogicalError], tally.Decoded);
            string change = config.Code.HasReadout ? "changed" : "flipped";
            yield return $"\nThe logical qubit {change} in {Show.Percent(logical.Value)} of the decoded shots "
                + $"({Show.Percent(logical.Low)} to {Show.Percent(logical.High)}, at 95% confidence).";
            yield return $"The best bare qubit would have {change} in {Show.Percent(bare)}.";
        }
    }

    /// <summary>The probability that the best qubit, left alone for a shot, has changed. Null without a storage time.</summary>
    public static double? BareError(Config config)
    {
        var monitor = config.Monitor();
        if ((monitor.StorageTicks + monitor.ReadoutTicks) * monitor.Input.SamplePeriod is not { } time)
        {
            return null;
        }

        var code = config.Code;
        var noise = config.Noise();
        bool holdsOne = code.LogicalError(monitor.CorrectorSetup.Initial) != Syndrome.None;
        return code.HasReadout
            ? ErrorRates.BestBareQubit(noise, code, time)
            : Enumerable.Range(1, code.Qubits).Min(qubit => FlipChance(noise, qubit, holdsOne, time));
    }

    // A bare qubit holds the same bit as the code does, since only a 1 decays.
    private static double FlipChance(NoiseModel noise, int qubit, bool holdsOne, double time)
    {
        double up = noise.Rate(new(Syndrome.X, qubit)) + noise.Rate(new(Syndrome.Y, qubit));
        double down = up + noise.Relaxation[qubit - 1];
        return down == 0 ? 0 : (holdsOne ? down : up) / (up + down) * (1 - Math.Exp(-(up + down) * time));
    }
}
