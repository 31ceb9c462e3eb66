namespace SyndromeMonitor.Cli.Configuration.Keys;

internal static class CodeKeys
{
    public static readonly Section Section = new("code", 5, "The code that the qubits are in.");

    public static readonly Key<Code> Name = Key.Of(
        "code.name", Values.Word([.. Code.All]), Code.BaconShor4,
        "\"bacon-shor-4\" detects errors, on the channels X12 X34 Z13 Z24. \"bit-flip-3\" corrects X errors, on Z12 Z23. "
        + "\"bacon-shor-9\" corrects all three kinds, on Z14 Z25 Z36 Z47 Z58 Z69 X12 X45 X78 X23 X56 X89.");

    public static readonly Key<string?> Initial = Key.OptionalObject(
        "code.initial", Bits(), "010",
        "For \"bit-flip-3\": the bits that each shot starts in, qubit 1 first. By default \"000\".");

    // Without quotes, TOML makes a number of 110.
    private static ValueKind<string> Bits()
    {
        const string Expected = "three bits in quotes, such as \"010\"";
        static string Read(object raw) =>
            raw is string or long && $"{raw}" is { Length: 3 } bits && !bits.AsSpan().ContainsAnyExcept('0', '1')
                ? bits
                : throw new FormatException($"it must be {Expected}");
        return new(Expected, Read, TomlText.Quote);
    }
}
