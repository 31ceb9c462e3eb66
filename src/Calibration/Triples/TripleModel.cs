namespace SyndromeMonitor.Calibration;

/// <summary>
/// The spectra of a stabilizer's three channels: the outer, the middle and the other outer one. Each is white noise of density
/// τm and a signal with the correlation exp(−γ·t), behind an amplifier. The middle operator is the outer two times
/// the stabilizer, so its γ is the sum of theirs. Times are in steps.
/// </summary>
/// <param name="Values">The parameters, with densities and times as logarithms.</param>
internal sealed record TripleModel(double[] Values)
{
    public const int Members = 3;
    public const int Middle = 1;

    // The places in Values of a member's numbers. The amplifier passes (1 + zero·u) / (1 + pole·u + second·u²) of the power,
    // where u = sin²(ω/2).
    public const int Floor = 0;
    public const int Noise = 1;
    public const int Pole = 2;
    public const int Zero = 3;
    public const int Second = 4;
    public const int OfAMember = 5;

    // After those, γ of the outer two.
    public const int Decays = Members * OfAMember;

    public double this[int member, int number] => Values[(member * OfAMember) + number];

    public double TauM(int member) => Math.Exp(this[member, Noise]);

    public double Gain(int member) => Math.Exp((this[member, Floor] - this[member, Noise]) / 2);

    public double Decay(int member) => member == Middle ? Decay(0) + Decay(2) : Math.Exp(Values[Decays + (member / 2)]);

    /// <summary>The spectrum of the noise alone, against the cosine of the frequency.</summary>
    public Func<double, double> NoiseSpectrum(int member)
    {
        double floor = Math.Exp(this[member, Floor]);
        return cos =>
        {
            double u = (1 - cos) / 2;
            return floor * (1 + (this[member, Zero] * u)) / (1 + ((this[member, Pole] + (this[member, Second] * u)) * u));
        };
    }

    /// <summary>The same with the signal, of which each step is an average.</summary>
    public Func<double, double> Spectrum(int member)
    {
        double decay = Decay(member);
        double keep = Math.Exp(-decay);
        double variance = 2 * (decay - 1 + keep) / (decay * decay);
        double next = Math.Pow((1 - keep) / decay, 2);
        double tauM = TauM(member);
        var noise = NoiseSpectrum(member);
        return cos => noise(cos) * (1 + ((variance + (2 * next * (cos - keep) / (1 + (keep * (keep - (2 * cos)))))) / tauM));
    }

    public TripleModel Moved(IEnumerable<(int Place, double Change)> changes)
    {
        double[] values = [.. Values];
        foreach (var (place, change) in changes)
        {
            values[place] += change;
        }

        return new TripleModel(values);
    }
}
