using System.Text.Json;

namespace SyndromeMonitor.Protocol;

/// <summary>A command as a line of a verdict file.</summary>
internal static class CommandJson
{
    /// <summary>Writes the command's keys, without the version, into an open object.</summary>
    public static void Write(in Command command, Utf8JsonWriter json)
    {
        json.WriteNumber("shot"u8, command.Shot);
        Word(json, "cmd"u8, WireNames.Kinds.Utf8(command.Kind));
        json.WriteNumber("tick"u8, command.Tick);
        Word(json, "reason"u8, WireNames.Reasons.Utf8(command.Reason));
        Word(json, "syndrome"u8, WireNames.Syndromes.Utf8(command.Syndrome));
        if (command.Gauge != Gauge.None)
        {
            // The default encoder would write + as \u002B.
            json.WritePropertyName("gauge"u8);
            json.WriteRawValue(command.Gauge == Gauge.PlusPlus ? "\"++\""u8 : "\"--\""u8, skipInputValidation: true);
        }

        Word(json, "cause"u8, WireNames.Causes.Utf8(command.Cause));
        Word(json, "channel"u8, WireNames.Channels.Utf8(command.Channel));
        Number(json, "probability"u8, command.Probability);
        Number(json, "error_tick"u8, command.ErrorTick);
        Number(json, "late_error"u8, command.LateError);
        Number(json, "sent"u8, command.Sent);
    }

    private static void Word(Utf8JsonWriter json, ReadOnlySpan<byte> key, ReadOnlySpan<byte> word)
    {
        if (!word.IsEmpty)
        {
            json.WriteString(key, word);
        }
    }

    private static void Number(Utf8JsonWriter json, ReadOnlySpan<byte> key, double? value)
    {
        if (value is { } number)
        {
            json.WriteNumber(key, number);
        }
    }

    private static void Number(Utf8JsonWriter json, ReadOnlySpan<byte> key, ulong? value)
    {
        if (value is { } number)
        {
            json.WriteNumber(key, number);
        }
    }
}
