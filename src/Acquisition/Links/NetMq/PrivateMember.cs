using System.Reflection;

namespace SyndromeMonitor.Acquisition.Links.NetMq;

/// <summary>A private member of a library, found on first use. If it is missing, the error names it.</summary>
internal sealed class PrivateMember(string typeName, string name, string library = "NetMQ")
{
    private const BindingFlags Any = BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Instance | BindingFlags.Static;

    public MemberInfo Info => field ??= Type.GetType($"{typeName}, {library}")?.GetMember(name, Any) is [var only]
        ? only
        : throw new MissingMemberException($"This version of {library} has no single {typeName}.{name}, which the guard needs.");

    /// <summary>Whether the object is of the type that has this member.</summary>
    public bool BelongsTo(object owner) => Info.DeclaringType!.IsInstanceOfType(owner);

    /// <summary>Reads a field or a property.</summary>
    public object Get(object? owner) => (Info is FieldInfo info ? info.GetValue(owner) : ((PropertyInfo)Info).GetValue(owner))!;

    public void Set(object owner, object value) => ((FieldInfo)Info).SetValue(owner, value);
}
