using Calibration.Ledger;

namespace Calibration.Services.Tests.Audit;

/// <summary>The expected hashes are the test data of Certificate Transparency, whose tree RFC 9162 keeps from RFC 6962.</summary>
public sealed class MerkleTests
{
    private static readonly byte[][] Entries =
    [
        .. new[]
        {
            "",
            "00",
            "10",
            "2021",
            "3031",
            "40414243",
            "5051525354555657",
            "606162636465666768696a6b6c6d6e6f",
        }.Select(Convert.FromHexString),
    ];

    [Theory]
    [InlineData(0, "e3b0c44298fc1c149afbf4c8996fb92427ae41e4649b934ca495991b7852b855")]
    [InlineData(1, "6e340b9cffb37a989ca544e6bb780a2c78901d3fb33738768511a30617afa01d")]
    [InlineData(2, "fac54203e7cc696cf0dfcb42c92a1d9dbaf70ad9e621f4bd8d98662f00e3c125")]
    [InlineData(3, "aeb6bcfe274b70a14fb067a5e5578264db0fa9b51af5e0ba159158f329e06e77")]
    [InlineData(4, "d37ee418976dd95753c1c73862b9398fa2a2cf9b4ff0fdfe8b30cd95209614b7")]
    [InlineData(5, "4e3bbb1f7b478dcfe71fb631631519a3bca12c9aefca1612bfce4c13a86264d4")]
    [InlineData(6, "76e67dadbcdf1e10e1b74ddc608abd2f98dfb16fbce75277b5232a127f2087ef")]
    [InlineData(7, "ddb89be403809e325750d3d263cd78929c2942b7942a34b77e122c9594a74c8c")]
    [InlineData(8, "5dc9da79a70659a9ad559cb701ded9a2ab9d823aad2f4960cfe370eff4604328")]
    public void Roots_are_the_published_ones(int size, string root) =>
        Assert.Equal(root, Convert.ToHexStringLower(new Tree(Entries).Roots[size]));

    [Fact]
    public void Paths_are_the_published_ones()
    {
        var tree = new Tree(Entries);

        Assert.Equal(
            [
                "bc1a0643b12e4d2d7c77918f44e0f4f79a838b6cf9ec5b5c283e1f4d88599e6b",
                "ca854ea128ed050b41b35ffc1b87b8eb2bde461e9e3b5596ece6b9d5975a0ae0",
                "d37ee418976dd95753c1c73862b9398fa2a2cf9b4ff0fdfe8b30cd95209614b7",
            ],
            tree.Path(MerkleTree.InclusionPath(5, 8)).Select(Convert.ToHexStringLower)
        );
        Assert.Equal(
            [
                "0298d122906dcfc10892cb53a73992fc5b9f493ea4c9badb27b791b4127a7fe7",
                "07506a85fd9dd2f120eb694f86011e5bb4662e5c415a62917033d4a9624487e7",
                "fac54203e7cc696cf0dfcb42c92a1d9dbaf70ad9e621f4bd8d98662f00e3c125",
                "6b47aaf29ee3c2af9af889bc1fb9254dabd31177f16232dd6aab035ca39bf6e4",
            ],
            tree.Path(MerkleTree.ConsistencyPath(3, 8)).Select(Convert.ToHexStringLower)
        );
    }

    [Fact]
    public void Every_proof_in_small_trees_holds_and_no_altered_one_does()
    {
        byte[][] entries = [.. Enumerable.Range(0, 34).Select(BitConverter.GetBytes)];
        var tree = new Tree(entries);
        for (var size = 1; size <= entries.Length; size++)
        {
            for (var at = 0; at < size; at++)
            {
                var (root, inclusion, growth) = (
                    tree.Roots[size],
                    tree.Path(MerkleTree.InclusionPath(at, size)),
                    tree.Path(MerkleTree.ConsistencyPath(at + 1, size))
                );
                Assert.True(MerkleTree.Includes(entries[at], at, size, inclusion, root));
                Assert.True(MerkleTree.Extends(at + 1, tree.Roots[at + 1], size, root, growth));

                Assert.False(MerkleTree.Includes([], at, size, inclusion, root));
                Assert.False(MerkleTree.Includes(entries[at], at + 1, size, inclusion, root));
                Assert.False(MerkleTree.Extends(at + 1, tree.Roots[at], size, root, growth));
                Assert.False(MerkleTree.Extends(at + 1, tree.Roots[at + 1], size, tree.Roots[0], growth));
                Assert.DoesNotContain(Altered(inclusion), path =>
                    MerkleTree.Includes(entries[at], at, size, path, root)
                );
                Assert.DoesNotContain(Altered(growth), path =>
                    MerkleTree.Extends(at + 1, tree.Roots[at + 1], size, root, path)
                );
            }
        }

        static IEnumerable<List<byte[]>> Altered(List<byte[]> path) =>
            Enumerable
                .Range(0, path.Count)
                .SelectMany(at =>
                    new List<byte[]>[]
                    {
                        [.. path[..at], new byte[32], .. path[(at + 1)..]],
                        [.. path[..at], .. path[(at + 1)..]],
                    }
                )
                .Append([.. path, new byte[32]]);
    }

    [Fact]
    public void A_proof_among_a_billion_entries_reads_at_most_two_nodes_a_level() =>
        Assert.InRange(
            MerkleTree.InclusionPath(12_345, (1 << 30) - 1).Sum(stretch => stretch.Subtrees().Count()),
            30,
            60
        );

    /// <summary>Keeps what a service keeps, and takes its edge up again from bytes at each step, as a service does.</summary>
    private sealed class Tree
    {
        private readonly List<byte[]> nodes = [];

        public Tree(byte[][] entries)
        {
            var edge = new MerkleFrontier();
            Roots.Add(edge.Root);
            foreach (var entry in entries)
            {
                edge = new(edge.Size, edge.ToBytes());
                nodes.Add(edge.Add(entry));
                Roots.Add(edge.Root);
            }
        }

        public List<byte[]> Roots { get; } = [];

        public List<byte[]> Path(IEnumerable<Stretch> shape) =>
            [
                .. shape.Select(stretch =>
                    stretch.Hash(subtree => nodes[(int)subtree.Last].Chunk(32).ElementAt(subtree.Level))
                ),
            ];
    }
}
