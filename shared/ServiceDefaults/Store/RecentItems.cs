using System.Collections.Concurrent;

namespace Calibration.ServiceDefaults.Store;

/// <summary>A cache of at most twice its size: when the young half is full, the old half is dropped.</summary>
public sealed class RecentItems<TKey, TValue>(int size)
    where TKey : notnull
    where TValue : class
{
    private ConcurrentDictionary<TKey, TValue> young = new();
    private ConcurrentDictionary<TKey, TValue> old = new();
    private int added;

    public TValue? Find(TKey key) =>
        young.TryGetValue(key, out var value) || old.TryGetValue(key, out value) ? value : null;

    public void Keep(TKey key, TValue value)
    {
        var items = young;
        if (!items.TryAdd(key, value))
        {
            items[key] = value;
        }
        else if (Interlocked.Increment(ref added) % size == 0)
        {
            (old, young) = (items, new());
        }
    }

    public void Forget(TKey key)
    {
        young.TryRemove(key, out _);
        old.TryRemove(key, out _);
    }
}
