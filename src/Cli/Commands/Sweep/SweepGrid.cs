using System.Globalization;
using System.Text.RegularExpressions;
using SyndromeMonitor.Cli.Configuration;
using SyndromeMonitor.Cli.Configuration.Keys;
using SyndromeMonitor.Experiments.Sweeps;

namespace SyndromeMonitor.Cli.Commands.Sweep;

/// <summary>Turns a configuration and the --over options into every combination of their values.</summary>
internal static partial class SweepGrid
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
            if (option.Split('=', 2, StringSplitOptions.TrimEntries) is not [var name, { Length: > 0 } list])
            {
                throw new InputException(
                    $"{Option} {option}: write KEY=VALUES, such as detector.theta=0.8,1,1.2 or detector.integration=10us..40us:7.");
            }

            var key = Config.Find(name, Option);
            if (keys.Contains(key) || !Matters(key))
            {
                throw new InputException(keys.Contains(key) ? $"{Option} names {name} twice. Give all its values in one list."
                    : $"{Option} {name}: this key is for live runs, and would change nothing in a sweep.");
            }

            keys.Add(key);
            string[] values = [.. TomlReader.SplitList(list).SelectMany(item => Expand(name, item)).Take(MostPoints + 1)];
            if (values.Length * grid.Count > MostPoints)
            {
                throw new InputException(
                    $"{Option} {TomlReader.Shorten(option)} makes more than {MostPoints} points, which is the limit.");
            }

            var distinct = values.DistinctBy(value => basis.WithAssignment($"{name}={value}", Option).TextOf(key));
            grid = [.. distinct.SelectMany(value => grid.Select(config => config.WithAssignment($"{name}={value}", Option)))];
        }

        if (keys.Contains(DetectorKeys.FalseAlarmRate) && grid.All(config => config.IsSet(DetectorKeys.Integration)))
        {
            throw grid[0].Refuse(DetectorKeys.Integration,
                "it overrides the swept detector.false_alarm_rate; add --set detector.integration=default");
        }

        var changed = Schema.Keys.Except(keys).Where(key => Matters(key) && basis.TextOf(key) != key.DefaultText)
            .OrderBy(key => key.Name, StringComparer.Ordinal);
        return new SweepPlan(
            [.. keys.Select(key => key.Name)],
            string.Join("; ", changed.Select(key => $"{key.Name}={Bare(basis, key)}")),
            [.. grid.Select(config => Point(config, keys))]);
    }

    public static Quantity? ReadQuantity(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) ? new(number, "")
        : Units.Time.TryParse(text) is { } time ? new(time, "s")
        : Units.Rate.TryParse(text) is { } rate ? new(rate, "1/s")
        : null;

    private static bool Matters(Key key) =>
        key.Section is not ("link" or "host") && key != EmulatorKeys.Pace && key != EmulatorKeys.AwaitVerdict
        && key != EmulatorKeys.FirstShot;

    // A key of [input] or [emulator] is taken to need the whole virtual rig, unless it is named here.
    private static bool HasIdealElectronics(Config config) => Schema.Keys
        .Except([InputKeys.SamplePeriod, InputKeys.Decimate, SimulationKeys.Inject, SimulationKeys.Engine])
        .All(key => key.Section is not ("input" or "emulator") || !Matters(key) || config.TextOf(key) == key.DefaultText);

    private static string Bare(Config config, Key key) =>
        config.TextOf(key)?.Replace("\"", "", StringComparison.Ordinal) ?? "default";

    private static SweepPoint Point(Config config, List<Key> keys)
    {
        if (config.Get(FaultKeys.Faults).Length > 0)
        {
            throw config.Refuse(FaultKeys.Faults, "a sweep measures a rig without faults; try them with emulate and run");
        }

        string[] values = [.. keys.Select(key => Bare(config, key))];
        var complete = config.With(
            ShotKeys.Storage, config.Get(ShotKeys.Storage) ?? DefaultStorageInTauM * config.Measurement().TauM.Max).Checked();

        // Impossible settings are refused now, not hours into the run.
        return UserSettings.Apply(Tried, where: string.Concat(keys.Zip(values, (key, value) => $"{key.Name} = {value}: ")));

        SweepPoint Tried()
        {
            var point = new SweepPoint(values, complete.Monitor(), complete.Rig(seed: 0), HasIdealElectronics(complete));
            point.Run(default, CancellationToken.None);
            return point;
        }
    }

    private static IEnumerable<string> Expand(string name, string item)
    {
        if (!item.Contains("..", StringComparison.Ordinal))
        {
            return [item];
        }

        var range = Range().Match(item);
        bool log = range.Groups["log"].Success;
        if (ReadQuantity(range.Groups["from"].Value) is not { } from || ReadQuantity(range.Groups["to"].Value) is not { } to
            || (from.Unit != to.Unit && from.Number != 0) || (log && !(from.Number > 0 && to.Number > 0)))
        {
            throw new InputException(
                $"{Option} {name}={item}: write a range as FROM..TO:COUNT, with a unit on both ends and a count of 2 or more, "
                + "such as 10us..40us:7. With :log after it, both ends must be above 0.");
        }

        int count = int.Parse(range.Groups["count"].Value, CultureInfo.InvariantCulture);
        double At(double part) =>
            log ? from.Number * Math.Pow(to.Number / from.Number, part) : from.Number * (1 - part) + to.Number * part;
        string Digits(int step) => step == 0 || step == count - 1 ? "G12" : log ? "G4" : "G6";
        return Enumerable.Range(0, count)
            .Select(step => At(step / (count - 1.0)).ToString(Digits(step), CultureInfo.InvariantCulture) + to.Unit.TrimStart('1'));
    }

    [GeneratedRegex(@"^(?<from>[^:]+?)\.\.(?<to>[^:]+):(?<count>[2-9]|[1-9][0-9]{1,8})(?<log>:log)?$")]
    private static partial Regex Range();
}
