namespace SyndromeMonitor.Reports;

/// <summary>A table of text, for the console and for a report alike.</summary>
internal sealed record TitledTable(
    string Title, IReadOnlyList<string> Headers, IReadOnlyList<IReadOnlyList<string>> Rows, string? Note = null);
