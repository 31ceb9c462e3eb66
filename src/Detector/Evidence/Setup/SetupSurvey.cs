using System.Runtime.Intrinsics;
using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Detector;

/// <summary>
/// Checks the settings against a rig's first shots: τm against the noise, and the plan of a shot against its last ticks. It
/// reads the blocks a second time, also past their verdicts, since a wrong τm ends a shot at once. It stops after the first
/// round of shots in which nothing is wrong.
/// </summary>
internal sealed class SetupSurvey
{
    // A round has enough data for both checks, and is short because reading twice costs time.
    private const int ShotsInARound = 24;
    private const int MostSlicesInARound = 1 << 15;

    // Slices are short whatever τm is set to, since that setting may be wrong.
    private const int MostTicksInASlice = 16;

    // A mean over this long stays near 0 in storage, and comes to nearly ±1 in a readout. The line is between the two.
    private const double TailInTauM = 7;
    private const double TailLine = 0.68;

    // The summed excess over the line that gives the warning: that of several shots, so that one odd shot does not.
    private const double TailLimit = 1.3;
    private readonly FrontEnd front;
    private readonly NoiseDensity noise;
    private readonly float tailWeight;
    private readonly int groups;
    private readonly int[] readOut;
    private PerGroup<Vector128<float>> tail;
    private double tailExcess;
    private int shots, slices, slicesOfShot;
    private State state;

    public SetupSurvey(InputSettings input, MeasurementSettings measurement)
    {
        int ticks = (int)Math.Clamp(measurement.TauM.Min / input.SamplePeriod / 2, 1, MostTicksInASlice);
        input = input with { Decimate = ticks };
        double window = 16 * measurement.TauM.Max;
        front = new FrontEnd(input, new HealthSettings { Enabled = false }, measurement.TauM, window, VectorWidth.Auto);
        noise = new NoiseDensity(input.Code, measurement, input.StepPeriod);
        groups = ChannelGroups.CountFor(input.Code.ChannelCount);
        readOut = input.Code.HasReadout ? input.Code.ZChannels.Members : [];
        tailWeight = (float)(1 - Math.Exp(-input.StepPeriod / (TailInTauM * measurement.TauM.Max)));
    }

    private enum State
    {
        BetweenShots,
        InShot,
        Done,
    }

    public bool IsDone => state == State.Done;

    /// <summary>The channels whose noise does not fit τm, as bits, and the τm that it suggests.</summary>
    public (ChannelSet Channels, double TauM)? WrongTauM { get; private set; }

    /// <summary>Whether the shots that have no readout phase end as if they had one.</summary>
    public bool EndsInReadout { get; private set; }

    /// <summary>Starts again, for another rig.</summary>
    public void Restart()
    {
        BeginRound();
        WrongTauM = null;
        EndsInReadout = false;
        state = State.BetweenShots;
    }

    public void BeginShot()
    {
        if (IsDone)
        {
            return;
        }

        state = State.InShot;
        tail = default;
        slicesOfShot = 0;
        front.BeginShot();
        noise.BeginShot();
    }

    /// <summary>Leaves the open shot out, for a fault that says nothing of the settings.</summary>
    public void DropShot()
    {
        if (state == State.InShot)
        {
            state = State.BetweenShots;
        }
    }

    /// <summary>Takes the first ticks of a block, which are the next of the storage phase.</summary>
    public void Add(in RawSamples raw, int ticks)
    {
        for (int position = 0, count; state == State.InShot && position < ticks; position += count)
        {
            count = ticks - position;
            var means = front.Read(raw, position, ref count, out var fault);
            front.TryEndWindow(out _);
            if (fault.Found)
            {
                DropShot();
            }

            for (int group = 0; group < groups; group++)
            {
                AddGroup(group, means.Group(group));
            }

            slicesOfShot += means.Length;
            if (slicesOfShot >= MostSlicesInARound)
            {
                EndShot(withoutReadout: false);
            }
        }
    }

    /// <param name="withoutReadout">Whether the rig ended the shot here, and all of it passed for storage.</param>
    public void EndShot(bool withoutReadout)
    {
        if (state != State.InShot)
        {
            return;
        }

        state = State.BetweenShots;
        shots++;
        slices += slicesOfShot;
        if (withoutReadout && readOut.Length > 0)
        {
            tailExcess = Math.Max(0, tailExcess + TailLevel() - TailLine);
        }

        noise.EndShot();
        var misfit = noise.Misfit();
        bool endsInReadout = tailExcess > TailLimit;
        if (shots < ShotsInARound && slices < MostSlicesInARound)
        {
            // A warning can come at any shot, but only a whole round takes it back.
            WrongTauM = misfit ?? WrongTauM;
            EndsInReadout |= endsInReadout;
            return;
        }

        WrongTauM = misfit;
        EndsInReadout = endsInReadout;
        state = misfit is null && !endsInReadout ? State.Done : State.BetweenShots;
        BeginRound();
    }

    private void AddGroup(int group, Signals means)
    {
        var smoothed = tail[group];
        for (int n = 0; n < means.Length; n++)
        {
            var slice = Vector128.Create(means[0][n], means[1][n], means[2][n], means[3][n]);
            noise.Add(group, slice);
            smoothed += (slice - smoothed) * tailWeight;
        }

        tail[group] = smoothed;
    }

    private float TailLevel()
    {
        float sum = 0;
        foreach (int channel in readOut)
        {
            sum += Math.Abs(tail[channel / ChannelGroups.Size][channel % ChannelGroups.Size]);
        }

        return sum / readOut.Length;
    }

    private void BeginRound()
    {
        noise.Clear();
        tailExcess = 0;
        shots = 0;
        slices = 0;
    }
}
