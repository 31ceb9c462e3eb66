using SyndromeMonitor.Protocol;
using SyndromeMonitor.Storage;
using SyndromeMonitor.Storage.Writers;

namespace SyndromeMonitor.Emulator;

/// <summary>Writes shots to a .npy file as (shot, tick, column): the normalised storage phase, or the raw samples.</summary>
internal sealed class ShotFile
{
    private const int BlockTicks = 8192;
    private readonly ShotSignal signal;
    private readonly Digitizer? digitizer;
    private readonly FaultPlan plan;
    private readonly SignalFaults signalFaults;
    private readonly long storageTicks;
    private readonly int blockTicks;

    // How many signs the decode of a shot in this file has.
    private readonly int signs;

    /// <param name="settings">The rig.</param>
    /// <param name="storageTicks">The length of the storage phase, which the settings may leave open.</param>
    /// <param name="raw">Whether to write the digitizer's own type, offsets, gains and columns, and the readout phase.</param>
    public ShotFile(RigSettings settings, long storageTicks, bool raw)
    {
        // A monitor without a storage time takes a file's whole shot for storage.
        Ticks = storageTicks + (raw && settings.StorageTicks is not null ? settings.ReadoutTicks : 0);
        settings = settings with
        {
            // Some faults act on the rig's own blocks.
            BlockTicks = settings.Faults.Count > 0 ? settings.BlockTicks : BlockTicks,
            StorageTicks = storageTicks,
            Sequence = Ticks > storageTicks ? PulseSequence.Fixed : PulseSequence.Commanded,
            Digitizer = settings.Digitizer with { Layout = SampleLayout.Interleaved },
            Defects = raw ? settings.Defects : settings.Defects with { IqAngle = null },
        };
        signal = new ShotSignal(settings);
        digitizer = raw ? new Digitizer(settings) : null;
        plan = new FaultPlan(settings);
        signalFaults = new SignalFaults(settings, signal.Columns);
        this.storageTicks = storageTicks;
        blockTicks = settings.BlockTicks;
        signs = settings.Code.Corrects && Ticks > storageTicks ? settings.Code.ZChannels.Count : 0;
    }

    public long Ticks { get; }

    public SampleType Type => digitizer?.Type ?? SampleType.F32;

    public double BytesPerShot => (double)Ticks * signal.Columns * Type.Size();

    /// <summary>Gives the number of whole shots in the file, which is less than was asked for after a cancellation.</summary>
    /// <param name="path">For the samples.</param>
    /// <param name="truthPath">For the errors of each shot, if they are wanted.</param>
    /// <param name="shots">How many.</param>
    /// <param name="shotsDone">Is told after each block.</param>
    /// <param name="cancellation">Ends the file after the last whole shot.</param>
    public ulong Write(string path, string? truthPath, ulong shots, IProgress<double> shotsDone, CancellationToken cancellation)
    {
        using var file = new WholeFile(path);
        using var truth = truthPath is null ? null : new TruthFile(truthPath);
        signal.Engine.OnError = truth is null ? null : truth.AddError;
        ulong written;
        using (var writer = new NpyWriter(file.Draft, Type, Ticks, signal.Columns))
        {
            written = WriteShots(writer, truth, shots, shotsDone, cancellation);
        }

        file.Complete();
        truth?.Complete();
        return written;
    }

    private ulong WriteShots(
        NpyWriter writer, TruthFile? truth, ulong shots, IProgress<double> shotsDone, CancellationToken cancellation)
    {
        for (ulong shot = 0; shot < shots; shot++)
        {
            var fault = plan.For(shot);
            signal.Begin(shot, fault);
            while (signal.Engine.Tick < Ticks)
            {
                if (cancellation.IsCancellationRequested)
                {
                    return shot;
                }

                WriteBlock(writer, fault);
                shotsDone.Report(shot + (double)signal.Engine.Tick / Ticks);
            }

            var gauge = new GaugeSigns((byte)signs, (ushort)signal.Engine.Decode(flipGauge: false).Negative.Bits);
            truth?.Write(shot, signal.Engine.Net, gauge, fault.Tick < Ticks ? fault.Kind : FaultKind.None);
        }

        return shots;
    }

    private void WriteBlock(NpyWriter writer, ShotFault fault)
    {
        long first = signal.Engine.Tick;
        if (first == storageTicks)
        {
            signal.StartReadout();
        }

        var signals = signal.Next((int)Math.Min(blockTicks, (first < storageTicks ? storageTicks : Ticks) - first));
        if (fault.Kind.AffectsChannel() && fault.Tick < signal.Engine.Tick)
        {
            signalFaults.Apply(fault, first, signals);
        }

        if (digitizer is null)
        {
            writer.Write<float>(signals);
        }
        else
        {
            writer.Write<byte>(digitizer.Convert(signals));
        }
    }
}
