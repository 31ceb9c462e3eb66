using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Detector;

/// <summary>Names the likeliest fault for a correcting code. As in <see cref="CodeDiagnosis"/>, suspicions count too.</summary>
internal sealed class StabilizerDiagnosis(Code code, StabilizerTest[] stabilizers, GaugeTest readout)
{
    // Without its tone a gauge channel has some 3/4 of the power of the others. The line is halfway.
    private const float LeastShareOfPower = 0.87f;

    // The storage has shown the code once some 30 shots have given these log odds for it.
    private const float ShownOdds = 3;

    public SignalFault OfStorage()
    {
        ChannelSet absent = default;
        ChannelSet inverted = default;
        ChannelSet offset = default;
        foreach (var stabilizer in stabilizers)
        {
            if (stabilizer.SharesNoise)
            {
                return new SignalFault(FaultCause.WrongLayout);
            }

            absent |= stabilizer.SeemsAbsent ? stabilizer.Channels : default;
            inverted |= stabilizer.SeemsInverted ? stabilizer.Channels : default;
            offset |= stabilizer.Offset;
        }

        // With one kind of tone off, nothing disturbs the other kind's channels, and they stand at ±1.
        bool oneKindIsOff = !absent.IsEmpty && (absent & offset).IsEmpty && offset.Count == code.ZChannels.Count;
        if (!offset.IsEmpty && !oneKindIsOff)
        {
            return new SignalFault(FaultCause.WrongLevel, offset);
        }

        if (!inverted.IsEmpty && absent.IsEmpty)
        {
            // A shot that begins inside the one before has that one's errors.
            return readout.AllSeemSilent ? new(FaultCause.ShiftedShots) : new(FaultCause.WrongStart, inverted);
        }

        return Silence(absent);
    }

    /// <summary>A readout shows a fault far sooner than the triples do, so the storage may be at fault as well.</summary>
    /// <param name="recentlyAbsent">The log odds that the latest storage phases held no code.</param>
    public SignalFault OfReadout(float recentlyAbsent)
    {
        // A Z channel that has its power but no readout is an X channel.
        if (!readout.Silent.IsEmpty)
        {
            var cause = Weak(among: readout.Silent).IsEmpty ? FaultCause.SwappedChannels : FaultCause.NoSignal;
            return new SignalFault(cause, readout.Silent);
        }

        bool onlyNoise = readout.AllSeemSilent && recentlyAbsent > -ShownOdds && Power(code.AllChannels) < LeastShareOfPower;
        return new SignalFault(onlyNoise ? FaultCause.NoSignal : FaultCause.ShiftedShots);
    }

    // Two stabilizers whose channels all have their power have exchanged one.
    private SignalFault Silence(ChannelSet absent)
    {
        if (absent == code.AllChannels || readout.AllSeemSilent)
        {
            return new SignalFault(FaultCause.NoSignal);
        }

        var weak = code.HasReadout ? Weak(among: absent) : default;
        bool exchanged = weak.IsEmpty && absent.Count == 2 * SegmentModel.MostFactors;
        return new SignalFault(exchanged ? FaultCause.SwappedChannels : FaultCause.NoSignal, weak.IsEmpty ? absent : weak);
    }

    // The others are the measure, since a narrow amplifier or a wrong τm changes the power of all.
    private ChannelSet Weak(ChannelSet among)
    {
        float least = LeastShareOfPower * Power(code.AllChannels.Except(among));
        ChannelSet weak = default;
        for (int channel = 0; channel < code.ChannelCount; channel++)
        {
            weak |= among.Contains(channel) && Power(ChannelSet.Of(channel)) < least ? ChannelSet.Of(channel) : default;
        }

        return weak;
    }

    private float Power(ChannelSet channels)
    {
        Score power = default;
        foreach (var stabilizer in stabilizers)
        {
            power += stabilizer.Power(channels);
        }

        return power.Size;
    }
}
