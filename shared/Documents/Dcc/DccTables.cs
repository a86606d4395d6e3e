using System.Xml.Linq;
using Calibration.Contracts.Reporting;
using Calibration.Metrology.Texts;
using static Calibration.Documents.Dcc.DccElements;

namespace Calibration.Documents.Dcc;

/// <summary>A table as a DCC's list: a quantity for each column, or a list for each row if the rows have names.</summary>
internal static class DccTables
{
    /// <param name="table">It has rows.</param>
    /// <param name="id">Tells it from other tables of its kind, such as those of other spans.</param>
    public static XElement Of(ReportTable table, string id) =>
        Node(
            "list",
            new XAttribute("id", id),
            RefType(table.Id),
            table.Caption is null ? null : Name(table.Caption),
            table.Rows[0].Id.Length > 0
                ? table.Rows.Select(row => NamedRow(table, row))
                : table.Filled.Select(column => Column(table, column)),
            Stage(table.Stage)
        );

    private static XElement NamedRow(ReportTable table, ReportRow row) =>
        Node(
            "list",
            RefType(row.Id),
            table.Columns.Zip(row.Cells, (column, cell) => Quantities(new(column.Id, column.Title, cell, column.Role))),
            row.Conforms is { } conforms ? ConformityData(Node("conformity", PassOrFail(conforms))) : null
        );

    private static XElement Column(ReportTable table, int index)
    {
        var column = table.Columns[index];
        var cells = table.Rows.Select(row => row.Cells[index]).ToList();
        var areFigures = cells.TrueForAll(cell => cell is null or { Figure: not null });
        var figures = areFigures ? DsiValues.RealList([.. cells.Select(cell => cell?.Figure)]) : null;
        return Node(
            "quantity",
            RefType(column.Id, Basic(column.Role)),
            Name(column.Title),
            figures ?? Node("noQuantity", cells.Select(cell => InBothLanguages(cell?.Text ?? ReportTexts.Plain("—")))),
            column.Role == QuantityRole.MeasurementError ? AgainstLimits(table) : null
        );
    }

    /// <summary>The errors' limits, and their conformity if the document states it of every row.</summary>
    private static XElement? AgainstLimits(ReportTable table)
    {
        var conformity = table.Rows.All(row => row.Conforms is not null)
            ? Node("conformityXMLList", string.Join(' ', table.Rows.Select(row => PassOrFail(row.Conforms!.Value))))
            : null;
        var index = table.Filled.FirstOrDefault(
            column => table.Columns[column].Role == QuantityRole.AcceptanceLimit,
            -1
        );
        if (index < 0)
        {
            return conformity is null ? null : ConformityData(conformity);
        }

        return ConformityData(conformity, Node("data", Limit("Lower", -1, "lowest"), Limit("Upper", 1, "highest")));

        XElement Limit(string end, int sign, string name)
        {
            var limits = table.Rows.Select(row => row.Cells[index]?.Figure);
            return Node(
                "quantity",
                new XAttribute("refType", "basic_acceptanceLimit" + end),
                Name(ReportTexts.Get("aside", table.Columns[index].Title, ReportTexts.Get(name))),
                DsiValues.RealList([
                    .. limits.Select(limit => limit is null ? null : new Figure(sign * limit.Value, limit.Unit)),
                ])
            );
        }
    }

    private static XElement ConformityData(params XElement?[] content) =>
        Node("measurementMetaData", Node("metaData", new XAttribute("refType", "basic_conformity"), content));

    private static XElement? Stage(AdjustmentStage stage)
    {
        if (stage == AdjustmentStage.None)
        {
            return null;
        }

        var name = ReportTexts.Get($"stage.{stage}");
        var status = stage == AdjustmentStage.BeforeAdjustment ? "beforeAdjustment" : "afterAdjustment";
        return Node(
            "influenceConditions",
            Node(
                "influenceCondition",
                RefType("adjustment"),
                Name(name),
                Node("status", status),
                Node("data", Both("text", name))
            )
        );
    }
}
