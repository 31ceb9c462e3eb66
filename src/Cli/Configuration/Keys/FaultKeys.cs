using SyndromeMonitor.Acquisition.Links;
using SyndromeMonitor.Emulator;

namespace SyndromeMonitor.Cli.Configuration.Keys;

/// <summary>The faults that the emulator injects.</summary>
internal static class FaultKeys
{
    private static readonly ValueKind<FaultKind> Kinds =
        Values.Choice<FaultKind>(Array.ConvertAll(Enum.GetValues<FaultKind>(), FaultKinds.Name));

    public static readonly Key<NamedFault[]> Faults = Key.Of(
        "emulator.faults",
        Values.List(Values.Text.As("a fault, such as \"lost\", \"nan@40us\", \"dead:Z13@40us\" or \"any\"", Read, Write)) with
        { Fit = OfItsCode },
        [],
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
            throw config.Refuse(Faults, $"{kind.Name()} needs shots of one length; set shot.storage");
        }
    });

    public static readonly Rule UnreportedPulsesNeedPulses = new(config =>
    {
        if (config.Get(Faults).Any(fault => fault.Kind == FaultKind.UnreportedPulse)
            && config.Get(EmulatorKeys.Correction) != CorrectionMode.Active)
        {
            throw config.Refuse(Faults, "unreported-pulse needs a correcting code and emulator.correction = \"active\"");
        }
    });

    public static FaultRequest[] FaultRequests(this Config config) => Array.ConvertAll(
        config.Get(Faults),
        fault => new FaultRequest(fault.Kind, fault.Channel is { } name ? config.Code.IndexOf(name) : null, fault.Time));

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
                throw config.Refuse(Faults, $"{needsSockets.Name()} can only happen to sockets; leave link.ring out");
            }

            return;
        }

        var needsListener = kinds.Find(kind => kind.AddsPeer() || kind == FaultKind.HalfOpen);
        if (needsListener != FaultKind.None && !(link.Samples.Binds && link.Commands.Binds))
        {
            throw config.Refuse(Faults, $"{needsListener.Name()} needs a monitor that binds link.samples and link.commands");
        }

        if (kinds.Contains(FaultKind.SecondReceiver) && link.Commands.IsIpc)
        {
            throw config.Refuse(Faults, $"{FaultKind.SecondReceiver.Name()} needs link.commands on tcp://");
        }
    }

    // KIND[:CHANNEL][@TIME].
    private static NamedFault Read(string text)
    {
        string[] timed = text.Split('@', 2);
        string[] placed = timed[0].Split(':', 2);
        var kind = Kinds.Read(placed[0]);
        if (placed.Length > 1 && !kind.TakesChannel())
        {
            throw new FormatException($"{kind.Name()} strikes no one channel, so leave \":{placed[1]}\" out");
        }

        if (timed.Length > 1 && kind == FaultKind.WrongInitial)
        {
            throw new FormatException($"{kind.Name()} happens at the start of a shot, so leave \"@{timed[1]}\" out");
        }

        double? time = timed.Length > 1 ? Values.Time(0, 1e6).Read(timed[1].Trim()) : null;
        return new NamedFault(kind, placed.Length > 1 ? placed[1].Trim().ToUpperInvariant() : null, time);
    }

    private static NamedFault[] OfItsCode(NamedFault[] faults, Code code)
    {
        foreach (var (kind, channel, _) in faults)
        {
            if (channel is not null && code.IndexOf(channel) < 0)
            {
                throw new FormatException($"{code} has no channel {channel}; it has {string.Join(", ", code.Channels)}");
            }

            if (kind.NeedsGauge() && !code.HasReadout)
            {
                throw new FormatException($"{kind.Name()} cannot happen to {code}, which has no X channels and no readout phase");
            }
        }

        return faults;
    }

    private static string Write(NamedFault fault) => fault.Kind.Name()
        + (fault.Channel is { } channel ? $":{channel}" : "")
        + (fault.Time is { } time ? $"@{Units.Time.Format(time)}" : "");

    /// <summary>A <see cref="FaultRequest"/> whose channel is still a name, since a later layer may choose the code.</summary>
    internal readonly record struct NamedFault(FaultKind Kind, string? Channel, double? Time);
}
