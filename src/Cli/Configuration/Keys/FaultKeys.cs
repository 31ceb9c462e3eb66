using System.Text.Json;
using SyndromeMonitor.Acquisition.Links;
using SyndromeMonitor.Emulator;

namespace SyndromeMonitor.Cli.Configuration.Keys;

/// <summary>The faults that the emulator commits on purpose.</summary>
internal static class FaultKeys
{
    private static readonly ValueKind<FaultKind> Kinds =
        Values.Choice<FaultKind>(Array.ConvertAll(Enum.GetValues<FaultKind>(), Name));

    public static readonly Key<FaultRequest[]> Faults = Key.Of(
        "emulator.faults",
        Values.List(Values.Text.As("a fault, such as \"lost\", \"nan@40us\", \"dead:Z13@40us\" or \"any\"", Read, Write)), [],
        "A faulty shot gets one of these. A channel or time that is left out is drawn at random.");

    public static readonly Key<double> Probability = Key.Of(
        "emulator.fault_probability", Values.Number(0, 1), new RigSettings().FaultProbability,
        "The share of shots that get one of the faults.");

    public static readonly Key<long[]?> Shots = Key.OptionalObject(
        "emulator.fault_shots",
        Values.List(Values.Long(0, long.MaxValue)).Where(
            range => range.Length == 1 || (range.Length == 2 && range[0] <= range[1]), "a first shot, or [first, last]"),
        [100, 199],
        "The shots that may get a fault, for a rig that breaks in mid-run and is mended. By default all.");

    public static readonly Rule ShiftsNeedShots = new(config =>
    {
        if (config.Get(Faults).FirstOrDefault(fault => fault.Kind.Shifts() || fault.Kind == FaultKind.NoReadout) is
            { Kind: not FaultKind.None } fault && config.Get(ShotKeys.Storage) is null)
        {
            throw config.Refuse(Faults, $"{Name(fault.Kind)} needs shots of one length; set shot.storage");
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
            var ofSockets = kinds.Find(kind => kind is FaultKind.HalfOpen or FaultKind.SecondReceiver or FaultKind.Browser);
            if (ofSockets != FaultKind.None)
            {
                throw config.Refuse(Faults, $"{Name(ofSockets)} can only happen to sockets; leave link.ring out");
            }

            return;
        }

        if (kinds.Find(kind => kind.Intrudes() || kind == FaultKind.HalfOpen) is not FaultKind.None and var kind
            && !(link.Samples.Binds && link.Commands.Binds))
        {
            throw config.Refuse(Faults, $"{Name(kind)} needs a monitor that binds link.samples and link.commands");
        }

        if (kinds.Contains(FaultKind.SecondReceiver) && link.Commands.IsIpc)
        {
            throw config.Refuse(Faults, $"{Name(FaultKind.SecondReceiver)} needs link.commands on tcp://");
        }
    }

    private static string Name(FaultKind kind) =>
        kind == FaultKind.None ? "any" : JsonNamingPolicy.KebabCaseLower.ConvertName($"{kind}");

    private static FaultRequest Read(string text)
    {
        string[] timed = text.Split('@', 2);
        string[] placed = timed[0].Split(':', 2);
        var kind = Kinds.Read(placed[0]);
        if (placed.Length > 1 && !kind.TakesChannel())
        {
            throw new FormatException($"{Name(kind)} strikes no one channel, so leave \":{placed[1]}\" out");
        }

        return new FaultRequest(
            kind, placed.Length > 1 ? (int)InputKeys.ChannelName.Read(placed[1]) : null,
            timed.Length > 1 ? Values.Time(0, 1e6).Read(timed[1].Trim()) : null);
    }

    private static string Write(FaultRequest fault) => Name(fault.Kind)
        + (fault.Channel is { } channel ? $":{(Channel)channel}" : "")
        + (fault.Time is { } time ? $"@{Units.Time.Format(time)}" : "");
}
