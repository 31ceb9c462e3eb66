namespace SyndromeMonitor.Simulation.Tests;

public sealed class ClosedFormTests
{
    private static readonly PerQubit Unequal = new(1e-4, 2e-4, 3e-4, 0.5e-4);

    private static readonly Dictionary<string, NoiseModel> Models = new()
    {
        ["depolarising"] = NoiseModel.Depolarising(1e-4),
        ["Pauli"] = new() { XRate = Unequal, YRate = new(2e-4, 1e-4, 1e-4, 3e-4), ZRate = new(0, 1e-4, 4e-4, 2e-4) },
        ["dephasing"] = new() { Dephasing = Unequal },
        ["relaxation"] = new() { Relaxation = Unequal },
    };

    [Theory]
    [InlineData("depolarising")]
    [InlineData("Pauli")]
    [InlineData("dephasing")]
    [InlineData("relaxation")]
    public void The_projective_protocol_has_the_closed_form_rates_within_2_percent(string name)
    {
        var history = ProjectiveProtocol.Run(Models[name], halfCycle: 2, cycles: 5);
        CodeRates expected = ClosedForms.Projective(Models[name], 2);
        CodeRates rates = history.Rates;

        AssertClose(expected, rates, 0.02);

        // The paper's growth of χ_IZ: 3Δt(μ1μ2 + μ3μ4)/16.
        PerQubit mu = Models[name].Relaxation;
        double coherence = 3 * 2 * (mu.First * mu.Second + mu.Third * mu.Fourth) / 16;
        Assert.Equal(coherence, history.Growth(chi => chi[Syndrome.None, Syndrome.Z].Real), 0.02 * coherence + 1e-15);
    }

    [Fact]
    public void The_closed_forms_give_the_papers_special_cases()
    {
        NoiseModel depolarising = NoiseModel.Depolarising(1);
        NoiseModel dephasing = new() { Dephasing = 1 };
        AssertClose(new CodeRates(10.0 / 9, 2.0 / 9, 10.0 / 9, 4), ClosedForms.Projective(depolarising, 1), 1e-12);
        AssertClose(new CodeRates(4.0 / 3, 4.0 / 9, 4.0 / 3, 4.5), ClosedForms.Continuous(depolarising, 1, 0.5), 1e-12);
        AssertClose(new CodeRates(0, 0, 2, 2), ClosedForms.Projective(dephasing, 1), 1e-12);
        AssertClose(new CodeRates(0, 0, 2, 2), ClosedForms.Continuous(dephasing, 1, 0), 1e-12);
        Assert.Equal(0.5, ClosedForms.BareQubits(dephasing).First);
    }

    [Fact]
    public void The_closed_forms_give_the_papers_relaxation_formulas()
    {
        var noise = new NoiseModel { Relaxation = new(2, 3, 5, 7) };
        AssertClose(
            new CodeRates((3 * 10 + 2 * 14 + 3 * 21 + 2 * 15) / 16.0, (14 + 15) / 16.0, (6 + 35) / 16.0, 8.5),
            ClosedForms.Projective(noise, 1), 1e-12);
        AssertClose(
            new CodeRates((5 * 12 + 10 + 21) / 8.0, (14 + 15) / 8.0, (6 + 35) / 8.0, 8.5), ClosedForms.Continuous(noise, 1, 0),
            1e-12);
    }

    private static void AssertClose(CodeRates expected, CodeRates actual, double fraction)
    {
        Func<CodeRates, double>[] all = [rates => rates.X, rates => rates.Y, rates => rates.Z, rates => rates.Termination];
        foreach (var rate in all)
        {
            Assert.Equal(rate(expected), rate(actual), fraction * rate(expected) + 1e-15);
        }
    }
}
