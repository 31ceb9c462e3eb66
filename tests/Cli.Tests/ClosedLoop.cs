using SyndromeMonitor.Decoder;
using SyndromeMonitor.Emulator;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Cli.Tests;

/// <summary>The emulated rig wired straight to a decoder, with no link or thread between them.</summary>
internal sealed class ClosedLoop : IDecoderSink
{
    private readonly VirtualRig rig;

    public ClosedLoop(RigSettings rigSettings, MonitorSettings monitor, Action<ShotResult> onResult)
    {
        rig = new VirtualRig(rigSettings, onResult);
        Decoder = new ShotDecoder(monitor, this);
    }

    public ShotDecoder Decoder { get; }

    public HashSet<FaultCause> Warnings { get; } = [];

    public void Run(int shots)
    {
        for (ulong shot = 0; shot < (ulong)shots; shot++)
        {
            rig.Begin(shot);
            while (rig.IsMeasuring)
            {
                Decoder.Accept(rig.NextBlock());
            }
        }
    }

    public void Send(in Command command) => rig.Handle(command);

    public void Note(in Notice notice)
    {
        if (notice.Kind == NoticeKind.Warning)
        {
            Warnings.Add(notice.Cause);
        }
    }
}
