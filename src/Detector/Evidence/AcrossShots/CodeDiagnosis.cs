using SyndromeMonitor.Filters;
using static SyndromeMonitor.Detector.ChannelVector;

namespace SyndromeMonitor.Detector;

/// <summary>Names the likeliest fault once a test across shots has tripped.</summary>
/// <remarks>
/// Several tests see most faults, and the quickest need not be the one that names it. So those that only suspect it count too.
/// </remarks>
internal sealed class CodeDiagnosis(StorageTest storage, ReadoutTest readout)
{
    /// <summary>What a shot keeps of the levels that name a fault, which makes them means over the last few shots.</summary>
    public const float LevelKept = 0.85f;

    /// <summary>A level is the square of a channel's mean. A mix of all four channels has ¼, and lies above this.</summary>
    public const float MixedLevel = 0.15f;

    private const float MostMixedLevel = 0.4f;

    // A channel that stays at ±1 has the level 1, and noise has 0.
    private const float SteadyLevel = 0.5f;
    private const float QuietLevel = 0.25f;

    public SignalFault Diagnose()
    {
        if (storage.AllFour.Tripped || (storage.AllFour.Suspected && !storage.XPair.Tripped && !storage.ZPair.Tripped))
        {
            return new SignalFault(FaultCause.WrongLayout);
        }

        if (storage.Parallel.Suspected || storage.Crossed.Suspected)
        {
            return new SignalFault(FaultCause.SwappedChannels, SwappedChannels());
        }

        bool noZReadout = readout.Tripped && readout.ZLevel < QuietLevel;
        if (noZReadout && Math.Min(readout.Levels[X12].Size, readout.Levels[X34].Size) > SteadyLevel)
        {
            return new SignalFault(FaultCause.SwappedPairs);
        }

        // Read as planar, each row of an interleaved block holds all four channels, and reads half.
        if (readout.Tripped && IsMixed(readout.XLevel) && IsMixed(readout.ZLevel))
        {
            return new SignalFault(FaultCause.WrongLayout);
        }

        // Shots that begin in a readout lack the X pair for that long, and that is not the cause.
        if (!storage.ZPair.Suspected && (!storage.XPair.Suspected || noZReadout))
        {
            return ReadoutFault();
        }

        return new SignalFault(FaultCause.NoSignal, SilentChannels());
    }

    private static bool IsMixed(float level) => level is > MixedLevel and < MostMixedLevel;

    // Two exchanges give each wrong pairing. The Z column that has lost its readout, or its start at +1, tells them apart.
    private ChannelSet SwappedChannels()
    {
        bool x12WithZ13 = storage.Parallel.Tripped || (!storage.Crossed.Tripped && storage.Parallel.Sum > storage.Crossed.Sum);
        var levels = readout.Levels.Weight[Z13] > 0 ? readout.Levels : storage.Starts;
        bool z13Moved = Math.Abs(levels[Z13].Size) < Math.Abs(levels[Z24].Size);
        return ChannelSet.Of(z13Moved == x12WithZ13 ? X34 : X12) | ChannelSet.Of(z13Moved ? Z13 : Z24);
    }

    private SignalFault ReadoutFault() => (IsOnlyOneSilent(Z13), IsOnlyOneSilent(Z24)) switch
    {
        (true, false) => SignalFault.On(FaultCause.NoSignal, Z13),
        (false, true) => SignalFault.On(FaultCause.NoSignal, Z24),
        _ => new SignalFault(FaultCause.ShiftedShots),
    };

    private bool IsOnlyOneSilent(int channel) =>
        readout.Levels[channel].Size < QuietLevel / 2 && readout.Levels[channel ^ 1].Size > SteadyLevel;

    // Empty where all four are silent.
    private ChannelSet SilentChannels()
    {
        // With one pair's tones off, nothing disturbs the other. It stays at ±1, which its own test takes for an offset.
        bool xIsSteady = storage.MeanProducts[X12].Size > SteadyLevel;
        bool zIsSteady = storage.MeanProducts[Z13].Size > SteadyLevel;
        if (xIsSteady != zIsSteady && (xIsSteady ? storage.ZPair : storage.XPair).Suspected)
        {
            return ChannelSet.OfPair(xIsSteady ? 1 : 0);
        }

        return (storage.XPair.Suspected, storage.ZPair.Suspected) switch
        {
            (true, true) => default,
            (true, false) => storage.XPair.SilentChannels,
            _ => storage.ZPair.SilentChannels,
        };
    }
}
