using System.CommandLine;
using Calibration.Cli.Calculating;
using Calibration.Cli.RecordFiles;
using Calibration.Cli.Registering;
using Calibration.Cli.Reports;
using Calibration.Contracts.Client;
using Calibration.Contracts.V1;
using Calibration.Metrology.Texts;
using Calibration.Records;
using Google.Protobuf.WellKnownTypes;

namespace Calibration.Cli.Imports;

/// <summary><c>calib export</c>.</summary>
internal static class ExportCommand
{
    public static Command Create() =>
        new RequestCommand("export", "Write a list of the register as a ledger. It is in Chinese unless --lang is en.")
            .Argument("KIND", "customers, instruments or standards.")
            .Argument("FILE", "An .xlsx or .csv file.")
            .Option("--query", "query", "Only what a search for this finds.")
            .Option("--customer", "", "Only this customer's instruments.")
            .Flag("--force", "", "Replace FILE if it exists.")
            .Calling(RunAsync);

    private static async Task<Answer> RunAsync(GivenOptions form, CalibrationClient client)
    {
        var path = form["FILE"];
        var request = new ExportLedgerRequest
        {
            Kind = GivenOptions.Choice<LedgerKind>("KIND", form["KIND"]),
            Format = Origins.InFile(path, () => RecordFile.FormatOf(path)).ToString().ToLowerInvariant(),
            Language = Saving.LanguageOf(form.Line) == Language.English ? "en" : "zh",
            CustomerId = await client.CustomerIdAsync(form["--customer"]),
        };
        var file = await client.Register.ExportLedgerAsync(form.Into(request));
        return Origins.InFile(path, () =>
        {
            RecordFile.Save(path, file.Content.ToByteArray(), form.Line.GetValue<bool>("--force"));
            return new Answer(new Struct { Fields = { ["file"] = Value.ForString(path) } }, report =>
                report.Line(report["files.written", path])
            );
        });
    }
}
