using PureHDF;
using SyndromeMonitor.Storage.Arrays;

namespace SyndromeMonitor.Storage.Hdf5;

/// <summary>A name in a group, and where it leads.</summary>
/// <param name="Name">The name.</param>
/// <param name="Address">The object, for a hard link.</param>
/// <param name="Path">The object's path, for a soft or an external link.</param>
/// <param name="File">The file, for an external link.</param>
internal sealed record Hdf5Link(string Name, ulong Address, string? Path = null, string? File = null);

/// <summary>A group or dataset, with the file that it is in.</summary>
internal sealed record Hdf5Object(Hdf5Session Session, IH5Object Item)
{
    /// <summary>The same under all of its names.</summary>
    public string Key => KeyOf(PureHdfInternals.Address(Item));

    public string KeyOf(ulong address) => $"{Session.Bytes.Name}:{address}";
}

/// <summary>Follows links. Those to other files are followed only within the folder of the file that the user named.</summary>
internal sealed class Hdf5Links(ArrayFile file, Hdf5Session first)
{
    // As in the HDF5 library.
    private const int MaxHops = 16;
    private const int MaxFiles = 256;
    private readonly Dictionary<string, Hdf5Session> sessions = new() { [Path.GetFullPath(file.Path)] = first };
    private readonly Dictionary<string, OrderedDictionary<string, Hdf5Link>> groups = [];
    private int hops;

    /// <summary>Why the last link that was followed leads to nothing.</summary>
    public string Fault { get; private set; } = "";

    public OrderedDictionary<string, Hdf5Link> In(Hdf5Object group)
    {
        if (!groups.TryGetValue(group.Key, out var links))
        {
            groups[group.Key] = links = [];
            group.Session.Use(() => PureHdfInternals.Links((IH5Group)group.Item)).ForEach(link => links.TryAdd(link.Name, link));
        }

        return links;
    }

    public Hdf5Object? Follow(Hdf5Object group, Hdf5Link link)
    {
        hops = 0;
        Fault = "which does not exist";
        return Step(group, link);
    }

    private Hdf5Object? Step(Hdf5Object group, Hdf5Link link)
    {
        var session = group.Session;
        if (link.Path is null)
        {
            return new Hdf5Object(session, session.Use(() => PureHdfInternals.Open(session.Root, link)));
        }

        if (++hops > MaxHops)
        {
            Fault = "which leads in a circle";
            return null;
        }

        if ((link.File is null ? session : Open(link.File, session)) is not { } holder)
        {
            return null;
        }

        var found = link.File is null && !link.Path.StartsWith('/') ? group : new Hdf5Object(holder, holder.Root);
        foreach (string name in link.Path.Split('/').Where(name => name is not ("" or ".")))
        {
            found = found?.Item is IH5Group && In(found).TryGetValue(name, out var next) ? Step(found, next) : null;
        }

        return found;
    }

    private Hdf5Session? Open(string name, Hdf5Session from)
    {
        if (Locate(name, from) is not { } path)
        {
            Fault = "whose file is not in this folder or below it";
            return null;
        }

        if (sessions.TryGetValue(path, out var session))
        {
            return session;
        }

        if (sessions.Count > MaxFiles)
        {
            Fault = $"which is past the limit of {MaxFiles} linked files";
            return null;
        }

        try
        {
            var bytes = file.Own(ByteFile.Open(path));
            sessions[path] = file.Own(Hdf5Session.Open(bytes));
            file.LinkedFiles.Add(path);
            return sessions[path];
        }
        catch (InputException)
        {
            Fault = "whose file cannot be read as HDF5";
            return null;
        }
    }

    /// <summary>An absolute path often dates from another computer, so the bare name is tried too, as HDF5 does.</summary>
    private string? Locate(string name, Hdf5Session from)
    {
        static string FolderOf(string path) => Path.GetDirectoryName(Path.GetFullPath(path))!;

        string allowed = FolderOf(file.Path).TrimEnd(Path.DirectorySeparatorChar) + Path.DirectorySeparatorChar;
        string path = name.Replace('\\', '/');
        bool absolute = path is ['/', ..] or [_, ':', ..];
        string[] tries = absolute ? [path, Path.GetFileName(path)] : [path];

        // Pipes and devices have no length, and opening one may never return.
        return tries.Select(one => Path.GetFullPath(one, FolderOf(from.Bytes.Name))).FirstOrDefault(one =>
            one.StartsWith(allowed, StringComparison.Ordinal) && new FileInfo(one) is { Exists: true, Length: > 0 } found
            && (found.ResolveLinkTarget(returnFinalTarget: true) ?? found) is FileInfo { Exists: true, Length: > 0 });
    }
}
