using System.Text.RegularExpressions;
using Google.Protobuf.Reflection;

namespace Calibration.Portal.OpenApi;

/// <summary>
/// The comments of the .proto files, which compiled descriptors lack. The files are embedded, and have one declaration
/// to a line.
/// </summary>
internal static partial class ProtoComments
{
    private static readonly Dictionary<string, string> ByName = Read();

    /// <summary>The comment above a declaration; empty for one of another package.</summary>
    public static string Comment(this IDescriptor declared) => ByName.GetValueOrDefault(declared.FullName, "");

    private static Dictionary<string, string> Read()
    {
        var (assembly, comments) = (typeof(ProtoComments).Assembly, new Dictionary<string, string>());
        foreach (
            var name in assembly
                .GetManifestResourceNames()
                .Where(name => name.EndsWith(".proto", StringComparison.Ordinal))
        )
        {
            using var file = new StreamReader(assembly.GetManifestResourceStream(name)!);
            var (scopes, above) = (new Stack<string>(), new List<string>());
            while (file.ReadLine()?.Trim() is { } line)
            {
                if (line.StartsWith("//", StringComparison.Ordinal))
                {
                    above.Add(line.Length == 2 ? "\n\n" : line[2..].Trim() + " ");
                    continue;
                }

                var declaration = Declaration().Match(line);
                var (kind, own) = (declaration.Groups["kind"].Value, declaration.Groups["name"].Value);
                var full = scopes.TryPeek(out var scope) ? $"{scope}.{own}" : own;
                comments[full] = string.Concat(above).Trim();
                above.Clear();
                if (kind == "package" || line.EndsWith('{'))
                {
                    // A oneof's fields belong to its message.
                    scopes.Push(kind == "oneof" ? scope! : full);
                }
                else if (line.StartsWith('}'))
                {
                    scopes.Pop();
                }
            }
        }

        return comments;
    }

    [GeneratedRegex(@"^(?<kind>package|service|rpc|message|enum|oneof) (?<name>[\w.]+)(?![\w.]| =)|(?<name>\w+) = \d")]
    private static partial Regex Declaration();
}
