using System.Text.Json;
using SyndromeMonitor.Acquisition.Links;
using SyndromeMonitor.Emulator;

namespace SyndromeMonitor.Cli.Configuration.Keys;

/// <summary>The faults that the emulator injects.</summary>
internal static class FaultKeys
{
    private static readonly ValueKind<FaultKind> Kinds =
        Values.Choice<FaultKind>(Array.ConvertAll(Enum.GetValues<FaultKind>(), Name));

    public static readonly Key<FaultRequest[]> Faults = Key.Of(
        "emulator.faults",
        Values.List(Values.Text.As("a fault, such as \"lost\", \"nan@40us\", \"dead:Z13@40us\" or \"any\"", Read, Write)), [],
        "Faults to inject, as KIND[:CHANNEL][@TIME]. A faulty shot gets one of them. A missing channel or time is random.");

    public static readonly Key<double> Probability = Key.Of(
        "emulator.fault_probability", Values.Number(0, 1), new RigSettings().FaultProbability,
        "The share of shots that get one of the faults.");

    public static readonly Key<long[]?> Shots = Key.OptionalObject(
        "emulator.fault_shots",
        Values.List(Values.Long(0, long.MaxValue)).Where(
            range => range.Length == 1 || (range.Length == 2 && range[0] <= range[1]), "a first shot, or [first, last]"),
        [100, 199],
        "The range of shots that may get a fault, for a rig that breaks in mid-run. By default all.");

    public static readonly Rule ShiftsNeedShots = new(config =>
    {
        var kind = config.Get(Faults).Select(fault => fault.Kind)
            .FirstOrDefault(kind => kind.Shifts() || kind == FaultKind.NoReadout);
        if (kind != FaultKind.None && config.Get(ShotKeys.Storage) is null)
        {
            throw config.Refuse(Faults, $"{Name(kind)} needs shots of one length; set shot.storage");
        }
    });

    public static ShotRange FaultyShots(this Config config) => config.Get(Shots) switch
    {
        [var first] => ShotRange.All with { First = (ulong)first },
        [var first, var last] => new ShotRange((ulong)first, (ulong)last),
        _ => ShotRange.All,
    };

    /// <summary>Refuses faults that need a second connection where the link has no room for one.</summary>
    public static void CheckFits(Config config, LinkSettings link)
    {
        var kinds = config.Get(Faults).Select(fault => fault.Kind).ToList();
        if (link.Ring is not null)
        {
            var needsSockets = kinds.Find(kind => kind is FaultKind.HalfOpen or FaultKind.SecondReceiver or FaultKind.Browser);
            if (needsSockets != FaultKind.None)
            {
                throw config.Refuse(Faults, $"{Name(needsSockets)} can only happen to sockets; leave link.ring out");
            }

            return;
        }

        var needsListener = kinds.Find(kind => kind.AddsPeer() || kind == FaultKind.HalfOpen);
        if (needsListener != FaultKind.None && !(link.Samples.Binds && link.Commands.Binds))
        {
            throw config.Refuse(Faults, $"{Name(needsListener)} needs a monitor that binds link.samples and link.commands");
        }

        if (kinds.Contains(FaultKind.SecondReceiver) && link.Commands.IsIpc)
        {
            throw config.Refuse(Faults, $"{Name(FaultKind.SecondReceiver)} needs link.commands on tcp://");
        }
    }

    private static string Name(FaultKind kind) =>
        kind == FaultKind.None ? "any" : JsonNamingPolicy.KebabCaseLower.ConvertName($"{kind}");

    // KIND[:CHANNEL][@TIME].
    private static FaultRequest Read(string text)
    {
        string[] timed = text.Split('@', 2);
        string[] placed = timed[0].Split(':', 2);
        var kind = Kinds.Read(placed[0]);
        if (placed.Length > 1 && !kind.TakesChannel())
        {
            throw new FormatException($"{Name(kind)} strikes no one channel, so leave \":{placed[1]}\" out");
        }

        int? channel = placed.Length > 1 ? (int)Values.Choice<Channel>(Enum.GetNames<Channel>()).Read(placed[1]) : null;
        double? time = timed.Length > 1 ? Values.Time(0, 1e6).Read(timed[1].Trim()) : null;
        return new FaultRequest(kind, channel, time);
    }

    private static string Write(FaultRequest fault) => Name(fault.Kind)
        + (fault.Channel is { } channel ? $":{(Channel)channel}" : "")
        + (fault.Time is { } time ? $"@{Units.Time.Format(time)}" : "");
}
