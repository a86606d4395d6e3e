using System.Text;

namespace Calibration.Benchmarks.Speed;

/// <summary>One part's figures, as Markdown.</summary>
internal sealed class Table(string title, string method, params string[] columns)
{
    private readonly List<string[]> rows = [];

    public bool Missed { get; private set; }

    public void Add(params string[] cells) => rows.Add(cells);

    /// <summary>The cell that holds a figure against its target.</summary>
    public string Judge(bool met, string target)
    {
        Missed |= !met;
        return $"{target}: {(met ? "met" : "**missed**")}";
    }

    public override string ToString()
    {
        var text = new StringBuilder($"## {title}\n\n{method}\n\n");
        foreach (var row in rows.Prepend([.. columns.Select(_ => "---")]).Prepend(columns))
        {
            text.Append("| ").AppendJoin(" | ", row).Append(" |\n");
        }

        return text.ToString();
    }
}
