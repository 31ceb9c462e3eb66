using SyndromeMonitor.Cli.Configuration;
using SyndromeMonitor.Cli.Configuration.Keys;
using SyndromeMonitor.Experiments.Sweeps;

namespace SyndromeMonitor.Cli.Commands.Sweep;

/// <summary>Turns a configuration and the --over options into every combination of their values.</summary>
internal static class SweepGrid
{
    public const string Option = "--over";
    private const int MostPoints = 2000;
    private const double DefaultStorageInTauM = 1000;

    public static SweepPlan Plan(Config basis, IEnumerable<string> options)
    {
        List<Key> keys = [];
        List<Config> grid = [basis];
        foreach (string option in options)
        {
            var (key, list) = ParseOption(option, keys);
            keys.Add(key);
            string[] values = [.. SweepValues.Expand($"{Option} {key.Name}=", list).Take(MostPoints + 1)];
            if (values.Length * grid.Count > MostPoints)
            {
                throw new InputException(
                    $"{Option} {TomlReader.Shorten(option)} makes more than {MostPoints} points, which is the limit.");
            }

            Config With(Config config, string value) => config.WithAssignment($"{key.Name}={value}", Option);
            var distinct = values.DistinctBy(value => With(basis, value).TextOf(key));
            grid = [.. distinct.SelectMany(value => grid.Select(config => With(config, value)))];
        }

        foreach (var key in new Key[] { DetectorKeys.Integration, CorrectionKeys.Confidence })
        {
            if (keys.Contains(DetectorKeys.FalseAlarmRate) && grid.All(config => config.IsSet(key)))
            {
                throw grid[0].Refuse(key, $"it overrides the swept detector.false_alarm_rate; add --set {key.Name}=default");
            }
        }

        if (grid.DistinctBy(config => config.Code.Corrects).Count() > 1)
        {
            throw new InputException($"{Option} {CodeKeys.Name.Name}: {Code.BaconShor4} discards shots where the other codes "
                + "correct them, so it has other columns. Give it a sweep of its own.");
        }

        // A default may depend on the code, which may be swept.
        var ofEachCode = grid.DistinctBy(config => config.Code).ToList();
        var changed = Schema.Keys.Except(keys)
            .Where(key => AffectsSweep(key) && ofEachCode.Any(config => config.TextOf(key) != key.DefaultTextFor(config.Code)))
            .OrderBy(key => key.Name, StringComparer.Ordinal);
        return new SweepPlan(
            [.. keys.Select(key => key.Name)],
            string.Join("; ", changed.Select(key => $"{key.Name}={Unquoted(basis, key)}")),
            [.. grid.Select(config => Point(config, keys))]);
    }

    private static (Key Key, string Values) ParseOption(string option, List<Key> earlier)
    {
        if (option.Split('=', 2, StringSplitOptions.TrimEntries) is not [var name, { Length: > 0 } list])
        {
            throw new InputException(
                $"{Option} {option}: write KEY=VALUES, such as detector.theta=0.8,1,1.2 or detector.integration=10us..40us:7.");
        }

        var key = Config.Find(name, Option);
        if (earlier.Contains(key))
        {
            throw new InputException($"{Option} names {name} twice. Give all its values in one list.");
        }

        if (!AffectsSweep(key))
        {
            throw new InputException($"{Option} {name}: this key is for live runs, and would change nothing in a sweep.");
        }

        return (key, list);
    }

    private static bool AffectsSweep(Key key) =>
        key.Section is not ("link" or "host") && key != EmulatorKeys.Pace && key != EmulatorKeys.AwaitVerdict
        && key != EmulatorKeys.FirstShot;

    // Ideal electronics need not be simulated. Any other key of [input] or [emulator] than these is taken to change them.
    private static bool HasIdealElectronics(Config config) => Schema.Keys
        .Except([InputKeys.SamplePeriod, InputKeys.Decimate, SimulationKeys.Inject, SimulationKeys.Engine])
        .All(key => key.Section is not ("input" or "emulator") || !AffectsSweep(key) || config.TextOf(key) == key.DefaultText);

    private static string Unquoted(Config config, Key key) =>
        config.TextOf(key)?.Replace("\"", "", StringComparison.Ordinal) ?? "default";

    private static SweepPoint Point(Config config, List<Key> keys)
    {
        if (config.Get(FaultKeys.Faults).Length > 0)
        {
            throw config.Refuse(FaultKeys.Faults, "a sweep measures a rig without faults; try them with emulate and run");
        }

        string[] values = [.. keys.Select(key => Unquoted(config, key))];
        double storage = config.Get(ShotKeys.Storage) ?? DefaultStorageInTauM * config.Measurement().TauM.Max;
        var complete = config.With(ShotKeys.Storage, storage).Checked();

        // Impossible settings are refused at the start, not hours into the run.
        return UserSettings.Apply(TryPoint, where: string.Concat(keys.Zip(values, (key, value) => $"{key.Name} = {value}: ")));

        SweepPoint TryPoint()
        {
            var point = new SweepPoint(values, complete.Monitor(), complete.Rig(seed: 0), HasIdealElectronics(complete));
            point.Run(default, CancellationToken.None);
            return point;
        }
    }
}
