namespace SyndromeMonitor.Pipeline.Outputs;

/// <summary>How a verdict table is written.</summary>
internal enum VerdictForm
{
    JsonLines,
    Csv,
}
