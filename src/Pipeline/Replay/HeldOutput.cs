using SyndromeMonitor.Decoder;
using SyndromeMonitor.Detector;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Pipeline.Replay;

/// <summary>The calls that a decoder made to its sink, kept to be made again in the same order.</summary>
internal sealed class HeldOutput
{
    private readonly Queue<Call> calls = new();
    private readonly Queue<ulong> fingerprints = new();
    private readonly Queue<Command> commands = new();
    private readonly Queue<Notice> notices = new();
    private readonly Queue<ShotEvidence> evidence = new();

    public enum Call
    {
        BeginShot,
        Identify,
        Send,
        Note,
        Conclude,
        Weigh,
        EndStretch,
    }

    public int Count => calls.Count;

    public void Add(Call call) => calls.Enqueue(call);

    public void Add(Call call, in Command command) => Add(call, commands, command);

    public void Add(ulong fingerprint) => Add(Call.Identify, fingerprints, fingerprint);

    public void Add(in Notice notice) => Add(Call.Note, notices, notice);

    public void Add(in ShotEvidence shown) => Add(Call.Weigh, evidence, shown);

    /// <summary>Leaves this empty.</summary>
    public void PassTo(IShotSink sink)
    {
        while (calls.TryDequeue(out var call))
        {
            switch (call)
            {
                case Call.BeginShot: sink.BeginShot(); break;
                case Call.Identify: sink.SetFingerprint(fingerprints.Dequeue()); break;
                case Call.Send: sink.Send(commands.Dequeue()); break;
                case Call.Note: sink.Note(notices.Dequeue()); break;
                case Call.Conclude: sink.SendVerdict(commands.Dequeue()); break;
                case Call.Weigh: sink.AddEvidence(evidence.Dequeue()); break;
                default: sink.EndStretch(commands.Dequeue()); break;
            }
        }
    }

    private void Add<T>(Call call, Queue<T> arguments, in T argument)
    {
        calls.Enqueue(call);
        arguments.Enqueue(argument);
    }
}
