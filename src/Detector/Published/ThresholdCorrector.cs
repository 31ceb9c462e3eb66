using System.Runtime.Intrinsics;
using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Detector;

/// <summary>The published detector of a correcting code: it averages each stabilizer, and thresholds name errors.</summary>
internal sealed class ThresholdCorrector : ICorrector
{
    private readonly PublishedDesign design;
    private readonly Code code;
    private readonly StabilizerSamples samples;
    private readonly StabilizerAverages averages;
    private readonly Signals waveform = Signals.Allocate(Vector256<double>.Count);
    private readonly Vector256<double> storageScales;
    private readonly long pulseSteps;

    // The stabilizers made of Z channels, then those of X channels. Each side stops and starts as one, since a middle error is
    // told from two outer ones by their falling together.
    private readonly HeldSide[] sides = [new(), new()];
    private int unmeasured, taken;
    private bool armed;

    public ThresholdCorrector(PublishedDesign design)
    {
        this.design = design;
        code = design.Setup.Code;
        samples = new StabilizerSamples(code, design.SmoothingDecay);
        averages = new StabilizerAverages(WaveformRows, 1 - Math.Exp(-design.Setup.StepPeriod / design.Integration));
        pulseSteps = design.Setup.SettlingSteps + design.WarmUpSteps;
        for (int index = 0; index < WaveformRows; index++)
        {
            HeldSide side = sides[code.Stabilizers[index].Detects == Syndrome.X ? 0 : 1];
            side.Stabilizers |= 1 << index;
            side.Channels |= code.Stabilizers[index].Channels;
            storageScales = storageScales.WithElement(index, samples.Scale / design.Noise[index].Mean);
        }

        Reset();
    }

    public bool KeepsWaveform { get; set; }

    public Signals Waveform => waveform.Slice(0, taken);

    public int WaveformRows => code.Stabilizers.Length;

    public PauliString Frame { get; private set; }

    public Doubt? Doubt => null;

    public void Reset()
    {
        samples.Reset();
        averages.Reset();
        unmeasured = 0;
        taken = 0;
        armed = true;
        sides[0].HeldSteps = design.WarmUpSteps;
        sides[1].HeldSteps = design.WarmUpSteps;
        Believe(default);
    }

    public void Load(Signals steps)
    {
        samples.Load(steps);
        taken = 0;
    }

    public bool TryFindAlarm(out Alarm alarm)
    {
        while (taken < samples.Length)
        {
            Advance();
            PauliString correction = armed ? design.Rule.Decide(averages.Values, unmeasured) : default;
            if (!correction.IsIdentity)
            {
                averages.Negate(code.SyndromeOf(correction));
                Believe(Frame * correction);
                alarm = new Alarm(taken - 1, Syndrome.None) { Correction = correction };
                return true;
            }
        }

        alarm = default;
        return false;
    }

    public void Disarm() => armed = false;

    public void Apply(PauliString pulse)
    {
        foreach (HeldSide side in sides)
        {
            side.HeldSteps = (code.Flipped(pulse) & side.Channels).IsEmpty ? side.HeldSteps : pulseSteps;
        }

        Believe(Frame * pulse);
    }

    public void BeginReadout()
    {
        unmeasured = sides[1].Stabilizers;
        Believe(Frame);
    }

    private void Believe(PauliString frame)
    {
        // With the X channels off nothing disturbs the Z channels, so their product has a mean of 1.
        var scales = unmeasured == 0 ? storageScales : Vector256.Create(samples.Scale);
        averages.Scales = scales * StabilizerAverages.Signs(code.SyndromeOf(design.Setup.Initial * frame));
        Frame = frame;
    }

    // To the end of the chunk or of a hold, or to a step that may need a correction.
    private void Advance()
    {
        long steps = samples.Length - taken;
        averages.Held = unmeasured;
        foreach (HeldSide side in sides)
        {
            if (side.HeldSteps > 0)
            {
                averages.Held |= side.Stabilizers;
                steps = Math.Min(steps, side.HeldSteps);
            }
        }

        int start = taken;
        double floor = armed ? design.Rule.Floor : double.NegativeInfinity;
        taken = averages.Advance(samples.Loaded[..(start + (int)steps)], start, floor, KeepsWaveform ? waveform : default);
        sides[0].HeldSteps -= taken - start;
        sides[1].HeldSteps -= taken - start;
    }

    private sealed class HeldSide
    {
        public int Stabilizers { get; set; }

        public ChannelSet Channels { get; set; }

        /// <summary>For how many more steps its averages stand still, if positive.</summary>
        public long HeldSteps { get; set; }
    }
}
