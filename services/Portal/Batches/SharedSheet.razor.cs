using Calibration.Contracts.Client;
using Calibration.Contracts.Forms;
using Calibration.Contracts.V1;
using Calibration.Contracts.Walking;
using Calibration.Portal.RecordSheets;
using Calibration.Portal.Shell;
using Calibration.Portal.Verifications;
using Calibration.Records;
using Microsoft.AspNetCore.Components;

namespace Calibration.Portal.Batches;

/// <summary>The forms of instruments that share a manifold, side by side. Each value goes to its own record's stream.</summary>
public sealed partial class SharedSheet
{
    private readonly Dictionary<LiveVerification, BatchColumn> known = [];
    private readonly HashSet<string> pinned = [];
    private readonly HashSet<string> unfolded = [];
    private List<BatchColumn> columns = [];
    private List<BatchGrid> grids = [];
    private BatchGrid? gaining;
    private string newPoint = "";

    [Parameter, EditorRequired]
    public LiveBatch Batch { get; set; } = null!;

    /// <summary>Those of the batch's records that have one procedure and one range.</summary>
    [Parameter, EditorRequired]
    public IReadOnlyList<LiveVerification> Members { get; set; } = [];

    /// <summary>Tells this sheet from the batch's others.</summary>
    [Parameter, EditorRequired]
    public string Name { get; set; } = "";

    private bool MayEdit => Visit.Has(Role.Verifier) && columns.Exists(column => column.IsOpen);

    private bool AwaitsPoints =>
        MayEdit
        && grids.TrueForAll(grid => grid.Series is null)
        && columns[0].Work.Sheet.Form.AllSections.OfType<FormTable>().Any(table => table.Series is not null);

    /// <summary>Tables of settings, such as a scale's divisions, which some record lacks.</summary>
    private IEnumerable<FormTable> LackingTables =>
        columns[0]
            .Work.Sheet.Form.Sections.OfType<FormTable>()
            .Where(table => table.Need == FormNeed.Required && table.Home.Field.MarkedKind() == EntryKind.Setting)
            .Where(table => MayEdit && Lacking(table).Any());

    protected override void OnParametersSet() => LayOut();

    private protected override SheetWords WordsOf(SheetCell cell) =>
        columns.First(column => cell.Id.StartsWith(column.Work.Verification.Id, StringComparison.Ordinal)).Words;

    private void LayOut()
    {
        var isFirst = columns.Count == 0;
        foreach (var member in Members)
        {
            known.TryAdd(member, new(member, Visit.Language));
            known[member].LayOut();
        }

        columns = [.. Members.Select(member => known[member])];
        if (isFirst)
        {
            pinned.UnionWith(
                columns
                    .SelectMany(column => column.Cells)
                    .Where(cell => cell.Cell.Text.Length > 0)
                    .Select(cell => cell.Line)
            );
        }

        grids = BatchGrid.Of(columns, pinned, columns[0].Words);
    }

    private Task<bool> InTurnAsync(Func<Task<bool>> work) =>
        Batch.InTurnAsync(async () =>
        {
            LayOut();
            var done = await work();
            Batch.Show();
            return done;
        });

    private void Rearrange(BatchGrid grid, Action<SheetTable> change)
    {
        columns.FindAll(column => column.IsOpen).ForEach(column => column.Rearrange(grid.Id, change));
        LayOut();
    }

    private void AddCycle(BatchGrid grid)
    {
        var cycles = (int)grid.Lines.Max(line => line.First.Order.Item1) + 1;
        Rearrange(grid, table => table.Cycles = cycles);
    }

    private void AddPoint()
    {
        var field = gaining!.Series!.Table.Form.Series!.Pressure;
        var (pressure, error) = Cells.Parse(newPoint, field, columns[0].Work.Sheet.Record);
        if (pressure is null)
        {
            throw Refusals.At("pressure", error ?? Texts.Get("batch.point_needed"));
        }

        Rearrange(gaining, table =>
        {
            table.Add();
            field.PutIn(table.Rows[^1].Keys, pressure);
        });
        (gaining, newPoint) = (null, "");
    }

    private IEnumerable<BatchColumn> Lacking(FormTable table) =>
        columns.Where(column => column.IsOpen && column.Work.Sheet.In(table.Home).Count == 0);

    private BatchColumn? ModelFor(FormTable table) =>
        columns.Find(column => column.Work.Sheet.In(table.Home).Count > 0);

    private Task<bool> CopyAsync(FormTable table, BatchColumn model) =>
        InTurnAsync(async () =>
        {
            var rows = new Record();
            model.Work.Sheet.In(table.Home).ForEach(placed => rows.MergeFrom(placed.Entry.Value));
            var done = await LiveBatch.ForEachAsync(Lacking(table).ToList(), column => column.Work.InTurnAsync(() =>
                    TryAsync(async () =>
                        await Api.Verifications.RecordReadingsAsync(
                            new()
                            {
                                RequestId = CalibrationClient.NewRequestId(),
                                VerificationId = column.Work.Verification.Id,
                                Readings = rows,
                            }
                        )
                    )
                ));
            return done.TrueForAll(isDone => isDone);
        });
}
