namespace SyndromeMonitor.Protocol;

/// <summary>A column of a verdict table, in any of its forms. Null and the empty word stand for no value.</summary>
internal abstract record VerdictColumn(string Name)
{
    public sealed record Whole(string Name, Func<VerdictRow, ulong?> Of) : VerdictColumn(Name);

    public sealed record Real(string Name, Func<VerdictRow, double?> Of) : VerdictColumn(Name);

    public sealed record Word(string Name, Func<VerdictRow, string> Of) : VerdictColumn(Name);

    /// <summary>A list of names in JSON. Elsewhere they are one word, with spaces between them.</summary>
    public sealed record Product(string Name, Func<VerdictRow, PauliString?> Of) : VerdictColumn(Name);
}
