using SyndromeMonitor.Cli.Configuration;
using SyndromeMonitor.Cli.Configuration.Keys;
using SyndromeMonitor.Cli.Shell;
using SyndromeMonitor.Storage.Arrays;
using SyndromeMonitor.Storage.Recordings;

namespace SyndromeMonitor.Cli.Traces;

/// <summary>The configuration that a recording carries.</summary>
internal static class RecordedConfig
{
    /// <summary>The recording's own configuration, then --config and --set. Null if the file is not a recording.</summary>
    public static Config? Load(string path, Invocation run)
    {
        if (!IsRecording(path))
        {
            return null;
        }

        if (RecordingReader.ReadConfiguration(path) is not { } toml)
        {
            run.Log.Warning("{File:l} has lost its configuration.", path);
            return run.LoadUnchecked();
        }

        // A recording spells every key out. One that lacks this key got its live verdicts without the evidence checks.
        var recorded = Config.Defaults.WithToml(toml, path);
        return run.LoadUnchecked(recorded.IsSet(EvidenceKeys.Enabled) ? recorded : recorded.With(EvidenceKeys.Enabled, false));
    }

    private static bool IsRecording(string path)
    {
        Span<byte> start = stackalloc byte[4096];
        using var file = ByteFile.Open(path);
        return RecordingReader.IsRecording(start[..file.ReadSome(0, start)]);
    }
}
