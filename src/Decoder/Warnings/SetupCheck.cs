using System.Runtime.CompilerServices;
using SyndromeMonitor.Detector;
using SyndromeMonitor.Filters;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Decoder;

/// <summary>Warns of settings that do not fit what the rig sends, once a shot for each. It changes no verdict.</summary>
internal sealed class SetupCheck(MonitorSettings settings, ShotStateMachine machine, IDecoderSink sink)
{
    // A rig that stores until it is told to stop overruns by less than this much of a readout.
    private const double UnmarkedShare = 0.75;
    private readonly SetupSurvey survey = new(settings.Input, settings.Measurement);
    private readonly ColumnCheck columns = new(settings);
    private readonly ulong? storageTicks = settings.StorageTicks;
    private readonly double unmarkedEnd =
        (settings.Code.HasReadout ? settings.StorageTicks : null) + (UnmarkedShare * settings.ReadoutTicks) ?? double.MaxValue;
    private readonly double responseTicks = machine.Processor.Stage.ResponseTime / settings.Input.SamplePeriod;
    private ulong longestStorage;
    private bool storing;

    // A bit for each cause that this shot has been warned of.
    private ulong warned;

    /// <summary>Another rig may need other settings.</summary>
    public void Restart()
    {
        survey.Restart();
        longestStorage = 0;
    }

    /// <summary>Ends the last shot, of which the rig sends no more.</summary>
    public void EndShot()
    {
        if (machine.Output.HasBadSamples)
        {
            survey.DropShot();
        }

        survey.EndShot(withoutReadout: false);
        WarnOfSurvey();
        storing = false;
    }

    public void BeginShot()
    {
        warned = 0;
        storing = true;
        survey.BeginShot();
        if (storageTicks < responseTicks)
        {
            Warn(FaultCause.ShortStorage, time: machine.Processor.Stage.ResponseTime);
        }
    }

    /// <summary>Takes any block that a rig has numbered, in order or not.</summary>
    public void CheckColumns(in Block block)
    {
        if (columns.IsWrong(block))
        {
            Warn(FaultCause.WrongColumns);
        }
    }

    /// <summary>Takes a block that the shot has just taken, of which so many ticks are storage.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void CheckSignals(in Block block, in RawSamples raw, int stored)
    {
        if (!storing)
        {
            return;
        }

        bool readout = stored < raw.Ticks || block.Phase == ShotPhase.Readout;
        if (!survey.IsDone || readout || block.Last)
        {
            Survey(block, raw, stored, readout);
        }
    }

    private void Survey(in Block block, in RawSamples raw, int stored, bool readout)
    {
        if (machine.Output.HasBadSamples)
        {
            survey.DropShot();
        }

        survey.Add(raw, stored);
        if (readout || block.Last)
        {
            EndStorage(block.First + (ulong)stored, readout);
        }

        WarnOfSurvey();
    }

    private void EndStorage(ulong ticks, bool readout)
    {
        storing = false;
        survey.EndShot(withoutReadout: !readout);
        if (!readout && ticks >= unmarkedEnd && !HasWarned(FaultCause.WrongColumns))
        {
            Warn(FaultCause.UnmarkedReadout);
        }

        longestStorage = Math.Max(longestStorage, ticks);
        if (machine.RigEndedStorage && longestStorage < responseTicks)
        {
            Warn(FaultCause.ShortStorage, time: machine.Processor.Stage.ResponseTime);
        }
    }

    private void WarnOfSurvey()
    {
        if (survey.WrongTauM is var (channels, tauM))
        {
            Warn(FaultCause.WrongTauM, channels, tauM);
        }

        if (survey.EndsInReadout && !HasWarned(FaultCause.UnmarkedReadout))
        {
            Warn(FaultCause.UnplannedReadout);
        }
    }

    private bool HasWarned(FaultCause cause) => (warned & (1UL << (int)cause)) != 0;

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Warn(FaultCause cause, ChannelSet channels = default, double? time = null)
    {
        if (!HasWarned(cause))
        {
            warned |= 1UL << (int)cause;
            var warning = new Notice(NoticeKind.Warning, machine.Output.Shot, machine.LatestTick, Cause: cause);
            sink.Note(warning with { Channel = settings.Code.NameOf(channels), Time = time });
        }
    }
}
