using System.CommandLine;
using Calibration.Cli.Api;
using Calibration.Cli.Reports;
using Calibration.Cli.Signing;
using Calibration.Contracts.Client;
using Calibration.Contracts.Terms;
using Calibration.Contracts.V1;

namespace Calibration.Cli.Work;

/// <summary><c>calib check</c>, <c>approve</c> and <c>return</c>.</summary>
internal static class ReviewCommands
{
    public static Command Check() =>
        Signing(
            new("check", "Sign records as their checker."),
            async (client, signature) => Told(await client.Reviews.CheckReviewAsync(signature), "work.checked"),
            (client, list) => client.Signing.CheckReviewsAsync(list).ResponseAsync
        );

    public static Command Approve() =>
        Signing(
            new("approve", "Sign records as their approver, which issues their documents."),
            async (client, signature) =>
            {
                var document = await client.Reviews.ApproveReviewAsync(signature);
                return new(document, report => VerificationReport.Describe(document, report));
            },
            (client, list) => client.Signing.ApproveReviewsAsync(list).ResponseAsync
        );

    public static Command Return()
    {
        var (id, reason) = (WorkCommands.VerificationArgument(), WorkCommands.ReasonOption(required: true));
        return Connection.Calling(
            new("return", "Return a record to its verifier, which voids the signatures.") { id, reason },
            async (line, client) =>
            {
                await client.ReviewAsync(line.GetValue(id)!);
                return Told(
                    await client.Reviews.ReturnReviewAsync(
                        new()
                        {
                            RequestId = CalibrationClient.NewRequestId(),
                            VerificationId = line.GetValue(id),
                            Reason = line.GetValue(reason),
                        }
                    ),
                    "work.returned"
                );
            }
        );
    }

    private static Command Signing(
        Command command,
        Func<CalibrationClient, SignReviewRequest, Task<Answer>> signOne,
        Func<CalibrationClient, SignManyRequest, Task<SignManyResponse>> signMany
    )
    {
        var (id, more) = (
            WorkCommands.VerificationArgument(),
            SeveralIds.Argument("Further verifications, signed with the same password.")
        );
        var hash = new Option<string[]>("--hash")
        {
            Description =
                "The headHash that 'calib show --json' gave when you read the record. "
                + "A later submission is then refused. With several records, give it once for each, in their order.",
        };
        command.Add(id);
        command.Add(more);
        command.Add(hash);
        return Connection.Calling(command, async (line, client) =>
        {
            string[] ids = [line.GetValue(id)!, .. line.GetValue(more) ?? []];
            var hashes = line.GetValue(hash) ?? [];
            if (hashes.Length > 0 && hashes.Length != ids.Length)
            {
                throw Connection.Refusal("signing.hashes", hashes.Length, ids.Length);
            }

            return ids.Length == 1
                ? await signOne(client, await SignatureAsync(line, client, ids[0], hashes.FirstOrDefault()))
                : await new ListSigning(line, client).RunAsync(ids, hashes, list => signMany(client, list));
        });
    }

    private static async Task<SignReviewRequest> SignatureAsync(
        ParseResult line,
        CalibrationClient client,
        string id,
        string? hash
    )
    {
        var review = await client.ReviewAsync(id);
        var summary = await client.Signing.GetReviewSummaryAsync(new() { VerificationId = id });
        WorkCommands.Warn(line, "work.warnings", [.. summary.Obstacle?.Causes() ?? [], .. summary.Warnings]);
        var (record, seen) = (review.Submission.Record, review.Submission.ContentHash[..12]);
        var signature = review.SignatureWith(
            Password.Ask($"{record.Instrument.Serial}  {record.Procedure}  {record.Date}  {seen}\nPassword (密码): ")
        );
        signature.ContentHash = hash ?? signature.ContentHash;
        return signature;
    }

    private static Answer Told(Review review, string key) =>
        new(review, report =>
            report.Line(
                report[
                    key,
                    review.Submission.VerificationId,
                    review.Submission.Record.Instrument.Serial,
                    Glossary.Verdict(review.Submission.Evaluation.Verdict)
                ]
            )
        );
}
