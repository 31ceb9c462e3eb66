using SyndromeMonitor.Storage.Arrays;

namespace SyndromeMonitor.Storage.Hdf5;

/// <summary>Looks up by name what has been listed of a file, for the conventions that programs lay over HDF5.</summary>
internal sealed class ListedArrays(ArrayFile file)
{
    private readonly Dictionary<string, int> places =
        file.Arrays.Index().DistinctBy(entry => entry.Item.Name).ToDictionary(entry => entry.Item.Name, entry => entry.Index);

    private readonly ILookup<(string, string), Remark> remarks = file.Remarks.ToLookup(remark => (remark.Owner, remark.Name));

    public StoredArray? Find(string name) => places.TryGetValue(name, out int place) ? file.Arrays[place] : null;

    /// <summary>The first value of an attribute, if there is one.</summary>
    public string? Remark(string owner, string name) => remarks[(owner, name)].FirstOrDefault()?.Values[0];

    /// <summary>Describes an array anew, if there is one of that name.</summary>
    public void Change(string name, Func<StoredArray, StoredArray> change)
    {
        if (places.TryGetValue(name, out int place))
        {
            file.Arrays[place] = change(file.Arrays[place]);
        }
    }

    /// <summary>Notes that an array only serves others, and is neither samples nor times.</summary>
    public void SetAside(string name) => Change(name, array => array with { IsCoordinate = true, IsTime = false, Unit = null });
}
