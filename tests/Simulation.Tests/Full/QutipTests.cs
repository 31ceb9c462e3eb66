using System.Numerics;
using System.Text.Json;

namespace SyndromeMonitor.Simulation.Tests;

public sealed class QutipTests
{
    private const int Shots = 30_000;
    private const int Ticks = 20;
    private static readonly PerChannel SignalWeights = new(0.5, -0.3, 1, 0.8);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Ensemble_averages_of_the_full_engine_agree_with_mesolve(bool everyEffect)
    {
        var measurement = Records.Model(0.5, tickPeriod: 0.025);
        var noise = new NoiseModel { XRate = new(0.2, 0, 0.1, 0), YRate = new(0, 0.1, 0, 0.2), ZRate = new(0.1, 0, 0, 0.1) };
        if (everyEffect)
        {
            measurement = measurement with
            {
                TauM = new(1, 2, 0.7, 1.5),
                Efficiency = new(0.5, 0.3, 0.8, 0.4),
                PhaseBackAction = new(1, -0.8, 0.4, 1),
                EnergyShift = new(2, 0.5, -1, 2.5),
            };
            noise = noise with { Dephasing = new(0, 0.3, 0.1, 0), Relaxation = new(0.8, 0.2, 0, 0.5) };
        }

        double[] expected = AskQutip(measurement, noise);
        double[] sums = new double[1024];
        double[] squares = new double[1024];
        var engine = new FullEngine(measurement, noise, 1);
        for (ulong shot = 0; shot < Shots; shot++)
        {
            engine.Begin(shot, FourQubitState.Of(0.6, new Complex(0, 0.8)));
            double signal = engine.Take(Ticks).Select((sample, index) => sample * SignalWeights[index % 4]).Sum()
                * measurement.TickPeriod;
            Complex[] psi = [.. Enumerable.Range(0, 16).Select(ket => engine.State.Amplitude(0, ket))];
            for (int index = 0; index < 1024; index++)
            {
                Complex element = psi[index / 32 % 16] * Complex.Conjugate(psi[index / 2 % 16]);
                double value = (index % 2 == 0 ? element.Real : element.Imaginary) * (index < 512 ? 1 : signal);
                sums[index] += value;
                squares[index] += value * value;
            }
        }

        for (int index = 0; index < 1024; index++)
        {
            double mean = sums[index] / Shots;
            double error = Math.Sqrt((squares[index] / Shots - mean * mean) / Shots);
            Assert.Equal(expected[index], mean, 4.5 * error + 1e-5);
        }
    }

    private static double[] AskQutip(MeasurementModel measurement, NoiseModel noise)
    {
        static double[] List(PerChannel value) => [value.X12, value.X34, value.Z13, value.Z24];
        static double[] ByQubit(PerQubit value) => [value.First, value.Second, value.Third, value.Fourth];
        string model = JsonSerializer.Serialize(new
        {
            time = Ticks * measurement.TickPeriod,
            weights = List(SignalWeights),
            tau = List(measurement.TauM),
            eta = List(measurement.Efficiency),
            phase = List(measurement.PhaseBackAction),
            shift = List(measurement.EnergyShift),
            x = ByQubit(noise.XRate),
            y = ByQubit(noise.YRate),
            z = ByQubit(noise.ZRate),
            dephasing = ByQubit(noise.Dephasing),
            relaxation = ByQubit(noise.Relaxation),
        });
        string script = Repository.PathOf("tests/Simulation.Tests/Full/master_equation.py");
        var result = ChildProcess.Run(OutsideTool.Python("qutip"), script, model);
        Assert.True(result.ExitCode == 0, result.Error);

        // On its first run QuTiP also reports on its own set-up.
        return JsonSerializer.Deserialize<double[]>(result.Output.Trim().Split('\n')[^1])!;
    }
}
