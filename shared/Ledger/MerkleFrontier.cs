using System.Numerics;

namespace Calibration.Ledger;

/// <summary>The growing edge of an RFC 9162 tree: the hashes of its largest full subtrees, which are all that adding to it needs.</summary>
public sealed class MerkleFrontier
{
    private readonly List<byte[]> hashes = [];

    public MerkleFrontier() { }

    /// <summary>Goes on from what <see cref="ToBytes"/> gave at this size.</summary>
    public MerkleFrontier(long size, byte[] edge)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(edge.Length, BitOperations.PopCount((ulong)size) * Sha256.Length);
        Size = size;
        hashes.AddRange(edge.Chunk(Sha256.Length));
    }

    /// <summary>The number of entries.</summary>
    public long Size { get; private set; }

    public byte[] Root => MerkleTree.Join(hashes);

    /// <summary>
    /// Adds an entry, and gives the hashes of the full subtrees that end with it, one after another: its leaf's, then
    /// each higher level's.
    /// </summary>
    public byte[] Add(ReadOnlySpan<byte> entry)
    {
        var joins = BitOperations.TrailingZeroCount(++Size);
        var completed = new byte[(joins + 1) * Sha256.Length];
        var hash = MerkleTree.Leaf(entry);
        hash.CopyTo(completed, 0);
        for (var level = 1; level <= joins; level++)
        {
            hash = MerkleTree.Node(hashes[^1], hash);
            hash.CopyTo(completed, level * Sha256.Length);
            hashes.RemoveAt(hashes.Count - 1);
        }

        hashes.Add(hash);
        return completed;
    }

    public byte[] ToBytes() => [.. hashes.SelectMany(hash => hash)];
}
