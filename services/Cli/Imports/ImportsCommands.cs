using System.CommandLine;
using Calibration.Cli.Registering;
using Calibration.Cli.Reports;
using Calibration.Contracts.Client;
using Calibration.Contracts.V1;

namespace Calibration.Cli.Imports;

/// <summary><c>calib imports</c>.</summary>
internal static class ImportsCommands
{
    public static Command Create() =>
        new("imports", "List the imports of ledgers, and undo one.")
        {
            new RequestCommand("list", "List the imports that changed the register, newest first.")
                .Option("--kind", "kind", "customers, instruments or standards.")
                .Option("--page-size", "pageSize", "Up to 500; 50 by default.")
                .Option("--page-token", "pageToken", "Where the last page ended.")
                .Calling(ListAsync),
            new RequestCommand("undo", "Take an import back, while nothing rests on its entries.")
                .Argument("ID", "The import's id.")
                .Reason()
                .Calling(UndoAsync),
        };

    private static async Task<Answer> ListAsync(GivenOptions form, CalibrationClient client)
    {
        var page = await client.Register.ListImportsAsync(form.Into(new ListImportsRequest()));
        return new(page, report =>
            report.List("imports.list", page.Imports, import => Cells(report, import), page.NextPageToken)
        );
    }

    private static async Task<Answer> UndoAsync(GivenOptions form, CalibrationClient client)
    {
        var import = await client.Register.UndoImportAsync(form.Into(new UndoImportRequest { ImportId = form["ID"] }));
        return new(import, report =>
            report.Line(report["imports.was_undone", import.FileName, import.Added, import.Updated])
        );
    }

    private static string[] Cells(Report report, ImportSummary import) =>
        [
            import.Id,
            $"{import.Time.ToDateTimeOffset():u}",
            import.Actor.Name,
            import.FileName,
            Shown.Number(import.Added),
            Shown.Number(import.Updated),
            report.If(import.Undone, "imports.undone"),
        ];
}
