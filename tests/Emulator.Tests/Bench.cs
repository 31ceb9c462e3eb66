using SyndromeMonitor.Decoder;
using SyndromeMonitor.Protocol;
using SyndromeMonitor.Simulation;

namespace SyndromeMonitor.Emulator.Tests;

/// <summary>A rig and a decoder joined in memory. Commands reach the rig a chosen number of blocks late.</summary>
internal sealed class Bench : IDecoderSink
{
    private readonly Queue<(long Due, Command Command)> inFlight = new();
    private readonly ShotDecoder decoder;
    private readonly BlockFramer framer;
    private readonly int delayBlocks;
    private long blocks;

    public Bench(RigSettings rig, MonitorSettings monitor, int delayBlocks = 0)
    {
        Rig = new VirtualRig(rig, Results.Add);
        framer = new BlockFramer(Rig.Columns);
        decoder = new ShotDecoder(monitor, this);
        this.delayBlocks = delayBlocks;
    }

    public VirtualRig Rig { get; }

    public List<ShotResult> Results { get; } = [];

    public List<Notice> Warnings { get; } = [];

    public static MonitorSettings UsualMonitor { get; } = new()
    {
        Detector = new() { Integration = 35e-6 },
        Shot = new() { Storage = 180e-6 },
    };

    public static RigSettings UsualRig(NoiseModel? noise = null) =>
        new() { Model = new(new MeasurementModel(), noise ?? new NoiseModel()), StorageTicks = 1800, Seed = 11 };

    public static RigSettings RigOf(string code, NoiseModel? noise = null) =>
        UsualRig() with { Model = UsualRig(noise).Model with { Code = Code.All.Single(each => each.Name == code) } };

    public static MonitorSettings MonitorOf(RigSettings rig) =>
        MonitorSettings.For(rig.Code) with { Shot = new() { Storage = rig.StorageTicks * 100e-9 } };

    public static NoiseModel Injecting(params (string Name, double Time)[] errors) => new()
    {
        Injected = [.. errors.Select(error => new TimedError(ErrorNamed(error.Name), error.Time))],
    };

    public static PauliError ErrorNamed(string name) => Code.BaconShor9.Errors.Single(error => $"{error}" == name);

    public List<ShotResult> Run(int shots, ulong firstShot = 0)
    {
        for (int shot = 0; shot < shots; shot++)
        {
            for (Rig.Begin(unchecked(firstShot + (ulong)shot)); Rig.IsMeasuring; Deliver(blocks++))
            {
                var frames = framer.Frames(Rig.NextBlock(), Rig.BlockFault);
                if (Rig.BlockFault == FaultKind.Silence)
                {
                    decoder.Interrupt(TerminateReason.Stall);
                }

                foreach (var frame in frames)
                {
                    decoder.Accept(frame);
                }
            }
        }

        decoder.Interrupt(TerminateReason.Stall);
        Deliver(long.MaxValue);
        Rig.ReportUnanswered();
        return Results;
    }

    public void Send(in Command command) => inFlight.Enqueue((blocks + delayBlocks, command));

    public void Note(in Notice notice)
    {
        if (notice.Kind == NoticeKind.Warning)
        {
            Warnings.Add(notice);
        }
    }

    private void Deliver(long now)
    {
        while (inFlight.TryPeek(out var next) && next.Due <= now)
        {
            Rig.Handle(inFlight.Dequeue().Command);
        }
    }
}
