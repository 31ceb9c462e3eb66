using SyndromeMonitor.Protocol;
using SyndromeMonitor.Storage.Recordings;

namespace SyndromeMonitor.Storage.Writers;

/// <summary>What a recording holds for a range of its shots, besides their samples.</summary>
/// <param name="Shots">The rig's number of each, and its pulses.</param>
/// <param name="Commands">Verdicts and corrections, as the rig got them.</param>
/// <param name="Configuration">The run's, as TOML, unless it is lost.</param>
internal sealed record RecordedResults(RecordedShot[] Shots, IReadOnlyList<RecordedVerdict> Commands, string? Configuration)
{
    public Code Code { get; init; } = Code.BaconShor4;

    /// <summary>The seconds between the ticks that the commands count.</summary>
    public double? SamplePeriod { get; init; }

    /// <summary>Each in the form of the command that it would obey, so that both make the same table.</summary>
    public IEnumerable<RecordedVerdict> Pulses =>
        from place in Enumerable.Range(0, Shots.Length)
        from pulse in Shots[place].Pulses
        let command = new Command { Shot = Shots[place].Number, Tick = pulse.Tick, Pauli = pulse.Pauli, Qubit = pulse.Qubit }
        select new RecordedVerdict(command, place, Corrections: 0);

    public static RecordedResults Read(RecordedTraces recording, long first, long count, Action<double> progress) => new(
        [.. recording.Survey.Shots.Skip((int)first).Take((int)count)],
        RecordedVerdicts.Read(recording, first, count, progress),
        RecordingReader.ReadConfiguration(recording.Name));
}
