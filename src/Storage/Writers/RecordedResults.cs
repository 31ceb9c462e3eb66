using SyndromeMonitor.Storage.Recordings;

namespace SyndromeMonitor.Storage.Writers;

/// <summary>What a recording holds for a range of its shots, besides their samples.</summary>
/// <param name="Numbers">The rig's number of each shot.</param>
/// <param name="Verdicts">As the rig got them.</param>
/// <param name="Configuration">The run's, as TOML, unless it is lost.</param>
/// <param name="SamplePeriod">The seconds between the ticks that the verdicts count.</param>
internal sealed record RecordedResults(
    ulong[] Numbers, IReadOnlyList<RecordedVerdict> Verdicts, string? Configuration, double? SamplePeriod)
{
    public static RecordedResults Read(RecordedTraces recording, long first, long count, double? period, Action<double> progress)
    {
        ulong[] numbers = [.. recording.Survey.Shots.Skip((int)first).Take((int)count).Select(shot => shot.Number)];
        var verdicts = RecordedVerdicts.Read(recording, first, count, progress);
        return new(numbers, verdicts, RecordingReader.ReadConfiguration(recording.Name), period);
    }
}
