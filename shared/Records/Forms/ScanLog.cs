using Calibration.Contracts.Forms;
using Calibration.Metrology.Texts;
using Calibration.Records.Files;
using Calibration.Records.Grids;
using Calibration.Records.Values;

namespace Calibration.Records.Forms;

/// <summary>What is said of a sheet's cells. None that is filled is passed over in silence.</summary>
/// <param name="isOwnLayout">A lab's own layout holds things that no record does, so a cell that is not understood is only pointed out.</param>
internal sealed class ScanLog(bool isOwnLayout)
{
    private readonly HashSet<GridCell> reported = [];

    public Faults Faults { get; } = new();

    public List<Text> Notices { get; } = [];

    public void Refuse(GridCell cell, string key, params object?[] more) =>
        Faults.Add("", cell.Blame(CellValue.Refused(key, cell, more).Error!));

    /// <summary>
    /// A value that is struck through cannot be meant to count. A hidden one may be, as under a filter, so it is read
    /// and pointed out.
    /// </summary>
    public void Unseen(GridCell cell)
    {
        if (!reported.Add(new(cell.Row, 0, "") { Struck = cell.Struck }))
        {
            return;
        }

        if (cell.Struck)
        {
            Faults.Add("", cell.Blame(Faults.Texts.Get("form.struck", cell.Row)));
        }
        else
        {
            Notices.Add(cell.Blame(Faults.Texts.Get("form.hidden", cell.Row)));
        }
    }

    /// <summary>Cells that no label stands for.</summary>
    public void Stray(IEnumerable<GridCell> cells)
    {
        foreach (var cell in cells.Where(cell => !Scalars.IsBlank(cell) && !cell.Repeated))
        {
            Unread(cell, "form.stray");
        }
    }

    /// <summary>
    /// A label that the section does not have. One that is nearly right is refused on any sheet, lest a correction be
    /// dropped.
    /// </summary>
    public void Unknown(GridCell label, FormSection section, SectionLabels labels)
    {
        if (!reported.Add(label))
        {
            return;
        }

        if (labels.Nearest(label) is { } nearest && (!isOwnLayout || labels.IsMisspelt(label)))
        {
            Refuse(label, "form.misspelt", section.Title, nearest);
        }
        else
        {
            Unread(label, "form.label", section.Title);
        }
    }

    // To leave out a "fail" could turn it into a pass.
    private void Unread(GridCell cell, string key, params object?[] more)
    {
        if (!isOwnLayout)
        {
            Refuse(cell, key, more);
        }
        else if (Synonyms.Match("words.fail", cell.Text))
        {
            Refuse(cell, "form.strayFail");
        }
        else
        {
            Notices.Add(cell.Blame(CellValue.Refused("form.unread", cell).Error!));
        }
    }
}
