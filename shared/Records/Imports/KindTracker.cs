using Calibration.Records.Grids;

namespace Calibration.Records.Imports;

/// <summary>Follows, down a sheet, which kind of instrument its titles and captions name.</summary>
internal sealed class KindTracker(string sheetName, string fileName)
{
    private readonly string? ofSheet = InstrumentKinds.InTitle(sheetName) ?? InstrumentKinds.InTitle(fileName);
    private string? ofTitle;
    private string? ofCaption;

    /// <summary>The kind of the rows that follow; null if nothing names it.</summary>
    public string? Kind => ofCaption ?? ofSheet;

    /// <summary>Takes in a row that is no entry. True if it names a kind, or begins a list of some other.</summary>
    public bool Sees(GridRow row)
    {
        // A note or a label's value may mention any instrument.
        var texts = row.Cells.Select(cell => cell.Text).Where(text => !text.AsSpan().ContainsAny(":：。")).ToList();
        var kind = texts.Select(InstrumentKinds.InTitle).FirstOrDefault(found => found is not null);
        if (kind is null && !texts.Exists(InstrumentKinds.BeginsList))
        {
            return false;
        }

        // 某厂压力表台账 goes on over 一、一车间 and 二、二车间, but 一、压力表 ends at 二、其他.
        var isSection = texts.Exists(InstrumentKinds.IsSection);
        ofTitle = isSection ? ofTitle : kind;
        ofCaption = kind ?? ofTitle;
        return true;
    }
}
