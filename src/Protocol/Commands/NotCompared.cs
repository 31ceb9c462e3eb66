namespace SyndromeMonitor.Protocol;

/// <summary>Holds a member of a record that is to have no part in the record's equality.</summary>
internal readonly record struct NotCompared<T>(T Value)
{
    public bool Equals(NotCompared<T> other) => true;

    public override int GetHashCode() => 0;
}
