using SyndromeMonitor.Experiments.Reproduce;
using SyndromeMonitor.Reports;
using SyndromeMonitor.Simulation;

namespace SyndromeMonitor.Experiments.Tests;

/// <summary>Small seeded versions of the reproduction. Times are in τm.</summary>
public sealed class ReproduceTests
{
    private const double RateSquared = Paper.NoiseRate * Paper.NoiseRate;
    private static readonly Experiment Small = new(Seed: 1, Effort: 1);

    [Fact]
    public void The_calculated_numbers_are_the_papers_but_for_four_known_slips()
    {
        PaperNumber[] rows =
            [.. CalculatedNumbers.Projective(), .. CalculatedNumbers.Correlators(), .. CalculatedNumbers.TradeOffs()];

        Assert.Equal(
            [("27.2", 27.06), ("25.1", 25.16), ("31.6", 31.54), ("about 5", 18.19)],
            rows.Where(row => !row.Agrees).Select(row => (row.Printed, Math.Round(row.Ours.Value, 2))));
        Assert.Equal(51, rows.Length);
    }

    [Fact]
    public void False_alarms_follow_the_papers_corrected_formula()
    {
        Setting[] settings = [Setting.Exponential(20), Setting.Rectangular(40)];
        var rates = AlarmExperiments.TerminationRates(Small, new NoiseModel(), settings, alarms: 600, maxTime: 1e7);

        // The paper's formulas for both correlators, with ⟨C⟩²/A² = 0.261 and the factors 1.30 and 1.23.
        AssertNear(2 * Math.Sqrt(0.261 / (Math.PI * 20)) * Math.Exp(-1.30 * 0.261 * 20), rates[settings[0]], allowance: 0.1);
        AssertNear(2 * Math.Sqrt(0.261 / (2 * Math.PI * 40)) * Math.Exp(-1.23 * 0.261 * 20), rates[settings[1]], allowance: 0.1);
    }

    [Fact]
    public void The_third_cumulant_is_the_papers() =>
        AssertNear(0.34, Cumulants.Measure(Small, Paper.Example, time: 1.5e6).Third, allowance: 0.02);

    [Fact]
    public void Dephasing_gives_the_papers_logical_rate()
    {
        var tomography =
            new ContinuousTomography(Small, new NoiseModel { Dephasing = Paper.OnQubits(1, 2) }, [Paper.Example], 1200, 64);

        AssertNear(20.8 * RateSquared / 2, tomography.Measure(Paper.Example, history => history.Rates.Z), allowance: 0.02);
        AssertNear(Paper.NoiseRate, tomography.Measure(Paper.Example, history => history.Rates.Termination), allowance: 0.02);
        Assert.Equal(0, tomography.Measure(Paper.Example, history => history.Rates.X + history.Rates.Y).Value, 1e-12);
    }

    [Fact]
    public void Relaxation_follows_the_delay_of_Y_errors_and_has_the_papers_coherences_when_normalised_its_way()
    {
        var tomography =
            new ContinuousTomography(Small, new NoiseModel { Relaxation = Paper.OnQubits(1, 2) }, [Paper.Example], 4000, 400);
        Estimate Measure(Func<ProcessHistory, double> figure) => tomography.Measure(Paper.Example, figure).Times(1 / RateSquared);
        double delay = AlarmExperiments.Delays(Small, Syndrome.Y, [Paper.Example], shots: 2000)[Paper.Example].Value;

        Estimate rate = Measure(history => history.Rates.Z);
        AssertNear(delay / 8, rate, allowance: 0.02);
        Assert.True(rate.High < 20.8 / 8, $"{rate} should be below the paper's formula");
        AssertNear(1 / (8 * Paper.Gamma), Measure(history => history.EachNormalised().Rates.X));

        static double ChiIZ(ProcessMatrix chi) => chi[Syndrome.None, Syndrome.Z].Real;
        static double ChiXY(ProcessMatrix chi) => -chi[Syndrome.X, Syndrome.Y].Imaginary;
        AssertNear(1 / (4 * Paper.Gamma), Measure(history => history.Growth(ChiIZ)));
        AssertNear(1 / (8 * Paper.Gamma), Measure(history => history.EachNormalised().Growth(ChiIZ)));
        AssertNear(1 / (8 * Paper.Gamma), Measure(history => history.EachNormalised().Growth(ChiXY)));
    }

    [Fact]
    public void Conditioning_on_two_jumps_agrees_with_plain_sampling()
    {
        var noise = new NoiseModel { Dephasing = new(0.004, 0.004, 0, 0) };
        var batch = new GaugeBatch(new SimulationModel(Paper.Measurement, noise), seed: 2, mostTicks: 1200);
        var finder = new AlarmFinder(Paper.Example);
        int survivors = 0;
        int wrong = 0;
        for (ulong shot = 0; shot < 100_000;)
        {
            batch.Advance(1200);
            for (int lane = 0; lane < GaugeBatch.Lanes; batch.Begin(lane++, GaugeBatch.Lanes + shot++))
            {
                var outcome = batch.Decode(lane, flipGauge: false);
                bool survived = outcome.Subspace == Syndrome.None && finder.FindIn(batch.Samples(lane)) is null;
                survivors += survived ? 1 : 0;
                wrong += survived && outcome is { Subspace: Syndrome.None, Logical: not Syndrome.None } ? 1 : 0;
            }
        }

        Estimate plain = Estimate.Binomial(wrong, survivors);
        static ProcessMatrix ChiAtEnd(ProcessHistory history) => new(history.Points.Single(point => point.Time == 120).Tomogram);
        Estimate conditioned = new ContinuousTomography(Small, noise, [Paper.Example], 1500, 64)
            .Measure(Paper.Example, history => ChiAtEnd(history)[Syndrome.Z, Syndrome.Z].Real);
        AssertNear(plain.Value, conditioned, allowance: (plain.High - plain.Value) / plain.Value);
    }

    [Fact]
    public void A_seed_fixes_an_experiment()
    {
        static Estimate Delay(ulong seed) =>
            AlarmExperiments.Delays(Small with { Seed = seed }, Syndrome.X, [Paper.Example], 1)[Paper.Example];
        Assert.Equal(Delay(5), Delay(5));
        Assert.NotEqual(Delay(5), Delay(6));
    }

    /// <summary>
    /// Within three standard errors, which must be small enough to mean something, plus the reference's own uncertainty.
    /// </summary>
    private static void AssertNear(double expected, Estimate measured, double allowance = 0)
    {
        double error = (measured.High - measured.Low) / (2 * Estimate.Z);
        Assert.InRange(error, 0, 0.1 * expected);
        Assert.Equal(expected, measured.Value, 3 * error + allowance * expected);
    }
}
