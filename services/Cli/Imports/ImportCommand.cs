using System.CommandLine;
using System.Text;
using System.Text.Json;
using Calibration.Cli.Calculating;
using Calibration.Cli.Registering;
using Calibration.Cli.Reports;
using Calibration.Contracts.Client;
using Calibration.Contracts.V1;
using Calibration.Metrology.Texts;
using Calibration.Records;
using Google.Protobuf;
using Meaning = Calibration.Contracts.V1.ImportColumn.Types.Meaning;

namespace Calibration.Cli.Imports;

/// <summary><c>calib import</c>.</summary>
internal static class ImportCommand
{
    public static Command Create() =>
        new RequestCommand(
            "import",
            "Read a ledger (台账) into the register. Ends with status 1 if it has bad rows, or a table that is not read."
        )
            .Argument("KIND", "customers, instruments or standards.")
            .Argument("FILE", "An .xlsx, .xls, .et, .ods or .csv file.")
            .Flag("--dry-run", "dryRun", "Report what would happen, and change nothing.")
            .Flag("--skip-bad-rows", "skipBadRows", "Import the good rows even if there are bad ones.")
            .Option(
                "--columns",
                "",
                "What columns hold, as [SHEET!]COLUMN=MEANING[:UNIT] with commas between: C=serial,量程=range:kPa."
            )
            .Option("--name", "", "The name for rows that have none, as [SHEET!]NAME with commas between.")
            .Option("--skip-sheets", "", "Sheets to leave out, with commas between.")
            .Option("--read-sheets", "", "Hidden sheets to read, with commas between.")
            .Option("--mapping", "", "A JSON file of such decisions.")
            .Option(
                "--save-mapping",
                "",
                "Write the columns' meanings to a new JSON file, to edit and give to --mapping."
            )
            .Option("--customer", "customer", "The owner of instruments whose rows name none.")
            .Option("--moved", "", "The serials that have moved to their row's owner, with commas between; or all.")
            .Calling(RunAsync);

    private static async Task<Answer> RunAsync(GivenOptions form, CalibrationClient client)
    {
        var path = form["FILE"];
        var content = Origins.InFile(path, () => RecordFile.ReadBytes(path, Limits.LedgerBytes));
        var request = new ImportLedgerRequest
        {
            Kind = GivenOptions.Choice<LedgerKind>("KIND", form["KIND"]),
            File = new() { Name = Path.GetFileName(path), Content = UnsafeByteOperations.UnsafeWrap(content) },
            Mapping = MappingOf(form),
            Moved = { form["--moved"] == "all" ? ["*"] : Items(form["--moved"]) },
        };

        // The mapping is saved from a dry run, so that a file which cannot be written stops the import before it is made.
        if (form["--save-mapping"] is { Length: > 0 } saved)
        {
            var tried = await client.Register.ImportLedgerAsync(new(form.Into(request)) { DryRun = true });
            Origins.InFile(saved, () => Save(saved, tried));
        }

        var import = await client.Register.ImportLedgerAsync(form.Into(request));
        return new(
            import,
            report => Describe(report, import, request.DryRun),
            import.Bad + import.UnreadTables == 0 ? 0 : 1
        );
    }

    private static string[] Items(string list) =>
        list.Split([',', '，'], StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);

    private static (string Sheet, string Text) InSheet(string item) =>
        item.Split('!', 2) is [var sheet, var text] ? (sheet, text) : ("", item);

    private static ImportMapping MappingOf(GivenOptions form)
    {
        var mapping = form.File<ImportMapping>("--mapping") ?? new();
        mapping.Tables.AddRange(
            Items(form["--columns"])
                .Select(InSheet)
                .Select(item => new TableMapping { Sheet = item.Sheet, Columns = { ColumnOf(item.Text) } })
        );
        mapping.Tables.AddRange(
            Items(form["--name"])
                .Select(InSheet)
                .Select(item => new TableMapping { Sheet = item.Sheet, Name = item.Text })
        );
        mapping.Tables.AddRange(
            Items(form["--skip-sheets"]).Select(sheet => new TableMapping { Sheet = sheet, Skip = true })
        );
        mapping.Tables.AddRange(
            Items(form["--read-sheets"]).Select(sheet => new TableMapping { Sheet = sheet, Skip = false })
        );
        return mapping;
    }

    private static ColumnMapping ColumnOf(string item)
    {
        var equals = item.LastIndexOf('=');
        if (equals < 1)
        {
            throw NumberOption.Refusal("--columns", "imports.column_form", item);
        }

        var parts = item[(equals + 1)..].Split(':', 2);
        return new()
        {
            Column = item[..equals],
            Meaning = GivenOptions.Choice<Meaning>("--columns", parts[0]),
            Unit = parts.ElementAtOrDefault(1) ?? "",
        };
    }

    private static bool Save(string path, LedgerImport import)
    {
        var tables = import.Tables.Select(table => new TableMapping
        {
            Shape = table.Shape,
            Sheet = table.Shape.Length > 0 ? "" : table.Sheet,
            Cell = table.Shape.Length > 0 ? "" : table.Cell,
            Columns =
            {
                table.Columns.Select(column => new ColumnMapping
                {
                    Column = NameOf(table, column),
                    Meaning = column.Meaning,
                    Unit = column.Unit,
                }),
            },
        });
        var mapping = new ImportMapping
        {
            Tables = { tables.DistinctBy(table => (table.Shape, table.Sheet, table.Cell)) },
        };
        RecordFile.Save(path, Encoding.UTF8.GetBytes(StrictJson.Format(mapping) + "\n"), replace: false);
        return true;

        // A heading is easier to edit by than a letter, if it is whole and the only one.
        static string NameOf(ImportTable table, ImportColumn column) =>
            column.Heading.Length is > 0 and < 60 && table.Columns.Count(other => other.Heading == column.Heading) == 1
                ? column.Heading
                : column.Column;
    }

    private static void Describe(Report report, LedgerImport import, bool dryRun)
    {
        foreach (var table in import.Tables.DistinctBy(table => (table.Sheet, table.Shape, table.Read, table.Name)))
        {
            report.Line(
                report[
                    table.Read ? "imports.table" : "imports.table_unread",
                    Shown.Joined("!", table.Sheet, table.Cell)
                ]
            );
            report
                .List("imports.columns", table.Columns, column =>
                    [
                        column.Column,
                        column.Heading,
                        Shown.Joined(":", WordFor(column.Meaning), column.Unit) + (column.Unsure ? " ?" : ""),
                        string.Join(" | ", column.Samples),
                    ]
                )
                .Line();
        }

        report
            .Line(report["imports.counts", import.Added, import.Updated, import.Unchanged, import.Bad])
            .Facts("imports.facts", string.Join(", ", import.NewCustomers));
        report.Section("imports.unused", import.Unused, Cells).Section("imports.warnings", import.Warnings, Cells);
        report.Section("imports.changes", import.Changes, change =>
            [
                change.Sheet,
                Shown.Number(change.Row),
                change.Entry,
                change.Heading.Length > 0 ? change.Heading : report[ImportMeanings.Name(change.Meaning)],
                report[new Text(change.OldValue, change.OldValueZh)],
                report[new Text(change.NewValue, change.NewValueZh)],
            ]
        );
        report.Section("imports.faults", import.Faults, Cells).Line();
        string[] outcome =
        [
            report.If(import.SharedSerials.Count > 0, "imports.shared", import.SharedSerials.Count),
            report.If(import.UnreadTables > 0, "imports.unread", import.UnreadTables),
            report.If(dryRun, "imports.dry"),
            report.If(!dryRun && !import.Applied && import.Bad > 0, "imports.stopped"),
            report.If(import.Applied, "imports.applied"),
            report.If(import.ImportId.Length > 0, "imports.undo_hint", import.ImportId),
        ];
        foreach (var line in outcome.Where(line => line.Length > 0))
        {
            report.Line(line);
        }

        string[] Cells(LedgerFault note) =>
            [
                note.Sheet,
                note.Row > 0 ? Shown.Number(note.Row) : "",
                note.Cell,
                note.Field,
                report[new Text(note.Message, note.MessageZh)],
            ];
    }

    private static string WordFor(Meaning meaning) => JsonNamingPolicy.KebabCaseLower.ConvertName(meaning.ToString());
}
