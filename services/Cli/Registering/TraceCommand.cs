using System.CommandLine;
using Calibration.Cli.Api;
using Calibration.Cli.Reports;
using Calibration.Contracts.Client;
using Calibration.Contracts.V1;
using Grpc.Core;

namespace Calibration.Cli.Registering;

/// <summary><c>calib trace</c>.</summary>
internal static class TraceCommand
{
    public static Command Create() =>
        new RequestCommand(
            "trace",
            "List every instrument and document that depends on a standard; or, with --up, the standards that something rests on."
        )
            .Argument(
                "SERIAL",
                "A standard's serial or id. With --up, also a document's number or an instrument's serial."
            )
            .Option("--from", "from", "Only work done on this day or later.")
            .Option("--to", "to", "Only work done on this day or earlier. With --up, as things stood on this day.")
            .Flag(
                "--up",
                "",
                "Trace upward, to the national primary standard. Ends with status 1 if the chain has a gap."
            )
            .Calling(
                (form, client) => form.Line.GetValue<bool>("--up") ? UpAsync(form, client) : DownAsync(form, client)
            );

    private static async Task<Answer> DownAsync(GivenOptions form, CalibrationClient client)
    {
        var request = form.Into<TraceDownwardRequest>(
            Lookup.IsId(form["SERIAL"], "std")
                ? new() { StandardId = form["SERIAL"], PageSize = 500 }
                : new() { Serial = form["SERIAL"], PageSize = 500 }
        );
        var trace = await client.Traces.TraceDownwardAsync(request);
        while (trace.NextPageToken.Length > 0)
        {
            var page = await client.Traces.TraceDownwardAsync(new(request) { PageToken = trace.NextPageToken });
            trace.Dependants.AddRange(page.Dependants);
            trace.NextPageToken = page.NextPageToken;
        }

        return new(trace, report =>
            report
                .Line(
                    report[
                        "trace.counts",
                        form["SERIAL"],
                        trace.Dependants.Count,
                        trace.Dependants.DistinctBy(dependant => dependant.Document.InstrumentId).Count()
                    ]
                )
                .Section("trace.down", trace.Dependants, dependant => Cells(report, dependant.Document, dependant.Via))
                .Facts("trace.other_labs", string.Join(", ", trace.OtherLabIds))
        );
    }

    /// <summary>A document's day, number, instrument, customer and verdict, and the standards through which it was reached.</summary>
    public static string[] Cells(Report report, TracedDocument document, IEnumerable<string> via) =>
        [
            document.Date,
            document.Number,
            $"{document.InstrumentName} {document.Serial}",
            document.Customer,
            Shown.Joined(", ", report.Word(document.Verdict), report.If(document.Withdrawn, "register.withdrawn")),
            string.Join(" → ", via),
        ];

    private static async Task<Answer> UpAsync(GivenOptions form, CalibrationClient client)
    {
        var window = form.Into(new TraceDownwardRequest());
        if (window.From.Length > 0)
        {
            throw Connection.Refusal("trace.no_from");
        }

        var trace = await FindAsync(client, form["SERIAL"], window.To);
        return new(trace, Describe, trace.Complete ? 0 : 1);

        void Describe(Report report)
        {
            report
                .Line(trace.Document is { } document ? Shown.Joined("  ", Cells(report, document, [])) : form["SERIAL"])
                .Section("trace.up", trace.Links, link =>
                    [
                        new string(' ', 2 * (link.Level - 1)) + Shown.Joined(" ", link.Device.Name, link.Device.Serial),
                        Shown.Class(link.Device),
                        link.UsedOn,
                        link.Device.Certificate,
                        link.Device.ValidUntil,
                        link.DocumentId is "" ? link.Issuer : report["trace.here"],
                        Shown.Joined(
                            ", ",
                            link.Keeper,
                            report.If(link.Auxiliary, "standard.auxiliary"),
                            report.If(link.Device.Primary, "trace.primary"),
                            report.If(link.Withdrawn, "register.withdrawn"),
                            report.If(link.Expired, "register.Status.Expired"),
                            report.If(link.RecallIds.Count > 0, "trace.recalled", string.Join(' ', link.RecallIds)),
                            report.If(link.Gap, "trace.gap")
                        ),
                    ]
                )
                .Line()
                .Line(report[trace.Complete ? "trace.complete" : "trace.incomplete"]);
        }
    }

    private static async Task<UpwardTrace> FindAsync(CalibrationClient client, string name, string day)
    {
        try
        {
            return await client.Traces.TraceUpwardAsync(new() { Document = name });
        }
        catch (RpcException unknown) when (unknown.StatusCode == StatusCode.NotFound)
        {
            if (
                Lookup.IsId(name, "std")
                || (await client.Standards.ListStandardsAsync(new() { Serial = name })).Standards.Count > 0
            )
            {
                return await client.Traces.TraceUpwardAsync(
                    new() { StandardId = (await client.StandardAsync(name)).Id, Date = day }
                );
            }

            var last = (await client.InstrumentAsync(name)).Results.LastOrDefault(result =>
                result is { Paper: false, Withdrawn: false }
                && (day.Length == 0 || string.CompareOrdinal(result.Date, day) <= 0)
            );
            return last switch
            {
                null => throw Connection.Refusal("trace.no_document", name),
                _ => await client.Traces.TraceUpwardAsync(new() { Document = last.Id }),
            };
        }
    }
}
