namespace SyndromeMonitor.Protocol;

/// <summary>What the monitor tells the rig.</summary>
public enum CommandKind
{
    /// <summary>The monitor is ready.</summary>
    Heartbeat,

    /// <summary>Discard the qubit.</summary>
    Terminate,

    /// <summary>Turn the X channels off.</summary>
    Readout,

    /// <summary>Undo the encoding.</summary>
    Decode,

    /// <summary>Keep count of a Pauli operator on one qubit, or apply it. Only a correcting code sends this.</summary>
    Correct,
}

/// <summary>Why a shot was terminated.</summary>
public enum TerminateReason
{
    /// <summary>The command is no terminate.</summary>
    None,

    /// <summary>The detector saw an error.</summary>
    Syndrome,

    /// <summary>The Z channels read out with the wrong parity, throughout or for part of the readout.</summary>
    Parity,

    /// <summary>Ticks were missing, repeated or reported lost.</summary>
    Gap,

    /// <summary>The rig fell silent.</summary>
    Stall,

    /// <summary>A frame was unreadable, or a signal unhealthy.</summary>
    BadData,

    /// <summary>The shot ended before it was complete.</summary>
    Truncated,

    /// <summary>An operator asked for it.</summary>
    Operator,

    /// <summary>The monitor is stopping.</summary>
    Shutdown,
}

/// <summary>The state that the gauge qubit was read out in.</summary>
public enum Gauge
{
    /// <summary>There was no readout phase.</summary>
    None,

    /// <summary><c>++</c>: apply the inverse encoding.</summary>
    PlusPlus,

    /// <summary><c>--</c>: apply X1X2 first.</summary>
    MinusMinus,
}

/// <summary>A message from the monitor to the rig. Members at their default are left out on the wire.</summary>
public readonly record struct Command
{
    private readonly NotCompared<ReadoutMeans?> readout;

    /// <summary>What the rig is to do.</summary>
    public CommandKind Kind { get; init; }

    /// <summary>The shot that it concerns.</summary>
    public ulong Shot { get; init; }

    /// <summary>The index of the tick that decided it.</summary>
    public ulong Tick { get; init; }

    /// <summary>The stamp of the block that caused it.</summary>
    public ulong? Sent { get; init; }

    /// <summary>Why the shot was terminated.</summary>
    public TerminateReason Reason { get; init; }

    /// <summary>The error that was seen. On a decode, it marks a shot that had one.</summary>
    public Syndrome Syndrome { get; init; }

    /// <summary>The outcome of the readout phase.</summary>
    public Gauge Gauge { get; init; }

    /// <summary>What exactly was wrong with a damaged shot.</summary>
    public FaultCause Cause { get; init; }

    /// <summary>The channel or pair that <see cref="Cause"/> was found on.</summary>
    public FaultChannel Channel { get; init; }

    /// <summary>Bayesian detector: the probability of <see cref="Syndrome"/>.</summary>
    public double? Probability { get; init; }

    /// <summary>Bayesian detector: the estimated tick of the error.</summary>
    public ulong? ErrorTick { get; init; }

    /// <summary>Bayesian detector: the probability of an error too late in the shot to raise an alarm.</summary>
    public double? LateError { get; init; }

    /// <summary>On a correct: X, Y or Z.</summary>
    public Syndrome Pauli { get; init; }

    /// <summary>On a correct: the qubit, counted from 1.</summary>
    public int Qubit { get; init; }

    /// <summary>On the decode of a correcting code: the product of the corrections that the rig has not applied.</summary>
    public PauliString? Frame { get; init; }

    /// <summary>On the decode of the nine-qubit code: the outcome of the readout phase.</summary>
    public GaugeSigns Signs { get; init; }

    /// <summary>Bayesian tracker: the probability that the logical qubit is changed even after <see cref="Frame"/>.</summary>
    public double? LogicalError { get; init; }

    /// <summary>Whether this command ends its shot.</summary>
    public bool IsVerdict => Kind is CommandKind.Terminate or CommandKind.Decode;

    /// <summary>For verdict tables. It is not sent, and a command equals what the rig reads of it.</summary>
    internal ReadoutMeans? Readout
    {
        get => readout.Value;
        init => readout = new(value);
    }
}
