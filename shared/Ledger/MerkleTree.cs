using System.Numerics;

namespace Calibration.Ledger;

/// <summary>A full subtree: the 2^Level entries that end with the one at position Last.</summary>
public readonly record struct Subtree(int Level, long Last);

/// <summary>The entries from Start up to but not including End, whose tree hash is one element of a proof.</summary>
public readonly record struct Stretch(long Start, long End)
{
    /// <summary>The full subtrees that make it up, from the left.</summary>
    public IEnumerable<Subtree> Subtrees()
    {
        for (var next = Start; next < End; )
        {
            var level = BitOperations.Log2((ulong)(End - next));
            next += 1L << level;
            yield return new(level, next - 1);
        }
    }

    public byte[] Hash(Func<Subtree, byte[]> stored) => MerkleTree.Join([.. Subtrees().Select(stored)]);
}

/// <summary>The hashes and proofs of RFC 9162, section 2.1, with SHA-256.</summary>
public static class MerkleTree
{
    public static byte[] Leaf(ReadOnlySpan<byte> entry) => Prefixed(0, entry, []);

    public static byte[] Node(ReadOnlySpan<byte> left, ReadOnlySpan<byte> right) => Prefixed(1, left, right);

    /// <summary>What the inclusion path of an entry is made of, from the leaf upward (2.1.3.1).</summary>
    public static IReadOnlyList<Stretch> InclusionPath(long position, long size) =>
        Descend(position, size, stretch => stretch.End - stretch.Start == 1).Path;

    /// <summary>What the consistency path between two sizes is made of (2.1.4.1). The earlier is at least 1.</summary>
    public static IReadOnlyList<Stretch> ConsistencyPath(long earlierSize, long size)
    {
        var (reached, path) = Descend(earlierSize - 1, size, stretch => stretch.End == earlierSize);
        return reached.Start == 0 ? path : [reached, .. path];
    }

    /// <summary>Whether a path leads from an entry at this position to the root of a tree of this size.</summary>
    public static bool Includes(
        ReadOnlySpan<byte> entry,
        long position,
        long size,
        IReadOnlyList<byte[]> path,
        ReadOnlySpan<byte> root
    )
    {
        var shape = position >= 0 && position < size ? InclusionPath(position, size) : null;
        if (shape is null || shape.Count != path.Count)
        {
            return false;
        }

        var hash = Leaf(entry);
        foreach (var (stretch, sibling) in shape.Zip(path))
        {
            hash = stretch.Start > position ? Node(hash, sibling) : Node(sibling, hash);
        }

        return root.SequenceEqual(hash);
    }

    /// <summary>Whether a path shows that a tree begins with all the entries of an earlier one.</summary>
    public static bool Extends(
        long earlierSize,
        byte[] earlierRoot,
        long size,
        ReadOnlySpan<byte> root,
        IReadOnlyList<byte[]> path
    )
    {
        if (earlierSize <= 0 || earlierSize > size)
        {
            return earlierSize == 0 && path.Count == 0;
        }

        var shape = ConsistencyPath(earlierSize, size);
        if (shape.Count != path.Count)
        {
            return false;
        }

        // Where the earlier tree is itself a full subtree, the path leaves its hash out.
        var given = shape is [var first, ..] && first.End == earlierSize;
        var before = given ? path[0] : earlierRoot;
        var after = before;
        foreach (var (stretch, sibling) in shape.Zip(path).Skip(given ? 1 : 0))
        {
            (before, after) =
                stretch.Start >= earlierSize
                    ? (before, Node(after, sibling))
                    : (Node(sibling, before), Node(sibling, after));
        }

        return before.AsSpan().SequenceEqual(earlierRoot) && root.SequenceEqual(after);
    }

    /// <summary>The tree hash of full subtrees of falling size.</summary>
    internal static byte[] Join(IReadOnlyList<byte[]> subtrees) =>
        subtrees.Count == 0 ? Sha256.Of([]) : subtrees.Reverse().Aggregate((right, left) => Node(left, right));

    private static (Stretch Reached, List<Stretch> Path) Descend(long position, long size, Func<Stretch, bool> arrived)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(position);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(position, size);
        var (here, path) = (new Stretch(0, size), new List<Stretch>());
        while (!arrived(here))
        {
            var split = here.Start + (1L << BitOperations.Log2((ulong)(here.End - here.Start - 1)));
            var (left, right) = (here with { End = split }, here with { Start = split });
            path.Insert(0, position < split ? right : left);
            here = position < split ? left : right;
        }

        return (here, path);
    }

    private static byte[] Prefixed(byte prefix, ReadOnlySpan<byte> first, ReadOnlySpan<byte> second)
    {
        var length = 1 + first.Length + second.Length;
        var input = length <= 128 ? stackalloc byte[length] : new byte[length];
        input[0] = prefix;
        first.CopyTo(input[1..]);
        second.CopyTo(input[(1 + first.Length)..]);
        return Sha256.Of(input);
    }
}
