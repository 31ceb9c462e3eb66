using System.Reflection;
using NetMQ;
using SyndromeMonitor.Acquisition.Links.NetMq;

namespace SyndromeMonitor.Acquisition.Tests.Links.NetMq;

public sealed class NetMqInternalsTests
{
    private static readonly Dictionary<string, FieldInfo> Members = typeof(NetMqInternals)
        .GetFields(BindingFlags.NonPublic | BindingFlags.Static)
        .Where(member => member.FieldType == typeof(PrivateMember))
        .ToDictionary(member => member.Name);

    public static TheoryData<string> Names => [.. Members.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void Each_private_member_that_the_guard_uses_exists(string name)
    {
        var member = (PrivateMember)Members[name].GetValue(null)!;

        Assert.Null(Record.Exception(() => member.Info)?.Message);
    }

    [Fact]
    public void A_missing_member_is_named()
    {
        var error = Assert.Throws<MissingMemberException>(() => new PrivateMember("NetMQ.Core.Ctx", "m_absent").Info);

        Assert.Contains("NetMQ.Core.Ctx.m_absent", error.Message);
    }

    // A member may keep its name and change its meaning.
    [Fact]
    public void NetMQ_is_the_version_that_the_guard_was_written_for()
    {
        var version = typeof(NetMQSocket).Assembly.GetName().Version;

        Assert.True(version == new Version(4, 0, 4, 5), $"Check NetMqInternals.cs against the source of NetMQ {version}.");
    }
}
