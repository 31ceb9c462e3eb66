using System.Runtime.InteropServices;
using SyndromeMonitor.Codes;
using SyndromeMonitor.Decoder;
using SyndromeMonitor.Detector;
using SyndromeMonitor.Filters;
using SyndromeMonitor.Simulation;

namespace SyndromeMonitor.Benchmarks;

/// <summary>A nine-qubit shot with errors and what the default tracker makes of it, to check a peer with.</summary>
internal static class TrackerBeliefs
{
    private const int Chunks = 64;

    /// <summary>
    /// Writes the samples to a file as interleaved f32. Prints a line for each chunk: its end, the frame's syndrome, and the
    /// probabilities of a late and of a logical error.
    /// </summary>
    public static void Write(string path)
    {
        var code = Code.BaconShor9;
        var model = new SimulationModel(new MeasurementModel(), NoiseModel.Depolarising(500)) { Code = code };
        var engine = model.CreateEngine(seed: 1);
        var tracker = TrackerDesign.Choose(MonitorSettings.For(code).CorrectorSetup).Create();
        var rows = Signals.Allocate(code.ChannelCount).Slice(0, Signals.MaxChunk);
        float[] samples = new float[code.ChannelCount * rows.Length];
        using var file = File.Create(path);
        for (int chunk = 0; chunk < Chunks; chunk++)
        {
            engine.Fill(samples);
            file.Write(MemoryMarshal.AsBytes<float>(samples));
            for (int index = 0; index < samples.Length; index++)
            {
                rows[index % code.ChannelCount][index / code.ChannelCount] = samples[index];
            }

            tracker.Load(rows);
            while (tracker.TryFindAlarm(out _))
            {
                // The frame gathers the corrections.
            }

            var doubt = tracker.Doubt!.Value;
            Console.WriteLine($"{engine.Tick} {code.SyndromeOf(tracker.Frame)} {doubt.LateError} {doubt.LogicalError}");
        }
    }
}
