using System.CommandLine;
using Calibration.Cli.Calculating;
using Calibration.Cli.RecordFiles;
using Calibration.Cli.Reports;
using Calibration.Contracts.Client;
using Calibration.Contracts.V1;
using Calibration.Metrology.Texts;
using Calibration.Records;
using Google.Protobuf;
using Google.Protobuf.WellKnownTypes;

namespace Calibration.Cli.Registering;

/// <summary><c>calib import</c> and <c>calib export</c>.</summary>
internal static class LedgerCommands
{
    public static Command CreateImport() =>
        Of(
                "import",
                "Read a ledger (台账) into the register by its column headings. Ends with status 1 if it has bad rows."
            )
            .Flag("--dry-run", "dryRun", "Report what would happen, and change nothing.")
            .Flag("--skip-bad-rows", "skipBadRows", "Import the good rows even if there are bad ones.")
            .Calling(ImportAsync);

    public static Command CreateExport() =>
        Of("export", "Write a list of the register as a ledger. It is in Chinese unless --lang is en.")
            .Option("--query", "query", "Only what a search for this finds.")
            .Option("--customer", "", "Only this customer's instruments.")
            .Flag("--force", "", "Replace FILE if it exists.")
            .Calling(ExportAsync);

    private static Form Of(string name, string description) =>
        new Form(name, description)
            .Argument("KIND", "customers, instruments or standards.")
            .Argument("FILE", "An .xlsx or .csv file.");

    private static async Task<Answer> ImportAsync(Filled form, CalibrationClient client)
    {
        var (kind, path) = (Filled.Choice<LedgerKind>("KIND", form["KIND"]), form["FILE"]);
        var request = form.Into(
            new ImportLedgerRequest
            {
                Kind = kind,
                File = new()
                {
                    Name = Path.GetFileName(path),
                    Content = ByteString.CopyFrom(Origins.InFile(path, () => RecordFile.ReadBytes(path))),
                },
            }
        );
        var import = await client.Register.ImportLedgerAsync(request);
        return new(import, Describe, import.Bad == 0 ? 0 : 1);

        void Describe(Report report)
        {
            report
                .Line(report["import.counts", import.Added, import.Updated, import.Unchanged, import.Bad])
                .Facts(
                    "import.facts",
                    string.Join(", ", import.NewCustomers),
                    string.Join(", ", import.IgnoredHeadings)
                )
                .Section("import.faults", import.Faults, fault =>
                    [
                        fault.Sheet,
                        Shown.Number(fault.Row),
                        fault.Cell,
                        fault.Field,
                        report[new Text(fault.Message, fault.MessageZh)],
                    ]
                )
                .Line()
                .Line(
                    report[
                        import.Applied ? "import.applied"
                        : request.DryRun ? "import.dry"
                        : "import.stopped"
                    ]
                );
        }
    }

    private static async Task<Answer> ExportAsync(Filled form, CalibrationClient client)
    {
        var path = form["FILE"];
        var file = await client.Register.ExportLedgerAsync(
            form.Into(
                new ExportLedgerRequest
                {
                    Kind = Filled.Choice<LedgerKind>("KIND", form["KIND"]),
                    Format = Origins.InFile(path, () => RecordFile.FormatOf(path)).ToString().ToLowerInvariant(),
                    Language = Saving.LanguageOf(form.Line) == Language.English ? "en" : "zh",
                    CustomerId = await client.CustomerIdAsync(form["--customer"]),
                }
            )
        );
        return Origins.InFile(path, () =>
        {
            RecordFile.Save(path, file.Content.ToByteArray(), form.Line.GetValue<bool>("--force"));
            return new Answer(new Struct { Fields = { ["file"] = Value.ForString(path) } }, report =>
                report.Line(report["files.written", path])
            );
        });
    }
}
