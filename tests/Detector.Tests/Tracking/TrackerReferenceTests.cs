using SyndromeMonitor.Filters;
using SyndromeMonitor.Simulation;

namespace SyndromeMonitor.Detector.Tests;

/// <summary>The tracker against <see cref="PlainChain"/>, on a rig whose channels and qubits all differ.</summary>
public class TrackerReferenceTests
{
    private const int Stretch = 12;
    private const int PulseStep = 20 * Stretch;
    private const int ReadoutStep = 26 * Stretch;
    private static readonly VectorWidth[] Widths = Enum.GetValues<VectorWidth>();

    [Theory]
    [InlineData(3, 0.1, 1)]
    [InlineData(3, 0.8, 1)]
    [InlineData(9, 0.08, 4)]
    [InlineData(9, 0.8, 1)]
    public void Every_width_has_the_plain_filters_probabilities_through_errors_a_pulse_and_the_readout(
        int qubits, double step, int stepsInRound)
    {
        var setup = Uneven(qubits, step);
        TrackedShot[] shots = [.. Widths.Select(width => new TrackedShot(WithWidth(setup, width)))];
        Array.ForEach(shots, shot => shot.Tracker.KeepsWaveform = true);
        var design = TrackerDesign.Choose(setup);
        PlainChain[] believed = Chains(setup, scale: _ => 1);
        PlainChain[] tested = Chains(setup, scale: side => design.Sides[side].TestScale);
        var pulse = PauliString.On(2, setup.Code.Protects);
        float[] record = Record(shots[0], pulse);
        int channels = setup.Code.ChannelCount;

        for (int first = 0; first < record.Length / channels; first += Stretch)
        {
            foreach (var shot in shots)
            {
                Prepare(shot.Tracker, first, pulse);
                shot.Take(record.AsSpan(first * channels, Stretch * channels));
            }

            foreach (var chain in believed.Concat(tested))
            {
                Advance(chain, setup, record, first, stepsInRound, pulse);
            }

            Compare(shots, setup, believed, tested);
        }

        Assert.NotEmpty(shots[0].Alarms);
        Assert.All(shots, shot => Assert.Equal(shots[0].Alarms.Select(Decision), shot.Alarms.Select(Decision)));
    }

    [Theory]
    [InlineData(3)]
    [InlineData(9)]
    public void Where_the_chunks_are_cut_changes_nothing(int qubits)
    {
        var shot = new TrackedShot(Uneven(qubits, step: 0.08), NoiseModel.Depolarising(0.01));
        float[] record = shot.Simulate(4001);
        (Alarm[] Alarms, Doubt? Doubt) Track(int chunk)
        {
            shot.Begin(0);
            shot.Take(record, chunk);
            return ([.. shot.Alarms], shot.Tracker.Doubt);
        }

        var whole = Track(Signals.MaxChunk);
        Assert.NotEmpty(whole.Alarms);
        foreach (var cut in new[] { 1, 2, 3, 5, 16, 17, 255 }.Select(Track))
        {
            Assert.Equal(whole.Alarms, cut.Alarms);
            Assert.Equal(whole.Doubt, cut.Doubt);
        }
    }

    private static (int, PauliString) Decision(Alarm alarm) => (alarm.Step, alarm.Correction);

    private static CorrectorSetup WithWidth(CorrectorSetup setup, VectorWidth width) =>
        setup with { Detector = setup.Detector with { VectorWidth = width } };

    private static CorrectorSetup Uneven(int qubits, double step)
    {
        var code = TrackedShot.Named(qubits);
        double[][] weights = [[0.1, -0.05, 0.04, 0.02], [0.15], []];
        var measurement = new MeasurementSettings
        {
            TauM = PerChannel.From(channel => 0.8 + (0.1 * (channel * 3 % 5)), code.ChannelCount),
            Efficiency = PerChannel.From(channel => 1 - (0.05 * (channel * 5 % 7)), code.ChannelCount),
        };
        var detector = new DetectorSettings
        {
            FalseAlarmRate = 2e-3,
            PulseSettling = 0.95,
            Whitening = [.. code.AllChannels.Members.Select(channel => weights[channel % 3])],
            ErrorRates = [.. Enumerable.Range(1, qubits).Select(qubit => new PauliRates(1e-4 * qubit, 2e-4, 9e-4 / qubit))],
        };
        return new CorrectorSetup(code, measurement, detector, step) { Initial = PauliString.OfBits(qubits == 3 ? "100" : null) };
    }

    private static PlainChain[] Chains(CorrectorSetup setup, Func<int, double> scale)
    {
        var rates = setup.Detector.ErrorRates!;
        var ofX = new PlainChain(setup, Syndrome.X, rates.Select(qubit => scale(0) * (qubit.X + qubit.Y)));
        var ratesOfZ = rates.Select(qubit => scale(1) * (qubit.Z + qubit.Y));
        return setup.Code.HasReadout ? [ofX, new(setup, Syndrome.Z, ratesOfZ)] : [ofX];
    }

    private static float[] Record(TrackedShot shot, PauliString pulse)
    {
        List<float> record = [.. shot.Simulate(20)];
        shot.Engine.Inject(new PauliError(Syndrome.Y, 3));
        record.AddRange(shot.Simulate(PulseStep - 20));
        shot.Engine.Pulse(new PauliError(pulse.At(2), 2));
        record.AddRange(shot.Simulate(ReadoutStep - PulseStep));
        shot.Engine.StartReadout();
        shot.Engine.Inject(new PauliError(Syndrome.X, shot.Code.Qubits - 1));
        int channels = shot.Code.ChannelCount;
        float[] readout = shot.Simulate(6 * Stretch);
        record.AddRange(readout.Select((value, index) => shot.Code.ZChannels.Contains(index % channels) ? value : float.NaN));
        record[100 * channels] = 1e6f;
        return [.. record];
    }

    private static void Prepare(ICorrector tracker, int step, PauliString pulse)
    {
        if (step == PulseStep)
        {
            tracker.Apply(pulse);
        }

        if (step == ReadoutStep)
        {
            tracker.BeginReadout();
        }
    }

    private static void Advance(PlainChain chain, CorrectorSetup setup, float[] record, int first, int round, PauliString pulse)
    {
        chain.Apply(first == PulseStep ? pulse : default);
        for (int step = first; step < first + Stretch; step++)
        {
            if (step % round == 0)
            {
                chain.AllowErrors(round);
            }

            double[] values = [.. setup.Code.AllChannels.Members.Select(channel => Seen(setup, record, step, channel, pulse))];
            chain.Take(values, readout: step >= ReadoutStep);
        }
    }

    private static double Seen(CorrectorSetup setup, float[] record, int step, int channel, PauliString pulse)
    {
        var past = setup.Detector.Whitening![channel];
        double At(int lag) => record[((step - lag) * setup.Code.ChannelCount) + channel];
        bool settles = step >= PulseStep && (step - PulseStep) * setup.StepPeriod < setup.Detector.PulseSettling
            && setup.Code.Flipped(pulse).Contains(channel);
        return step < past.Count || settles || double.IsNaN(At(0))
            ? 0
            : (At(0) - past.Select((weight, lag) => weight * At(lag + 1)).Sum()) / (1 - past.Sum());
    }

    private static void Compare(TrackedShot[] shots, CorrectorSetup setup, PlainChain[] believed, PlainChain[] tested)
    {
        var code = setup.Code;
        var undone = shots[0].Tracker.Frame * setup.Initial;
        PauliString Left(PauliString flips, PlainChain chain) =>
            flips * (chain == believed[0] ? new PauliString(undone.XBits, 0) : new PauliString(0, undone.ZBits));
        double Doubt(Func<PauliString, bool> isRight) =>
            1 - believed.Aggregate(1.0, (all, chain) => all * chain.Probability(flips => isRight(Left(flips, chain))));
        double late = Doubt(left => code.SyndromeOf(left) == 0);
        double logical = Doubt(left => code.LogicalError(left) == Syndrome.None);
        Assert.All(shots, shot => Assert.Equal(late, shot.Tracker.Doubt!.Value.LateError, 1e-3 * late));
        Assert.All(shots, shot => Assert.Equal(logical, shot.Tracker.Doubt!.Value.LogicalError, 1e-3 * logical));
        for (int row = 0; row < code.Stabilizers.Length; row++)
        {
            double holds = tested[row / 2].Probability(flips => ((code.SyndromeOf(flips) >> row) & 1) == 0);
            Assert.All(shots, shot => Assert.Equal(holds, shot.Tracker.Waveform[row][^1], 1e-3 * holds));
        }
    }
}
