using System.CommandLine;
using System.Globalization;
using Calibration.Cli.Api;
using Calibration.Cli.Reports;
using Calibration.Contracts.Api;
using Calibration.Contracts.Client;
using Calibration.Contracts.Terms;
using Calibration.Contracts.V1;
using Calibration.Metrology.Texts;
using Calibration.Records;
using Grpc.Core;

namespace Calibration.Cli.Work;

/// <summary>Looking at verifications: <c>calib list</c>, <c>show</c> and <c>history</c>.</summary>
internal static class ReadingCommands
{
    public static Command List()
    {
        var query = new Argument<string>("TEXT")
        {
            Description = "A part of the instrument's name or serial, the customer or the document's number.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var state = new Option<string>("--state") { Description = "Only those in this state." }.AcceptOnlyFromAmong(
            "open",
            "submitted",
            "in-review",
            "issued",
            "withdrawn",
            "abandoned"
        );
        var page = new Option<string>("--page") { Description = "The token of the next page." };
        return Connection.Calling(
            new("list", "List the lab's verifications, newest first.") { query, state, page },
            async (line, client) =>
            {
                var found = await client.Verifications.ListVerificationsAsync(
                    new()
                    {
                        Query = line.GetValue(query) ?? "",
                        State = System.Enum.Parse<Verification.Types.State>(
                            line.GetValue(state)?.Replace("-", "", StringComparison.Ordinal) ?? "0",
                            ignoreCase: true
                        ),
                        PageToken = line.GetValue(page) ?? "",
                    }
                );
                return new(found, report => Describe(found, report));
            }
        );
    }

    public static Command Show()
    {
        var id = WorkCommands.VerificationArgument();
        return Connection.Calling(
            new("show", "Show a verification's result, or what can be judged of it so far.") { id },
            async (line, client) =>
            {
                var verification = await client.VerificationAsync(line.GetValue(id)!);
                var slips = new Text("", "");
                try
                {
                    verification.Evaluation ??= await client.Calculation.PreviewRecordAsync(
                        new() { Record = verification.Record }
                    );
                }
                catch (RpcException unusable) when (ApiError.From(unusable).Reason == "RECORD_INVALID")
                {
                    // Values that are each sound may contradict each other. The verification is shown all the same.
                    slips = ApiError.From(unusable).Message;
                }

                return new(verification, report =>
                {
                    Array.ForEach(report[slips].Split('\n', StringSplitOptions.RemoveEmptyEntries), slip =>
                        report.Line(slip)
                    );
                    VerificationReport.Describe(verification, verification.Evaluation, report);
                });
            }
        );
    }

    public static Command History()
    {
        var id = new Argument<string>("VERIFICATION")
        {
            Description = "The verification's id, or its document's number.",
        };
        var at = new Option<string>("--at")
        {
            Description = "Print the record as it stood at this version, or at this time (2026-03-12T10:30+08:00).",
        };
        var since = new Option<long?>("--since")
        {
            Description =
                "Print what changed in the record after this version, up to the version of --at or the present.",
        };
        return Connection.Calling(
            new("history", "Show who recorded what and when, or the record as it stood.") { id, at, since },
            async (line, client) =>
            {
                var name = line.GetValue(id)!;
                var asked = new GetVerificationRequest
                {
                    VerificationId = name.StartsWith("ver_", StringComparison.Ordinal)
                        ? name
                        : await VerificationOfAsync(client, name),
                };
                var then = line.GetValue(at) is { } moment
                    ? await client.Verifications.GetVerificationAsync(At(asked, moment))
                    : null;
                if (line.GetValue(since) is { } first)
                {
                    var last = then?.Version ?? (await client.Verifications.GetVerificationAsync(asked)).Version;
                    var comparison = await client.Verifications.CompareVersionsAsync(
                        new()
                        {
                            VerificationId = asked.VerificationId,
                            FromVersion = first,
                            ToVersion = last,
                        }
                    );
                    return new(comparison, report => Describe(comparison, report));
                }

                if (then is not null)
                {
                    return new(then, report => Describe(then, report));
                }

                var lab = (await client.Identity.WhoAmIAsync(new())).Caller.Lab;
                var history = await client.Verifications.GetHistoryAsync(
                    new() { VerificationId = asked.VerificationId }
                );
                return new(history, report => Describe(history, lab, report));
            }
        );
    }

    private static async Task<string> VerificationOfAsync(CalibrationClient client, string number) =>
        (await client.Documents.GetDocumentAsync(new() { Document = number })).VerificationId;

    private static GetVerificationRequest At(GetVerificationRequest asked, string moment) =>
        long.TryParse(moment, CultureInfo.InvariantCulture, out var version)
            ? new(asked) { Version = version }
            : new(asked) { Time = WorkCommands.TimeOf(moment, "work.moment") };

    private static void Describe(ListVerificationsResponse found, Report report)
    {
        var table = new Table("lllllll").Row(report["work.list"].Split('|'));
        foreach (var row in found.Verifications)
        {
            var verdict = row.Verdict == Verdict.Unspecified ? "" : report[Glossary.Verdict(row.Verdict)];
            table.Row(
                row.Id,
                row.Date,
                row.Procedure,
                $"{row.InstrumentName} {row.Serial}",
                report[$"work.state.{row.State}"],
                verdict,
                row.DocumentNumber
            );
        }

        report.Add(table);
        if (found.NextPageToken.Length > 0)
        {
            report.Line(report["work.more", found.NextPageToken]);
        }
    }

    private static void Describe(History history, Lab lab, Report report)
    {
        var table = new Table("rllll");
        foreach (var step in history.Steps)
        {
            table.Row(
                step.Event.Version.ToString(CultureInfo.InvariantCulture),
                lab.TimeAt(step.Event.Time.ToDateTimeOffset())
                    .ToString("yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture),
                step.Event.Actor.Name,
                step.Correction ? "*" : "",
                report[new Text(step.Summary, step.SummaryZh)]
            );
        }

        report.Add(table).Line().Line(report["work.history", lab.TimeZone, history.Steps[^1].Event.Hash]);
    }

    private static void Describe(Comparison comparison, Report report)
    {
        foreach (var change in comparison.Changes)
        {
            report.Line($"{change.Subject}  ({change.Actor.Name}) {change.Reason}".TrimEnd());
            foreach (
                var (sign, json) in new[] { ('-', change.OldJson), ('+', change.NewJson) }.Where(side =>
                    side.Item2.Length > 0
                )
            )
            {
                report.Line($"  {sign} {json}");
            }
        }
    }

    private static void Describe(Verification then, Report report)
    {
        foreach (var text in StrictJson.Format(then.Record).Split('\n'))
        {
            report.Line(text);
        }

        VerificationReport.Describe(then, then.Evaluation, report);
    }
}
