using SyndromeMonitor.Simulation;

namespace SyndromeMonitor.Cli.Configuration.Keys;

/// <summary>The physics that is simulated or predicted. The monitor itself needs none of it.</summary>
internal static class SimulationKeys
{
    public static readonly Section Section = new("noise", 70, "What disturbs qubits 1 to 4, for the emulator and for predictions.");

    private static readonly ValueKind<double[]> RatePerQubit = Values.OneOrEach(Values.Rate(0, 1e12), 4, "qubit");
    private static readonly double[] Zero = [0, 0, 0, 0];

    public static readonly Key<double[]> Depolarising = Key.Of(
        "noise.depolarising", RatePerQubit, Zero, "The rate of errors on a qubit, shared equally by X, Y and Z. It adds to the rates below.");

    public static readonly Key<double[]> XRate = Key.Of("noise.x_rate", RatePerQubit, Zero, "The rate of X errors on a qubit.");

    public static readonly Key<double[]> YRate = Key.Of("noise.y_rate", RatePerQubit, Zero, "The rate of Y errors on a qubit.");

    public static readonly Key<double[]> ZRate = Key.Of("noise.z_rate", RatePerQubit, Zero, "The rate of Z errors on a qubit.");

    public static readonly Key<TimedError[]> Inject = Key.Of(
        "emulator.inject", Values.List(Values.Text.As("an error and its time, such as \"X1@40us\"", ReadError, WriteError)), [],
        "Errors placed by hand in every shot, such as \"X1@40us\".");

    public static SimulationModel Simulation(this Config config)
    {
        var settings = config.Measurement();
        double[] depolarising = config.Get(Depolarising);
        Quad Rates(Key<double[]> key) => Quad.From(qubit => config.Get(key)[qubit] + depolarising[qubit] / 3);
        var measurement = new MeasurementModel
        {
            TickPeriod = config.Get(InputKeys.SamplePeriod),
            TauM = Quad.From(channel => settings.TauM[channel]),
            Efficiency = Quad.From(channel => settings.Efficiency[channel]),
        };
        var noise = new NoiseModel { XRate = Rates(XRate), YRate = Rates(YRate), ZRate = Rates(ZRate), Injected = config.Get(Inject) };
        return new SimulationModel(measurement, noise);
    }

    private static TimedError ReadError(string text) => text.Split('@') is [string name, string time] && PauliError.TryParse(name, out var error)
        ? new TimedError(error, Values.Time(0, 1e6).Read(time.Trim()))
        : throw new FormatException($"\"{text}\" must be X, Y or Z, a qubit from 1 to 4, @ and a time, such as \"X1@40us\"");

    private static string WriteError(TimedError error) => $"{error.Error}@{Units.Time.Format(error.Time)}";
}
