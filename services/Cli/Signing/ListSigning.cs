using System.CommandLine;
using System.Globalization;
using Calibration.Cli.Api;
using Calibration.Cli.Reports;
using Calibration.Cli.Work;
using Calibration.Contracts.Client;
using Calibration.Contracts.Terms;
using Calibration.Contracts.V1;
using Grpc.Core;

namespace Calibration.Cli.Signing;

/// <summary><c>calib check</c> or <c>approve</c> of several records: it shows them, asks once, and says what became of each.</summary>
internal sealed class ListSigning(ParseResult line, CalibrationClient client)
{
    private readonly OrderedDictionary<string, ReviewSummary> found = [];
    private readonly Dictionary<string, SigningOutcome> outcomes = [];

    /// <param name="hashes">One for each id, or none to sign the records as they stand.</param>
    public async Task<Answer> RunAsync(
        string[] ids,
        string[] hashes,
        Func<SignManyRequest, Task<SignManyResponse>> sign
    )
    {
        var request = new SignManyRequest { RequestId = CalibrationClient.NewRequestId() };
        foreach (var (index, id) in ids.Index())
        {
            if (await FindAsync(id) is { } summary)
            {
                var hash = hashes.ElementAtOrDefault(index) ?? summary.Review.Submission.ContentHash;
                request.Records.Add(new RecordToSign { VerificationId = id, Hash = hash });
            }
        }

        if (found.Count > 0)
        {
            SeveralIds.Warn(line, DescribeList);
            request.Credential = Password.Ask();
        }

        foreach (var outcome in (await CalibrationClient.SignAllAsync(request, sign)).Outcomes)
        {
            outcomes[outcome.VerificationId] = outcome;
        }

        var all = new SignManyResponse { Outcomes = { ids.Select(id => outcomes[id]) } };
        var signed = all.Outcomes.Count(outcome => outcome.Refusal is null);
        return new(all, Describe, signed == ids.Length ? 0 : SeveralIds.NotAll);

        void Describe(Report report)
        {
            foreach (var outcome in all.Outcomes)
            {
                DescribeOutcome(outcome, report);
            }

            report.Line(report["signing.count", signed, ids.Length]);
        }
    }

    private static string[] Cells(ReviewSummary summary, Report report)
    {
        var submission = summary.Review.Submission;
        return
        [
            submission.Record.Instrument.Serial,
            submission.Record.Customer,
            report[Glossary.Verdict(submission.Evaluation.Verdict)],
            summary.Worst?.Share.ToString("P0", CultureInfo.InvariantCulture) ?? "",
            summary.Corrections.ToString(CultureInfo.InvariantCulture),
            submission.ContentHash[..12],
        ];
    }

    private async Task<ReviewSummary?> FindAsync(string id)
    {
        if (found.ContainsKey(id) || outcomes.ContainsKey(id))
        {
            throw Connection.Refusal("signing.twice", id);
        }

        try
        {
            await client.ReviewAsync(id);
            return found[id] = await client.Signing.GetReviewSummaryAsync(new() { VerificationId = id });
        }
        catch (RpcException absent) when (absent.StatusCode is StatusCode.NotFound or StatusCode.InvalidArgument)
        {
            outcomes[id] = new() { VerificationId = id, Refusal = ApiError.From(absent).ToMessage() };
            return null;
        }
    }

    private void DescribeList(Report report)
    {
        var table = new Table("lllrrl").Row(report["signing.list"].Split('|'));
        foreach (var summary in found.Values)
        {
            table.Row(Cells(summary, report));
        }

        var warnings = found
            .Values.SelectMany(
                summary => summary.Warnings.Concat(summary.Obstacle?.Causes() ?? []),
                (summary, warning) =>
                    (summary.Review.Submission.Record.Instrument.Serial, Text: report.Wording(warning))
            )
            .ToLookup(each => each.Text, each => each.Serial);
        report.Add(table);
        if (warnings.Count > 0)
        {
            report.Line().Line(report["work.warnings"]);
        }

        foreach (var shared in warnings)
        {
            report.Line("  " + report["signing.shared", shared.Key, string.Join(", ", shared)]);
        }
    }

    private void DescribeOutcome(SigningOutcome outcome, Report report)
    {
        var id = outcome.VerificationId;
        if (outcome.Refusal is { } refusal)
        {
            report.Line(report["signing.not_signed", id, refusal.ToError().Message]);
        }
        else if (outcome.Document is { } document)
        {
            VerificationReport.Describe(document, report);
        }
        else
        {
            var submission = found[id].Review.Submission;
            var verdict = Glossary.Verdict(submission.Evaluation.Verdict);
            report.Line(report["work.checked", id, submission.Record.Instrument.Serial, verdict]);
        }
    }
}
