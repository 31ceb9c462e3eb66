using SyndromeMonitor.Decoder;
using SyndromeMonitor.Emulator;
using SyndromeMonitor.Protocol;
using SyndromeMonitor.Simulation;

namespace SyndromeMonitor.Design;

/// <summary>One shot of a correcting code, judged against the truth.</summary>
/// <param name="IsDecoded">False if it was terminated.</param>
/// <param name="Logical">What its corrections and then a vote of the majority leave, even if it was terminated.</param>
/// <param name="Ticks">Its ticks up to the verdict.</param>
/// <param name="Corrections">Its correct commands.</param>
/// <param name="Changes">What happened to the logical qubit during the storage.</param>
internal readonly record struct ScoredShot(
    bool IsDecoded, Syndrome Logical, long Ticks, CorrectionScore Corrections, LogicalChanges Changes);

/// <summary>The virtual rig and the real decoder of a correcting code, each obeying the other.</summary>
internal sealed class ClosedLoop : IDecoderSink
{
    // By then nearly every correction has come, and a wrong one has been revised.
    private const double LookInResponses = 2;
    private const double AmpleTimeInResponses = 5;
    private readonly VirtualRig rig;
    private readonly ShotDecoder decoder;
    private readonly LogicalHistory history;
    private ShotResult result;

    /// <param name="setup">With a storage time.</param>
    /// <param name="seed">With a shot's number, it fixes the shot.</param>
    /// <exception cref="ArgumentException">The settings are impossible.</exception>
    public ClosedLoop(MemorySetup setup, ulong seed)
    {
        decoder = new ShotDecoder(setup.Monitor, this);
        long storage = setup.Rig.StorageTicks!.Value;
        double response = setup.Monitor.Predict().ResponseTimeY / setup.SamplePeriod;
        history = new LogicalHistory(setup.Code, storage, (long)Math.Ceiling(LookInResponses * response));

        // Of late errors only the quick corrections come before the end, which would bias the mean.
        long timed = Math.Max((storage / 2) + 1, storage - (long)(AmpleTimeInResponses * response));
        rig = new VirtualRig(setup.Rig with { Seed = seed, TimedTicks = timed }, reported => result = reported)
        {
            OnError = history.Add,
        };
    }

    /// <summary>About so many shots, such that none is wasted where the engine makes a group of them side by side.</summary>
    public static long WholeGroups(Code code, long shots) =>
        code.HasReadout && shots > RandomLanes.Count ? shots - (shots % RandomLanes.Count) : shots;

    public ScoredShot Run(ulong shot, CancellationToken cancellation)
    {
        history.Begin();
        rig.Begin(shot);
        while (rig.IsMeasuring)
        {
            cancellation.ThrowIfCancellationRequested();
            decoder.Accept(rig.NextBlock());
        }

        rig.ReportUnanswered();
        bool isDecoded = result.Verdict?.Kind == CommandKind.Decode;
        long ticks = Math.Min(rig.Tick, (long?)result.Verdict?.Tick + 1 ?? long.MaxValue);
        return new ScoredShot(
            isDecoded, isDecoded ? result.Outcome.Logical : history.Latest, ticks, result.Corrections!.Value,
            history.Changes(ticks));
    }

    public void Send(in Command command)
    {
        if (command.Kind == CommandKind.Correct)
        {
            history.Add(new PauliError(command.Pauli, command.Qubit), (long)command.Tick);
        }

        rig.Handle(command);
    }

    public void Note(in Notice notice)
    {
    }
}
