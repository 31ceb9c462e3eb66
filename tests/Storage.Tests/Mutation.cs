using SyndromeMonitor.Storage.Traces;

namespace SyndromeMonitor.Storage.Tests;

internal static class Mutation
{
    private static ReadOnlySpan<byte> SyntaxBytes => "\0\u00019(),[]{}'\"-;\n\t e#"u8;

    /// <summary>A copy with a few bytes changed, dropped or added, mostly among the first, or with its end cut off.</summary>
    public static byte[] Of(byte[] whole, Random random, int structureBytes)
    {
        List<byte> bytes = [.. whole];
        for (int changes = random.Next(1, 4); changes > 0 && bytes.Count > 0; changes--)
        {
            int at = random.Next(random.Next(4) == 0 ? bytes.Count : Math.Min(structureBytes, bytes.Count));
            byte[] values = [SyntaxBytes[random.Next(SyntaxBytes.Length)], 0xFF, (byte)random.Next(256)];
            byte value = values[random.Next(values.Length)];
            int kind = random.Next(12);
            bytes.RemoveRange(at, kind switch { 0 => bytes.Count - at, 1 => 0, _ => 1 });
            bytes.InsertRange(at, kind is 0 or 2 ? [] : [value]);
        }

        return [.. bytes];
    }

    /// <summary>Reads the file's first and last shots. Anything thrown but a refusal fails the test.</summary>
    public static bool IsRefused(string path, TraceOptions options)
    {
        try
        {
            using var source = TraceFiles.Open(path, options);
            var reader = source.OpenReader();
            Assert.False(reader.Read(0, 0).Data.IsEmpty);
            Assert.True(reader.Read(source.Shots - 1, source.Ticks - 1).Last);
            return false;
        }
        catch (InputException refusal)
        {
            Assert.Contains(Path.GetFileName(path), refusal.Message, StringComparison.Ordinal);
            return true;
        }
    }
}
