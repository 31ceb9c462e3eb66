using System.Runtime.CompilerServices;
using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Detector;

/// <summary>The Bayesian detector of the correcting codes: a hidden Markov filter for each side, and a confidence test.</summary>
/// <remarks>
/// Its states are the errors alone. The starting bits and the rig's pulses would only permute them, which comes to the same as
/// reading the channels that they flip with the other sign.
/// </remarks>
internal sealed class Tracker : ICorrector
{
    private readonly Code code;
    private readonly PauliString initial;
    private readonly int settlingSteps;
    private readonly LikelihoodRatios likelihoods;
    private readonly SideTracker[] sides;
    private readonly Signals waveform;
    private Signals ratios;
    private int taken;
    private bool keepsWaveform, inReadout;

    // The syndrome of the starting bits and the pulses.
    private int prepared;

    public Tracker(TrackerDesign design)
    {
        var width = design.Setup.Detector.VectorWidth;
        code = design.Code;
        initial = design.Setup.Initial;
        settlingSteps = design.Setup.SettlingSteps;
        likelihoods = LikelihoodRatios.Create(design, width);
        sides = [.. design.Sides.Select(model => new SideTracker(model, width))];
        waveform = Signals.Allocate(WaveformRows);
        Reset();
    }

    public PauliString Frame { get; private set; }

    public Doubt? Doubt
    {
        get
        {
            double late = 0;
            double logical = 0;
            foreach (var side in sides)
            {
                var doubt = side.Doubt;
                late += (1 - late) * doubt.LateError;
                logical += (1 - logical) * doubt.LogicalError;
            }

            return new Doubt(late, logical);
        }
    }

    public bool KeepsWaveform
    {
        set => keepsWaveform = value;
    }

    public Signals Waveform => waveform.Slice(0, taken);

    public int WaveformRows => code.Stabilizers.Length;

    public void Reset()
    {
        ratios = default;
        taken = 0;
        inReadout = false;
        Frame = default;
        prepared = code.SyndromeOf(initial);
        likelihoods.Reset();
        likelihoods.Flip(code.Flipped(initial), ignoredSteps: 0);
        foreach (var side in sides)
        {
            side.Reset();
        }
    }

    public void Load(Signals steps)
    {
        ratios = likelihoods.Of(steps, inReadout);
        taken = 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryFindAlarm(out Alarm alarm)
    {
        int first = taken;
        bool found = false;
        while (taken < ratios.Length && !found)
        {
            // Two sides have the same rounds, and so stay in step.
            int from = taken;
            int to = Math.Min(ratios.Length, from + sides[0].Chain.StepsAtOnce);
            foreach (var side in sides)
            {
                taken = side.Advance(ratios, from, to, keepsWaveform);
                found |= side.HasNewSyndrome;
            }
        }

        for (int index = 0; keepsWaveform && index < sides.Length; index++)
        {
            sides[index].WriteWaveform(waveform, first, taken, prepared);
        }

        alarm = found ? Revise() : default;
        return found;
    }

    public void Apply(PauliString pulse)
    {
        Frame *= pulse;
        prepared ^= code.SyndromeOf(pulse);
        likelihoods.Flip(code.Flipped(pulse), settlingSteps);
    }

    public void BeginReadout()
    {
        inReadout = true;
        sides[0].Chain.FreezeGauge();
    }

    public void Disarm()
    {
        foreach (var side in sides)
        {
            side.Disarm();
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private Alarm Revise()
    {
        PauliString correction = default;
        double probability = 1;
        foreach (var side in sides)
        {
            if (side.HasNewSyndrome)
            {
                var revision = side.Revise();
                correction *= revision.Correction;
                probability *= revision.Probability;
            }
        }

        Frame *= correction;
        return new Alarm(taken - 1, Syndrome.None, probability) { Correction = correction };
    }
}
