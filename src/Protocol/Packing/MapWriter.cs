using MessagePack;

namespace SyndromeMonitor.Protocol;

/// <summary>Writes one key and its value, or nothing where the value is absent, empty or false.</summary>
internal static class MapWriter
{
    public static int Count(params ReadOnlySpan<bool> present) => present.Count(true);

    public static void Entry(this ref MessagePackWriter writer, ReadOnlySpan<byte> key, ulong? value)
    {
        if (value is { } number)
        {
            writer.WriteString(key);
            writer.Write(number);
        }
    }

    public static void Entry(this ref MessagePackWriter writer, ReadOnlySpan<byte> key, double? value)
    {
        if (value is { } number)
        {
            writer.WriteString(key);
            writer.Write(number);
        }
    }

    public static void Entry(this ref MessagePackWriter writer, ReadOnlySpan<byte> key, ReadOnlySpan<byte> word)
    {
        if (!word.IsEmpty)
        {
            writer.WriteString(key);
            writer.WriteString(word);
        }
    }

    public static void Entry(this ref MessagePackWriter writer, ReadOnlySpan<byte> key, bool flag)
    {
        if (flag)
        {
            writer.WriteString(key);
            writer.Write(true);
        }
    }
}
