using System.Buffers;
using System.Diagnostics;
using System.Runtime.InteropServices;
using SyndromeMonitor.Acquisition.Links;
using SyndromeMonitor.Cli.Shell;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Cli.Tests.Commands.Run;

/// <summary>
/// Real `run` processes, one after another on the same ports, and one rig that outlives them. Its signals are a constant 1.
/// </summary>
internal sealed class RunFixture : IDisposable
{
    public const int BlockTicks = 250;
    private static readonly TimeSpan TimeLimit = TimeSpan.FromMinutes(2);

    private readonly LinkSettings link = new()
    {
        Samples = Endpoint.Loopback(Loopback.FreePort()),
        Commands = Endpoint.Loopback(Loopback.FreePort()),
        Control = Endpoint.Loopback(Loopback.FreePort()),
        PeerTimeout = 600,
    };

    private RigLink? rig;
    private ChildProcess? process;

    public TempFolder Folder { get; } = new();

    public ChildProcess Process => process!;

    public string[] Settings =>
    [
        $"--set=link.samples={link.Samples}", $"--set=link.commands={link.Commands}", $"--set=link.control={link.Control}",
        "--set=link.events=\"\"", "--set=link.stall_timeout=600s", "--set=link.peer_timeout=600s", "--set=host.warm_up=0s",
        "--set=health.enabled=false", "--set=detector.integration=35us",
    ];

    public static void Until(Func<bool> condition)
    {
        for (var clock = Stopwatch.StartNew(); !condition(); Thread.Sleep(5))
        {
            Assert.True(clock.Elapsed < TimeLimit, "The condition did not come true in time.");
        }
    }

    /// <param name="shell">Runs first, in the shell that then becomes the monitor.</param>
    /// <param name="arguments">Follow `run`.</param>
    public void Start(string shell, params string[] arguments)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "This needs POSIX signals.");
        process?.Dispose();
        string[] command = [Tool.Host, typeof(Application).Assembly.Location, "run", .. Settings, .. arguments];
        process = new ChildProcess("sh", ["-c", shell + "\nexec \"$@\"", "sh", .. command]);
        process.WaitFor("Ready");
        rig ??= new RigLink(link);

        // Once both sockets are connected and the old commands drained, the next heartbeat is from this monitor.
        Until(() => !rig.TryReceive(TimeSpan.Zero, out _) && (process.Output + process.Error).Split(" connected.").Length > 2);
        Until(() => rig.TryReceive(TimeSpan.FromMilliseconds(10), out _));
    }

    public void Send(ulong shot, int block, bool last)
    {
        var frame = new ArrayBufferWriter<byte>();
        var ones = MemoryMarshal.AsBytes<float>(Enumerable.Repeat(1f, 4 * BlockTicks).ToArray());
        BlockCodec.Write(new Block
        {
            Shot = shot,
            First = (ulong)(block * BlockTicks),
            Type = SampleType.F32,
            Data = ones,
            Last = last,
        }, frame);
        Assert.True(rig!.TrySend(frame.WrittenSpan, TimeLimit));
    }

    public Command Play(ulong shot)
    {
        Send(shot, 0, last: true);
        return NextCommand();
    }

    public void Open(ulong shot)
    {
        Send(shot, 0, last: false);
        Until(() => Control("status", "--json").Output.Contains($"\"open_shot\":{shot},", StringComparison.Ordinal));
    }

    public Command NextCommand()
    {
        Command command = default;
        Until(() => rig!.TryReceive(TimeSpan.FromMilliseconds(100), out command) && command.Kind != CommandKind.Heartbeat);
        return command;
    }

    public ProcessResult Control(params string[] arguments) => Tool.Run(["ctl", .. arguments, "--timeout=120s", .. Settings]);

    public ProcessResult Stop(string signal)
    {
        Process.Signal(signal);
        return Process.Finish();
    }

    public void Dispose()
    {
        process?.Dispose();
        rig?.Dispose();
        Folder.Dispose();
    }
}
