using SyndromeMonitor.Simulation;

namespace SyndromeMonitor.Cli.Configuration.Keys;

/// <summary>The physics that is simulated or predicted: [noise], and the keys of [emulator] that concern the qubits.</summary>
internal static class SimulationKeys
{
    public static readonly Section Section = new(
        "noise", 70,
        "The qubits' errors: for the emulator, for predictions, and as the priors of the Bayesian detector.");

    private static readonly ValueKind<double[]> RatePerQubit = Values.PerQubit(Values.Rate(0, 1e12));
    private static readonly ValueKind<double[]> TimePerQubit = Values.PerQubit(Values.Time(0, 1e9));
    private static readonly double[] Zero = [0];

    public static readonly Key<double[]> Depolarising = Key.Of(
        "noise.depolarising", RatePerQubit, Zero,
        "The rate of errors on a qubit, shared equally by X, Y and Z. It adds to the rates below.");

    public static readonly Key<double[]> XRate = Key.Of("noise.x_rate", RatePerQubit, Zero, "The rate of X errors on a qubit.");

    public static readonly Key<double[]> YRate = Key.Of("noise.y_rate", RatePerQubit, Zero, "The rate of Y errors on a qubit.");

    public static readonly Key<double[]> ZRate = Key.Of("noise.z_rate", RatePerQubit, Zero, "The rate of Z errors on a qubit.");

    public static readonly Key<double[]?> T1 = Key.OptionalObject(
        "noise.t1", TimePerQubit, [100e-6, 100e-6, 100e-6, 100e-6],
        "A qubit's energy relaxation time. By default, and for 0, it does not relax.");

    public static readonly Key<double[]?> TPhi = Key.OptionalObject(
        "noise.t_phi", TimePerQubit, [200e-6, 200e-6, 200e-6, 200e-6],
        "A qubit's pure dephasing time: 1/T2 = 1/(2 T1) + 1/t_phi. By default, and for 0, there is none.");

    public static readonly Key<EngineKind> Engine = Key.Of(
        "emulator.engine", Values.Choice<EngineKind>(), EngineKind.Auto,
        "For bacon-shor-4: whether only the gauge qubit is simulated, which is fast, or all four qubits. \"auto\" takes "
        + "\"gauge\" where it is exact.");

    public static readonly Key<double[]> PhaseBackAction = Key.Of(
        "emulator.phase_back_action", Values.PerChannel(Values.Number(-100, 100)), Zero,
        "The paper's K times tau_m: the phase back-action of a channel, as when the wrong quadrature is amplified.");

    public static readonly Key<double[]> EnergyShift = Key.Of(
        "emulator.energy_shift", Values.PerChannel(Values.Frequency(-1e12, 1e12)), Zero,
        "The energy splitting, as a frequency, that a channel's tone causes between its +1 and -1 states.");

    public static readonly Key<double> FlipTime = Key.Of(
        "emulator.flip_time", Values.Time(0, 1), 0,
        "For a correcting code: the time constant with which a signal follows an error or a pulse.");

    public static readonly Key<TimedError[]> Inject = Key.Of(
        "emulator.inject",
        Values.List(Values.Text.As("an error and its time, such as \"X1@40us\"", ReadError, WriteError)) with
        { Fit = OnItsQubits },
        [],
        "Errors to put into every shot: \"X1@40us\" is an X on qubit 1, 40 µs after the start.");

    /// <summary>
    /// The model to simulate. Its limits are checked here and not by a rule, since they do not bind a live monitor.
    /// </summary>
    public static SimulationModel Simulation(this Config config)
    {
        var settings = config.Measurement();
        var measurement = new MeasurementModel
        {
            TickPeriod = config.Get(InputKeys.SamplePeriod),
            TauM = settings.TauM,
            Efficiency = settings.Efficiency,
            PhaseBackAction = config.ByChannel(PhaseBackAction),
            EnergyShift = config.ByChannel(EnergyShift).Times(2 * Math.PI),
            FlipTime = config.Get(FlipTime),
        };
        var model = new SimulationModel(measurement, config.Noise(), config.Get(Engine))
        {
            Code = config.Code,
            Initial = PauliString.OfBits(config.Get(CodeKeys.Initial)),
        };
        Check(config, Unsimulated(model), model.RequireEngine);
        Check(config, PhaseBackAction, () => measurement.Validate(model.Code));
        Key fastest = config.FirstGiven(EnergyShift, MeasurementKeys.Efficiency, InputKeys.SamplePeriod);
        Check(config, fastest, () => SubSteps.Times(measurement, model.Code));
        Key noisy = config.FirstGiven(Depolarising, XRate, YRate, ZRate, T1, TPhi);
        Check(config, noisy, () => model.Noise.RequireRareErrors(measurement.TickPeriod, model.Code));
        return model;
    }

    public static NoiseModel Noise(this Config config)
    {
        double[] depolarising = config.Get(Depolarising);
        int qubits = config.Code.Qubits;
        PerQubit Rates(Key<double[]> key) => PerQubit.From(qubit => config.Get(key)[qubit] + (depolarising[qubit] / 3), qubits);
        PerQubit Inverse(Key<double[]?> key) =>
            PerQubit.From(qubit => config.Get(key)?[qubit] is > 0 and double time ? 1 / time : 0, qubits);
        return new NoiseModel
        {
            XRate = Rates(XRate),
            YRate = Rates(YRate),
            ZRate = Rates(ZRate),
            Dephasing = Inverse(TPhi),
            Relaxation = Inverse(T1),
            Injected = config.Get(Inject),
        };
    }

    // The key to blame if no engine takes the model.
    private static Key Unsimulated(SimulationModel model) => model switch
    {
        { Code.Corrects: false, Measurement.FlipTime: > 0 } => FlipTime,
        { Engine: not EngineKind.Auto } => Engine,
        _ => model.Measurement.PhaseBackAction != default ? PhaseBackAction : EnergyShift,
    };

    // Reports the model's own refusal under the key that caused it.
    private static void Check(Config config, Key key, Action check)
    {
        try
        {
            check();
        }
        catch (ArgumentException problem)
        {
            throw config.Refuse(key, char.ToLowerInvariant(problem.Message[0]) + problem.Message[1..^1]);
        }
    }

    private static TimedError ReadError(string text) =>
        text.Split('@') is [string name, string time] && PauliError.TryParse(name, out var error)
        ? new TimedError(error, Values.Time(0, 1e6).Read(time.Trim()))
        : throw new FormatException($"\"{text}\" must be X, Y or Z, a qubit's number, @ and a time, such as \"X1@40us\"");

    private static TimedError[] OnItsQubits(TimedError[] errors, Code code) =>
        errors.All(timed => timed.Error.Qubit <= code.Qubits)
            ? errors
            : throw new FormatException($"each error must be on a qubit from 1 to {code.Qubits}, which {code} has");

    private static string WriteError(TimedError error) => $"{error.Error}@{Units.Time.Format(error.Time)}";
}
