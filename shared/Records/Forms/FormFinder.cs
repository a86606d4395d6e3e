using Calibration.Contracts.Evaluating;
using Calibration.Contracts.Forms;
using Calibration.Contracts.V1;
using Calibration.Records.Files;
using Calibration.Records.Grids;
using Calibration.Records.Values;

namespace Calibration.Records.Forms;

/// <summary>A sheet that holds a record.</summary>
/// <param name="Sheet">The sheet.</param>
/// <param name="Cell">The cell that names the procedure.</param>
/// <param name="Procedure">The procedure's id; null if the cell names none that is known.</param>
/// <param name="IsBeside">Whether that cell stands beside its label, and not under it.</param>
internal sealed record FoundForm(GridSheet Sheet, GridCell Cell, string? Procedure, bool IsBeside)
{
    /// <summary>The sheet has no label for its procedure, and the cell is its title.</summary>
    public bool IsByTitle { get; init; }

    public bool HasTitles => Sheet.Rows.Any(row => row.Cells.Any(FormLabels.LooksLikeTitle));
}

/// <summary>Finds the one sheet of a file that holds a record, by the procedure that it names.</summary>
internal static class FormFinder
{
    private const int MostLabels = 10;
    private const int TitleRows = 3;
    private static readonly HashSet<string> Labels = [.. FormTexts.All("form.synonym.procedure").Select(Typing.Key)];

    /// <exception cref="RecordException">No sheet holds one, or several do.</exception>
    public static FoundForm Find(IEnumerable<GridSheet> sheets, Func<string, string?> procedureNamed)
    {
        var forms = sheets
            .Select(sheet => ByLabel(sheet, procedureNamed) ?? ByTitle(sheet))
            .OfType<FoundForm>()
            .ToList();

        // A cover sheet may name the procedure too.
        forms = forms.Exists(form => form.HasTitles) ? forms.FindAll(form => form.HasTitles) : forms;
        if (forms is [var only])
        {
            return only;
        }

        var names = string.Join(", ", forms.Select(form => Faults.Quote(form.Sheet.Name)));
        throw Faults.Refusal("", forms.Count == 0 ? "form.none" : "form.several", names);
    }

    private static FoundForm? ByLabel(GridSheet sheet, Func<string, string?> procedureNamed)
    {
        var candidates = new List<FoundForm>();
        foreach (var (row, next) in sheet.Rows.Zip(sheet.Rows.Skip(1).Append(new(0, []))))
        {
            foreach (
                var cell in row.Cells.Where(cell => cell.Text.Length <= Typing.Longest && candidates.Count < MostLabels)
            )
            {
                var parts = cell.Text.Split([':', '：'], 2, StringSplitOptions.TrimEntries);
                if (Labels.Contains(Typing.Key(parts[0])))
                {
                    var right = row.Cells.FirstOrDefault(it => it.Column > cell.Column, cell with { Text = "" });
                    Add(next[cell.Column], isBeside: false);
                    Add(parts is [_, [_, ..] text] ? cell with { Text = text } : right, isBeside: true);
                }
            }
        }

        // An edition that we do not know still has a number in it, which a neighbouring label has not.
        return candidates.MaxBy(found => (found.Procedure is not null, found.Cell.Text.Any(char.IsDigit)));

        void Add(GridCell cell, bool isBeside) =>
            candidates.AddRange(cell.Text.Length == 0 ? [] : [new(sheet, cell, procedureNamed(cell.Text), isBeside)]);
    }

    /// <summary>A regulation's own form has no box for the regulation, so it is known by its title, such as 压力变送器检定记录.</summary>
    private static FoundForm? ByTitle(GridSheet sheet)
    {
        var found =
            from cell in sheet.Rows.Take(TitleRows).SelectMany(row => row.Cells)
            from procedure in Procedures.All
            let title = FormCompletion.TitleOf(procedure)
            where cell.Text.Replace("原始", "", StringComparison.Ordinal) == title.Chinese || cell.Text == title.English
            select new FoundForm(sheet, cell, procedure.Id, IsBeside: true) { IsByTitle = true };
        return found.FirstOrDefault(form => !form.HasTitles);
    }
}
