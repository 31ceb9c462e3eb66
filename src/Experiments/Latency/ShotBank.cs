using SyndromeMonitor.Decoder;
using SyndromeMonitor.Emulator;
using SyndromeMonitor.Protocol;
using SyndromeMonitor.Simulation;

namespace SyndromeMonitor.Experiments.Latency;

/// <summary>
/// A shot with one error, as the samples of its blocks. The first <paramref name="QuietBlocks"/> come before the error.
/// </summary>
internal sealed record BankedShot(byte[][] Blocks, int QuietBlocks, PauliError Error, long ErrorTick)
{
    /// <summary>The quiet blocks before they were digitized, if they are to be repeated.</summary>
    public float[][] QuietSignals { get; init; } = [];
}

/// <summary>
/// Shots made ahead of a trial, so that simulating neither delays the rig nor limits its rate. Each is played to a decoder
/// of the monitor's own settings and ends with the block that raises the alarm, or the one after its error is undone.
/// </summary>
internal sealed class ShotBank : IDecoderSink
{
    private const double LeadInTauM = 50;

    // A short stretch of nine qubits' faint signals may lack their correlations by chance, and its laps then pass for noise.
    private const double NineQubitLapInTauM = 1000;
    private const int TrialLaps = 3;
    private const int MaxRejections = 200;
    private const long MaxShotBytes = 128 << 20;

    // In units of the signal: far below the noise, and enough that no lap is taken for a stuck buffer.
    private const float Dither = 0.16f;

    private readonly ShotSignal signal;
    private readonly Digitizer digitizer;
    private readonly ShotDecoder decoder;
    private readonly float[] signals;
    private readonly int leadBlocks;
    private readonly int spareBlocks;
    private readonly bool looped;
    private readonly List<BankedShot> shots = [];
    private readonly List<Command> commands = [];
    private SplitMix dither;
    private ulong current;

    /// <param name="rig">Its errors and faults are left out.</param>
    /// <param name="monitor">What decides where a shot ends.</param>
    /// <param name="bytes">Shots are added until they take this much.</param>
    /// <param name="looped">Whether a shot's quiet blocks must raise no alarm however often they are repeated.</param>
    /// <param name="cancellation">Stops the work with an exception.</param>
    public ShotBank(RigSettings rig, MonitorSettings monitor, long bytes, bool looped, CancellationToken cancellation)
    {
        rig = rig with { Model = rig.Model with { Noise = new NoiseModel() } };
        signal = new ShotSignal(rig);
        digitizer = new Digitizer(rig);
        Code = monitor.Code;
        BlockTicks = rig.BlockTicks;
        this.looped = looped;
        decoder = new ShotDecoder(monitor with { Shot = new ShotSettings { Initial = monitor.Shot.Initial } }, this);
        signals = new float[BlockTicks * signal.Columns];
        int Blocks(double inTauM) =>
            (int)Math.Ceiling(inTauM * monitor.Measurement.TauM.Mean / monitor.Input.SamplePeriod / BlockTicks);
        leadBlocks = Blocks(looped && Code is { Corrects: true, HasReadout: true } ? NineQubitLapInTauM : LeadInTauM);

        // The alarm can come a little later in the trial: after more laps, or where offset tracking remembers other shots.
        spareBlocks = looped || monitor.Input.RemembersShots ? Blocks(LeadInTauM) : 0;

        // A corrected shot goes on, and the work for its verdict must not hold up the correction.
        spareBlocks += Code.Corrects ? 1 : 0;
        var errors = SingleErrors.Of(Code);
        var random = new SplitMix(rig.Seed);
        for (ulong number = 0, rejections = 0; bytes > 0; number++)
        {
            cancellation.ThrowIfCancellationRequested();

            // Spread evenly over whole blocks, so that the alarm is as likely at one place in a block as at another.
            long errorTick = (long)((1 + random.Uniform()) * leadBlocks * BlockTicks);
            if (Make(number, errorTick, errors[shots.Count % errors.Length]) is { } shot)
            {
                shots.Add(shot);
                bytes -= shot.Blocks.Sum(block => block.LongLength + 32);
                rejections = 0;
            }
            else if (++rejections == MaxRejections)
            {
                string deed = commands[^1].IsVerdict
                    ? $"terminates the emulated shots before their error, for {WireNames.Reasons[commands[^1].Reason]}"
                    : "makes false corrections in every emulated shot";
                throw new InputException(
                    $"With these settings the monitor {deed}. Lower the false-alarm rate, or see what `demo` does with them.");
            }
        }
    }

    public Code Code { get; }

    public int BlockTicks { get; }

    public SampleType Type => digitizer.Type;

    public SampleLayout Layout => digitizer.Layout;

    public IReadOnlyList<BankedShot> Shots => shots;

    /// <summary>A quiet block once more, slightly changed. It is valid until the next call.</summary>
    public ReadOnlySpan<byte> Dithered(float[] quiet)
    {
        for (int index = 0; index < quiet.Length; index++)
        {
            signals[index] = quiet[index] + ((int)dither.Next() * (Dither / uint.MaxValue));
        }

        return digitizer.Convert(signals);
    }

    public void Send(in Command command)
    {
        // A shot that is left open is terminated when the next begins.
        if (command.Shot == current)
        {
            commands.Add(command);
        }
    }

    public void Note(in Notice notice)
    {
    }

    private BankedShot? Make(ulong number, long errorTick, PauliError error)
    {
        signal.Begin(number);
        current = number;
        commands.Clear();
        var blocks = new List<byte[]>();
        var quiet = new List<float[]>();
        int quietBlocks = (int)(errorTick / BlockTicks);
        long played = 0;
        long repeated = 0;
        void Play(ReadOnlySpan<byte> data) => decoder.Accept(
            new Block { Shot = number, First = (ulong)(BlockTicks * played++), Type = Type, Layout = Layout, Data = data });

        long LoopedErrorTick() => errorTick + (repeated * BlockTicks);
        while (!IsOver(error, LoopedErrorTick()))
        {
            blocks.Add(NextBlock(errorTick, error));
            if (looped && blocks.Count <= quietBlocks)
            {
                quiet.Add([.. signals]);
            }

            Play(blocks[^1]);
            for (int lap = 1; looped && blocks.Count == quietBlocks && lap < TrialLaps; lap++, repeated += quietBlocks)
            {
                quiet.ForEach(block => Play(Dithered(block)));
            }

            if ((long)blocks.Count * blocks[0].Length > MaxShotBytes)
            {
                throw new InputException($"An error raised no alarm within {MaxShotBytes >> 20} MiB of samples. Shorten the "
                    + "detector's integration time, or lengthen input.sample_period.");
            }
        }

        blocks.AddRange(Enumerable.Range(0, spareBlocks).Select(_ => NextBlock(errorTick, error)));
        return IsAnswered(error, LoopedErrorTick()) && (long)commands[0].Tick >= LoopedErrorTick()
            ? new BankedShot([.. blocks], quietBlocks, error, errorTick) { QuietSignals = [.. quiet] }
            : null;
    }

    private bool IsAnswered(PauliError error, long errorTick)
    {
        var finder = new AnswerFinder(Code);
        return commands.Exists(command => finder.IsAnswer(command, error, errorTick));
    }

    // A shot is given up at a command before its error, and once its corrections amount to a logical error.
    private bool IsOver(PauliError error, long errorTick) =>
        commands.Exists(command => command.IsVerdict || (long)command.Tick < errorTick)
        || IsAnswered(error, errorTick)
        || Code.SyndromeOf(commands.Aggregate(error.Operator, Corrected)) == 0;

    private static PauliString Corrected(PauliString error, Command correct) =>
        error * PauliString.On(correct.Qubit, correct.Pauli);

    private byte[] NextBlock(long errorTick, PauliError error)
    {
        long ahead = errorTick - signal.Engine.Tick;
        int before = ahead >= 0 && ahead < BlockTicks ? (int)ahead : BlockTicks;
        signal.Next(before).CopyTo(signals);
        if (before < BlockTicks)
        {
            signal.Engine.Inject(error);
            signal.Next(BlockTicks - before).CopyTo(signals.AsSpan(before * signal.Columns));
        }

        return digitizer.Convert(signals).ToArray();
    }
}
