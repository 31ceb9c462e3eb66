using SyndromeMonitor.Storage.Traces;

namespace SyndromeMonitor.Storage.Arrays;

/// <summary>Tells what two arrays are that were chosen together.</summary>
internal static class ArrayPair
{
    /// <summary>Whether the first holds the I of all channels and the second their Q. If not, each is one channel.</summary>
    public static bool IsIAndQ(ChosenArray first, ChosenArray second, TraceOptions options)
    {
        bool MayHoldAll(ChosenArray one) => !one.Array.Complex && ArrayChoice.IsStacked(one.Array, options);
        if (!MayHoldAll(first) || !MayHoldAll(second))
        {
            return false;
        }

        var code = options.Code;
        if (!code.HasTwoChannels() || options.Axes is not null || AxisMap.IsLabelled(first.Array))
        {
            return true;
        }

        if (code.Places(ChannelLabels.OfEach([first, second], inFileOrder: false)) is not null)
        {
            return false;
        }

        return ChannelNames.AreIAndQ(first.Label, second.Label) ? true : throw new InputException(
            $"{first.File.Path}: {first.Label} and {second.Label}, of shape {first.Array.ShapeText}, may be the two channels, " +
            "or I and then Q of both. Give --axes: with channel among them for I and Q, and else without.");
    }
}
