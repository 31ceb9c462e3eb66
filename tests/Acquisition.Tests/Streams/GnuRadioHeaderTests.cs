using System.Buffers.Binary;
using SyndromeMonitor.Acquisition.Links;
using SyndromeMonitor.Acquisition.Streams;

namespace SyndromeMonitor.Acquisition.Tests.Streams;

/// <summary>The bytes follow GNU Radio's pmt_serialize.cc, which wrote floats as doubles up to 3.8.</summary>
public class GnuRadioHeaderTests
{
    private static readonly byte[] OneTag =
        [0xF0, 0x5F, 1, .. new byte[8], 1, .. new byte[7], .. new byte[8], 2, 0, 1, (byte)'k'];

    [Theory]
    [InlineData(8, true)]
    [InlineData(8, false)]
    [InlineData(10, true)]
    [InlineData(10, false)]
    public void A_vector_of_floats_is_passed_over_in_the_old_form_and_the_new(byte kind, bool asDoubles)
    {
        // Round values end in zero bytes, which are valid tags and valid doubles, and so are the hard case.
        float[] choices = [0, 1, -2, 0.1f, 3e-40f, float.NaN, float.PositiveInfinity];
        byte[][] sources = [[1], [6], [2, 0, 1, (byte)'s']];
        var random = new Random(1);
        for (int trial = 0; trial < 2000; trial++)
        {
            byte count = (byte)random.Next(5);
            var values = random.GetItems(choices, kind == 10 ? 2 * count : count).SelectMany(value => Pack(value, asDoubles));
            byte[] header = [.. OneTag, 10, kind, 0, 0, 0, count, 1, 0, .. values, .. sources[trial % 3]];
            byte[] samples = new byte[random.Next(80)];
            random.NextBytes(trial % 2 == 0 ? samples : []);

            Assert.True(GnuRadioHeader.TryRead([.. header, .. samples], out _, out int length));
            Assert.Equal(header.Length, length);
        }
    }

    [Fact]
    public void A_tag_that_cannot_be_read_is_not_blamed_on_tags_being_off()
    {
        var framer = new StreamFramer(LinkFraming.GnuRadioTags, StreamFramerTests.Plan);

        var kind = framer.Add((byte[])[.. OneTag, 99, .. new byte[64]]);

        Assert.Equal(LinkEventKind.UnreadableTag, kind);
    }

    private static byte[] Pack(float value, bool asDouble)
    {
        byte[] bytes = new byte[asDouble ? sizeof(double) : sizeof(float)];
        if (asDouble)
        {
            BinaryPrimitives.WriteDoubleBigEndian(bytes, value);
        }
        else
        {
            BinaryPrimitives.WriteSingleBigEndian(bytes, value);
        }

        return bytes;
    }
}
