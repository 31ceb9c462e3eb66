using System.Runtime.CompilerServices;
using PureHDF;
using PureHDF.VOL.Native;
using SyndromeMonitor.Storage.Arrays;
using SyndromeMonitor.Storage.Formats;
using SyndromeMonitor.Storage.Writers;

namespace SyndromeMonitor.Storage.Hdf5;

/// <summary>Lists an HDF5 file, and so also a netCDF-4 or MATLAB v7.3 one. An object is listed under each of its names.</summary>
internal sealed class Hdf5File(ArrayFile file, Hdf5Links links)
{
    private const int MaxNesting = 64;

    // Groups that link to each other have more paths than anyone could use.
    private const int MaxNamesOfGroup = 4;
    private readonly Dictionary<string, List<string>> names = [];
    private readonly List<(int Array, string Key, string Path)> listed = [];
    private readonly Dictionary<string, string?[]> scales = [];

    /// <summary>Further names wait until every object has its own.</summary>
    private readonly Queue<Action> furtherNames = new();

    private string FormatName => scales.Count > 0 ? "HDF5 with named dimensions (netCDF-4)" : "HDF5";

    public static bool Recognises(InputFile input) => Hdf5Session.FindSignature(input.Bytes) is not null;

    public static void Read(InputFile input, ArrayFile file) => Unpacking.Guard(file.Path, () =>
    {
        var session = file.Own(Hdf5Session.Open(input.Bytes));
        var reader = new Hdf5File(file, new Hdf5Links(file, session));
        reader.Add(new Hdf5Object(session, session.Root), "", []);
        while (reader.furtherNames.TryDequeue(out var add))
        {
            add();
        }

        reader.listed.ForEach(entry => reader.Relate(entry.Array, entry.Key, entry.Path));
        var byName = new ListedArrays(file);
        PandasFrame.DescribeAll(file, byName);
        LabberTraces.DescribeAll(file, byName);
        file.Warnings.AddRange(Hdf5Results.UnreadPulses(file));
        file.Format = input.Start.AsSpan().StartsWith("MATLAB"u8) ? "MATLAB v7.3" : reader.FormatName;
    });

    private static bool IsBookkeeping(string attribute) => attribute is "CLASS" or "NAME" or "_NCProperties"
        or "_Netcdf4Dimid" or "_Netcdf4Coordinates" or "MATLAB_class" or "MATLAB_int_decode";

    /// <summary>MATLAB keeps its own data in groups such as #refs#, and PyTables its indexes in _i_table.</summary>
    private static bool IsPrivate(Hdf5Link link) => link.Name is "#refs#" or "#subsystem#" or "_i_table";

    private static string LeafOf(string path) => path[(path.LastIndexOf('/') + 1)..];

    /// <summary>Gives an array its other names, and its axes those of their scales, which may lie anywhere in the file.</summary>
    private void Relate(int index, string key, string path)
    {
        var array = file.Arrays[index];
        string field = array.Name[path.Length..];
        string?[] paths = [.. scales.GetValueOrDefault(key, []).Select(scale => names.GetValueOrDefault(scale ?? "")?[0])];
        bool allScaled = paths.Length > 0 && !paths.Contains(null);
        file.Arrays[index] = array with
        {
            Target = key + field,
            OtherNames = [.. names[key].Where(name => name != path).Take(Hdf5Types.MaxValues).Select(name => name + field)],
            Scales = [.. paths.OfType<string>()],
            AxisNames = allScaled && !AxisMap.IsLabelled(array) ? [.. paths.Select(scale => LeafOf(scale!))] : array.AxisNames,
        };
    }

    private void Add(Hdf5Object found, string path, string[] parents)
    {
        file.CheckEntries();
        var (session, item) = found;
        string key = found.Key;
        names.TryAdd(key, []);
        if (parents.Length > MaxNesting || parents.Contains(key) || (item is IH5Group && names[key].Count >= MaxNamesOfGroup))
        {
            return;
        }

        names[key].Add(path);
        var attributes = session.Use(() => item.Attributes().ToList());
        var remarks = attributes.Select(
            attribute => new Remark(path, attribute.Name, session.Use(() => Hdf5Types.Values(attribute)) ?? [])).ToList();
        file.Remarks.AddRange(remarks.Where(remark => remark.Values.Length > 0 && !IsBookkeeping(remark.Name)));
        if (item is IH5Group)
        {
            AddChildren(found, path, [.. parents, key]);
        }
        else if (item is IH5Dataset dataset)
        {
            foreach (var array in new Hdf5Dataset(file, session, dataset, remarks).Arrays(path))
            {
                listed.Add((file.Arrays.Count, key, path));
                file.Arrays.Add(array);
            }

            if (attributes.Find(attribute => attribute.Name == "DIMENSION_LIST") is { } list)
            {
                string? KeyOf(NativeObjectReference1[]? scale) =>
                    scale is [var one, ..] ? found.KeyOf(Unsafe.BitCast<NativeObjectReference1, ulong>(one)) : null;
                scales[key] = [.. session.Use(() => list.Read<NativeObjectReference1[][]>()).Select(KeyOf)];
            }
        }
    }

    private void AddChildren(Hdf5Object group, string path, string[] parents)
    {
        foreach (var link in links.In(group).Values.Where(link => !IsPrivate(link)))
        {
            void AddChild() => AddLink(group, link, $"{path}/{link.Name}".TrimStart('/'), parents);
            if (link.Path is null && !names.ContainsKey(group.KeyOf(link.Address)))
            {
                AddChild();
            }
            else
            {
                furtherNames.Enqueue(AddChild);
            }
        }
    }

    private void AddLink(Hdf5Object group, Hdf5Link link, string path, string[] parents)
    {
        if (links.Follow(group, link) is { } target)
        {
            Add(target, path, parents);
            return;
        }

        string to = link.File is null ? link.Path! : $"{link.Path} in {link.File}";
        file.Arrays.Add(new StoredArray(path, [], $"a link to {to}, {links.Fault}") { IsBrokenLink = true });
        file.CheckEntries();
    }
}
